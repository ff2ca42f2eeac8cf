// The ways in which a tune can end, in words.
import { showFrequency, showSwr } from "../../../core/display.js";
import { DeviceError, InputError, VariobenchError } from "../../../core/errors.js";
import { minimumBy } from "../../../core/numbers.js";
import type { Nameplate } from "../../../station/file/rf-path.js";
import { type Reading, showInductanceShare } from "../../matching/method/index.js";
import { type Run, nameplateCurve, pauseSigma } from "./curve.js";
import type { TuneResult } from "./tune-result.js";

export type Verdict = Pick<TuneResult, "outcome" | "message"> & Partial<Pick<TuneResult, "tap" | "error">>;

const MOST_NAMEPLATE_ERROR = 0.3;

export function success({ swr, frequencyHz }: Reading, moves: number): Verdict {
  const match = `SWR ${showSwr(swr)} at ${showFrequency(frequencyHz)}`;
  return moves === 0
    ? { outcome: "already-tuned", message: `Already tuned: ${match}. Nothing was moved.` }
    : { outcome: "tuned", message: `Tuned: ${match}.` };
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
  const doubt = 3 * Math.hypot(low!.logLcSigma, high!.logLcSigma, play * measured, pauseSigma(low!, high!));
  if (Math.abs(measured - stated) < MOST_NAMEPLATE_ERROR * measured + doubt) return undefined;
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

/** True for errors that mean "not now" and not "something is broken". */
export function isBlockingCode(code: string): boolean {
  return ["transmitting", "no-gap", "interlock-unknown", "relay-dropped", "stopped", "busy"].includes(code);
}

/** True for errors with which a move can be turned down before the motor has run. */
export function isRefusalCode(code: string): boolean {
  return isBlockingCode(code) || code === "position-unsaved";
}

/** Turns a device's or the interlock's error into an outcome. Bad input and bugs are thrown on. */
export function failureOf(error: unknown): Verdict {
  if (error instanceof InputError || !(error instanceof VariobenchError)) throw error;
  const { code, message } = error;
  return { outcome: isBlockingCode(code) ? "blocked" : "fault", message, error: { code, message } };
}
