import type { Reading } from "../../matching/method/index.js";
import type { VariometerCurve } from "./curve.js";

export type TuneOutcome = "tuned" | "already-tuned" | "out-of-range" | "no-resonance" | "blocked" | "fault";

/** Positive is inductance to add. Shares are of the whole inductance as it is now. */
export interface TapAdvice {
  /** The least that would bring the frequency within reach. */
  leastChangeShare: number;
  /** What would put it in the middle of the variometer's range. */
  centringChangeShare: number;
  /** The same in henries. Null where the whole inductance is not known. */
  leastChangeH: number | null;
  centringChangeH: number | null;
}

export interface TuneResult {
  outcome: TuneOutcome;
  message: string;
  /** Why it was blocked or failed. */
  error?: { code: string; message: string };
  frequencyHz: number;
  /** The SWR measured at the final position. Null if the shaft moved and no sweep followed. */
  swr: number | null;
  angleDeg: number | null;
  /** The drive has no sensor: its angle is reckoned from running time and the resonance. */
  angleIsEstimate?: boolean;
  /** Wind moves the resonance by about this much either way, and the SWR is that of the middle. Zero in calm air. */
  swayHz: number;
  /** After a success: the most that the SWR, or in wind its mean, is likely to be, as a multiple of the best. */
  mostSwrOverBest?: number;
  sweeps: number;
  /** How long the sweeps took, without waits. */
  sweepingS: number;
  moves: number;
  /** The antenna as measured at the final position. */
  reading: Reading | null;
  /** The antenna as it was before the tune. */
  before: { swr: number; resonanceHz: number; angleDeg: number | null } | null;
  inductanceChangeH: number | null;
  /** How to move the coil's tap. It is given only when the frequency is out of range. */
  tap: TapAdvice | null;
  curve: VariometerCurve["source"];
  /** A move showed that the learned curve no longer fits. */
  curveMisfits: boolean;
  warnings: string[];
}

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
    swayHz: 0,
    sweeps: 0,
    sweepingS: 0,
    moves: 0,
    ...unknown,
    curve,
    curveMisfits: false,
    warnings: [],
  };
}
