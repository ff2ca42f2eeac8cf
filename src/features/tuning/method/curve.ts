// A variometer's curve is ln L against shaft angle. It is a weighted sum of fixed shapes, so that readings
// give the weights by linear algebra: a rotor's cosine, a roller coil's ramp, and ever finer waves for all else.
import { radians, sum } from "../../../core/numbers.js";
import type { Nameplate } from "../../../station/file/rf-path.js";

export interface Travel {
  minDeg: number;
  maxDeg: number;
}

/** In radians over the whole travel. The waves fit a span of twice the travel, so that they are free at its ends. */
export function waveNumber(wave: number): number {
  return ((wave + 1) * Math.PI) / 2;
}

/** The first `count` of cos θ, sin θ, cos 2θ, sin 2θ, the ramp and the waves. */
export function shapesAt({ minDeg, maxDeg }: Travel, angleDeg: number, count: number): number[] {
  const [cos, sin] = [Math.cos(radians(angleDeg)), Math.sin(radians(angleDeg))];
  const share = (angleDeg - minDeg) / (maxDeg - minDeg);
  const shapes = [cos, sin, cos * cos - sin * sin, 2 * sin * cos, 2 * share - 1];
  const phase = waveNumber(0) * (share + 0.5);
  const twiceCos = 2 * Math.cos(phase);
  // sin (n + 1)x = 2 cos x sin nx - sin (n - 1)x
  for (let before = 0, wave = Math.sin(phase); shapes.length < count;) {
    const next = twiceCos * wave - before;
    shapes.push((before = wave));
    wave = next;
  }
  return shapes;
}

/** One stop of the shaft, as it is stored. */
export interface ResonancePoint {
  /** With the backlash taken up from below. */
  angleDeg: number;
  /** How far the shaft may be from there, for backlash not taken up. */
  angleSigmaDeg: number;
  logLc: number;
  logLcSigma: number;
  /** How often the run had waited out a transmission by then. */
  pauses?: number;
  /** Only its differences within one run matter. */
  timeMs: number;
}

/** The points of one tune, or of `learn`. The weather differs from run to run, so only differences within one count. */
export type Run = readonly ResonancePoint[];

/** Each stored point is worked through again before a tune. */
const MOST_KEPT_POINTS = 48;

/** Adds a run. The oldest make room for it, except the one that has seen most of the travel. */
export function withRun(runs: readonly Run[], run: Run): Run[] {
  const kept = run.length > 0 ? [...runs, run] : [...runs];
  const coverage = (points: Run): number => {
    const anglesDeg = points.map(({ angleDeg }) => angleDeg);
    return points.length * (Math.max(...anglesDeg) - Math.min(...anglesDeg));
  };
  const widest = kept.toSorted((a, b) => coverage(b) - coverage(a))[0];
  while (kept.length > 2 && sum(kept.map(({ length }) => length)) > MOST_KEPT_POINTS)
    kept.splice(kept[0] === widest ? 1 : 0, 1);
  return kept;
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

/** Half the range as a share of the middle inductance. */
export function swingOf({ maxInductanceH, minInductanceH }: Nameplate): number {
  return (maxInductanceH - minInductanceH) / (maxInductanceH + minInductanceH);
}
