import { clamp } from "../../../core/numbers.js";
import type { Reading } from "../../matching/method/index.js";

// A tune ends within 3.5% of the best SWR, so this leaves room to drift before the next.
const HYSTERESIS = 1.06;
const QUICKEST_CHECK_MS = 60_000;
const RATIONED_SWR_RISE = 0.15;
// The shares of the day's moves between which the threshold rises.
const RATIONING = { from: 1 / 6, to: 1 / 2 };

/** A sharp antenna in a day of showers would spend all its moves by noon. A slightly worse SWR makes them last. */
export function rationedThreshold(retuneAboveSwr: number, spentShare: number): number {
  const scarcity = clamp((spentShare - RATIONING.from) / (RATIONING.to - RATIONING.from), 0, 1);
  return retuneAboveSwr + RATIONED_SWR_RISE * scarcity;
}

/** Past the threshold, and for a reason that turning the shaft can mend. */
export function needsRetune({ swr, bestSwr }: Reading, retuneAboveSwr: number): boolean {
  return swr > retuneAboveSwr && swr > HYSTERESIS * bestSwr;
}

/** About how much a shift of the resonance, as a share of the frequency, adds to a good SWR. */
export function swrRise(shift: number, loadedQ: number): number {
  return 4 * loadedQ * Math.abs(shift);
}

/** The usual interval, shortened while the antenna drifts fast, as it does when rain sets in. */
export function nextCheckInMs(intervalMs: number, retuneAboveSwr: number, swrRisePerMs: number): number {
  return clamp(
    (0.4 * (retuneAboveSwr - 1)) / swrRisePerMs,
    Math.min(intervalMs, QUICKEST_CHECK_MS),
    intervalMs,
  );
}
