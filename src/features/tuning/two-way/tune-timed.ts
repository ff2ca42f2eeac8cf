import { showAngle, showFrequency, showSwr } from "../../../core/display.js";
import { runMsFor } from "../../../devices/drives/timed-motor.js";
import { swrOf } from "../../../rf/reflection.js";
import { AntennaGauge } from "../method/antenna-gauge.js";
import { logLcOf } from "../method/curve.js";
import type { TuningRig } from "../method/rig.js";
import { type TuneResult, blankResult } from "../method/tune-result.js";
import { type Verdict, failureOf, outOfRange, success, unsettled } from "../method/verdicts.js";
import {
  type Measurement,
  NO_RESONANCE,
  type Reading,
  type StationFacts,
  antennaReadingOf,
  swrUncertainty,
} from "../../matching/method/index.js";
import { type Variometer, keyOf } from "./beliefs.js";
import { type Course, END_ZONE_DEG, chooseCourse, pulsesFor } from "./plan-move.js";
import { logInductance, placeAfterSteps } from "./shaft-model.js";
import { type Obstacle, Steering } from "./steering.js";
import { crossFlatEnd } from "./survey.js";

export interface TimedTuneRequest {
  frequencyHz: number;
  variometer: Variometer;
  /** They affect the report, not the tuning. */
  facts?: Omit<StationFacts, "frequencyHz" | "inductanceH">;
  /** A measurement just made at this frequency, to use as the first. */
  firstMeasurement?: Measurement;
}

const USUAL_ROUNDS = 6;
const MISLED_ROUNDS = 9;
const MOST_MOVES = 20;
/** Within half of the smallest step, an SWR this far above the best is not worth another move. */
const COARSE_TOLERANCE = 0.07;
/** Each try at less than the smallest step is a matter of luck. After so many, less and less is asked. */
const PATIENT_TRIES = 6;
const MOST_BACK_OFFS = 3;

/** Tunes with a motor that is run for a time. Only bad input is thrown; all else is an outcome. */
export async function tuneTimed(rig: TuningRig, request: TimedTuneRequest): Promise<TuneResult> {
  const tuning = new TimedTuning(rig, request);
  const verdict = await tuning.run().catch(failureOf);
  return { ...tuning.result(), ...verdict };
}

class TimedTuning {
  readonly #rig: TuningRig;
  readonly #request: TimedTuneRequest;
  readonly #gauge: AntennaGauge;
  readonly #result: TuneResult;
  #steering: Steering | undefined;
  #fineTries = 0;
  #backOffs = 0;
  #hasCrossed = false;

  constructor(rig: TuningRig, request: TimedTuneRequest) {
    this.#rig = rig;
    this.#request = request;
    this.#gauge = new AntennaGauge(rig, request.frequencyHz);
    this.#result = blankResult(request.frequencyHz, "probed");
  }

  /** It holds no reading from before the latest move. */
  result(): TuneResult {
    const reading = this.#steering?.seen ? this.#reading(this.#steering) : null;
    const { before, swr } = this.#result;
    return {
      ...this.#result,
      reading,
      swr: reading?.swr ?? swr,
      inductanceChangeH: reading?.inductanceH
        ? reading.inductanceH * (1 - (reading.resonanceHz / before!.resonanceHz) ** 2)
        : null,
      angleDeg: this.#rig.drive.angleDeg ?? null,
      angleIsEstimate: this.#rig.drive.isEstimate,
      moves: this.#steering?.moves ?? 0,
      sweeps: this.#gauge.sweeps + (this.#request.firstMeasurement ? 1 : 0),
      swayHz: 2 * this.#gauge.swayHz,
    };
  }

  async run(): Promise<Verdict> {
    const { firstMeasurement, variometer } = this.#request;
    const first = firstMeasurement ? this.#gauge.adopt(firstMeasurement) : await this.#gauge.measure();
    if (!first.resonance) {
      this.#result.swr = swrOf(first.s11);
      return { outcome: "no-resonance", message: NO_RESONANCE };
    }
    const isRemembered = keyOf(variometer) in this.#rig.drive.timed!.knowledge.variometers;
    const steering = (this.#steering = new Steering(this.#rig, this.#gauge, variometer, first));
    // A gust must neither start an automatic tune, nor mislead the first small moves from an unknown angle.
    if (firstMeasurement || this.#rig.drive.angleDeg === undefined) await steering.findsWind();
    let obstacle: Obstacle | undefined;
    for (let rounds = 0; ; rounds++) {
      const reading = this.#reading(steering);
      const { swr, resonanceHz } = reading;
      this.#result.before ??= { swr, resonanceHz, angleDeg: this.#rig.drive.angleDeg ?? null };
      this.#rig.onProgress?.(`Resonance at ${showFrequency(resonanceHz)}, SWR ${showSwr(swr)}`);
      if (firstMeasurement && rounds === 0 && this.#gauge.isWithinSway(resonanceHz))
        return success(reading, 0);
      const judgement = this.#gauge.judge(reading, steering.seen!);
      const course = chooseCourse(steering, logLcOf(reading.frequencyHz) - steering.logLc);
      if (judgement === "tuned" || this.#isAsNearAsStepsAllow(steering, reading, course)) {
        // One sweep may have caught a gust.
        if (!steering.seemsCalm && (await steering.findsWind())) continue;
        return success(reading, steering.moves);
      }
      const isOdd = course.isAtEnd || rounds >= USUAL_ROUNDS || steering.hypotheses[0]!.doubtsBeliefs;
      if (isOdd && (await steering.findsWind())) continue;
      const ended = this.#courseToKnownEnd(steering);
      if (ended) return this.#ranOut(steering, reading, ended);
      if (rounds >= MOST_MOVES) throw unsettled(reading, judgement === "unsure");

      if (isRemembered && rounds === MISLED_ROUNDS && !obstacle && course.shortfall === 0) {
        // What earlier tunes taught is misleading this one, as it can on a curve that is no cosine.
        await steering.startAfresh(this.#rig.drive.timed!.firstGuess);
        this.#fineTries = 0;
      } else if (judgement === "unsure") {
        if (!this.#gauge.averageMore()) throw unsettled(reading, true);
        await steering.measureAgain();
      } else if (obstacle && this.#mayLieBeyondFlatEnd(steering, course, obstacle)) {
        this.#hasCrossed = true;
        await crossFlatEnd(this.#rig, steering, this.#request.variometer, -obstacle.direction);
        obstacle = undefined;
      } else if (course.isAtEnd || obstacle?.direction === course.direction) {
        if (steering.hasProvenShaft) return this.#ranOut(steering, reading, course, obstacle);
        obstacle = await this.#backOff(steering, reading, course, obstacle);
      } else {
        const { traits } = this.#rig.drive.timed!.knowledge;
        this.#rig.onProgress?.(`Turning the shaft ${course.direction > 0 ? "up" : "down"}`);
        obstacle = await steering.push(
          pulsesFor(course, steering, traits, COARSE_TOLERANCE / (2 * reading.loadedQ)),
        );
      }
    }
  }

  #reading({ seen, model, steps }: Steering): Reading {
    const { frequencyHz, facts, variometer } = this.#request;
    const offset =
      this.#rig.drive.angleDeg === undefined
        ? 0
        : logInductance(model, placeAfterSteps(model, steps).angleDeg);
    const inductanceH = variometer.middleH && variometer.middleH * Math.exp(offset);
    return antennaReadingOf(seen!, seen!.resonance!, { ...facts, frequencyHz, inductanceH });
  }

  #isAsNearAsStepsAllow({ seen, moves }: Steering, { swr, bestSwr }: Reading, course: Course): boolean {
    const { resolutionDeg, angleDeg } = this.#rig.drive;
    const isNear = course.shortfall === 0 ? course.distanceDeg <= resolutionDeg / 2 : course.isAtEnd;
    if (!isNear || (moves === 0 && angleDeg === undefined)) return false;
    const isPatient = course.shortfall !== 0 || ++this.#fineTries <= PATIENT_TRIES;
    const tolerance = COARSE_TOLERANCE * (isPatient ? 1 : 1.4 ** (this.#fineTries - PATIENT_TRIES));
    const excess = swr / bestSwr - 1 + 2 * swrUncertainty(seen!.resonance!);
    if (excess > tolerance) return false;
    if (excess > COARSE_TOLERANCE) {
      const limit = `The drive's smallest step of ${showAngle(resolutionDeg)} is too coarse to come closer`;
      this.#result.warnings.push(`${limit}: slower gearing would reach SWR ${showSwr(bestSwr)}.`);
    }
    return true;
  }

  /** The course, if an earlier tune left the shaft at the end that it leads to and the resonance is still as it was then. */
  #courseToKnownEnd(steering: Steering): Course | undefined {
    const { logLc, model, moves, hypotheses, steps, span } = steering;
    const end = this.#rig.drive.timed!.knowledge.variometers[keyOf(this.#request.variometer)]?.logLcAtEnd;
    // An operator who asks for a tune gets the end proven anew. Automatic retuning must not wear the motor with that.
    if (!this.#request.firstMeasurement) return undefined;
    if (moves > 0 || !end || Math.abs(logLc - end.value) > 0.2 * Math.exp(model.logSwing)) return undefined;
    const likeliest = { hypotheses: hypotheses.slice(0, 1), steps, span };
    const course = chooseCourse(likeliest, logLcOf(this.#request.frequencyHz) - logLc);
    return course.shortfall !== 0 && course.roomDeg < END_ZONE_DEG ? course : undefined;
  }

  /** Where the zero is out, a limit comes before the curve's end. A pulse that was refused says nothing of the curve. */
  #mayLieBeyondFlatEnd({ steps }: Steering, course: Course, { direction, error }: Obstacle): boolean {
    const hasRunIntoLimit = error.code === "limit-switch" && steps.at(-1)!.pulses.length > 0;
    return !this.#hasCrossed && hasRunIntoLimit && direction === course.direction;
  }

  /** Ice, a stop and the flat end of the curve look alike. A move the other way tells them apart. */
  async #backOff(
    steering: Steering,
    reading: Reading,
    { direction }: Course,
    ahead?: Obstacle,
  ): Promise<undefined> {
    if (++this.#backOffs > MOST_BACK_OFFS) throw ahead?.error ?? unsettled(reading, false);
    this.#rig.onProgress?.("Turning back, to see whether the shaft is free");
    const travelDeg = -direction * (1.5 * END_ZONE_DEG + this.#rig.backlashDeg);
    const behind = await steering.push([runMsFor(steering.model, travelDeg)]);
    if (behind) throw (ahead?.error.code === "limit-switch" ? ahead : behind).error;
    return undefined;
  }

  async #ranOut(steering: Steering, reading: Reading, course: Course, obstacle?: Obstacle): Promise<Verdict> {
    const { model, span, logLc } = steering;
    if (obstacle) {
      const isEnd =
        course.roomDeg < 2 * END_ZONE_DEG &&
        (course.shortfall !== 0 || obstacle.error.code === "limit-switch");
      if (!isEnd) throw obstacle.error;
      this.#result.warnings.push(obstacle.error.message);
    }
    const motor = this.#rig.drive.timed!;
    const { variometers } = motor.knowledge;
    const key = keyOf(this.#request.variometer);
    const found = { ...variometers[key], logLcAtEnd: { value: logLc, sigma: 1 } };
    await motor.keep({ ...motor.knowledge, variometers: { ...variometers, [key]: found } });
    return outOfRange(reading, {
      shortfall: (!obstacle && course.shortfall) || logLcOf(reading.frequencyHz) - logLc,
      span: Math.abs(logInductance(model, span.lowDeg) - logInductance(model, span.highDeg)),
    });
  }
}
