// Between what a timed drive keeps from run to run, and the hypotheses that a tune starts from and ends with.
// With no angle sensor, a flexible curve could not be told from a motor's changing speed. So the curve is a cosine
// with its flat ends at 0° and 180°, and only a little else.
import { clamp, evenlySpaced } from "../../../../core/numbers.js";
import type { MotorKnowledge, MotorTraits, Uncertain } from "../../../../devices/drives/timed-motor.js";
import { type Travel, swingOf } from "../curve.js";
import { chanceThat, normalised, pooled, reweighted } from "../estimate/rivals.js";
import type { Linear } from "../estimate/gaussian.js";
import {
  FIRST_WEIGHT,
  type Hypothesis,
  UNKNOWN,
  angleOf,
  changeBetween,
  slopeAt,
  stateFrom,
  traitsOf,
} from "../estimate/hypothesis.js";
import type { Variometer } from "../rig.js";
import { ANY_LEVEL, SETTLED_DRIFT, SWINGS, waveWeights } from "./stored-curve.js";

/** However well a figure was measured, it may have changed by this much since: with cold, supply or wear. */
const LEAST_SIGMA: MotorTraits = {
  logSpeed: 0.06,
  upwardBias: 0.015,
  deadMs: 8,
  coastDeg: 0.03,
  backlashDeg: 0.15,
  logDegPerCount: 0.02,
};
/** The curve's own bends leave an angle this uncertain at best. Beyond the worst, it is of no use. */
const ANGLE_SIGMA_DEG = { best: 4, worst: 30 };
/** An unknown angle is tried in this many places. */
const PLACES = 9;
/** The chance that the shaft was turned by hand, or the motor rewired, since the last run. */
const MEDDLED = { angle: 0.01, sense: 0.003 };
/** The manual has the inductance fall as the angle rises, and most builders will follow it. */
const FALLING_CHANCE = 0.8;
/** The station file's swing is taken to hold to this share. */
const STATED_SWING_ERROR = 0.15;
/** What the curve may have beside its cosine: the height as a share of the swing, and the width as one of the travel. */
const BUMPS = { waves: 8, height: 0.04, width: 0.2 };
const COSINE = FIRST_WEIGHT;

/** New figures in the station file mean another coil or tap, of which nothing is known yet. */
function keyOf({ profile = "default", nameplate }: Variometer): string {
  return nameplate ? `${profile} ±${(100 * swingOf(nameplate)).toFixed(1)}%` : profile;
}

/** True if the way that the variometer works has been seen, and either its angle or its slope. */
export function isFamiliar(known: MotorKnowledge, variometer: Variometer): boolean {
  const { sense, changePerS } = known.variometers[keyOf(variometer)] ?? {};
  const isSlopeKnown = changePerS !== undefined && 3 * changePerS.sigma < Math.abs(changePerS.value);
  return (known.angleDeg !== null || isSlopeKnown) && Math.abs(sense?.value ?? 0) > 0.95;
}

export function motorHypotheses(
  known: MotorKnowledge,
  variometer: Variometer,
  { minDeg, maxDeg }: Travel,
): Hypothesis[] {
  const [lowDeg, highDeg] = [Math.max(0, minDeg), Math.min(180, maxDeg)];
  const travel = highDeg - lowDeg >= 10 ? { minDeg: lowDeg, maxDeg: highDeg } : { minDeg: 0, maxDeg: 180 };
  const { logSwing, sense, changePerS, changeAtDeg } = known.variometers[keyOf(variometer)] ?? {};
  const falling = clamp(sense ? (1 + sense.value) / 2 : FALLING_CHANCE, MEDDLED.sense, 1 - MEDDLED.sense);
  const traits = { ...known.traits };
  for (const name of Object.keys(LEAST_SIGMA) as (keyof MotorTraits)[])
    traits[name] = atLeast(traits[name], LEAST_SIGMA[name]);

  const at = (place: Uncertain): Hypothesis[] =>
    swingsOf(logSwing, variometer).flatMap(({ value: swing, sigma }) =>
      [1, -1].map((sign): Hypothesis => {
        const plain = [{ value: sign * swing, sigma }, ...Array<Uncertain>(4).fill({ value: 0, sigma: 0 })];
        const weights = [...plain, ...waveWeights(BUMPS.waves, BUMPS.height * swing, BUMPS.width)];
        const state = stateFrom(
          { ...traits, level: ANY_LEVEL, driftPerS: SETTLED_DRIFT, angleDeg: place },
          weights,
        );
        const { value, sigma: shareSigma } = known.slackShare;
        const lag = state.sum([UNKNOWN.backlashDeg, clamp(value, 0, 1)]);
        state.assign(UNKNOWN.lagDeg, lag, shareSigma * traits.backlashDeg.value);
        return {
          state,
          weight: sign > 0 ? falling : 1 - falling,
          travel,
          bounds: travel,
          roughness: 0,
        };
      }),
    );
  const sigma = (travel.maxDeg - travel.minDeg) / PLACES / 2;
  const anywhere = (): Hypothesis[] =>
    normalised(
      evenlySpaced(travel.minDeg + sigma, travel.maxDeg - sigma, PLACES).flatMap((value) =>
        at({ value, sigma }),
      ),
    );
  if (!known.angleDeg && !changePerS) return anywhere().sort((a, b) => b.weight - a.weight);

  let asLeft = known.angleDeg ? at(atLeast(known.angleDeg, ANGLE_SIGMA_DEG.best)) : anywhere();
  // Speed, swing and angle may each be rough, while what they do together was measured well.
  const hasMovedSince =
    known.angleDeg && Math.abs(known.angleDeg.value - (changeAtDeg?.value ?? NaN)) > sigma;
  if (changePerS && !hasMovedSince) {
    const measured = atLeast(changePerS, LEAST_SIGMA.logSpeed * Math.abs(changePerS.value));
    asLeft = reweighted(asLeft, (each) => each.state.observe(changeInASecond(each), measured));
  }
  const meddled = anywhere().map((each) => ({ ...each, weight: each.weight * MEDDLED.angle }));
  return normalised([...normalised(asLeft), ...meddled]).sort((a, b) => b.weight - a.weight);
}

/** What a second of running upward does to ln L, where the shaft is. */
function changeInASecond(hypothesis: Hypothesis): Linear {
  const [angleDeg, speed] = [angleOf(hypothesis), Math.exp(traitsOf(hypothesis).logSpeed)];
  const change = changeBetween(hypothesis, angleDeg - speed / 2, angleDeg + speed / 2);
  const bend =
    slopeAt(hypothesis, angleDeg + speed / 2).value - slopeAt(hypothesis, angleDeg - speed / 2).value;
  change.slopes.push([UNKNOWN.angleDeg, bend], [UNKNOWN.logSpeed, change.value]);
  return change;
}

function swingsOf(logSwing: Uncertain | undefined, { nameplate }: Variometer): Uncertain[] {
  const about = (value: number, share: number): Uncertain => ({ value, sigma: share * value });
  if (logSwing) return [about(Math.exp(logSwing.value), clamp(logSwing.sigma, LEAST_SIGMA.logSpeed, 1 / 3))];
  return nameplate
    ? [about(swingOf(nameplate), STATED_SWING_ERROR)]
    : SWINGS.slice(1).map((swing) => about(swing, 1 / 3));
}

export function knowledgeFrom(
  known: MotorKnowledge,
  variometer: Variometer,
  hypotheses: Hypothesis[],
): MotorKnowledge {
  const pool = (of: (hypothesis: Hypothesis) => Uncertain): Uncertain =>
    atLeast(pooled(hypotheses, of), 1e-6);
  const traits = { ...known.traits };
  for (const name of Object.keys(traits) as (keyof MotorTraits)[])
    traits[name] = pool(({ state }) => state.at(UNKNOWN[name]));
  // A shaft that has crossed a flat end is on a variometer that works the other way, half a turn further on.
  const halfTurns = ({ state, bounds, travel }: Hypothesis): number =>
    bounds === travel ? 0 : Math.floor(state.mean[UNKNOWN.angleDeg]! / 180);
  const angleDeg = pool((each) => {
    const { value, sigma } = each.state.at(UNKNOWN.angleDeg);
    return { value: value - 180 * halfTurns(each), sigma };
  });
  const falling = chanceThat(hypotheses, (each) => each.state.mean[COSINE]! * (-1) ** halfTurns(each) > 0);
  const logSwing = pool(({ state }) => {
    const { value, sigma } = state.at(COSINE);
    return { value: Math.log(Math.abs(value)), sigma: Math.min(1, sigma / Math.abs(value)) };
  });
  const slackShare = pool(({ state }) => {
    const backlashDeg = Math.max(LEAST_SIGMA.backlashDeg, state.mean[UNKNOWN.backlashDeg]!);
    const share = clamp(state.mean[UNKNOWN.lagDeg]! / backlashDeg, 0, 1);
    const sigmaDeg = state.uncertain(state.sum([UNKNOWN.lagDeg, 1], [UNKNOWN.backlashDeg, -share])).sigma;
    return { value: share, sigma: Math.min(0.5, sigmaDeg / backlashDeg) };
  });
  const changePerS = pool((each) => each.state.uncertain(changeInASecond(each)));
  const key = keyOf(variometer);
  const sense = {
    value: 2 * falling - 1,
    sigma: Math.max(1e-6, 2 * Math.sqrt(Math.abs(falling * (1 - falling)))),
  };
  return {
    traits,
    angleDeg: angleDeg.sigma < ANGLE_SIGMA_DEG.worst ? angleDeg : null,
    slackShare,
    variometers: {
      ...known.variometers,
      [key]: { ...known.variometers[key], logSwing, sense, changePerS, changeAtDeg: angleDeg },
    },
  };
}

function atLeast({ value, sigma }: Uncertain, leastSigma: number): Uncertain {
  return { value, sigma: Math.max(sigma, leastSigma) };
}
