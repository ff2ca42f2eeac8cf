import { median, quantile } from "../../core/numbers.js";
import type { QRecord } from "../../logbook/coil-q.js";
import type { LossCost } from "./cost.js";

/** A record that is not a gap. */
export type Reading = QRecord & { q: number; frequencyHz: number };

/** The cost is at the lower of the first and the median Q: a wetted coil starts low, and one left in rain gets there. */
export interface ConditionRow extends LossCost {
  condition: string;
  readings: number;
  /** How many of them are lower bounds. */
  lowerBounds: number;
  firstQ: number;
  medianQ: number;
  lowestQ: number;
  lastQ: number;
}

const DRY_BELOW = 0.1;
const WET_FROM = 0.6;

const plain = (condition: string): string => condition.normalize("NFKC").toLowerCase().replace(/\.$/, "");

/** Whether a record's typed condition differs from the one before, in more than how it is written. */
export function changesCondition(record: QRecord, previous: QRecord | undefined): boolean {
  return plain(record.condition ?? "") !== plain(previous?.condition ?? "");
}

/** What was typed, else what the sensor says. */
function conditionOf({ condition, wetness }: QRecord): string {
  if (condition !== null) return condition;
  if (wetness === null) return "unmarked";
  return `${wetness < DRY_BELOW ? "dry" : wetness < WET_FROM ? "damp" : "wet"} by sensor`;
}

/** In order of first appearance. "Dry." and "dry" are one. */
export function conditionRows(readings: readonly Reading[], cost: (q: number) => LossCost): ConditionRow[] {
  const groups = new Map<string, Reading[]>();
  for (const reading of readings) {
    const key = plain(conditionOf(reading));
    (groups.get(key) ?? groups.set(key, []).get(key)!).push(reading);
  }
  return [...groups.values()].map((group) => {
    const qs = group.map(({ q }) => q);
    const [firstQ, medianQ] = [qs[0]!, median(qs)];
    return {
      condition: conditionOf(group[0]!),
      readings: group.length,
      lowerBounds: group.filter(({ lowerBound }) => lowerBound).length,
      firstQ,
      medianQ,
      lowestQ: quantile(qs, 0),
      lastQ: qs.at(-1)!,
      ...cost(Math.min(firstQ, medianQ)),
    };
  });
}

/** Undefined where nothing says that the coil was ever dry. */
export function dryQOf(readings: readonly Reading[]): number | undefined {
  const isMarked = ({ condition }: Reading): boolean => plain(condition ?? "") === "dry";
  const isSensed = ({ wetness }: Reading): boolean => wetness !== null && wetness < DRY_BELOW;
  // A mark holds until the next, so "dry" may run on into a wet night.
  const tests = [(reading: Reading): boolean => isMarked(reading) && isSensed(reading), isMarked, isSensed];
  const dry = tests.map((test) => readings.filter(test)).find((found) => found.length > 0);
  return dry && median(dry.map(({ q }) => q));
}
