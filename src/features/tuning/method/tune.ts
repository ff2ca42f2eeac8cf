// A tune from top to bottom. `tuner.ts` has the loop, `estimate/` what the log says, and `next-step.ts` the choices.
import { codeOf } from "../../../core/errors.js";
import { swrOf } from "../../../rf/reflection.js";
import {
  type Measurement,
  NO_RESONANCE,
  type Reading,
  type StationFacts,
  antennaReadingOf,
} from "../../matching/method/index.js";
import type { Run } from "./curve.js";
import { inductanceAt } from "./drives/stored-curve.js";
import { angleOf } from "./estimate/hypothesis.js";
import { chanceThat, levelAt } from "./estimate/rivals.js";
import { levelOf, movesIn, resonanceHzOf } from "./log.js";
import { type Ending, nextStep } from "./next-step.js";
import type { TuningRig, Variometer } from "./rig.js";
import { swrOverBest } from "./tolerance.js";
import { type TuneResult, blankResult, isSuccess } from "./tune-result.js";
import { Tuner } from "./tuner.js";
import {
  BAD_CONTACT,
  JUMPED,
  SECOND_RESONANCE,
  type Verdict,
  failureOf,
  inGusts,
  nameplateNote,
  onBestStep,
  outOfRange,
  success,
  unsettled,
} from "./verdicts.js";

export interface TuneRequest extends Variometer {
  frequencyHz: number;
  /** These affect the report, not the tuning. */
  facts?: Omit<StationFacts, "frequencyHz" | "inductanceH">;
  /** A measurement just made by an unattended check. The tune makes sure that it was no gust before it moves. */
  firstMeasurement?: Measurement;
}

export interface Tuned extends TuneResult {
  /** What this tune adds to the curve. Empty if the shaft taught nothing, or cannot be trusted. */
  run: Run;
  /** The wind, for the next tune. Undefined if this one did not see it. */
  sway?: number;
}

/** A tune that is stopped after a long wait reports what it saw, and not where the drift may have led. */
const LONGEST_FORECAST_MS = 5000;

/** Measures, computes the inductance needed, moves and verifies. Only bad input is thrown; all else is an outcome. */
export async function tune(rig: TuningRig, request: TuneRequest): Promise<Tuned> {
  const { frequencyHz, firstMeasurement } = request;
  const tuner = new Tuner(rig, frequencyHz, request);
  const goal = { level: levelOf(frequencyHz), isAutomatic: firstMeasurement !== undefined };
  const { isTaught, canAim } = tuner.prior;
  const result = blankResult(frequencyHz, isTaught ? "learned" : canAim ? "nameplate" : "probed");
  let verdict: Verdict;
  try {
    await tuner.start(firstMeasurement);
    const ending = await tuner.run<Ending>((estimate, budget) => {
      // Until the first move, each measurement improves on what was found.
      if (tuner.moves === 0) {
        const { swr, resonanceHz } = readingOf(tuner, rig, request);
        result.before = { swr, resonanceHz, angleDeg: rig.drive.angleDeg ?? null };
      }
      return nextStep(estimate, goal, budget, tuner.actuator);
    });
    verdict = await verdictOn(ending, tuner, rig, readingOf(tuner, rig, request));
  } catch (error) {
    verdict =
      codeOf(error) === "no-resonance"
        ? { outcome: "no-resonance", message: NO_RESONANCE }
        : failureOf(error);
  }
  const { gauge, moves, isMeasured } = tuner;
  const done = {
    ...result,
    ...verdict,
    swr: isMeasured ? swrOf(gauge.seen!.s11) : null,
    angleDeg: rig.drive.angleDeg ?? null,
    ...(rig.drive.isEstimate !== undefined && { angleIsEstimate: rig.drive.isEstimate }),
    sweeps: gauge.sweeps + Number(goal.isAutomatic),
    sweepingS: gauge.sweepingMs / 1000,
    moves,
    run: [],
  };
  return result.before ? withFindings(done, tuner, rig, request) : done;
}

async function verdictOn(ending: Ending, tuner: Tuner, rig: TuningRig, reading: Reading): Promise<Verdict> {
  const { estimate, actuator, moves } = tuner;
  switch (ending.end) {
    case "matched":
      return success(reading, moves);
    case "best-step":
      return onBestStep(reading, moves, rig.drive.resolutionDeg);
    case "gusty": {
      const { sigma } = levelAt(estimate, estimate.atMs!);
      return inGusts(reading, moves, sigma * reading.frequencyHz, mostSwrOverBest(tuner, rig, reading));
    }
    case "out-of-reach":
      return {
        ...outOfRange(reading, ending),
        warnings: movesIn(estimate.log)
          .flatMap(({ met }) => met?.error.message ?? [])
          .slice(-1),
      };
    case "fault":
      await actuator.distrust(estimate.response);
      return failureOf(ending.error);
    case "too-noisy":
    case "unsettled":
      // Small moves may have stalled unseen.
      if (ending.end === "unsettled" && rig.hasHomeSwitch && estimate.wind.sway === 0)
        await actuator.distrust(estimate.response);
      return failureOf(unsettled(reading, ending.end === "too-noisy"));
  }
}

/** Adds what the tune found out about the antenna, the wind and the curve. */
function withFindings(done: Tuned, tuner: Tuner, rig: TuningRig, request: TuneRequest): Tuned {
  const { estimate, actuator } = tuner;
  const { sound, wind, response, hasBadContact, hasSecondResonance } = estimate;
  const reading = tuner.isMeasured && tuner.gauge.seen!.resonance ? readingOf(tuner, rig, request) : null;
  const hasJumped = chanceThat(sound, (each) => each.hasJumped) > 0.5;
  const isSound = done.outcome !== "fault" && response.followedDeg > 0 && !hasSecondResonance;
  const run = isSound && !hasJumped ? actuator.runOf(estimate) : [];
  const warnings = [
    run.length > 0 && done.curve === "nameplate" && nameplateNote(request.nameplate!, run),
    hasJumped && isSound && wind.sway === 0 && !hasBadContact && JUMPED,
    hasBadContact && BAD_CONTACT,
    hasSecondResonance && SECOND_RESONANCE,
  ];
  return {
    ...done,
    ...(reading && { reading, swr: reading.swr }),
    ...(reading && isSuccess(done.outcome) && { mostSwrOverBest: mostSwrOverBest(tuner, rig, reading) }),
    swayHz: wind.sway * request.frequencyHz,
    inductanceChangeH: reading?.inductanceH
      ? reading.inductanceH * (1 - (reading.resonanceHz / done.before!.resonanceHz) ** 2)
      : null,
    curveMisfits: isSound && chanceThat(sound, ({ isStale }) => isStale) > 0.9,
    warnings: [...done.warnings, ...warnings.filter((warning) => typeof warning === "string")],
    run,
    sway: wind.middles.size > 0 ? wind.sway : undefined,
  };
}

/** The latest sweep, moved to where the resonance is now: in wind, to the middle of its sway. */
function readingOf({ gauge, estimate }: Tuner, { drive, clock }: TuningRig, request: TuneRequest): Reading {
  const { frequencyHz, facts, nameplate } = request;
  const { sweep, s11: sweptS11 } = gauge.seen!;
  const swept = gauge.seen!.resonance!;
  const nowMs = Math.min(clock.monotonicMs(), (estimate.atMs ?? Infinity) + LONGEST_FORECAST_MS);
  const resonanceHz =
    estimate.atMs === undefined ? swept.frequencyHz : resonanceHzOf(levelAt(estimate, nowMs).value);
  const fitted = swept.s11At(frequencyHz - resonanceHz + swept.frequencyHz) ?? sweptS11;
  // No fit of one resonance is right for two.
  const s11 = gauge.spotS11 ?? fitted;
  const { likeliest } = estimate;
  const inductanceH = inductanceAt(likeliest, nameplate, drive.angleDeg ?? angleOf(likeliest));
  const reading = antennaReadingOf(
    { sweep, s11 },
    { ...swept, frequencyHz: resonanceHz },
    { ...facts, frequencyHz, inductanceH },
  );
  return estimate.hasBadContact || estimate.hasSecondResonance
    ? { ...reading, matchAdvice: null, matchingRatio: null, isSuspect: true }
    : reading;
}

/** What the SWR, or in wind its mean, is under with a chance of 97.5%, as a multiple of the best. */
function mostSwrOverBest({ estimate }: Tuner, { clock }: TuningRig, { frequencyHz }: Reading): number {
  const { value, sigma } = levelAt(estimate, clock.monotonicMs());
  return swrOverBest(estimate, Math.abs(value - levelOf(frequencyHz)) + 2 * sigma);
}
