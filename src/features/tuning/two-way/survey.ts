// Moves that are made for what they show: to find the shaft's angle, and to measure the motor.
import { showFrequency } from "../../../core/display.js";
import { DeviceError } from "../../../core/errors.js";
import { evenlySpaced, lowestBetween, mean, sum } from "../../../core/numbers.js";
import { runMsFor, slackDeg, speedDegPerS, valuesOf } from "../../../devices/drives/timed-motor.js";
import { AntennaGauge } from "../method/antenna-gauge.js";
import { logLcOf } from "../method/curve.js";
import type { LearnResult } from "../method/learn.js";
import type { TuningRig } from "../method/rig.js";
import { NO_RESONANCE } from "../../matching/method/index.js";
import { type Variometer, keyOf } from "./beliefs.js";
import { chooseCourse, pulsesFor } from "./plan-move.js";
import { changeBy, logInductance, placeAfterPulses, placeAfterSteps, steepestSlope } from "./shaft-model.js";
import { Steering } from "./steering.js";

export interface MotorReport {
  upDegPerS: number;
  downDegPerS: number;
  deadMs: number;
  /** What it runs on after a pulse, less what it loses in coming up to speed. */
  coastDeg: number;
  smallestStepDeg: number;
}

/** An angle that is known to this much is good enough to turn by. */
export const FOUND_DOUBT_DEG = 5;
const STRIDE_DEG = 20;
const MOST_STRIDES = 30;
const LONGEST_DEAD_MS = 400;
/** A change of ln(LC) that no variometer can make, so that the course leads to an end. */
const BEYOND_REACH = 100;

/** Turns until the curve's bend has shown the angle. It stops short of the ends, where the curve flattens. */
export async function findAngle(
  rig: TuningRig,
  frequencyHz: number,
  variometer: Variometer,
): Promise<number> {
  const { steering } = await begin(rig, frequencyHz, variometer);
  const doubtDeg = (): number => rig.drive.timed!.knowledge.angleDeg?.sigma ?? Infinity;
  await crossRange(
    rig,
    steering,
    frequencyHz,
    () => steering.hasProvenShaft && doubtDeg() < FOUND_DOUBT_DEG / 2,
  );
  if (rig.drive.angleDeg !== undefined) return rig.drive.angleDeg;
  const advice = 'Read the dial, and give its angle with "variobench home --at ANGLE"';
  throw new DeviceError("home-not-found", `The resonance does not show the shaft's angle. ${advice}.`);
}

/** Crosses the range, and measures the motor in the middle of it. Leaves the resonance about where it found it. */
export async function learnTimed(
  rig: TuningRig,
  frequencyHz: number,
  variometer: Variometer,
): Promise<Omit<LearnResult, "run"> & { motor: MotorReport }> {
  const { steering, gauge } = await begin(rig, frequencyHz, variometer);
  const startLogLc = steering.logLc;
  await crossRange(rig, steering, frequencyHz, () => false);
  const { angleDeg } = placeAfterSteps(steering.model, steering.steps);
  await goTo(rig, steering, steering.logLc - logInductance(steering.model, angleDeg), 10);
  rig.onProgress?.("Measuring the backlash and the shortest pulse");
  for (const travelDeg of [10, 3, -10, -3, 10]) {
    const playDeg = slackDeg(steering.model, placeAfterSteps(steering.model, steering.steps), travelDeg);
    const obstacle = await steering.push([
      runMsFor(steering.model, travelDeg + Math.sign(travelDeg) * playDeg),
    ]);
    if (obstacle) throw obstacle.error;
  }
  await measureDeadTime(steering);
  await goTo(rig, steering, startLogLc, rig.drive.resolutionDeg / 2);

  const { model } = steering;
  const logInductances = evenlySpaced(steering.span.lowDeg, steering.span.highDeg, 19).map((at) =>
    logInductance(model, at),
  );
  const mostAtDeg = model.sense > 0 ? 0 : 180;
  return {
    backlashDeg: Math.max(0, model.backlashDeg),
    zeroDeg: lowestBetween((at) => -logInductance(model, at), mostAtDeg - 20, mostAtDeg + 20),
    direction: model.sense > 0 ? "falling" : "rising",
    inductanceRatio: Math.exp(Math.max(...logInductances) - Math.min(...logInductances)),
    ...pointsOf(steering),
    sweeps: gauge.sweeps,
    swayHz: 2 * gauge.swayHz,
    motor: {
      upDegPerS: speedDegPerS(model, 1),
      downDegPerS: speedDegPerS(model, -1),
      deadMs: model.deadMs,
      coastDeg: model.coastDeg,
      smallestStepDeg: rig.drive.resolutionDeg,
    },
  };
}

/** Turns back from a limit switch and over the flat end of the curve, beyond which the variometer works the other way. */
export async function crossFlatEnd(
  rig: TuningRig,
  steering: Steering,
  variometer: Variometer,
  direction: number,
): Promise<void> {
  rig.onProgress?.("Turning back from the limit switch, to look beyond the flat end of the curve");
  const { sense } = steering.model;
  // The model has no place for a shaft beyond the flat end, so the speed that it learns there is wrong.
  const { firstGuess, knowledge } = rig.drive.timed!;
  // A flat end that is further off has less of the curve beyond it than on this side.
  const furthestDeg = (rig.drive.maxDeg - rig.drive.minDeg) / 2 + STRIDE_DEG;
  for (let deg = STRIDE_DEG; deg <= furthestDeg; deg += STRIDE_DEG) {
    const error = await steering.step([runMsFor(valuesOf(firstGuess.traits), direction * STRIDE_DEG)]);
    if (error) throw error;
    const { change, sigma } = steering.steps.at(-1)!;
    const hasCrossed = -sense * direction * change < 4 * sigma;
    const found = { sense: { value: hasCrossed ? -sense : sense, sigma: 0.1 } };
    await steering.startAfresh({
      ...firstGuess,
      variometers: { ...knowledge.variometers, [keyOf(variometer)]: found },
    });
    if (hasCrossed) return;
  }
}

async function begin(
  rig: TuningRig,
  frequencyHz: number,
  variometer: Variometer,
): Promise<{ steering: Steering; gauge: AntennaGauge }> {
  const gauge = new AntennaGauge(rig, frequencyHz);
  const first = await gauge.average(await gauge.measure());
  if (!first.resonance) throw new DeviceError("no-resonance", NO_RESONANCE);
  return { steering: new Steering(rig, gauge, variometer, first), gauge };
}

/** To near one end and then near the other. It sets out towards the match, as there is most likely room that way. */
async function crossRange(
  rig: TuningRig,
  steering: Steering,
  frequencyHz: number,
  isDone: () => boolean,
): Promise<void> {
  const firstSign = Math.sign(logLcOf(frequencyHz) - steering.logLc) || 1;
  for (const sign of [firstSign, -firstSign]) {
    for (let strides = 0; strides < MOST_STRIDES; strides++) {
      if (isDone()) return;
      const { isAtEnd, direction, safeTravelDeg, hypothesis } = chooseCourse(steering, sign * BEYOND_REACH);
      if (isAtEnd) break;
      const travelDeg = Math.min(STRIDE_DEG, steering.longestMoveDeg, safeTravelDeg);
      const obstacle = await steering.push([runMsFor(hypothesis.model, direction * travelDeg)]);
      rig.onProgress?.(`Resonance at ${showFrequency(steering.seen!.resonance!.frequencyHz)}`);
      if (!obstacle) continue;
      const isInTheWay =
        obstacle.error.code === "stalled" ? sign !== firstSign || steering.hasProvenShaft : false;
      if (isInTheWay || (sign !== firstSign && !steering.hasProvenShaft)) throw obstacle.error;
      break;
    }
  }
}

async function goTo(rig: TuningRig, steering: Steering, logLc: number, withinDeg: number): Promise<void> {
  for (let moves = 0; moves < 8; moves++) {
    const course = chooseCourse(steering, logLc - steering.logLc);
    if (course.isAtEnd || course.distanceDeg <= withinDeg) return;
    const tolerance = withinDeg * steepestSlope(steering.model);
    const obstacle = await steering.push(
      pulsesFor(course, steering, rig.drive.timed!.knowledge.traits, tolerance),
    );
    if (obstacle) throw obstacle.error;
  }
}

/** Longer pulses show only the dead time less the coast. The shortest that turns the shaft tells the two apart. */
async function measureDeadTime(steering: Steering): Promise<void> {
  let [idleMs, turningMs] = [0, LONGEST_DEAD_MS];
  while (turningMs - idleMs > 15) {
    const runMs = (idleMs + turningMs) / 2;
    const error = await steering.step([runMs, runMs]);
    if (error) throw error;
    const { change, sigma } = steering.steps.at(-1)!;
    if (Math.abs(change) > 4 * sigma) turningMs = runMs;
    else idleMs = runMs;
  }
  await steering.noteDeadTime({ value: (idleMs + turningMs) / 2, sigma: 8 });
}

function pointsOf({ model, steps, logLc }: Steering): Pick<LearnResult, "points" | "scatterDeg"> {
  const run = steps.filter(({ pulses }) => pulses.length > 0);
  const misses = run.map(
    ({ change, pulses }, index) => change - changeBy(model, run.slice(0, index), pulses),
  );
  const points = run.map(({ pulses }, index) => ({
    angleDeg: placeAfterPulses(model, placeAfterSteps(model, run.slice(0, index)), pulses).angleDeg,
    direction: pulses.at(-1)!.runMs > 0 ? ("up" as const) : ("down" as const),
    resonanceHz: Math.exp((sum(run.slice(index + 1).map(({ change }) => change)) - logLc) / 2),
  }));
  return { points, scatterDeg: Math.sqrt(mean(misses.map((miss) => miss ** 2))) / steepestSlope(model) };
}
