import { clamp } from "../../core/numbers.js";
import { estimateAnyLength } from "../../models/antenna/closed-form.js";
import { type Improvement, type Resistances, bestImprovement } from "../../models/antenna/improvement.js";
import { typicalCoilQ } from "../../models/antenna/loading.js";
import { roughly } from "../../models/checks.js";
import { type LimitCheck, checkLimit, describeLimit, roundedDown } from "../../models/limits.js";
import { estimatePower } from "../../models/power.js";
import type { Profile } from "../../station/file/rf-path.js";
import type { StationConfig } from "../../station/file/schema.js";
import type { Basis } from "../../storage/logbook/checks.js";
import { radiationOhmsAt, stationPowerAt } from "./station-power.js";

export interface MeasuredAntenna {
  frequencyHz: number;
  /** The whole series resistance at resonance, and what it rests on. Null where there is not even a guess. */
  feedpointOhms: number | null;
  basis: Basis | null;
  /** The reactance over that resistance. */
  unloadedQ: number;
  /** The latest in the logbook for the antenna's coil. */
  coilQ?: number;
}

/** Current and voltage are RMS, at the station's power. */
export interface BudgetFigures extends Resistances {
  totalOhms: number;
  coilQ: number;
  efficiency: number;
  currentA: number;
  baseVoltageV: number;
  eirpW: number;
}

export interface LossBudget extends BudgetFigures, LimitCheck {
  powerW: number;
  /** Whatever rests on the antenna model, on a typical Q or on the stated power is estimated. */
  basis: Record<keyof BudgetFigures, "measured" | "estimated">;
  /** What the whole resistance rests on. With `modelled` it is a guess, and so is each figure in watts. */
  resistanceBasis: Basis;
  improvement: Improvement;
}

/** Where the power goes. Undefined with no `[antenna]` section, or with no usable measurement. */
export function lossBudgetFor(
  config: StationConfig,
  measured: MeasuredAntenna,
  profile?: Profile,
): LossBudget | undefined {
  const { antenna } = config;
  const { frequencyHz, feedpointOhms, unloadedQ } = measured;
  if (!antenna || ![frequencyHz, feedpointOhms ?? 1, unloadedQ].every(isUsable)) return undefined;
  const model = estimateAnyLength(antenna, frequencyHz);
  const basis = measured.basis ?? "modelled";
  const isGuess = basis === "modelled";
  const modelledOhms = model.reactanceSlopeOhms / unloadedQ;
  // Too high a guess would allow too much power, so the antenna's size bounds what the declared inductance gives.
  const totalOhms = isGuess
    ? clamp(feedpointOhms ?? Infinity, modelledOhms / 2, modelledOhms)
    : feedpointOhms!;
  const warnings = antenna.radiationOhms === undefined ? [...model.warnings] : [];

  const measuredQ = isUsable(measured.coilQ) ? measured.coilQ : undefined;
  const coilQ = measuredQ ?? antenna.coilQ ?? typicalCoilQ(frequencyHz);
  const reactanceOhms = totalOhms * unloadedQ;
  const radiationOhms = radiationOhmsAt(config, frequencyHz)!;
  const coilOhms = reactanceOhms / coilQ;
  const knownOhms = radiationOhms + coilOhms + model.wireOhms;
  if (knownOhms > totalOhms && !isGuess) {
    warnings.push(
      `Radiation, coil and wire come to ${roughly(knownOhms)} Ω, more than the ${roughly(totalOhms)} Ω measured, ` +
        "so ground loss is shown as zero. Check the coil's Q, [antenna] and the [transformer] ratio.",
    );
  }
  const ohms = {
    radiationOhms,
    coilOhms,
    wireOhms: model.wireOhms,
    groundOhms: Math.max(0, totalOhms - knownOhms),
  };

  const { powerW, limit: legal } = stationPowerAt(config, frequencyHz, profile)!;
  const driven = { powerW, totalOhms, radiationOhms: Math.min(radiationOhms, totalOhms) };
  const { efficiency, currentA, eirpW } = estimatePower(driven);
  const limit = checkLimit({ ...driven, frequencyHz, heightM: antenna.heightM }, legal);
  const coilBasis = measuredQ === undefined ? "estimated" : "measured";
  const ohmsBasis = isGuess ? "estimated" : "measured";
  return {
    totalOhms,
    ...ohms,
    coilQ,
    efficiency,
    powerW,
    currentA,
    baseVoltageV: currentA * reactanceOhms,
    eirpW,
    ...limit,
    basis: {
      ...ALWAYS_ESTIMATED,
      totalOhms: ohmsBasis,
      coilQ: coilBasis,
      coilOhms: isGuess ? ohmsBasis : coilBasis,
    },
    resistanceBasis: basis,
    improvement: bestImprovement(antenna, frequencyHz, ohms, coilQ),
    warnings: [...(isGuess ? guessedWarnings(limit, powerW) : limit.warnings), ...warnings],
  };
}

/** The warning of too much power comes first. Unless it is the cap on the transmitter, it rests on the resistance. */
function guessedWarnings(limit: LimitCheck, powerW: number): string[] {
  const { overLimit, maxCurrentA, limitTransmitterW, warnings } = limit;
  if (!overLimit || powerW > (limitTransmitterW ?? Infinity)) return warnings;
  const doubt =
    `${roughly(powerW)} W may be over the limit of ${describeLimit(limit)}. Keep the antenna current under ${roundedDown(maxCurrentA!)} A. ` +
    'The watts that give it are a guess until "variobench scale" has been run.';
  return [doubt, ...warnings.slice(1)];
}

const ALWAYS_ESTIMATED = {
  radiationOhms: "estimated",
  wireOhms: "estimated",
  groundOhms: "estimated",
  efficiency: "estimated",
  currentA: "estimated",
  baseVoltageV: "estimated",
  eirpW: "estimated",
} as const;

function isUsable(value: number | undefined): boolean {
  return value !== undefined && Number.isFinite(value) && value > 0;
}
