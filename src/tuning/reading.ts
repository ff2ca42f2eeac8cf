import type { Complex } from "../rf/complex.js";
import { angularFrequency } from "../rf/constants.js";
import { impedanceOf, swrOf } from "../rf/reflection.js";
import type { Resonance } from "../rf/resonance.js";
import type { Look } from "./look.js";

/** What one look says of the antenna. */
export interface Reading {
  frequencyHz: number;
  /** At the operating frequency. */
  swr: number;
  /** At the VNA, at the operating frequency. */
  z: Complex;
  resonanceHz: number;
  loadedQ: number;
  /** At resonance: what the variometer can reach. */
  bestSwr: number;
  /** The antenna and its coil in series, on the far side of the transformer. */
  resistanceOhms: number | null;
  reactanceOhms: number | null;
  /** From the variometer's curve, so no better than that. */
  inductanceH: number | null;
  capacitanceF: number | null;
  /** The transformer that would finish the match, feedline side over antenna side. */
  matchingRatio: { impedance: number; turns: number } | null;
  /** What to multiply the present impedance ratio by. This needs no knowledge of the station. */
  ratioCorrection: number;
}

export interface Knowledge {
  frequencyHz: number;
  /** Of the transformer, if the station file gives it. */
  impedanceRatio?: number;
  inductanceH?: number;
}

export function readingOf({ sweep, s11 }: Look, resonance: Resonance, known: Knowledge): Reading {
  const { frequencyHz, impedanceRatio, inductanceH } = known;
  const { loadedQ, resistanceRatio, frequencyHz: resonanceHz } = resonance;
  const omega = angularFrequency(resonanceHz);
  // The loop holds the antenna and the source. With the transformer unknown, the loaded Q gives their sum.
  const loopOhms =
    impedanceRatio !== undefined
      ? (sweep.referenceOhms / impedanceRatio) * (1 + resistanceRatio)
      : inductanceH && (omega * inductanceH) / loadedQ;
  const resistanceOhms = loopOhms && (loopOhms * resistanceRatio) / (1 + resistanceRatio);
  const wantedRatio = resistanceOhms && sweep.referenceOhms / resistanceOhms;
  return {
    frequencyHz,
    swr: swrOf(s11),
    z: impedanceOf(s11, sweep.referenceOhms),
    resonanceHz,
    loadedQ,
    bestSwr: Math.min(resonance.swr, swrOf(s11)),
    resistanceOhms: resistanceOhms ?? null,
    reactanceOhms: loopOhms
      ? loopOhms * loadedQ * (frequencyHz / resonanceHz - resonanceHz / frequencyHz)
      : null,
    inductanceH: inductanceH ?? null,
    capacitanceF: inductanceH ? 1 / (omega ** 2 * inductanceH) : null,
    matchingRatio: wantedRatio ? { impedance: wantedRatio, turns: Math.sqrt(wantedRatio) } : null,
    ratioCorrection: 1 / resistanceRatio,
  };
}

/** Standard uncertainty of a measured SWR, as a share of it. */
export function swrUncertainty({ s11Uncertainty, swr }: Resonance): number {
  return (s11Uncertainty * (swr + 1) ** 2) / (2 * swr);
}

/** Standard uncertainty of ln(LC). */
export function loadingUncertainty({ s11Uncertainty, swr, loadedQ }: Resonance): number {
  return (s11Uncertainty * (1 + swr)) / loadedQ;
}
