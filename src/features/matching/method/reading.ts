import { showInductance } from "../../../core/display.js";
import type { Complex } from "../../../rf/complex.js";
import { angularFrequency } from "../../../rf/constants.js";
import { impedanceOf, swrOf } from "../../../rf/reflection.js";
import type { Resonance } from "../../../rf/resonance.js";
import type { Basis } from "../../../storage/logbook/checks.js";
import { type Anchor, declaredAnchor } from "./anchor.js";
import { matchAdvice } from "./match-advice.js";
import { betterTap, showTap } from "./compare-taps.js";
import type { Measurement } from "./measure-antenna.js";

/** The figures that a sweep cannot give by itself. */
type Absolute = "resistanceOhms" | "reactanceOhms" | "inductanceH" | "capacitanceF" | "matchingRatio";

/** The antenna's match and equivalent circuit, from one measurement. */
export interface Reading {
  frequencyHz: number;
  /** The SWR at the operating frequency. */
  swr: number;
  /** The impedance at the VNA's port, at the operating frequency. */
  z: Complex;
  resonanceHz: number;
  loadedQ: number;
  /** Reactance at the operating frequency over resistance, of the antenna and its coil. No network changes it. */
  unloadedQ: number;
  /** The SWR at resonance, which is the best that the variometer can reach. */
  bestSwr: number;
  /** The antenna and its coil in series, on the far side of the matching network. */
  resistanceOhms: number | null;
  reactanceOhms: number | null;
  /** From the station file's variometer, unless `scale` has measured it. */
  inductanceH: number | null;
  capacitanceF: number | null;
  /** The transformer that would finish the match, feedline side over antenna side. Null with no anchor. */
  matchingRatio: { impedance: number; turns: number } | null;
  /** What to multiply the present impedance ratio by. This needs no knowledge of the station. */
  ratioCorrection: number;
  /** How to change the network. Null where the match is good as it is. */
  matchAdvice: string | null;
  /** A bad contact or a second resonance has spoilt the resistance and the Q, so no advice rests on them. */
  isSuspect?: true;
  /** The transformer's tap, where it has several. */
  tapOhms?: number;
  /** What each figure rests on, or null where it has no value. All the others are measured. */
  basis: Record<Absolute, Basis | null>;
  /** The network or the antenna has changed since `scale`, whose result was therefore not used. */
  scaleOutdated: boolean;
}

export interface StationFacts {
  frequencyHz: number;
  anchor?: Anchor;
  /** The transformer's ratio, where there is no `anchor`. */
  impedanceRatio?: number;
  /** What the station file gives for this shaft angle. */
  inductanceH?: number;
}

// A better network is not worth winding for less.
const SWR_WORTH_MENDING = 1.1;
// Rain and ice change an antenna's capacitance by less than this factor.
const MOST_WEATHER = 1.1;

export function antennaReadingOf(
  { sweep, s11 }: Pick<Measurement, "sweep" | "s11">,
  resonance: Resonance,
  known: StationFacts,
): Reading {
  const { frequencyHz, inductanceH: declaredH, anchor = declaredAnchor(known.impedanceRatio) } = known;
  const { loadedQ, resistanceRatio, frequencyHz: resonanceHz } = resonance;
  const omega = angularFrequency(resonanceHz);
  const { scale, taps } = anchor;
  const drift = scale ? slopeCapacitanceF(resonance, anchor.matchedOhms!) / scale.slopeCapacitanceF : 1;
  const scaleOutdated = Math.max(drift, 1 / drift) > MOST_WEATHER;
  const { basis, matchedOhms } = scaleOutdated ? { basis: null, matchedOhms: null } : anchor;

  // The loop holds the antenna and the source. With no anchor, the declared inductance gives a guess at their sum.
  const guessedOhms = declaredH === undefined ? null : (omega * declaredH) / loadedQ;
  const loopOhms = matchedOhms === null ? guessedOhms : matchedOhms * (1 + resistanceRatio);
  const slopeH = loopOhms && (loopOhms * loadedQ) / omega;
  const inductanceH = basis === "measured" ? slopeH : (declaredH ?? slopeH);
  const wantedRatio = matchedOhms && sweep.referenceOhms / (matchedOhms * resistanceRatio);
  const ohmsBasis = loopOhms === null ? null : (basis ?? "modelled");
  const henriesBasis = inductanceH === null ? null : (basis ?? "declared");
  const bestSwr = Math.min(resonance.swr, swrOf(s11));
  return {
    frequencyHz,
    swr: swrOf(s11),
    z: impedanceOf(s11, sweep.referenceOhms),
    resonanceHz,
    loadedQ,
    unloadedQ: (loadedQ * (1 + 1 / resistanceRatio) * resonanceHz) / frequencyHz,
    bestSwr,
    resistanceOhms: loopOhms && (loopOhms * resistanceRatio) / (1 + resistanceRatio),
    reactanceOhms: loopOhms && loopOhms * loadedQ * (frequencyHz / resonanceHz - resonanceHz / frequencyHz),
    inductanceH,
    capacitanceF: inductanceH && 1 / (omega ** 2 * inductanceH),
    matchingRatio: wantedRatio ? { impedance: wantedRatio, turns: Math.sqrt(wantedRatio) } : null,
    ratioCorrection: 1 / resistanceRatio,
    matchAdvice: bestSwr < SWR_WORTH_MENDING ? null : adviceOn(resistanceRatio, { ...anchor, matchedOhms }),
    ...(taps && { tapOhms: taps.tapOhms }),
    basis: {
      resistanceOhms: ohmsBasis,
      reactanceOhms: ohmsBasis,
      inductanceH: henriesBasis,
      capacitanceF: henriesBasis,
      matchingRatio: basis,
    },
    scaleOutdated,
  };
}

function adviceOn(resistanceRatio: number, { taps, network, matchedOhms }: Anchor): string | null {
  if (!taps) return matchAdvice(resistanceRatio, network, matchedOhms);
  const tapsOhms = taps.taps.map(({ ohms, measuredOhms }) => measuredOhms ?? ohms);
  const inUse = taps.taps.findIndex(({ ohms }) => ohms === taps.tapOhms);
  const better = betterTap(tapsOhms, inUse, { resistanceRatio });
  if (better) return showTap(taps.taps[better.tap]!.ohms);
  const antennaOhms = resistanceRatio * tapsOhms[inUse]!;
  const isBetweenTaps = antennaOhms > Math.min(...tapsOhms) && antennaOhms < Math.max(...tapsOhms);
  return isBetweenTaps ? null : matchAdvice(resistanceRatio, network, matchedOhms);
}

/** The capacitance of the plain series circuit whose reactance changes with frequency as fast as this one's. */
export function slopeCapacitanceF(
  { frequencyHz, loadedQ, resistanceRatio }: Pick<Resonance, "frequencyHz" | "loadedQ" | "resistanceRatio">,
  matchedOhms: number,
): number {
  return 1 / (angularFrequency(frequencyHz) * loadedQ * matchedOhms * (1 + resistanceRatio));
}

/** "8% more inductance", with the henries where there is a figure for them. */
export function showInductanceShare(
  share: number,
  { inductanceH, basis }: Pick<Reading, "inductanceH" | "basis">,
  way = share > 0 ? "more" : "less",
): string {
  const change = `${Number((100 * Math.abs(share)).toPrecision(2))}% ${way} inductance`;
  if (inductanceH === null) return change;
  const size = showInductance(Number(Math.abs(share * inductanceH).toPrecision(2)));
  return `${change} (about ${size}${basis.inductanceH === "measured" ? "" : " by the station file's figures"})`;
}

/** Standard uncertainty of ln(LC). */
export function logLcUncertainty({ s11Uncertainty, swr, loadedQ }: Resonance): number {
  return (s11Uncertainty * (1 + swr)) / loadedQ;
}
