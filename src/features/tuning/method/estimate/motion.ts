// What a move does under one hypothesis: the motor turns, the shaft follows it less the backlash, and the level
// follows the shaft along the curve.
import { type Pulse, type Uncertain, motorTravelDeg } from "../../../../devices/drives/timed-motor.js";
import type { Arrival, Move } from "../log.js";
import { type Linear, chanceBelow, positivePart } from "./gaussian.js";
import {
  type Hypothesis,
  OVERRUN_DEG,
  type ShaftFault,
  UNKNOWN,
  changeBetween,
  curveAt,
  slopeAt,
  traitsOf,
} from "./hypothesis.js";

const { level: LEVEL, angleDeg: ANGLE, lagDeg: LAG, turnDeg: TURN, backlashDeg: BACKLASH } = UNKNOWN;

/** The share of each move that reaches the shaft. */
const COUPLING: Record<Exclude<ShaftFault, "stalled"> | "sound", Uncertain> = {
  sound: { value: 1, sigma: 0 },
  // Anything between none and all.
  slipped: { value: 0.5, sigma: 1 / Math.sqrt(12) },
  // It takes up its backlash on the wrong side, too.
  "wrong-way": { value: -1, sigma: 0.2 },
};
/** A small motor's speed follows its load and supply, and its relay's delay varies, from one pulse to the next. */
const PULSE_SCATTER = { share: 0.05, ms: 10 };
/** Gearboxes have 1 to 5° of backlash, whatever the station file says. */
const HIDDEN_BACKLASH_DEG = 1.5;
/** Nor is it the same all round a gear. */
const BACKLASH_PER_DEG = 0.01;

export function move(hypothesis: Hypothesis, { motions, met }: Pick<Move, "motions" | "met">): void {
  hypothesis.expectsChange = false;
  for (const motion of motions) {
    const { fault = "sound", stopDirection } = hypothesis;
    if ("toDeg" in motion) {
      if (fault === "stalled") continue;
      arrive(hypothesis, motion, COUPLING[fault]);
    } else {
      if (fault === "stalled" && (stopDirection ?? Math.sign(motion.runMs)) === Math.sign(motion.runMs))
        continue;
      runMotor(hypothesis, motion);
      takeUpBacklash(hypothesis, Math.sign(motion.runMs));
    }
    followCurve(hypothesis);
    if ("runMs" in motion)
      widenBacklash(hypothesis, BACKLASH_PER_DEG * hypothesis.state.mean[TURN]!, motion.runMs < 0);
  }
  hypothesis.isInSlack = false;
  if (met?.error.code === "limit-switch") meetLimit(hypothesis, met.direction, motions.length > 0);
}

function arrive(hypothesis: Hypothesis, { toDeg, lagDeg }: Arrival, coupling: Uncertain): void {
  const { state } = hypothesis;
  const byDeg = toDeg - hypothesis.driveDeg!;
  hypothesis.driveDeg = toDeg;
  state.assign(
    TURN,
    { value: coupling.value * byDeg - state.mean[LAG]!, slopes: [[LAG, -1]] },
    coupling.sigma * byDeg,
  );
  if (lagDeg === "backlash") state.assign(LAG, state.sum([BACKLASH, 1]));
  else state.reset(LAG, lagDeg);
  state.assign(TURN, state.sum([TURN, 1], [LAG, 1]));
}

/** Leaves the motor's own travel as the turn. */
function runMotor(hypothesis: Hypothesis, { runMs, counts = 0 }: Pulse): void {
  const { state } = hypothesis;
  const traits = traitsOf(hypothesis);
  const travelDeg = motorTravelDeg(traits, runMs);
  const slopes = (["logSpeed", "upwardBias", "deadMs", "coastDeg"] as const).map((name): [number, number] => [
    UNKNOWN[name],
    (motorTravelDeg({ ...traits, [name]: traits[name] + 1e-4 }, runMs) - travelDeg) / 1e-4,
  ]);
  const jitterDeg = (Math.exp(traits.logSpeed) * PULSE_SCATTER.ms) / 1000;
  state.assign(TURN, { value: travelDeg, slopes }, Math.hypot(PULSE_SCATTER.share * travelDeg, jitterDeg));
  if (hypothesis.stopDirection === 0) {
    hypothesis.stopDirection = Math.sign(runMs);
    state.assign(TURN, state.sum([TURN, COUPLING.slipped.value]), COUPLING.slipped.sigma * travelDeg);
  } else if (Math.abs(counts) > 1 && Math.abs(travelDeg) > traits.backlashDeg) {
    // Feedback may be on either side of the backlash, and is a count out at each end.
    const sigma = Math.hypot(Math.SQRT2 / counts, traits.backlashDeg / 2 / travelDeg);
    const { slopes } = state.sum([TURN, 1 / travelDeg], [UNKNOWN.logDegPerCount, -1]);
    const logCounts = { value: Math.log(Math.abs(travelDeg)) - traits.logDegPerCount, slopes };
    state.observe(logCounts, { value: Math.log(Math.abs(counts)), sigma });
  }
}

/** The shaft turns by what is left of the motor's travel. */
function takeUpBacklash(hypothesis: Hypothesis, direction: number): void {
  const { state } = hypothesis;
  state.assign(LAG, state.sum([LAG, 1], [TURN, -1]));
  if (hypothesis.isInSlack) return stayInSlack(hypothesis, direction);
  const beyond = beyondSlack(hypothesis, direction);
  const pushed = positivePart(state.uncertain(beyond));
  const slopes = beyond.slopes.map(([unknown, slope]): [number, number] => [
    unknown,
    direction * pushed.slope * slope,
  ]);
  state.assign(TURN, { value: direction * pushed.value, slopes }, pushed.scatter);
  state.assign(LAG, state.sum([LAG, 1], [TURN, 1]));
}

/** A normal distribution cannot say "exactly nothing", so without this a pulse that turns nothing would pass for a stall. */
function stayInSlack(hypothesis: Hypothesis, direction: number): void {
  const { state } = hypothesis;
  widenBacklash(hypothesis, HIDDEN_BACKLASH_DEG, direction > 0);
  const beyond = beyondSlack(hypothesis, direction);
  const left = positivePart({ ...state.uncertain(beyond), value: -beyond.value });
  hypothesis.weight *= left.slope;
  if (left.slope > 0)
    state.observe(beyond, { value: -left.value / left.slope, sigma: left.value / left.slope / 2 });
  state.reset(TURN, { value: 0, sigma: 0 });
}

/** `isAboveMotor` says that the shaft lies at the upper end of the play, and so goes with it. */
function widenBacklash({ state }: Hypothesis, sigma: number, isAboveMotor: boolean): void {
  state.reset(TURN, { value: 0, sigma });
  for (const unknown of isAboveMotor ? [BACKLASH, LAG] : [BACKLASH])
    state.assign(unknown, state.sum([unknown, 1], [TURN, 1]));
}

function beyondSlack({ state }: Hypothesis, direction: number): Linear {
  return direction > 0 ? state.sum([LAG, -1]) : state.sum([LAG, 1], [BACKLASH, -1]);
}

/** Moves the angle by the latest turn, and the level with it. */
function followCurve(hypothesis: Hypothesis): void {
  const { state, roughness } = hypothesis;
  const [angle, turn] = [state.at(ANGLE), state.at(TURN)];
  const toDeg = angle.value + turn.value;
  const [before, after] = [slopeAt(hypothesis, angle.value), slopeAt(hypothesis, toDeg)];
  const change = changeBetween(hypothesis, angle.value, toDeg);
  change.slopes.push([ANGLE, after.value - before.value], [TURN, after.value]);
  // A linear filter leaves out the products of two errors, so they are added as noise.
  const bend =
    curveAt(hypothesis, toDeg + 1) + curveAt(hypothesis, toDeg - 1) - 2 * curveAt(hypothesis, toDeg);
  const noise = Math.hypot(
    roughness * change.value,
    state.uncertain(after).sigma * turn.sigma,
    bend * turn.sigma * Math.hypot(angle.sigma, turn.sigma),
  );
  hypothesis.expectsChange ||= Math.abs(change.value) > 3 * Math.hypot(state.uncertain(change).sigma, noise);
  state.assign(
    LEVEL,
    { value: state.mean[LEVEL]! + change.value, slopes: [[LEVEL, 1], ...change.slopes] },
    noise,
  );
  state.assign(ANGLE, state.sum([ANGLE, 1], [TURN, 1]));
}

/** The travel ends here. If the shaft ran into the switch, the whole travel lies behind it, wherever the curve's ends are. */
function meetLimit(hypothesis: Hypothesis, direction: number, hasRun: boolean): void {
  const { state, bounds, travel } = hypothesis;
  const angle = state.at(ANGLE);
  // A switch is ten times as likely in its own half of the curve.
  const pastMiddleDeg = direction * (angle.value - (bounds.minDeg + bounds.maxDeg) / 2);
  hypothesis.weight *= 0.1 + chanceBelow(pastMiddleDeg / (angle.sigma + OVERRUN_DEG));
  const nearDeg = angle.value - direction * OVERRUN_DEG;
  const behindDeg = direction > 0 ? bounds.minDeg : bounds.maxDeg;
  const farDeg = hasRun ? nearDeg - direction * (travel.maxDeg - travel.minDeg) : behindDeg;
  hypothesis.bounds = { minDeg: Math.min(nearDeg, farDeg), maxDeg: Math.max(nearDeg, farDeg) };
}
