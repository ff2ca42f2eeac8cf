import { showOhms, showSi } from "../../../core/display.js";
import { power, quantity, resistance } from "../../../core/schema.js";
import { sparkGapM, stressWarnings } from "../../../models/antenna/arcing.js";
import { loadAntenna } from "../../../models/antenna/loading.js";
import { refuse, roughly } from "../../../models/checks.js";
import { type LimitCheck, checkLimit, limitAsEirpW, roundedDown } from "../../../models/limits.js";
import { type PowerEstimate, estimatePower } from "../../../models/power.js";
import { angularFrequency } from "../../../rf/constants.js";
import { type SolvedAntenna, solveAntenna } from "../solve-antenna.js";
import { antennaFields } from "./antenna-fields.js";
import { showGroundLoss } from "./antenna-rows.js";
import { type Answer, type Form, type Values, field } from "./form.js";
import { groundOhmsOf } from "./ground-fields.js";
import { rows, showCounterpoise, showEfficiency, showLength, showLimit, showVoltage } from "./rows.js";
import { inductance, turns } from "./values.js";

const fields = {
  ...antennaFields,
  powerW: field(power.optional(), "Transmitter power; left out, the most allowed", "100 W"),
  currentA: field(
    quantity("current", ["1 mA", "1000 A"]).optional(),
    "Antenna current as measured, RMS at the base",
    "1.5 A",
  ),
  resistanceOhms: field(resistance.optional(), "Or the whole feed resistance, as measured", "20 ohm"),
  radiationResistanceOhms: field(resistance.optional(), "Radiation resistance, if known from NEC", "0.6 ohm"),
  inductanceH: field(inductance.optional(), "Loading inductance, if known", "415 uH"),
  turns: field(turns.optional(), "Turns of the loading coil, if known", "56"),
  eirpLimitW: field(power.optional(), "Limit as EIRP, if not the US one", "1 W"),
  erpLimitW: field(power.optional(), "Or the limit as ERP", "1 W"),
};

type Circuit = Record<"radiationOhms" | "coilOhms" | "groundOhms" | "totalOhms" | "voltsPerAmp", number>;

export interface PowerAnswer extends Answer, PowerEstimate, LimitCheck {
  powerW: number;
  radiationOhms: number;
  totalOhms: number;
  baseVoltageV: number;
  peakVoltageV: number;
  /** RMS, to earth. Null without a counterpoise. */
  counterpoiseVoltageV: number | null;
  coilHeatW: number;
  /** RMS. Null unless the coil's turns are given. */
  voltsPerTurn: number | null;
}

export const powerForm: Form<typeof fields, PowerAnswer> = {
  title: "Am I legal, and will it arc?",
  fields,
  startsWith: ["topWires", "topLengthM", "powerW", "groundLossOhms"],
  async answer(values, options) {
    const antenna = await solveAntenna(values, options);
    const { frequencyHz, heightM } = antenna;
    const { radiationOhms, totalOhms, coilOhms, groundOhms, voltsPerAmp, warnings } = circuitOf(
      antenna,
      values,
    );
    const ownLimitW = limitAsEirpW(values.eirpLimitW, values.erpLimitW);
    const isByCurrent = values.powerW === undefined && values.currentA !== undefined;
    const limitAt = (powerW: number): LimitCheck =>
      checkLimit({ powerW, radiationOhms, totalOhms, frequencyHz, heightM, isByCurrent }, ownLimitW);
    // A measured current fixes the EIRP whatever the losses are: an error in them moves only the power shown.
    const powerW =
      values.powerW ??
      (values.currentA && values.currentA ** 2 * totalOhms) ??
      roundedDown(limitAt(0).maxPowerW ?? refuse("Outside both bands, give the power or a limit."));
    const limit = limitAt(powerW);
    const estimate = estimatePower({ powerW, radiationOhms, totalOhms });
    const baseVoltageV = estimate.currentA * voltsPerAmp;
    const stress = { peakVoltageV: Math.SQRT2 * baseVoltageV, coilHeatW: estimate.currentA ** 2 * coilOhms };
    const voltsPerTurn = values.turns === undefined ? null : baseVoltageV / values.turns;
    const { counterpoiseVoltsPerAmp } = antenna;
    const counterpoiseVoltageV = counterpoiseVoltsPerAmp ? estimate.currentA * counterpoiseVoltsPerAmp : null;
    return {
      powerW,
      radiationOhms,
      totalOhms,
      ...estimate,
      baseVoltageV,
      ...stress,
      counterpoiseVoltageV,
      voltsPerTurn,
      ...limit,
      warnings: [...limit.warnings, ...stressWarnings(antenna, stress), ...warnings],
      rows: rows({
        Power: showSi(powerW, "W") + (isByCurrent ? ", from the current and the feed resistance" : ""),
        EIRP: `${showSi(estimate.eirpW, "W")} (${showSi(estimate.erpW, "W")} ERP)`,
        Limit: showLimit(limit),
        "Feed resistance": showOhms(totalOhms, "computed"),
        "Ground loss": measuredOhms(values) === undefined && showGroundLoss(groundOhms),
        Efficiency: showEfficiency(estimate.efficiency),
        "Antenna current": `${showSi(estimate.currentA, "A")} RMS`,
        "Legal current":
          limit.maxCurrentA !== null &&
          `at most ${roundedDown(limit.maxCurrentA)} A for the EIRP limit, whatever the losses`,
        "Base voltage": showVoltage(baseVoltageV),
        Counterpoise: counterpoiseVoltageV !== null && showCounterpoise(counterpoiseVoltageV),
        "Between turns": voltsPerTurn !== null && showVoltage(voltsPerTurn),
        Arcing: `it can jump about ${showLength(sparkGapM(stress.peakVoltageV))} of dry air, and much farther along a wet insulator`,
        "Coil heat": showSi(stress.coilHeatW, "W"),
      }),
    };
  },
};

function measuredOhms({ resistanceOhms, powerW, currentA }: Values<typeof fields>): number | undefined {
  if (powerW === undefined || currentA === undefined) return resistanceOhms;
  if (resistanceOhms !== undefined) refuse("Give two of power, current and resistance: the third follows.");
  return powerW / currentA ** 2;
}

function circuitOf(antenna: SolvedAntenna, values: Values<typeof fields>): Circuit & { warnings: string[] } {
  const { frequencyHz, circuit } = antenna;
  const { coilQ = antenna.coilQ, inductanceH } = values;
  const wholeOhms = measuredOhms(values);
  if (wholeOhms !== undefined && (values.groundLossOhms ?? values.radials ?? values.rods) !== undefined) {
    refuse("Give the ground loss or the whole resistance, which includes it, not both.");
  }
  const groundOhms = groundOhmsOf(antenna, values);
  const radiationOhms = values.radiationResistanceOhms ?? circuit.radiationOhms;
  const typedOhms = inductanceH && angularFrequency(frequencyHz) * inductanceH;
  const reactanceOhms = typedOhms ? -typedOhms : circuit.reactanceOhms;
  const loaded = loadAntenna({ ...circuit, radiationOhms, reactanceOhms }, frequencyHz, {
    coilQ,
    groundOhms,
  });
  const totalOhms = wholeOhms ?? loaded.totalOhms;
  const leastOhms = loaded.totalOhms - groundOhms;
  const tooLow = `Radiation, coil and wire alone come to ${roughly(leastOhms)} Ω, more than the resistance given. Check it and the coil's Q.`;
  return {
    radiationOhms,
    coilOhms: Math.min(loaded.coilOhms, totalOhms - radiationOhms),
    groundOhms,
    totalOhms,
    voltsPerAmp: typedOhms ?? antenna.voltsPerAmp,
    warnings: [...(totalOhms < leastOhms ? [tooLow] : []), ...antenna.warnings],
  };
}
