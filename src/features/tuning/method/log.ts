// All that happens in a tune is written here, and everything that the tuner decides is worked out from it.
// A resonance is handled as its level, ln(LC). The variometer adds to that, and so does the weather.
import type { DeviceError } from "../../../core/errors.js";
import type { Pulse, Uncertain } from "../../../devices/drives/timed-motor.js";
import type { Complex } from "../../../rf/complex.js";

/** A drive that knows its angle came to rest there. */
export interface Arrival {
  toDeg: number;
  /** How far above that the shaft is: by the whole backlash, after a move that ended downward. */
  lagDeg: Uncertain | "backlash";
}

export type Motion = Arrival | Pulse;

export interface Move {
  motions: Motion[];
  /** About how far the motor turned. Negative is downward. */
  travelDeg: number;
  /** What cut it short: a limit switch, or feedback that stood still. */
  met?: { error: DeviceError; direction: number };
}

/** The circle that S11 draws round a resonance, by three points on it, and the standard deviation of each. */
export interface Circle {
  below: Complex;
  centre: Complex;
  above: Complex;
  sigma: number;
}

/** What one sweep showed of the resonance. */
export interface Swept {
  level: Uncertain;
  loadedQ: number;
  bestSwr: number;
  circle: Circle;
  /** The rms by which S11 strays from a single resonance, beyond the noise. Zero if it does not. */
  misfit: number;
  /** It was slow enough for wind to show as a misfit. */
  isSlow: boolean;
}

/** A dwell is a slow sweep that stays on the resonance, and shows where that is from moment to moment. */
export interface Dwelt {
  path: number[];
  durationMs: number;
  /** The standard deviation of each of those levels. */
  noise: number;
  /** How much the path may rise or fall in still air, by error in the sweep before it. */
  mostRise: number;
  /** The standard deviation that the sweep before it adds to the whole path. */
  sigma: number;
  /** Its readings lie off that sweep's circle, so that one of the two is wrong. */
  isOffCircle: boolean;
}

export type Entry =
  | { moved: Move }
  | { swept: Swept; atMs: number }
  | { dwelt: Dwelt; atMs: number }
  /** The level by the reactance at the operating frequency alone. */
  | { spot: Uncertain; atMs: number }
  /** The drive found its position, so that nothing before says where the shaft is. */
  | { homed: true }
  /** It waited out a transmission, which heats and dries the antenna. */
  | { paused: true };

export function levelOf(resonanceHz: number): number {
  return -2 * Math.log(resonanceHz);
}

export function resonanceHzOf(level: number): number {
  return Math.exp(-level / 2);
}

export function sweepsIn(log: readonly Entry[]): (Swept & { atMs: number })[] {
  return log.flatMap((entry) => ("swept" in entry ? [{ ...entry.swept, atMs: entry.atMs }] : []));
}

export function movesIn(log: readonly Entry[]): Move[] {
  return log.flatMap((entry) => ("moved" in entry ? [entry.moved] : []));
}

/** The log in parts, each from one move to the next. */
export function byStop(log: readonly Entry[]): Entry[][] {
  return splitAt(log, leavesStop);
}

export function leavesStop(entry: Entry): boolean {
  return "homed" in entry || ("moved" in entry && entry.moved.motions.length > 0);
}

export function splitAt(log: readonly Entry[], startsPart: (entry: Entry) => boolean): Entry[][] {
  const parts: Entry[][] = [[]];
  for (const entry of log) {
    if (startsPart(entry)) parts.push([]);
    parts.at(-1)!.push(entry);
  }
  return parts;
}
