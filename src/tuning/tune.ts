import { DeviceError } from "../core/errors.js";
import { showAngle, showFrequency, showSwr } from "../formats/display.js";
import { swrOf } from "../rf/reflection.js";
import type { Resonance } from "../rf/resonance.js";
import { CurveTracker, LEARNED_DOUBT, NAMEPLATE_DOUBT, type Sighting } from "./curve-tracker.js";
import { type VariometerCurve, loadingOf, logSwing } from "./curve.js";
import { type Look, NO_RESONANCE, look } from "./look.js";
import { type Reading, loadingUncertainty, readingOf, swrUncertainty } from "./reading.js";
import type { TuningRig } from "./rig.js";
import { curveMisfits, shaftFault } from "./shaft-check.js";
import { Shaft } from "./shaft.js";
import {
  type TuneResult,
  type Verdict,
  blankResult,
  failureOf,
  outOfRangeMessage,
  tapAdvice,
} from "./tune-result.js";

export interface TuneRequest {
  frequencyHz: number;
  curve: VariometerCurve;
  /** Of the matching transformer, if known. It affects the report, not the tuning. */
  impedanceRatio?: number;
  /** A look just taken at this frequency, to use as the first. */
  firstLook?: Look;
}

// Tuned is within this share of the best SWR, with the measurement's uncertainty counted against it.
const TOLERANCE = 0.035;
const MOST_MOVES = 8;
const MOST_LOOKS = 12;
const END_ZONE_DEG = 0.3;
const SHORT_GAIN = 0.93;
const VERIFY_MS = 1600;

/** Measures, computes the inductance needed, moves and verifies. Only bad input is thrown; all else is an outcome. */
export async function tune(rig: TuningRig, request: TuneRequest): Promise<TuneResult> {
  const tuning = new Tuning(rig, request);
  const verdict = await tuning.run().catch(failureOf);
  return { ...tuning.result, ...verdict, angleDeg: rig.drive.angleDeg ?? null };
}

class Tuning {
  readonly result: TuneResult;
  readonly #rig: TuningRig;
  readonly #request: TuneRequest;
  readonly #shaft: Shaft;
  #sightings: Sighting[] = [];
  #resonance: Resonance | undefined;
  #looks = 0;
  #hasHomed = false;

  constructor(rig: TuningRig, request: TuneRequest) {
    this.#rig = rig;
    this.#request = request;
    this.#shaft = new Shaft(rig.drive, rig.backlashDeg);
    this.result = blankResult(request.frequencyHz, request.curve.source);
  }

  async run(): Promise<Verdict> {
    const { drive, signal } = this.#rig;
    if (!(await this.#look(this.#request.firstLook)))
      return { outcome: "no-resonance", message: NO_RESONANCE };
    for (;;) {
      const reading = this.result.reading!;
      const margin = 2 * swrUncertainty(this.#resonance!);
      const excess = reading.swr / reading.bestSwr - 1;
      if (excess + margin <= TOLERANCE) return this.#success(reading);
      if (this.result.moves >= MOST_MOVES || this.#looks >= MOST_LOOKS) throw unsettled(reading, margin);

      if (excess < margin) {
        // Too noisy to tell. A narrower sweep puts more points on the resonance.
        await this.#lookAgain();
      } else if (drive.angleDeg === undefined) {
        this.#beginMove("Finding the home switch");
        await drive.home(signal);
        this.#hasHomed = true;
        this.#sightings = [];
        this.#resonance = undefined;
        await this.#lookAgain();
      } else {
        const verdict = await this.#correct(reading, drive.angleDeg);
        if (verdict) return verdict;
      }
    }
  }

  /** Moves to where the curve says and looks again, or says why no move can help. */
  async #correct(reading: Reading, nowDeg: number): Promise<Verdict | undefined> {
    const { drive, signal, reserve } = this.#rig;
    const { curve, frequencyHz } = this.#request;
    const trusted = curve.source === "learned" && !this.result.curveMisfits;
    const tracker = new CurveTracker(curve, trusted ? LEARNED_DOUBT : NAMEPLATE_DOUBT, this.#sightings);
    const wanted = loadingOf(frequencyHz);
    const { angleDeg, reachable } = tracker.angleFor(wanted, drive.minDeg, drive.maxDeg);
    const stopDeg = drive.nearestStopDeg(angleDeg);

    if (!reachable) {
      const [shortfall, shortfallHere] = [
        wanted - tracker.loadingAt(stopDeg),
        wanted - loadingOf(reading.resonanceHz),
      ];
      const isFarOut = Math.abs(shortfall) > 2 * logSwing(curve);
      const isAtEnd = Math.abs(stopDeg - nowDeg) <= Math.max(END_ZONE_DEG, drive.resolutionDeg);
      const gainsLittle = Math.abs(shortfallHere - shortfall) < 0.01 * Math.abs(shortfallHere);
      if (isFarOut || isAtEnd || gainsLittle) {
        if (await this.#doubtsPosition(tracker)) return undefined;
        const wantedH = reading.inductanceH! * Math.exp(shortfallHere);
        const tap = tapAdvice(
          curve,
          (drive.minDeg + drive.maxDeg) / 2,
          wantedH,
          wantedH * Math.exp(-shortfall),
        );
        return { outcome: "out-of-range", message: outOfRangeMessage(reading, tap), tap };
      }
    } else if (
      this.#shaft.slackDeg === 0 &&
      (stopDeg === nowDeg || Math.abs(angleDeg - nowDeg) <= drive.resolutionDeg / 2)
    ) {
      const limit = `The drive's steps of ${showAngle(drive.resolutionDeg)} are too coarse to come closer`;
      this.result.warnings.push(`${limit}: finer gearing would reach SWR ${showSwr(reading.bestSwr)}.`);
      return this.#success(reading);
    }

    await reserve?.(this.#shaft.approachTimeMs(stopDeg) + VERIFY_MS);
    this.#beginMove(`Turning the shaft to ${showAngle(stopDeg)}`);
    await this.#shaft.approach(stopDeg, signal);
    await this.#verifyMove();
    return undefined;
  }

  /** A shaft that stalled near the end of a move looks out of range. Homing tells the two apart, so it is tried once. */
  async #doubtsPosition({ gain }: CurveTracker): Promise<boolean> {
    const fellShort = gain < SHORT_GAIN || this.result.curveMisfits;
    if (!fellShort || !this.#rig.hasHomeSwitch || this.#hasHomed) return false;
    await this.#rig.drive.distrustPosition();
    return true;
  }

  async #verifyMove(): Promise<void> {
    const { curve } = this.#request;
    const before = [...this.#sightings];
    await this.#lookAgain();
    const seen = this.#sightings.at(-1)!;
    const fault = shaftFault(curve, before, seen);
    if (!fault) {
      this.result.curveMisfits ||= curve.source === "learned" && curveMisfits(curve, before, seen);
      return;
    }
    // Rain can look like a slip. If the resonance moves while the shaft is still, it is the antenna.
    await this.#lookAgain();
    const again = this.#sightings.at(-1)!;
    const drift = Math.abs(again.loading - seen.loading);
    const driftPerMs = drift / Math.max(1, again.timeMs - seen.timeMs);
    const surprise = Math.abs(
      seen.loading - new CurveTracker(curve, NAMEPLATE_DOUBT, before).loadingAt(seen.angleDeg),
    );
    const isWeather =
      drift > 6 * again.loadingSigma && driftPerMs * (seen.timeMs - before.at(-1)!.timeMs) > surprise / 2;
    if (isWeather) {
      this.#sightings = [again];
      return;
    }
    await this.#rig.drive.distrustPosition();
    throw fault;
  }

  #beginMove(message: string): void {
    this.#rig.onProgress?.(message);
    this.result.moves++;
    this.result.swr = this.result.reading = this.result.inductanceChangeH = null;
  }

  async #lookAgain(): Promise<void> {
    if (await this.#look()) return;
    throw new DeviceError(
      "resonance-lost",
      "The resonance vanished in mid-tune. Check the feedline and the variometer's leads.",
    );
  }

  /** False if there is no resonance. */
  async #look(taken?: Look): Promise<boolean> {
    const { vna, drive, clock, signal, onSweep, onProgress } = this.#rig;
    const { frequencyHz, curve, impedanceRatio } = this.#request;
    const { result } = this;
    const countSweep = (sweep: Look["sweep"]): void => {
      result.sweeps++;
      onSweep?.(sweep);
    };
    this.#looks++;
    if (taken) result.sweeps++;
    const seen =
      taken ?? (await look(vna, frequencyHz, { near: this.#resonance, signal, onSweep: countSweep }));
    const resonance = (this.#resonance = seen.resonance);
    result.swr = swrOf(seen.s11);
    result.reading = null;
    if (!resonance) return false;

    const { angleDeg } = drive;
    const inductanceH = angleDeg === undefined ? undefined : curve.inductanceH(angleDeg);
    const reading = (result.reading = readingOf(seen, resonance, {
      frequencyHz,
      impedanceRatio,
      inductanceH,
    }));
    result.before ??= { swr: reading.swr, resonanceHz: reading.resonanceHz, angleDeg: angleDeg ?? null };
    result.inductanceChangeH = inductanceH
      ? inductanceH * (1 - (reading.resonanceHz / result.before.resonanceHz) ** 2)
      : null;
    onProgress?.(`Resonance at ${showFrequency(reading.resonanceHz)}, SWR ${showSwr(reading.swr)}`);
    if (angleDeg === undefined) return true;

    const { slackDeg } = this.#shaft;
    this.#sightings.push({
      // As found, the shaft is anywhere in its slack. After our own approach it most likely followed.
      angleDeg: angleDeg + (result.moves === 0 ? slackDeg / 3 : 0),
      angleSigmaDeg: slackDeg / 3 + drive.resolutionDeg / 8,
      loading: loadingOf(resonance.frequencyHz),
      loadingSigma: loadingUncertainty(resonance),
      timeMs: clock.monotonicMs(),
    });
    return true;
  }

  #success({ swr, frequencyHz }: Reading): Verdict {
    const match = `SWR ${showSwr(swr)} at ${showFrequency(frequencyHz)}`;
    return this.result.moves === 0
      ? { outcome: "already-tuned", message: `Already tuned: ${match}. Nothing was moved.` }
      : { outcome: "tuned", message: `Tuned: ${match}.` };
  }
}

function unsettled({ swr, bestSwr }: Reading, margin: number): DeviceError {
  if (margin > TOLERANCE / 2) {
    const advice = "Set a narrower vna.bandwidth or more vna.averages";
    return new DeviceError("too-noisy", `The sweeps are too noisy to verify the match. ${advice}.`);
  }
  const causes =
    "The gears may have more play than drive.backlash says, the shaft may slip, or the antenna is changing";
  return new DeviceError(
    "unsettled",
    `The tune did not settle: SWR is ${showSwr(swr)} where ${showSwr(bestSwr)} is possible. ${causes}.`,
  );
}
