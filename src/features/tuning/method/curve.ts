// What is known of a variometer: the readings that its shaft has given, and the station file's guess.
import { radians } from "../../../core/numbers.js";
import type { Nameplate } from "../../../station/file/rf-path.js";

/** One measurement of the resonance, with the shaft angle at which it was made. */
export interface ResonancePoint {
  /** With the backlash taken up from below. */
  angleDeg: number;
  /** How far the shaft may be from there, for backlash not taken up. */
  angleSigmaDeg: number;
  /** See `logLcOf`. */
  logLc: number;
  logLcSigma: number;
  /** How much wind may have added without showing. It counts only before a shaft is blamed. */
  unseenSway?: number;
  /** Wind was seen. The next tune looks for it before it trusts a sweep. */
  inWind?: boolean;
  /** How often the run had waited out a transmission by then. */
  pauses?: number;
  /** Only its differences within one run matter. */
  timeMs: number;
}

/** The points of one tune, or of `learn`. The weather differs from run to run, so only differences within one count. */
export type Run = readonly ResonancePoint[];

/** How fast ln(LC) may drift within a run, as it does when rain sets in. */
export const DRIFT_PER_MS = 1e-8;
/** How far ln(LC) may step, either way, while a run waits out one transmission. */
export const PAUSE_SIGMA = 0.003;

/** The standard uncertainty that the waits between two readings add to their difference. */
export function pauseSigma(a: ResonancePoint, b: ResonancePoint): number {
  return PAUSE_SIGMA * Math.sqrt(Math.abs((a.pauses ?? 0) - (b.pauses ?? 0)));
}

/** All the series inductance against shaft angle. */
export interface VariometerCurve {
  /** Where the knowledge came from before this tune. "probed" means from nowhere. */
  source: "nameplate" | "learned" | "probed";
  /** Its scale is the station file's. Undefined if that gives none. */
  inductanceH(angleDeg: number): number | undefined;
  /** The least and most by which the shaft can multiply the inductance from here, generous where it has not been. */
  reachFrom(angleDeg: number): Reach | undefined;
}

/** The factors by which the shaft can multiply the present inductance. */
export interface Reach {
  least: number;
  most: number;
}

export function nameplateCurve({ maxInductanceH, minInductanceH }: Nameplate): {
  inductanceH(angleDeg: number): number;
} {
  const [middleH, swingH] = [(maxInductanceH + minInductanceH) / 2, (maxInductanceH - minInductanceH) / 2];
  return { inductanceH: (angleDeg) => middleH + swingH * Math.cos(radians(angleDeg)) };
}

/** ln(LC) of a circuit with this resonance, less a constant. In it, a change in the antenna's C is a plain offset. */
export function logLcOf(resonanceHz: number): number {
  return -2 * Math.log(resonanceHz);
}

export function resonanceHzOf(logLc: number): number {
  return Math.exp(-logLc / 2);
}
