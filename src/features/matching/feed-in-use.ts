import type { Feed } from "../../rf/deembed.js";
import type { TapsStatus } from "./method/taps-status.js";
import type { Parts } from "../../station/parts.js";

declare module "../../station/state.js" {
  interface StationState {
    taps: TapsStatus;
    /** The transformer's true ratio by `scale`, over the declared one. Null where it has not been measured. */
    scaleFactor: number | null;
  }
}

/** The station file's feedline and transformer, with the ratio of the tap that is in use, as `scale` has corrected it. */
export function feedInUse({ config, state }: Parts<"config" | "state">): Feed {
  const status = state.get("taps");
  const tap = status?.taps.find(({ ohms }) => ohms === status.tapOhms);
  const declared = tap ? 50 / (tap.measuredOhms ?? tap.ohms) : config.feed.impedanceRatio;
  const factor = state.get("scaleFactor");
  return { ...config.feed, impedanceRatio: factor ? factor * (declared ?? 1) : declared };
}
