import { InputError, VariobenchError } from "../core/errors.js";
import { showFrequency, showInductance } from "../formats/display.js";
import { type VariometerCurve, logSwing } from "./curve.js";
import type { Reading } from "./reading.js";

export type TuneOutcome = "tuned" | "already-tuned" | "out-of-range" | "no-resonance" | "blocked" | "fault";

export interface TapAdvice {
  /** The least that would bring the frequency within reach. Positive is inductance to add. */
  leastChangeH: number;
  /** What would put it in the middle of the variometer's range. */
  centringChangeH: number;
}

export interface TuneResult {
  outcome: TuneOutcome;
  message: string;
  /** Why it was blocked or failed. */
  error?: { code: string; message: string };
  frequencyHz: number;
  /** Measured at the final position. Null if the shaft moved and no sweep followed. */
  swr: number | null;
  angleDeg: number | null;
  sweeps: number;
  moves: number;
  /** At the final position. */
  reading: Reading | null;
  /** As the antenna was found. */
  before: { swr: number; resonanceHz: number; angleDeg: number | null } | null;
  inductanceChangeH: number | null;
  /** Only when out of range. */
  tap: TapAdvice | null;
  curve: VariometerCurve["source"];
  /** A move showed that the learned curve no longer fits. */
  curveMisfits: boolean;
  warnings: string[];
}

export type Verdict = Pick<TuneResult, "outcome" | "message"> & Partial<Pick<TuneResult, "tap" | "error">>;

export function isSuccess(outcome: TuneOutcome): boolean {
  return outcome === "tuned" || outcome === "already-tuned";
}

/** A tune that has done nothing yet. */
export function blankResult(frequencyHz: number, curve: TuneResult["curve"]): TuneResult {
  const unknown = {
    swr: null,
    angleDeg: null,
    reading: null,
    before: null,
    inductanceChangeH: null,
    tap: null,
  };
  return {
    outcome: "fault",
    message: "",
    frequencyHz,
    sweeps: 0,
    moves: 0,
    ...unknown,
    curve,
    curveMisfits: false,
    warnings: [],
  };
}

/** True for errors that mean "not now" and not "something is broken". */
export function isBlockingCode(code: string): boolean {
  return ["transmitting", "interlock-unknown", "relay-dropped", "stopped", "busy"].includes(code);
}

/** Turns a device's or the interlock's error into an outcome. Bad input and bugs are thrown on. */
export function failureOf(error: unknown): Verdict {
  if (error instanceof Error && error.name === "AbortError")
    return failureOf(new VariobenchError("stopped", "Stopped."));
  if (error instanceof InputError || !(error instanceof VariobenchError)) throw error;
  const { code, message } = error;
  return { outcome: isBlockingCode(code) ? "blocked" : "fault", message, error: { code, message } };
}

/** For an antenna that needs `wantedH` in all, when the shaft can give `reachH` at best. */
export function tapAdvice(
  curve: VariometerCurve,
  middleDeg: number,
  wantedH: number,
  reachH: number,
): TapAdvice {
  const leastChangeH = wantedH - reachH;
  const centringChangeH = wantedH - curve.inductanceH(middleDeg);
  // A learned curve may have its middle anywhere; the least change plus half the range is then the safer guide.
  const isSound = Math.abs(centringChangeH) > Math.abs(leastChangeH);
  return {
    leastChangeH,
    centringChangeH: isSound
      ? centringChangeH
      : leastChangeH + Math.sign(leastChangeH) * logSwing(curve) * reachH,
  };
}

export function outOfRangeMessage(
  { frequencyHz, resonanceHz }: Reading,
  { leastChangeH, centringChangeH }: TapAdvice,
): string {
  const verb = leastChangeH > 0 ? "Add" : "Remove";
  const [least, centring] = [leastChangeH, centringChangeH].map((changeH) =>
    showInductance(Math.abs(changeH)),
  );
  return (
    `${showFrequency(frequencyHz)} is beyond the variometer's reach: the antenna resonates at ${showFrequency(resonanceHz)}. ` +
    `${verb} at least ${least} at the tap; ${centring} would put the variometer in mid-range.`
  );
}
