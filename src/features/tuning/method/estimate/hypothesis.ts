// One account of antenna, variometer and motor, as an extended Kalman filter. It says what the passing of time
// and a move (`motion.ts`) should do to the resonance, and each measurement corrects it.
import { clamp, evenlySpaced } from "../../../../core/numbers.js";
import type { MotorTraits, Uncertain } from "../../../../devices/drives/timed-motor.js";
import { type Travel, shapesAt } from "../curve.js";
import { Gaussian, type Linear } from "./gaussian.js";

/** The unknowns, by their place in the state. The curve's weights come after them. */
export const UNKNOWN = {
  /** ln(LC), with the wire at the middle of its sway. */
  level: 0,
  driftPerS: 1,
  angleDeg: 2,
  /** How far the motor must turn upward before the shaft follows. */
  lagDeg: 3,
  /** How far the shaft turned in the latest motion. */
  turnDeg: 4,
  backlashDeg: 5,
  logSpeed: 6,
  upwardBias: 7,
  deadMs: 8,
  coastDeg: 9,
  logDegPerCount: 10,
};
export const FIRST_WEIGHT = Object.keys(UNKNOWN).length;
/** A shaft whose angle is only estimated may be this far beyond where its travel is thought to end. */
export const OVERRUN_DEG = 3;
/** Every 5° of a half turn. */
const GRID_POINTS = 37;

export type ShaftFault = "stalled" | "slipped" | "wrong-way";

export interface Hypothesis {
  state: Gaussian;
  /** Its probability. */
  weight: number;
  /** The travel over which the curve's shapes are laid. */
  travel: Travel;
  /** Where the shaft may go, which a limit switch can change. */
  bounds: Travel;
  /** Where the drive says that it is. Undefined for one that cannot say. */
  driveDeg?: number;
  /** The share of each change that the curve cannot foretell, as with eccentric gears. */
  roughness: number;
  /** The latest move should have changed the resonance beyond question. */
  expectsChange?: boolean;
  fault?: ShaftFault;
  /** The motor has stalled against a mechanical stop that way, and is free to turn back. Zero until it meets it. */
  stopDirection?: number;
  /** The coming move is all lost in backlash, of which there may be more than was thought. */
  isInSlack?: boolean;
  /** The weather is on the move. */
  isDrifting?: boolean;
  /** The resonance stepped by itself. */
  hasJumped?: boolean;
  /** The stored curve no longer holds. */
  isStale?: boolean;
}

/** Unknowns that are not named are zero. */
export function stateFrom(
  known: Partial<Record<keyof typeof UNKNOWN, Uncertain>>,
  weights: Uncertain[],
): Gaussian {
  const names = Object.keys(UNKNOWN) as (keyof typeof UNKNOWN)[];
  return Gaussian.independent([...names.map((name) => known[name] ?? { value: 0, sigma: 0 }), ...weights]);
}

export function copyOf(hypothesis: Hypothesis, changes?: Partial<Hypothesis>): Hypothesis {
  return { ...hypothesis, state: hypothesis.state.copy(), ...changes };
}

export function passTime({ state }: Hypothesis, seconds: number): void {
  state.assign(UNKNOWN.level, state.sum([UNKNOWN.level, 1], [UNKNOWN.driftPerS, seconds]));
}

/** Takes in a measured level. Returns its log likelihood. */
export function measure({ state, bounds, driveDeg }: Hypothesis, level: Uncertain): number {
  const logLikelihood = state.observe(state.sum([UNKNOWN.level, 1]), level);
  const angle = state.at(UNKNOWN.angleDeg);
  const allowedDeg = clamp(angle.value, bounds.minDeg - OVERRUN_DEG, bounds.maxDeg + OVERRUN_DEG);
  if (driveDeg !== undefined || allowedDeg === angle.value) return logLikelihood;
  // Beyond its flat end a curve is the mirror image of one that runs the other way. The shaft is not there.
  state.observe(state.sum([UNKNOWN.angleDeg, 1]), { value: allowedDeg, sigma: OVERRUN_DEG });
  return logLikelihood - ((angle.value - allowedDeg) / Math.hypot(angle.sigma, OVERRUN_DEG)) ** 2 / 2;
}

/** Lets the whole curve be larger or smaller by this share. */
export function widenCurve({ state }: Hypothesis, share: number): void {
  state.widenScale([...state.mean.keys()].slice(FIRST_WEIGHT), share);
}

export function traitsOf({ state: { mean } }: Hypothesis): MotorTraits {
  const [backlashDeg, logSpeed, upwardBias, deadMs, coastDeg, logDegPerCount] = mean.slice(
    UNKNOWN.backlashDeg,
  );
  return { backlashDeg, logSpeed, upwardBias, deadMs, coastDeg, logDegPerCount } as MotorTraits;
}

export function angleOf({ state }: Hypothesis): number {
  return state.mean[UNKNOWN.angleDeg]!;
}

/** How far the shaft can turn that way. */
export function roomDeg({ state, bounds, driveDeg }: Hypothesis, direction: number): Uncertain {
  const place =
    driveDeg === undefined
      ? state.at(UNKNOWN.angleDeg)
      : { value: driveDeg + state.mean[UNKNOWN.lagDeg]!, sigma: 0 };
  return { ...place, value: direction > 0 ? bounds.maxDeg - place.value : place.value - bounds.minDeg };
}

/** Turns that lead to all parts of the travel, evenly spaced. */
export function turnsDeg(hypothesis: Hypothesis): number[] {
  return evenlySpaced(-roomDeg(hypothesis, -1).value, roomDeg(hypothesis, 1).value, GRID_POINTS);
}

/** The likeliest ln L at an angle, less a constant. */
export function curveAt({ state: { mean }, travel }: Hypothesis, angleDeg: number): number {
  const shapes = shapesAt(travel, angleDeg, mean.length - FIRST_WEIGHT);
  return shapes.reduce((total, shape, index) => total + shape * mean[FIRST_WEIGHT + index]!, 0);
}

/** The change of ln L between two angles, as a function of the curve's weights. */
export function changeBetween({ state, travel }: Hypothesis, fromDeg: number, toDeg: number): Linear {
  const count = state.mean.length - FIRST_WEIGHT;
  const [from, to] = [shapesAt(travel, fromDeg, count), shapesAt(travel, toDeg, count)];
  return state.sum(
    ...to.map((shape, index): Linear["slopes"][number] => [FIRST_WEIGHT + index, shape - from[index]!]),
  );
}

/** The change of ln L for one degree. */
export function slopeAt(hypothesis: Hypothesis, angleDeg: number): Linear {
  return changeBetween(hypothesis, angleDeg - 0.5, angleDeg + 0.5);
}

/** What a turn from here would do to ln L. */
export function changeBy(hypothesis: Hypothesis, byDeg: number): Uncertain {
  const fromDeg = angleOf(hypothesis);
  const change = changeBetween(hypothesis, fromDeg, fromDeg + byDeg);
  change.slopes.push([
    UNKNOWN.angleDeg,
    slopeAt(hypothesis, fromDeg + byDeg).value - slopeAt(hypothesis, fromDeg).value,
  ]);
  const { value, sigma } = hypothesis.state.uncertain(change);
  return { value, sigma: Math.hypot(sigma, hypothesis.roughness * value) };
}
