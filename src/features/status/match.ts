// What is known of the antenna. For the station and the page alike: nothing here may import Node.
import type { Basis } from "../../storage/logbook/checks.js";

/** One measurement at the operating frequency, by the VNA or the sense head. */
export interface Match {
  timeMs: number;
  frequencyHz: number;
  swr: number;
  by: "vna" | "head";
  /** The SWR at resonance. It is absent, with the figures below, if the measurement does not show that. */
  bestSwr?: number;
  resonanceHz?: number;
  resistanceOhms?: number | null;
  reactanceOhms?: number | null;
  basis?: { resistanceOhms: Basis | null };
  matchAdvice?: string | null;
  /** A search from half to twice the frequency found none. */
  hasNoResonance?: boolean;
  /** What has changed since, so that it no longer holds. */
  outdated?: string;
  /** Why it may no longer hold: that, or its age. */
  stale?: string;
}

declare module "../../station/state.js" {
  interface StationState {
    /** The latest measurement by anyone, and the latest by the VNA. */
    match: { latest: Match | null; swept: Match | null };
  }
}

export const GOOD_SWR = 1.5;
/** Each instrument may be out by its margin, and Yes must be true all the same. */
export const SURELY_GOOD_SWR = { vna: 1.45, head: 1.4 };
// The antenna is off tune when its SWR is this many times the SWR at resonance.
const OFF_TUNE_SWR_RATIO = 1.2;

export function isOffTune({ swr, bestSwr }: Match): boolean {
  return bestSwr !== undefined && swr > OFF_TUNE_SWR_RATIO * bestSwr;
}

/** A head that no sweep has confirmed is believed only when it brings bad news. */
export function isHeadBelieved(
  swr: number,
  isProven: boolean | undefined,
  swept: Match | null | undefined,
): boolean {
  return Boolean(isProven) || swr > Math.max(GOOD_SWR, swept && !swept.outdated ? swept.swr : 0);
}
