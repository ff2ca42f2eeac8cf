// What an error in the resonance costs in SWR, and whether that is little enough.
import { mean } from "../../../core/numbers.js";
import type { Uncertain } from "../../../devices/drives/timed-motor.js";
import type { Actuator } from "./drives/actuator.js";
import type { Estimate } from "./estimate/estimate.js";
import { angleOf, slopeAt } from "./estimate/hypothesis.js";

export interface Judgement {
  /** How far ln(LC) may be off. */
  within: number;
  /** The change of ln(LC) in the drive's smallest step. */
  step: number;
  isMatched: boolean;
  /** The resonance is known well enough for a move to the middle of the estimate to be a match. */
  isKnown: boolean;
}

/** The antenna is tuned when its SWR is within this share of the best, */
const TOLERANCE = 0.035;
/** and so many standard deviations more would not take it over this many times that. */
const ASSURANCE = { sigmas: 2.5, tolerances: 1.4 };
/** Eight equally likely values of a normal distribution, with an rms of 1. */
const GUSTS = [-1.66, -0.96, -0.53, -0.17, 0.17, 0.53, 0.96, 1.66];

/** `offset` is how far ln(LC) is from the match. */
export function judge(
  estimate: Estimate,
  offset: Uncertain,
  { smallestStepDeg, coarseTolerance }: Actuator,
): Judgement {
  const { likeliest, moves, prior } = estimate;
  const isSlopeKnown = moves > 0 || prior.canAim;
  const step = isSlopeKnown ? smallestStepDeg * Math.abs(slopeAt(likeliest, angleOf(likeliest)).value) : 0;
  const within = Math.max(
    toleranceFor(estimate),
    Math.min(step / 2, toleranceFor(estimate, coarseTolerance)),
  );
  const limit = toleranceFor(estimate, ASSURANCE.tolerances * Math.max(TOLERANCE, coarseTolerance));
  const margin = ASSURANCE.sigmas * offset.sigma;
  const isMatched = offset.value <= within && offset.value + margin <= limit;
  // No move lands exactly, so a tenth is left for that.
  return { within, step, isMatched, isKnown: margin < 0.9 * limit };
}

/** How far ln(LC) may be off before the SWR is this share over the best. */
export function toleranceFor(estimate: Estimate, excess = TOLERANCE): number {
  const farOff = 1 / estimate.sweep.loadedQ + estimate.wind.sway;
  return rootOf((offset) => swrOverBest(estimate, offset) - 1 - excess, 0, farOff);
}

/** The SWR as a multiple of the best, with ln(LC) this far off. In wind both are means, whose best is broader. */
export function swrOverBest({ sweep: { loadedQ, bestSwr }, wind }: Estimate, offset: number): number {
  const least = (bestSwr - 1) / (bestSwr + 1);
  const swrAt = (off: number): number => {
    const reflected = Math.hypot(least, loadedQ * off) / Math.hypot(1, loadedQ * off);
    return (1 + reflected) / (1 - reflected);
  };
  const meanAt = (off: number): number => mean(GUSTS.map((gust) => swrAt(off + gust * wind.sway)));
  return meanAt(offset) / meanAt(0);
}

/** Where a function that changes sign between two places is zero, to a 65,000th of the way. */
export function rootOf(valueAt: (x: number) => number, low: number, high: number): number {
  const isRising = valueAt(high) > valueAt(low);
  for (let halvings = 0; halvings < 16; halvings++) {
    const middle = (low + high) / 2;
    if (valueAt(middle) > 0 === isRising) high = middle;
    else low = middle;
  }
  return (low + high) / 2;
}
