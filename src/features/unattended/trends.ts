import { HOUR_MS } from "../../core/durations.js";
import type { Job } from "../../station/job.js";
import type { Parts } from "../../station/parts.js";
import { readWeather } from "../../station/weather.js";
import { type CheckAverage, type CheckRecord, hourlyChecks } from "../../storage/logbook/checks.js";
import type { Reading } from "../matching/method/index.js";
import type { Reach } from "../tuning/index.js";
import { TREND_SPAN_MS, lossWarning, rangeWarning, relativeTo } from "./method/trend.js";

type UsedParts = Parts<"config" | "clock" | "store" | "state" | "journal">;

/** Compares each measurement of the antenna with the logbook's earlier ones. */
export class Trends {
  readonly #station: UsedParts;
  #past: { profile: string; hour: number; rows: CheckAverage[] } | undefined;
  /** From 0 to 1, where there is a sensor. */
  #wetness: number | undefined;

  constructor(station: UsedParts) {
    this.#station = station;
  }

  warningsFor(
    check: CheckRecord,
    reading: Reading,
    reach: Reach | undefined,
  ): Record<string, string | undefined> {
    const past = this.#pastOf(check.profile, check.timeMs).map((hour) => relativeTo(check, hour));
    const stands = (code: string): boolean => this.#station.state.get("notices")?.[code] !== undefined;
    return {
      "new-loss": lossWarning(reading, past, this.#wetness, stands("new-loss")),
      ...(reach && { "range-low": rangeWarning(reading, past, reach, stands("range-low")) }),
    };
  }

  /** Reads and logs the weather sensors, if there are any. */
  async logWeather(job: Job): Promise<void> {
    const { clock, journal } = this.#station;
    const weather = await readWeather(this.#station, job);
    this.#wetness = weather?.wetness;
    if (weather)
      journal.record((logbook) => logbook.insert("weather", { timeMs: clock.nowMs(), ...weather }));
  }

  #pastOf(profile: string, timeMs: number): CheckAverage[] {
    const hour = Math.floor(timeMs / HOUR_MS);
    if (this.#past?.hour !== hour || this.#past.profile !== profile) {
      const rows = this.#station.journal.recall((logbook) =>
        hourlyChecks(logbook, profile, timeMs - TREND_SPAN_MS, timeMs),
      );
      this.#past = { profile, hour, rows: rows ?? [] };
    }
    return this.#past.rows;
  }
}
