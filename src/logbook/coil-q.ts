import type { Logbook } from "./logbook.js";

/** One line of a coil's log: a reading, or a gap with its reason. */
export type QRecord = {
  coil: string;
  timeMs: number;
  meter: string;
  condition: string | null;
  q: number | null;
  lowerBound: boolean;
  qUncertainty95: number | null;
  frequencyHz: number | null;
  inductanceH: number | null;
  resistanceOhms: number | null;
  wetness: number | null;
  temperatureC: number | null;
  humidityPercent: number | null;
  dewPointMarginC: number | null;
  gap: string | null;
};

export interface CoilSummary {
  coil: string;
  readings: number;
  gaps: number;
  firstMs: number;
  lastMs: number;
}

/** Q changes by a few percent at most within this share of a frequency. */
export const NEAR_FREQUENCY = 0.1;

const NOTHING_KNOWN = {
  condition: null,
  q: null,
  lowerBound: false,
  qUncertainty95: null,
  frequencyHz: null,
  inductanceH: null,
  resistanceOhms: null,
  wetness: null,
  temperatureC: null,
  humidityPercent: null,
  dewPointMarginC: null,
  gap: null,
};

/** A whole record from what is known. Keys that a record does not have are dropped. */
export function qRecord(known: Pick<QRecord, "coil" | "timeMs" | "meter"> & Partial<QRecord>): QRecord {
  const { coil, timeMs, meter } = known;
  const rest = Object.entries(NOTHING_KNOWN).map(([key, nothing]) => [
    key,
    known[key as keyof QRecord] ?? nothing,
  ]);
  return { coil, timeMs, meter, ...Object.fromEntries(rest) } as QRecord;
}

export function saveQRecord(logbook: Logbook, record: QRecord): void {
  logbook.insert("q_readings", record);
}

/** Oldest first. */
export function readQRecords(
  logbook: Logbook,
  coil: string,
  fromMs = 0,
  toMs = Number.MAX_SAFE_INTEGER,
): QRecord[] {
  const sql = "SELECT * FROM q_readings WHERE coil = ? AND time_ms BETWEEN ? AND ? ORDER BY time_ms, id";
  return logbook
    .all<QRecord>(sql, [coil, fromMs, toMs])
    .map((row) => qRecord({ ...row, lowerBound: Boolean(row.lowerBound) }));
}

/** Leaves out what the log already holds, so that importing twice doubles nothing. Returns how many were new. */
export function importQRecords(logbook: Logbook, records: readonly QRecord[]): number {
  const sql =
    "SELECT 1 FROM q_readings WHERE coil = ? AND time_ms = ? AND q IS ? AND frequency_hz IS ? LIMIT 1";
  return logbook.transaction(() => {
    const fresh = records.filter(
      ({ coil, timeMs, q, frequencyHz }) => logbook.all(sql, [coil, timeMs, q, frequencyHz]).length === 0,
    );
    for (const record of fresh) saveQRecord(logbook, record);
    return fresh.length;
  });
}

/** The one last measured comes first. */
export function listCoils(logbook: Logbook): CoilSummary[] {
  return logbook.all<CoilSummary>(`
    SELECT coil, count(q) AS readings, count(*) - count(q) AS gaps, min(time_ms) AS first_ms, max(time_ms) AS last_ms
    FROM q_readings GROUP BY coil ORDER BY last_ms DESC`);
}

/** The last true reading near a frequency, of the named coil or else of any. Never a lower bound. */
export function latestCoilQ(
  logbook: Logbook,
  coilName: string | undefined,
  frequencyHz: number,
): number | undefined {
  const sql = `
    SELECT q FROM q_readings
    WHERE ${coilName === undefined ? "" : "coil = ? AND"} q IS NOT NULL AND NOT lower_bound AND frequency_hz BETWEEN ? AND ?
    ORDER BY time_ms DESC, id DESC LIMIT 1`;
  const span = [frequencyHz * (1 - NEAR_FREQUENCY), frequencyHz * (1 + NEAR_FREQUENCY)];
  return logbook.all<{ q: number }>(sql, coilName === undefined ? span : [coilName, ...span])[0]?.q;
}
