// The most power that the transmitter, the law and the parts all allow.
import { minimumBy } from "../../../core/numbers.js";
import { coronaOnsetV, sparkGapM } from "../../../models/antenna/arcing.js";
import { type NamedLimit, checkLimit, limitAsEirpW, roundedDown } from "../../../models/limits.js";
import { estimatePower } from "../../../models/power.js";
import { bandOf } from "../../../rf/bands.js";
import type { SolvedAntenna } from "../solve-antenna.js";
import type { PlannedCoil } from "./coil.js";
import { type Site, USUAL_POWER_W } from "./fields.js";

export type PowerBound = "eirp" | "transmitter-cap" | "transmitter" | "coil-heat" | "corona" | "turn-voltage";

/** Currents and voltages are RMS, at `powerW` in the usual season. */
export interface PlannedPower extends NamedLimit {
  powerW: number;
  limitedBy: PowerBound;
  currentA: number;
  eirpW: number;
  /** The legal limits. They are null outside both bands, unless a limit is given. */
  maxCurrentA: number | null;
  maxPowerW: number | null;
  limitTransmitterW: number | null;
  /** The most that the coil and the wire can stand. */
  safeCurrentA: number;
  baseVoltageV: number;
  /** To earth. Null without a counterpoise. */
  counterpoiseVoltageV: number | null;
  voltsPerTurn: number;
  coilHeatW: number;
  warnings: string[];
}

interface Circuit {
  totalOhms: number;
  /** In the season that lets the most current flow. */
  leastOhms: number;
  /** Of the planned coil alone. */
  coilReactanceOhms: number;
  /** The share by which the radiation resistance may be too low. */
  radiationError: number;
}

/** A bucket coil is hot at 100 W, and a smaller one sooner. */
const COIL_HEAT = { mostW: 100, mostWPerM2: 450 };
/** Of the voltage that makes smooth, dry wire glow, or jumps between turns. */
const VOLTAGE_MARGIN = 0.5;

export function planPower(
  site: Site,
  antenna: SolvedAntenna,
  coil: PlannedCoil,
  circuit: Circuit,
): PlannedPower {
  const { frequencyHz, heightM } = antenna;
  const { totalOhms, leastOhms, coilReactanceOhms } = circuit;
  const { radiationOhms } = antenna.circuit;
  // The limit must hold across the band, and radiation resistance goes as the square of the frequency.
  const atBandTop = ((bandOf(frequencyHz)?.highHz ?? frequencyHz) / frequencyHz) ** 2;
  const mostRadiationOhms = Math.min(leastOhms, radiationOhms * atBandTop * (1 + circuit.radiationError));
  const { limitEirpW, limitBand, limitSource, maxPowerW, maxCurrentA, limitTransmitterW, warnings } =
    checkLimit(
      { powerW: 0, radiationOhms: mostRadiationOhms, totalOhms: leastOhms, frequencyHz, heightM },
      limitAsEirpW(site.eirpLimitW, site.erpLimitW),
    );

  const { diameterM, pitchM, wire } = coil.stator;
  const { turns } = coil.advisedTap;
  const coilOhms = coilReactanceOhms / coil.q;
  const largestCoilOhms = -Math.min(...antenna.reactancesOhms) / coil.q;
  const mostHeatW = Math.min(COIL_HEAT.mostW, COIL_HEAT.mostWPerM2 * Math.PI * diameterM * turns * pitchM);
  const voltsPerTurnPerA = coilReactanceOhms / turns;
  const safeA = {
    "coil-heat": Math.sqrt(Math.min(mostHeatW / coilOhms, COIL_HEAT.mostW / largestCoilOhms)),
    corona: (VOLTAGE_MARGIN * coronaOnsetV(antenna)) / (Math.SQRT2 * antenna.voltsPerAmp),
    "turn-voltage": (VOLTAGE_MARGIN * (pitchM - wire.diameterM)) / sparkGapM(Math.SQRT2 * voltsPerTurnPerA),
  };
  const bounds: [PowerBound, number][] = [
    ["eirp", (maxCurrentA ?? Infinity) ** 2 * leastOhms],
    ["transmitter", site.powerW ?? USUAL_POWER_W],
    ["transmitter-cap", limitTransmitterW ?? Infinity],
    ...Object.entries(safeA).map(([bound, amps]): [PowerBound, number] => [
      bound as PowerBound,
      amps ** 2 * leastOhms,
    ]),
  ];
  const [limitedBy, mostW] = minimumBy(bounds, ([, watts]) => watts)!;
  const powerW = roundedDown(mostW);
  const { currentA, eirpW } = estimatePower({ powerW, radiationOhms, totalOhms });
  return {
    powerW,
    limitedBy,
    currentA,
    eirpW,
    limitEirpW,
    limitBand,
    limitSource,
    maxCurrentA,
    maxPowerW,
    limitTransmitterW,
    safeCurrentA: Math.min(...Object.values(safeA)),
    baseVoltageV: currentA * antenna.voltsPerAmp,
    counterpoiseVoltageV: antenna.counterpoiseVoltsPerAmp ? currentA * antenna.counterpoiseVoltsPerAmp : null,
    voltsPerTurn: currentA * voltsPerTurnPerA,
    coilHeatW: currentA ** 2 * coilOhms,
    warnings,
  };
}
