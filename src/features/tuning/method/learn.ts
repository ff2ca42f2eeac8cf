// Moves that are made for what they show: to learn the whole curve, and to find an angle from the resonance.
import { showAngle } from "../../../core/display.js";
import { DeviceError } from "../../../core/errors.js";
import { degrees, mean, median, radians } from "../../../core/numbers.js";
import { LeastSquares } from "../../../rf/least-squares.js";
import { aimFor, safely } from "./aim.js";
import type { Run } from "./curve.js";
import { plainFault } from "./diagnosis.js";
import { actuatorFor } from "./drives/actuator-for.js";
import type { MotorReport, Turn } from "./drives/actuator.js";
import {
  type Hypothesis,
  UNKNOWN,
  angleOf,
  curveAt,
  roomDeg,
  slopeAt,
  turnsDeg,
} from "./estimate/hypothesis.js";
import { pooled, quantileBy } from "./estimate/rivals.js";
import { movesIn, resonanceHzOf } from "./log.js";
import { measurementOwed } from "./next-step.js";
import type { TuningRig, Variometer } from "./rig.js";
import { Tuner } from "./tuner.js";

export interface LearnResult {
  /** The readings at the shaft's own angles, with the antenna's drift taken out. Empty for a drive that has no angles. */
  run: Run;
  backlashDeg: number;
  /** The shaft angle of most inductance, for the cosine that is nearest to the curve. */
  zeroDeg: number;
  /** What the inductance does as the angle rises. */
  direction: "falling" | "rising";
  /** The most inductance within the travel over the least. */
  inductanceRatio: number;
  /** What the curve leaves unexplained, in degrees at its steepest. */
  scatterDeg: number;
  points: { angleDeg: number; direction: "up" | "down"; resonanceHz: number }[];
  sweeps: number;
  /** Wind moved the resonance by about this much either way. */
  swayHz: number;
  /** The same as an rms of ln(LC), for the next tune. */
  sway: number;
  /** For a motor that is run for a time. */
  motor?: MotorReport;
}

/** How many strides cross the travel, and the most that a motor slower than it seems may take. */
const STRIDES = { up: 16, down: 9, most: 48 };
/** Each reversal shows a motor's backlash, and the short turn after it the coast. */
const EXERCISE_DEG = [5, 2, -4, -2, 4, -4, 4, 2];
const MOST_SWEEPS_AT_A_STOP = 8;
/** A curve that holds no better than this is not worth keeping. */
const MOST_SCATTER_DEG = 0.4;

/** Steps up across the range and down again, following the resonance. Leaves that where it found it. */
export async function learn(
  rig: TuningRig,
  frequencyHz: number,
  { profile, nameplate }: Variometer = {},
): Promise<LearnResult> {
  const { drive, signal, onProgress } = rig;
  const tuner = await surveyor(rig, frequencyHz, { profile, nameplate });
  const { actuator } = tuner;
  const [startLevel, startDeg] = [latestLevel(tuner), drive.isEstimate ? undefined : drive.angleDeg];
  await tuner.home();
  await cross(tuner, -1, drive.isEstimate ? STRIDES.down : 1);
  await cross(tuner, 1, STRIDES.up);
  if (actuator.measureMotor) await exercise(tuner);
  else await cross(tuner, -1, STRIDES.down);
  const learned = await findings(tuner, frequencyHz);
  const motor = await actuator.measureMotor?.(async (pulse) => {
    await tuner.move("Finding the shortest pulse", 0, async () => ({ moved: await pulse(signal) }));
    await settle(tuner);
    return tuner.estimate.response.stillMoves === 0;
  });

  onProgress?.("Returning to where the shaft was");
  const backlashDeg = backlashBoundDeg(rig.backlashDeg, learned);
  if (startDeg !== undefined) await actuatorFor({ drive, backlashDeg }, {}).moveTo(startDeg, signal);
  else if (drive.isEstimate)
    await returnTo(await surveyor(rig, frequencyHz, { profile, nameplate }), startLevel);
  return { ...learned, sweeps: tuner.gauge.sweeps, ...(motor && { motor }) };
}

/** Turns until the curve's bend has shown the angle to within this, or as well as it can. */
export async function findAngle(
  rig: TuningRig,
  frequencyHz: number,
  variometer: Variometer,
  withinDeg: number,
): Promise<number> {
  const tuner = await surveyor(rig, frequencyHz, variometer);
  const isFound = (): boolean => {
    const { sound, response } = tuner.estimate;
    return (
      response.followedDeg > 0 &&
      pooled(sound, ({ state }) => state.at(UNKNOWN.angleDeg)).sigma < withinDeg / 2
    );
  };
  for (const direction of [-1, 1]) await cross(tuner, direction, STRIDES.down, isFound);
  if (rig.drive.angleDeg !== undefined) return rig.drive.angleDeg;
  const advice = 'Read the dial, and give its angle with "variobench home --at ANGLE"';
  throw new DeviceError("home-not-found", `The resonance does not show the shaft's angle. ${advice}.`);
}

/** The play to take up: the station file's bound, unless more was measured. */
export function backlashBoundDeg(
  statedDeg: number,
  learned: Pick<LearnResult, "backlashDeg"> | undefined,
): number {
  return learned && learned.backlashDeg > 0.8 * statedDeg ? 1.25 * learned.backlashDeg + 0.1 : statedDeg;
}

/** A tuner that has found the resonance, and whether there is wind. */
async function surveyor(rig: TuningRig, frequencyHz: number, variometer: Variometer): Promise<Tuner> {
  const tuner = new Tuner(rig, frequencyHz, variometer);
  await tuner.start();
  await tuner.measure({ measure: "dwell" });
  await settle(tuner);
  return tuner;
}

/** Strides to the end of the travel. Where the angle is only estimated, it stops a stride short. */
async function cross(
  tuner: Tuner,
  direction: number,
  strides: number,
  isDone = (): boolean => false,
): Promise<void> {
  const roomBy = (hypothesis: Hypothesis): number => roomDeg(hypothesis, direction).value;
  for (let count = 0; count < STRIDES.most && !isDone(); count++) {
    const { sound, likeliest, log } = tuner.estimate;
    if (count > 0 && movesIn(log).at(-1)!.met) return;
    const { driveDeg, travel } = likeliest;
    const travelDeg = travel.maxDeg - travel.minDeg;
    const endDeg = direction > 0 ? travel.maxDeg : travel.minDeg;
    const leftDeg =
      driveDeg === undefined ? roomBy(quantileBy(sound, 0.5, roomBy)) : direction * (endDeg - driveDeg);
    if (leftDeg < (driveDeg === undefined ? travelDeg / STRIDES.up : tuner.actuator.smallestStepDeg)) return;
    const strideDeg = travelDeg / strides;
    await stride(tuner, {
      hypothesis: likeliest,
      byDeg: direction * (leftDeg < 1.5 * strideDeg ? leftDeg : strideDeg),
      isDirect: true,
    });
  }
}

/** In the middle of the range, where the resonance shows most. */
async function exercise(tuner: Tuner): Promise<void> {
  const belowMiddleDeg = (): number =>
    (roomDeg(tuner.estimate.likeliest, 1).value - roomDeg(tuner.estimate.likeliest, -1).value) / 2;
  await cross(tuner, -1, STRIDES.down, () => belowMiddleDeg() > -15);
  for (const byDeg of EXERCISE_DEG) await stride(tuner, { byDeg, hypothesis: tuner.estimate.likeliest });
}

async function returnTo(tuner: Tuner, level: number): Promise<void> {
  for (let count = 0; count < STRIDES.down; count++) {
    const { turn } = aimFor(tuner.estimate.sound, level - latestLevel(tuner));
    if (Math.abs(turn.byDeg) < tuner.actuator.smallestStepDeg) return;
    await stride(tuner, turn);
  }
}

async function stride(tuner: Tuner, turn: Turn): Promise<void> {
  await tuner.turn(safely(turn, tuner.estimate, tuner.actuator));
  await settle(tuner);
  const error = plainFault(tuner.estimate, tuner.actuator);
  if (!error) return;
  await tuner.actuator.distrust(tuner.estimate.response);
  throw error;
}

/** Makes the measurements that a stop needs. In wind, each needs a dwell. */
async function settle(tuner: Tuner): Promise<void> {
  const untilSweeps = tuner.gauge.sweeps + MOST_SWEEPS_AT_A_STOP;
  await tuner.run((estimate, budget) => {
    const isGust = estimate.wind.sway > 0 && !("dwelt" in estimate.log.at(-1)!);
    const owed = isGust ? ({ measure: "dwell" } as const) : measurementOwed(estimate, budget);
    return owed && tuner.gauge.sweeps < untilSweeps ? owed : { end: "settled" };
  });
}

async function findings(
  { estimate, actuator }: Tuner,
  frequencyHz: number,
): Promise<Omit<LearnResult, "sweeps">> {
  const { likeliest: curve, sound, stops, history, wind, response } = estimate;
  const anglesDeg = turnsDeg(curve).map((byDeg) => angleOf(curve) + byDeg);
  const levels = anglesDeg.map((angleDeg) => curveAt(curve, angleDeg));
  const steepest = Math.max(...anglesDeg.map((angleDeg) => Math.abs(slopeAt(curve, angleDeg).value)));
  const visited = stops.slice(1).map(({ moved, level }) => {
    const then = history.find(({ evidence }) => "level" in evidence && evidence.level.value === level.value)!
      .stage.hypotheses[0]!;
    const direction = moved!.travelDeg > 0 ? ("up" as const) : ("down" as const);
    return { angleDeg: then.driveDeg ?? angleOf(then), direction, logLc: level.value };
  });

  const run = actuator.runOf(estimate);
  // The first stop may be anywhere in the backlash, and the first estimates of an angle are rough.
  const placed = run.length > 0 ? run.slice(1) : visited.slice(-EXERCISE_DEG.length);
  const residuals = placed.map(({ angleDeg, logLc }) => logLc - curveAt(curve, angleDeg));
  const scatter = Math.sqrt(mean(residuals.map((residual) => (residual - mean(residuals)) ** 2)));
  const noiseDeg = median(run.map(({ logLcSigma, angleSigmaDeg }) => logLcSigma / steepest + angleSigmaDeg));
  if (run.length > 0 && !(scatter / steepest <= MOST_SCATTER_DEG + 2 * noiseDeg)) {
    await actuator.distrust(response);
    const advice =
      "The shaft slips, or the antenna changed meanwhile: check the coupling, and learn in settled weather";
    throw new DeviceError(
      "learn-failed",
      `The readings scatter by ${showAngle(scatter / steepest)} about a smooth curve. ${advice}.`,
    );
  }
  return {
    run: run.map((point) => ({ ...point, logLcSigma: Math.max(point.logLcSigma, scatter), timeMs: 0 })),
    backlashDeg: Math.max(0, pooled(sound, ({ state }) => state.at(UNKNOWN.backlashDeg)).value),
    zeroDeg: cosineZeroDeg(anglesDeg, levels),
    direction: levels.at(-1)! < levels[0]! ? "falling" : "rising",
    inductanceRatio: Math.exp(Math.max(...levels) - Math.min(...levels)),
    scatterDeg: scatter / steepest,
    points: visited.map(({ logLc, ...place }) => ({ ...place, resonanceHz: resonanceHzOf(logLc) })),
    swayHz: wind.sway * frequencyHz,
    sway: wind.sway,
  };
}

function cosineZeroDeg(anglesDeg: number[], levels: number[]): number {
  const problem = new LeastSquares(3);
  for (const [index, rad] of anglesDeg.map(radians).entries())
    problem.add([1, Math.cos(rad), Math.sin(rad)], Math.exp(levels[index]!));
  const [, cosine = NaN, sine = NaN] = problem.solve() ?? [];
  const zeroDeg = degrees(Math.atan2(sine, cosine));
  return zeroDeg < -90 ? zeroDeg + 360 : zeroDeg;
}

function latestLevel({ estimate }: Tuner): number {
  return estimate.stops.at(-1)!.level.value;
}
