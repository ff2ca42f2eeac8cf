import { minimumBy } from "../../core/numbers.js";
import type { QRecord } from "../../logbook/coil-q.js";

/** A `q` of null breaks the line. */
export type SeriesPoint = Pick<QRecord, "timeMs" | "q" | "lowerBound" | "wetness" | "dewPointMarginC">;

const BUCKETS = 500;
const MOST_MARKS = 40;

/** Few enough to draw. Each stretch keeps its lowest and highest reading, and a gap if it has one. */
export function thinnedSeries(records: readonly QRecord[]): SeriesPoint[] {
  const size = records.length <= 2 * BUCKETS ? 1 : Math.ceil(records.length / BUCKETS);
  const kept: QRecord[] = [];
  for (let start = 0; start < records.length; start += size) {
    const bucket = records.slice(start, start + size);
    const chosen = [
      minimumBy(bucket, ({ q }) => q ?? Infinity),
      minimumBy(bucket, ({ q }) => -(q ?? 0)),
      bucket.find(({ q }) => q === null),
      records.at(-1),
    ];
    kept.push(...bucket.filter((record) => chosen.includes(record)));
  }
  return kept.map(({ timeMs, q, lowerBound, wetness, dewPointMarginC }) => ({
    timeMs,
    q,
    lowerBound,
    wetness,
    dewPointMarginC,
  }));
}

/** Where the typed condition changes: the latest few. */
export function marksOf(records: readonly QRecord[]): { timeMs: number; condition: string }[] {
  return records
    .flatMap(({ timeMs, condition }, index) =>
      condition !== null && condition !== records[index - 1]?.condition ? [{ timeMs, condition }] : [],
    )
    .slice(-MOST_MARKS);
}
