import { angularFrequency } from "../../rf/constants.js";
import { checkNotNegative, checkPositive } from "../checks.js";
import type { AntennaEstimate } from "./closed-form.js";

/** What a plain, dry coil reaches: 200 on 2200 m and 400 on 630 m. */
export function typicalCoilQ(frequencyHz: number): number {
  return frequencyHz < 250e3 ? 200 : 400;
}

export interface Losses {
  coilQ?: number;
  groundOhms?: number;
}

export interface LoadedAntenna {
  inductanceH: number;
  coilQ: number;
  coilOhms: number;
  groundOhms: number;
  totalOhms: number;
  efficiency: number;
  /** With a perfect wire and ground: the most that this coil allows. */
  coilOnlyEfficiency: number;
  /** Between the frequencies of SWR 2, when matched at resonance. */
  bandwidthHz: number;
}

/** The antenna brought to resonance by a coil at its base. */
export function loadAntenna(
  antenna: AntennaEstimate,
  frequencyHz: number,
  losses: Losses = {},
): LoadedAntenna {
  const { coilQ = typicalCoilQ(frequencyHz), groundOhms = 0 } = losses;
  const { radiationOhms, wireOhms, reactanceSlopeOhms } = antenna;
  const coilReactanceOhms = -antenna.reactanceOhms;
  checkPositive({ frequencyHz, coilQ, coilReactanceOhms });
  checkNotNegative({ groundOhms });
  const coilOhms = coilReactanceOhms / coilQ;
  const totalOhms = radiationOhms + wireOhms + coilOhms + groundOhms;
  return {
    inductanceH: coilReactanceOhms / angularFrequency(frequencyHz),
    coilQ,
    coilOhms,
    groundOhms,
    totalOhms,
    efficiency: radiationOhms / totalOhms,
    coilOnlyEfficiency: radiationOhms / (radiationOhms + coilOhms),
    bandwidthHz: swr2BandwidthHz(frequencyHz, (reactanceSlopeOhms + coilReactanceOhms) / (2 * totalOhms)),
  };
}

export function swr2BandwidthHz(frequencyHz: number, loadedQ: number): number {
  return frequencyHz / (Math.SQRT2 * loadedQ);
}
