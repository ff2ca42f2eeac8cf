import type { Logbook } from "../../storage/logbook/logbook.js";

/** A time for which a log was not running, as after a power cut. It is one of the log's gaps. */
export interface Outage {
  timeMs: number;
  gap: string;
}

/** Logbooks hold these words, and an outage is known by them. */
export const NOT_RUNNING = "The log was not running for";
export const MOST_OUTAGES_TOLD = 3;

/** A log that has not ended. */
export interface OpenQLog {
  coil: string;
  startedMs: number;
  endsMs: number | null;
  intervalS: number;
  condition: string | null;
  /** A server runs it, and takes it up again by itself. */
  unattended: boolean;
  /** What overrides the station file's meter settings. */
  meterChoices: object;
}

export function saveOpenQLog(logbook: Logbook, log: OpenQLog): void {
  logbook.transaction(() => {
    endQLog(logbook, log.coil);
    logbook.insert("q_logs", { ...log, meterChoices: JSON.stringify(log.meterChoices) });
  });
}

export function endQLog(logbook: Logbook, coil: string): void {
  logbook.run("DELETE FROM q_logs WHERE coil = ?", [coil]);
}

/** The one last saved comes first. */
export function openQLogs(logbook: Logbook): OpenQLog[] {
  type Row = Omit<OpenQLog, "meterChoices"> & { meterChoices: string };
  return logbook.all<Row>("SELECT * FROM q_logs ORDER BY rowid DESC").map((row) => ({
    ...row,
    unattended: Boolean(row.unattended),
    meterChoices: JSON.parse(row.meterChoices) as object,
  }));
}

/** Undefined for a coil with nothing logged. Rows dated after `nowMs` are from before the clock was set back. */
export function lastLoggedMs(logbook: Logbook, coil: string, nowMs: number): number | undefined {
  const sql = "SELECT max(time_ms) AS last_ms FROM q_readings WHERE coil = ? AND time_ms <= ?";
  return logbook.all<{ lastMs: number | null }>(sql, [coil, nowMs])[0]?.lastMs ?? undefined;
}

/** What a log has saved since it was first started, with its latest outages. */
export function loggedSoFar(
  logbook: Logbook,
  { coil, startedMs }: OpenQLog,
): { readings: number; gaps: number; outages: Outage[] } {
  const rows = "FROM q_readings WHERE coil = ? AND time_ms >= ?";
  const [counts] = logbook.all<{ readings: number; gaps: number }>(
    `SELECT count(q) AS readings, count(*) - count(q) AS gaps ${rows}`,
    [coil, startedMs],
  );
  const outages = logbook.all<Outage>(
    `SELECT time_ms, gap ${rows} AND gap LIKE ? ORDER BY time_ms DESC LIMIT ${MOST_OUTAGES_TOLD}`,
    [coil, startedMs, `${NOT_RUNNING}%`],
  );
  return { ...counts!, outages: outages.reverse() };
}
