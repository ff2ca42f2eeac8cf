import { InputError } from "../../core/errors.js";
import { median, minimumBy, quantile } from "../../core/numbers.js";
import { showFrequency } from "../../formats/display.js";
import { NEAR_FREQUENCY, type QRecord } from "../../logbook/coil-q.js";
import { angularFrequency } from "../../rf/constants.js";
import { type ConditionRow, type Reading, conditionRows, dryQOf } from "./conditions.js";
import { type LossCost, type LossyAntenna, costOf } from "./cost.js";
import { type Drying, findDryings } from "./drying.js";
import { type SeriesPoint, marksOf, thinnedSeries } from "./series.js";

export interface CoilReportOptions {
  /** Default: that of the latest reading. */
  frequencyHz?: number;
  /** For readings that have none. */
  inductanceH?: number;
  /** Told the dry coil's loss resistance. */
  antennaAt?: (frequencyHz: number, coilOhms: number) => LossyAntenna | null;
}

export interface CoilReport {
  coil: string;
  /** When dry. */
  q: number;
  frequencyHz: number;
  inductanceH: number | null;
  meters: string[];
  firstMs: number;
  lastMs: number;
  readings: number;
  lowerBounds: number;
  gaps: number;
  conditions: ConditionRow[];
  lowest: LossCost & { q: number; timeMs: number; lowerBound: boolean };
  /** The best determined of `dryings`. */
  drying: Drying | null;
  dryings: Drying[];
  antenna: LossyAntenna | null;
  series: SeriesPoint[];
  marks: { timeMs: number; condition: string }[];
  notes: string[];
}

/** `all` is one coil's log, oldest first. */
export function reportOnCoil(
  coil: string,
  all: readonly QRecord[],
  options: CoilReportOptions = {},
): CoilReport {
  const wantedHz = options.frequencyHz ?? all.findLast(({ q }) => q !== null)?.frequencyHz ?? NaN;
  const records = all.filter(
    ({ q, frequencyHz }) => q === null || Math.abs(frequencyHz! / wantedHz - 1) <= NEAR_FREQUENCY,
  );
  const readings = records.filter((record): record is Reading => record.q !== null);
  if (readings.length === 0) throw nothingToReport(coil, all, options.frequencyHz);

  const frequencyHz = median(readings.map((reading) => reading.frequencyHz));
  const inductanceH =
    median(readings.flatMap((reading) => reading.inductanceH ?? [])) || (options.inductanceH ?? null);
  const reactanceOhms = inductanceH && angularFrequency(frequencyHz) * inductanceH;
  const knownDryQ = dryQOf(readings);
  const q =
    knownDryQ ??
    quantile(
      readings.map((reading) => reading.q),
      0.9,
    );
  const antenna = (reactanceOhms && options.antennaAt?.(frequencyHz, reactanceOhms / q)) || null;
  const cost = (lowerQ: number): LossCost => costOf(lowerQ, q, reactanceOhms, antenna);
  const lowest = minimumBy(readings, (reading) => reading.q)!;
  const lowerBounds = readings.filter(({ lowerBound }) => lowerBound).length;
  const dryings = findDryings(readings);

  const notes = [
    records.length < all.length &&
      `${all.length - records.length} readings far from ${showFrequency(frequencyHz)} are left out. --frequency chooses.`,
    knownDryQ === undefined &&
      'No reading is marked or sensed as "dry", so the dry Q is the 90th percentile.',
    lowerBounds > 0 &&
      `${lowerBounds} of ${readings.length} readings are lower bounds (≥): the meter may have been off its peak, ` +
        "so their cost may be overstated, and the drying time may mix detuning with loss.",
    inductanceH === null && "The readings have no inductance. Give --inductance to see what the loss costs.",
    inductanceH !== null &&
      !antenna &&
      "Give the antenna's --resistance and --power to see the cost in dB and watts.",
    antenna?.powerW === null && "Give --power to see the cost in watts.",
    antenna &&
      antenna.totalOhms < reactanceOhms! / q &&
      "The antenna's resistance is less than this coil's alone, so this is not its coil, or one figure is wrong.",
  ];
  return {
    coil,
    q,
    frequencyHz,
    inductanceH,
    meters: [...new Set(readings.map(({ meter }) => meter))],
    firstMs: records[0]!.timeMs,
    lastMs: records.at(-1)!.timeMs,
    readings: readings.length,
    lowerBounds,
    gaps: records.length - readings.length,
    conditions: conditionRows(readings, cost),
    lowest: { q: lowest.q, timeMs: lowest.timeMs, lowerBound: lowest.lowerBound, ...cost(lowest.q) },
    drying: minimumBy(dryings, (drying) => drying.timeConstantUncertainty95S / drying.timeConstantS) ?? null,
    dryings,
    antenna,
    series: thinnedSeries(records),
    marks: marksOf(records),
    notes: notes.filter((note) => typeof note === "string"),
  };
}

function nothingToReport(coil: string, all: readonly QRecord[], frequencyHz: number | undefined): InputError {
  const cause =
    all.length === 0
      ? "none in that time."
      : all.every(({ q }) => q === null)
        ? `only gaps. The last: ${all.at(-1)!.gap}`
        : `none near ${showFrequency(frequencyHz!)}.`;
  return new InputError("no-readings", `There are no readings of ${coil} to report: ${cause}`);
}
