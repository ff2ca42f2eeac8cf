// The ways in which a tune can end, in words.
import { showAngle, showFrequency, showSi, showSwr } from "../../../core/display.js";
import { DeviceError, InputError, VariobenchError, hasTrait } from "../../../core/errors.js";
import { minimumBy } from "../../../core/numbers.js";
import type { Nameplate } from "../../../station/file/rf-path.js";
import { type Reading, showInductanceShare } from "../../matching/method/index.js";
import { type Run, nameplateCurve } from "./curve.js";
import { PAUSE_SIGMA } from "./estimate/evidence.js";
import type { TuneResult } from "./tune-result.js";

export type Verdict = Pick<TuneResult, "outcome" | "message"> &
  Partial<Pick<TuneResult, "tap" | "error" | "warnings">>;

const MOST_NAMEPLATE_ERROR = 0.3;

export const JUMPED =
  "The resonance jumped during the tune: the weather changed at that moment, or the coupling gave way once.";
export const BAD_CONTACT =
  "The sweeps disagree in resistance, as they do through a bad contact. Check the relay's contacts and the VNA's connectors. " +
  "No matching advice is given until they agree.";
export const SECOND_RESONANCE =
  "A second resonance lies close to the antenna's own. Look for another antenna, a mast or a coil nearby that is tuned to the band. " +
  "The SWR is as measured, but Q and resistance are not to be trusted, and no matching advice is given.";

export function success({ swr, frequencyHz }: Reading, moves: number): Verdict {
  const match = `SWR ${showSwr(swr)} at ${showFrequency(frequencyHz)}`;
  return moves === 0
    ? { outcome: "already-tuned", message: `Already tuned: ${match}. Nothing was moved.` }
    : { outcome: "tuned", message: `Tuned: ${match}.` };
}

export function onBestStep(reading: Reading, moves: number, stepDeg: number): Verdict {
  const limit = `The drive's steps of ${showAngle(stepDeg)} are too coarse to come closer`;
  return {
    ...success(reading, moves),
    warnings: [`${limit}: finer gearing would reach SWR ${showSwr(reading.bestSwr)}.`],
  };
}

/** `withinHz` and `mostSwrOverBest` are bounds of two standard deviations. */
export function inGusts(reading: Reading, moves: number, withinHz: number, mostSwrOverBest: number): Verdict {
  const match = `SWR ${showSwr(reading.swr)} at ${showFrequency(reading.frequencyHz)}`;
  const message =
    `Tuned as well as the gusts allow: ${match} at their middle, which is known only to ±${showSi(withinHz, "Hz", 2)}. ` +
    `The mean SWR may be up to ${Math.ceil(100 * (mostSwrOverBest - 1))}% over the best.`;
  return { ...success(reading, moves), message };
}

/** Both are in ln L: what the shaft's best angle lacks, and the width of the variometer's range. */
export function outOfRange(
  reading: Reading,
  { shortfall, span }: { shortfall: number; span: number },
): Verdict {
  const { frequencyHz, resonanceHz, inductanceH } = reading;
  const needed = (resonanceHz / frequencyHz) ** 2;
  const [atNearEnd, atFarEnd] = [0, Math.sign(shortfall) * span].map(
    (back) => needed * Math.exp(-shortfall - back),
  );
  const leastChangeShare = needed - atNearEnd!;
  const centringChangeShare = needed - (atNearEnd! + atFarEnd!) / 2;
  const [least, centring] = [leastChangeShare, centringChangeShare].map((share) =>
    showInductanceShare(share, reading),
  );
  const message =
    `${showFrequency(frequencyHz)} is beyond the variometer's reach: the antenna resonates at ${showFrequency(resonanceHz)}. ` +
    `${shortfall > 0 ? "Add" : "Remove"} turns at the tap, for at least ${least}; ${centring} would put the variometer in mid-range.`;
  const tap = {
    leastChangeShare,
    centringChangeShare,
    leastChangeH: inductanceH && leastChangeShare * inductanceH,
    centringChangeH: inductanceH && centringChangeShare * inductanceH,
  };
  return { outcome: "out-of-range", message, tap };
}

/** Says so if the readings of a run overrule the station file's figures. */
export function nameplateNote(nameplate: Nameplate, run: Run): string | undefined {
  const [low, high] = [1, -1].map((side) => minimumBy(run, ({ logLc }) => side * logLc)!);
  const named = nameplateCurve(nameplate);
  const stated = Math.log(named.inductanceH(high!.angleDeg) / named.inductanceH(low!.angleDeg));
  const measured = high!.logLc - low!.logLc;
  const play = Math.hypot(low!.angleSigmaDeg, high!.angleSigmaDeg) / Math.abs(high!.angleDeg - low!.angleDeg);
  const byPauses = PAUSE_SIGMA * Math.sqrt(Math.abs((low!.pauses ?? 0) - (high!.pauses ?? 0)));
  const sigma = Math.hypot(low!.logLcSigma, high!.logLcSigma, play * measured, byPauses);
  if (Math.abs(measured - stated) < MOST_NAMEPLATE_ERROR * measured + 3 * sigma) return undefined;
  const [seen, said] = [measured, stated].map(
    (change) => `${Number((100 * Math.abs(change)).toPrecision(2))}%`,
  );
  const found =
    stated < 0
      ? "The inductance changes the other way with the angle than the station file says"
      : `The shaft changed the inductance by ${seen}, where the station file's figures give ${said}`;
  return `${found}. The measured curve is used instead.`;
}

export function unsettled({ swr, bestSwr }: Reading, isNoisy: boolean): DeviceError {
  if (isNoisy) {
    const advice = "Look for the source of the interference, or set a narrower vna.bandwidth";
    return new DeviceError(
      "too-noisy",
      `The sweeps are too noisy to verify the match, even when averaged. ${advice}.`,
    );
  }
  const causes =
    "The gears may have more play than drive.backlash says, the shaft may slip, a rotor may not stop closely enough, or the antenna is changing";
  return new DeviceError(
    "unsettled",
    `The tune did not settle: SWR is ${showSwr(swr)} where ${showSwr(bestSwr)} is possible. ${causes}.`,
  );
}

/** Turns a device's or the interlock's error into an outcome. Bad input and bugs are thrown on. */
export function failureOf(error: unknown): Verdict {
  if (error instanceof InputError || !(error instanceof VariobenchError)) throw error;
  const { code, message } = error;
  return { outcome: hasTrait(error, "notNow") ? "blocked" : "fault", message, error: { code, message } };
}
