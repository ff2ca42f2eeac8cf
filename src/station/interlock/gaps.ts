import { DeviceError } from "../../core/errors.js";
import { withAnySignal } from "../../core/signals.js";

/** A stretch of time in which the antenna is free. */
export interface Gap {
  /** Until a transmission may next begin. */
  freeMs: number;
  /** No gap is longer than this one. */
  isLongest: boolean;
  /** Aborts when that time is up, and when the job is aborted. */
  signal: AbortSignal;
}

/** Waits for a gap of `durationMs`. After a transmission, one of `leastMs` will do. */
export type Claim = (durationMs: number, leastMs?: number) => Promise<Gap>;

/** What a gap's signal is aborted with when its time is up. */
export class GapOver extends Error {}

/** Undefined if the gap ended first. The work has then stopped, and can be taken up in the next. */
export async function within<T>(
  gap: Gap,
  callerSignal: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T | undefined> {
  try {
    return await withAnySignal([callerSignal, gap.signal], work);
  } catch (error) {
    if (error instanceof GapOver) return undefined;
    throw error;
  }
}

export function noGapError(advice = "Leave a slot quiet now and then"): DeviceError {
  return new DeviceError("no-gap", `The transmitter left no gap long enough to work in. ${advice}.`);
}
