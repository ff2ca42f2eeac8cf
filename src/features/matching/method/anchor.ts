// A sweep shows the antenna only as a multiple of the resistance that the network matches. The anchor gives that in ohms.
import type { TapsStatus } from "./taps-status.js";
import type { Network } from "../settings.js";

export interface KeptScale {
  measuredAtMs: number;
  resistorOhms: number;
  matchedOhms: number;
  /** The antenna's capacitance as its reactance slope gave it. Neither the variometer nor a loss changes that. */
  slopeCapacitanceF: number;
  /** The station file's transformer ratio at the time. */
  declaredRatio: number | null;
}

export interface Anchor {
  /** `measured` by `scale`, or `declared` as a transformer's ratio. Null where there is no anchor. */
  basis: "measured" | "declared" | null;
  /** The resistance on the antenna's side that the network matches to the feedline. */
  matchedOhms: number | null;
  /** Null where the station file does not say. */
  network: Network | null;
  scale: KeptScale | null;
  /** Where the transformer has taps. `matchedOhms` is then that of the one in use. */
  taps?: TapsStatus;
}

export const FEEDLINE_OHMS = 50;

/** The anchor that a transformer's ratio gives, if there is one. */
export function declaredAnchor(impedanceRatio: number | undefined, network?: Network): Anchor {
  if (impedanceRatio === undefined)
    return { basis: null, matchedOhms: null, network: network ?? null, scale: null };
  const matchedOhms = FEEDLINE_OHMS / impedanceRatio;
  return { basis: "declared", matchedOhms, network: network ?? "transformer", scale: null };
}
