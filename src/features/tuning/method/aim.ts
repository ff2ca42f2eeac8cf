// Where to turn. Each hypothesis proposes the turn that its own curve calls for, and they vote.
import { clamp, evenlySpaced, minimumBy, sum } from "../../../core/numbers.js";
import type { Actuator, Turn } from "./drives/actuator.js";
import { faultChance } from "./diagnosis.js";
import type { Estimate } from "./estimate/estimate.js";
import { chanceBelow } from "./estimate/gaussian.js";
import {
  type Hypothesis,
  UNKNOWN,
  angleOf,
  changeBetween,
  changeBy,
  curveAt,
  roomDeg,
  slopeAt,
  turnsDeg,
} from "./estimate/hypothesis.js";
import { normalised, pooled, quantileBy } from "./estimate/rivals.js";
import { rootOf } from "./tolerance.js";

export interface Aim {
  /** To the match, or to where it may be. With no hope of that, to the place that comes nearest. */
  turn: Turn;
  hasHope: boolean;
}

interface Proposal extends Turn {
  weight: number;
}

/** The work of a vote is bounded by leaving out the unlikeliest. */
const MOST_VOTERS = 24;
/** A smaller chance than this is not worth a move. */
const LEAST_HOPE = 0.002;
/** A turn is cut to what is safe by all but this share of the votes. */
const RECKLESS_SHARE = 0.15;
/** A shorter turn would show nothing near the flat end of a curve. */
const CREEP_DEG = 4;
/** A first guess turns by this share of the travel, and each further one by this many times what has been tried. */
const GUESS = { first: 0.1, growth: 5 };

/** `wanted` is the change of ln L. */
export function aimFor(sound: readonly Hypothesis[], wanted: number, leastHope = LEAST_HOPE): Aim {
  const voters = normalised(
    sound.slice(0, MOST_VOTERS).filter(({ weight }) => weight > LEAST_HOPE / MOST_VOTERS),
  );
  const hopeful = voters.map((each) => proposalBy(each, wanted));
  const hasHope = sum(hopeful.map(({ weight }) => weight)) > leastHope;
  const proposals = hasHope ? hopeful : voters.map((each) => nearestBy(each, wanted));
  const direction = Math.sign(sum(proposals.map(({ byDeg, weight }) => Math.sign(byDeg) * weight)));
  const agreeing = proposals.filter(({ byDeg }) => direction * byDeg >= 0);
  const { hypothesis, byDeg } = quantileBy(agreeing, 0.5, (each) => Math.abs(each.byDeg));
  return { turn: { hypothesis, byDeg }, hasHope };
}

/** The shortest turn whose effect is well enough foretold to show up a shaft that stalls or slips, or else the longest. */
export function probeFor({ sound, likeliest, response }: Estimate): Turn {
  const turns = turnsDeg(likeliest).map((byDeg) => {
    const { value, sigma } = pooled(sound.slice(0, 3), (each) => changeBy(each, byDeg));
    return { byDeg, sigmas: Math.abs(value) / Math.hypot(sigma, response.noise) };
  });
  // At 20 standard deviations even a slip of a quarter stands out.
  const enough = clamp(0.8 * Math.max(...turns.map(({ sigmas }) => sigmas)), 3, 20);
  const clear = turns.filter(({ sigmas, byDeg }) => sigmas >= enough && Math.abs(byDeg) > CREEP_DEG);
  const chosen =
    minimumBy(clear, ({ byDeg }) => Math.abs(byDeg)) ?? minimumBy(turns, ({ byDeg }) => -Math.abs(byDeg))!;
  return { byDeg: chosen.byDeg, hypothesis: likeliest };
}

/** Every turn passes through here. It is cut to the room that is left, and to what the drive can be trusted with. */
export function safely(turn: Turn, estimate: Estimate, actuator: Actuator): Turn {
  const direction = Math.sign(turn.byDeg);
  const safeDeg = (each: Hypothesis): number => {
    const { value, sigma } = roomDeg(each, direction);
    // Where the angle is an estimate it uses only part of the room, as the motor may be faster than is known.
    return sigma === 0 ? Infinity : Math.max(CREEP_DEG, 0.6 * value, 0.85 * value - 2 * sigma);
  };
  const cautious = quantileBy(estimate.sound, RECKLESS_SHARE, safeDeg);
  const longestDeg = Math.min(
    safeDeg(cautious),
    actuator.longestDeg(estimate.response, faultChance(estimate)),
  );
  const hypothesis = safeDeg(cautious) < Math.abs(turn.byDeg) ? cautious : turn.hypothesis;
  return { ...turn, hypothesis, byDeg: clamp(turn.byDeg, -longestDeg, longestDeg) };
}

/** A turn whose effect is not known even in sign is kept modest. */
export function modestly(turn: Turn, { response }: Estimate, actuator: Actuator): Turn {
  const { value, sigma } = changeBy(turn.hypothesis, turn.byDeg);
  if (Math.abs(value) >= sigma) return turn;
  const { minDeg, maxDeg } = turn.hypothesis.travel;
  const triedDeg = response.followedDeg + response.stillDeg;
  const longestDeg = Math.max(
    GUESS.first * (maxDeg - minDeg),
    4 * actuator.smallestStepDeg,
    GUESS.growth * triedDeg,
  );
  return { ...turn, byDeg: clamp(turn.byDeg, -longestDeg, longestDeg) };
}

function proposalBy(hypothesis: Hypothesis, wanted: number): Proposal {
  const { weight, state } = hypothesis;
  const [turns, excess] = [turnsDeg(hypothesis), excessBy(hypothesis, wanted)];
  const excesses = turns.map(excess);
  const crossings = [...turns.keys()].filter(
    (index) => index > 0 && excesses[index - 1]! * excesses[index]! <= 0,
  );
  const nearest = minimumBy(crossings, (index) => Math.abs(turns[index]! + turns[index - 1]!));
  if (nearest !== undefined)
    return { hypothesis, weight, byDeg: rootOf(excess, turns[nearest - 1]!, turns[nearest]!) };
  // The likeliest curve falls short. This is where the true one has the best chance of doing better.
  const fromDeg = angleOf(hypothesis);
  const slope = slopeAt(hypothesis, fromDeg).value;
  const sigmasShort = turns.map((byDeg, index) => {
    const change = changeBetween(hypothesis, fromDeg, fromDeg + byDeg);
    change.slopes.push([UNKNOWN.angleDeg, -slope]);
    return Math.abs(excesses[index]!) / state.uncertain(change).sigma;
  });
  const best = minimumBy(turns.keys(), (index) => sigmasShort[index]!)!;
  return { hypothesis, weight: weight * chanceBelow(-sigmasShort[best]!), byDeg: turns[best]! };
}

function nearestBy(hypothesis: Hypothesis, wanted: number): Proposal {
  const [turns, excess] = [turnsDeg(hypothesis), excessBy(hypothesis, wanted)];
  const best = minimumBy(turns.keys(), (index) => Math.abs(excess(turns[index]!)))!;
  const near = evenlySpaced(turns[best - 1] ?? turns[best]!, turns[best + 1] ?? turns[best]!, turns.length);
  return {
    hypothesis,
    weight: hypothesis.weight,
    byDeg: minimumBy(near, (byDeg) => Math.abs(excess(byDeg)))!,
  };
}

function excessBy(hypothesis: Hypothesis, wanted: number): (byDeg: number) => number {
  const aim = curveAt(hypothesis, angleOf(hypothesis)) + wanted;
  return (byDeg) => curveAt(hypothesis, angleOf(hypothesis) + byDeg) - aim;
}
