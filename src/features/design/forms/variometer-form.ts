import { showFrequency, showInductance, showPercent } from "../../../core/display.js";
import { evenlySpaced, radians } from "../../../core/numbers.js";
import { quantity, wholeNumber } from "../../../core/schema.js";
import { refuse, roughly } from "../../../models/checks.js";
import {
  type Variometer,
  type VariometerEstimate,
  estimateVariometer,
  neededSwingShare,
  rotorTurnsFor,
} from "../../../models/variometer.js";
import { bandOf } from "../../../rf/bands.js";
import { frequencyField, wireField } from "./common-fields.js";
import { type Answer, type Form, type Values, field } from "./form.js";
import { rows } from "./rows.js";
import { coilSize, inductance, turns } from "./values.js";

const fields = {
  frequencyHz: frequencyField,
  wireM: wireField,
  statorTurns: field(turns, "Stator turns", "56"),
  statorDiameterM: field(coilSize, "Stator diameter", "274 mm"),
  statorLengthM: field(coilSize, "Stator winding length", "279 mm"),
  rotorDiameterM: field(coilSize, "Rotor diameter", "106 mm"),
  rotorTurns: field(turns.optional(), "Rotor turns; left out, enough for the swing", "19"),
  rotorLengthM: field(coilSize.optional(), "Rotor winding length, if not at the stator's pitch", "60 mm"),
  swingH: field(
    inductance.optional(),
    "Swing wanted each way; left out, enough for band and seasons",
    "60 uH",
  ),
  inductanceH: field(inductance.optional(), "All the series inductance at 90°, if known", "639 uH"),
  seasons: field(
    quantity("number", ["0%", "50%"]).default(0.02),
    "Seasonal change of capacitance each way, if not 2%",
    "3%",
  ),
  stepsPerTurn: field(
    wholeNumber(24, 10_000_000).optional(),
    "Full steps of the motor for one turn of the shaft",
    "16000",
  ),
};

export interface VariometerAnswer extends Answer, VariometerEstimate {
  rotorTurns: number;
  /** Null outside both bands. */
  coversBand: boolean | null;
  /** The band, if there is one, and the seasons together. */
  coversSeasons: boolean;
  neededSwingH: number;
  hzPerStep: number | null;
  /** From the most inductance at 0° to the least at 180°. */
  byAngle: { angleDeg: number; inductanceH: number; q: number }[];
  stationSection: string;
}

export const variometerForm: Form<typeof fields, VariometerAnswer> = {
  title: "Will my variometer cover the band?",
  fields,
  startsWith: ["stepsPerTurn"],
  answer(values) {
    const { frequencyHz, seasons, stepsPerTurn } = values;
    const variometer = variometerOf(values);
    const estimate = estimateVariometer(variometer, frequencyHz);
    const { swingH, midInductanceH, minInductanceH, maxInductanceH, hzPerDeg } = estimate;
    const neededSwingH = midInductanceH * neededSwingShare(frequencyHz, seasons);
    const band = bandOf(frequencyHz);
    const figures = {
      rotorTurns: variometer.rotor.turns,
      ...estimate,
      coversBand: band ? swingH >= midInductanceH * neededSwingShare(frequencyHz, 0) : null,
      coversSeasons: swingH >= neededSwingH,
      neededSwingH,
      hzPerStep: stepsPerTurn === undefined ? null : (hzPerDeg * 360) / stepsPerTurn,
      byAngle: evenlySpaced(0, 180, 7).map((angleDeg) => {
        const inductanceH = midInductanceH + swingH * Math.cos(radians(angleDeg));
        return { angleDeg, inductanceH, q: (estimate.qAtMid * inductanceH) / midInductanceH };
      }),
      stationSection: `[variometer]\nmax_inductance = ${typed(maxInductanceH)}\nmin_inductance = ${typed(minInductanceH)}`,
    };
    const yesOrNo = (covers: boolean | null): string => (covers ? "yes" : "NO");
    const perStep = figures.hzPerStep === null ? "" : `, ${roughly(figures.hzPerStep)} Hz a step`;
    const lines = rows({
      "Rotor turns": String(figures.rotorTurns),
      Swing: `±${showInductance(swingH)} (±${showPercent(swingH / midInductanceH, "computed")})`,
      Inductance: `${showInductance(minInductanceH)} to ${showInductance(maxInductanceH)}`,
      Tunes: `${showFrequency(estimate.lowHz)} to ${showFrequency(estimate.highHz)}, once tapped to resonate at 90°`,
      "Covers the band": band && yesOrNo(figures.coversBand),
      "Covers the seasons too": `${yesOrNo(figures.coversSeasons)}: ±${showPercent(seasons, "computed")} of capacitance needs ±${showInductance(neededSwingH)}`,
      Q: `about ${roughly(estimate.qAtMax)} at the most inductance, ${roughly(estimate.qAtMid)} at 90° and ${roughly(estimate.qAtMin)} at the least`,
      "At its steepest": `${roughly(hzPerDeg)} Hz a degree${perStep}`,
      "Station file": figures.stationSection,
    });
    return { ...figures, rows: lines };
  },
};

function typed(inductanceH: number): string {
  return `"${Number((inductanceH * 1e6).toPrecision(5))} uH"`;
}

function variometerOf(values: Values<typeof fields>): Variometer {
  const { frequencyHz, statorTurns, rotorTurns, rotorLengthM, swingH } = values;
  if (rotorTurns !== undefined && swingH !== undefined)
    refuse("Give the rotor's turns or the swing wanted, not both.");
  if (rotorTurns === undefined && rotorLengthM !== undefined)
    refuse("A rotor length needs the rotor's turns too.");
  const wire = { diameterM: values.wireM };
  const stator = {
    turns: statorTurns,
    diameterM: values.statorDiameterM,
    pitchM: values.statorLengthM / statorTurns,
    wire,
  };
  const pitchM = rotorTurns && rotorLengthM ? rotorLengthM / rotorTurns : stator.pitchM;
  const parts = {
    stator,
    rotor: { diameterM: values.rotorDiameterM, pitchM, wire },
    midInductanceH: values.inductanceH,
  };
  const wantedH = (midH: number): number => swingH ?? midH * neededSwingShare(frequencyHz, values.seasons);
  return {
    ...parts,
    rotor: { ...parts.rotor, turns: rotorTurns ?? rotorTurnsFor(parts, frequencyHz, wantedH) },
  };
}
