import { showSwr } from "../../core/display.js";
import { DAY_MS, HOUR_MS } from "../../core/durations.js";
import { clamp } from "../../core/numbers.js";
import { nameplateOf } from "../../station/file/rf-path.js";
import type { CircuitParts, Drift } from "../../simulator/antenna-circuit.js";
import { Weather } from "../../simulator/weather.js";
import type { World } from "../../simulator/world.js";
import { type CheckRecord, latestCheck } from "../../storage/logbook/checks.js";
import { saveEvent } from "../../storage/logbook/events.js";
import type { Logbook } from "../../storage/logbook/logbook.js";
import { type TuneRecord, nameplateCurve } from "../../features/tuning/index.js";

// This year ends dry, after a shower on its last day.
const WEATHER_SEED = 26;
const RETUNE_AT_SWR = 1.35;
const OUTAGES = [
  { daysAgo: 204, days: 5, message: "Simulated past: the VNA stopped answering after a thunderstorm." },
  { daysAgo: 19, days: 0.4, message: "Simulated past: the controller board was unplugged." },
];

/** Gives the demo a year to look back on: the world's own circuit under made-up weather, retuned as it drifts. */
export function fillPastYear(logbook: Logbook, { config, circuit, clock }: World): void {
  const [profile] = config.profiles;
  if (!profile || !config.drive || latestCheck(logbook)) return;
  const { minDeg, maxDeg } = config.drive;
  const frequencyHz = circuit.parts.designHz;
  const nameplate = nameplateOf(profile);
  const nowMs = clock.nowMs();
  const outages = OUTAGES.map((outage) => ({ ...outage, timeMs: nowMs - outage.daysAgo * DAY_MS }));

  const check = (timeMs: number, angleDeg: number, drift: Drift): CheckRecord => {
    const resonanceHz = zeroOf((hz) => circuit.feedpointOhms(hz, angleDeg, drift).im, frequencyHz, 1000);
    const resistanceOhms = circuit.feedpointOhms(resonanceHz, angleDeg, drift).re;
    const omega = 2 * Math.PI * resonanceHz;
    const inductanceH = nameplate
      ? nameplateCurve(nameplate).inductanceH(angleDeg)
      : circuit.inductanceH(angleDeg);
    return {
      timeMs,
      profile: profile.name,
      frequencyHz,
      swr: circuit.swr(frequencyHz, angleDeg, drift),
      bestSwr: circuit.swr(resonanceHz, angleDeg, drift),
      resonanceHz,
      loadedQ: (omega * inductanceH) / (resistanceOhms + 50 / circuit.parts.impedanceRatio),
      unloadedQ: (omega * inductanceH) / resistanceOhms,
      resistanceOhms,
      basis: "declared",
      capacitanceF: 1 / (omega ** 2 * inductanceH),
      angleDeg,
    };
  };
  const tunedDeg = (drift: Drift): number => {
    const angleDeg = zeroOf((deg) => circuit.feedpointOhms(frequencyHz, deg, drift).im, 90, 5);
    return clamp(angleDeg, minDeg, maxDeg);
  };

  const moments = pastWeather(nowMs, circuit.parts).filter(({ weather }) =>
    outages.every(({ timeMs, days }) => weather.timeMs < timeMs || weather.timeMs > timeMs + days * DAY_MS),
  );
  const checks: CheckRecord[] = [];
  const tunes: TuneRecord[] = [];
  let angleDeg = tunedDeg(moments[0]!.drift);
  for (const { weather, drift } of moments) {
    const before = check(weather.timeMs, angleDeg, drift);
    checks.push(before);
    if (before.swr < RETUNE_AT_SWR * before.bestSwr) continue;
    angleDeg = tunedDeg(drift);
    const after = check(weather.timeMs + 10_000, angleDeg, drift);
    checks.push(after);
    tunes.push(tuneBetween(before, after));
  }

  logbook.transaction(() => {
    insertAll(logbook, "checks", checks);
    insertAll(logbook, "tunes", tunes);
    if (config.sensors)
      insertAll(
        logbook,
        "weather",
        moments.map(({ weather }) => weather),
      );
    for (const { timeMs, message } of outages)
      saveEvent(logbook, { timeMs, level: "fault", code: "device-lost", message });
  });
}

/** Hour by hour, and every five minutes for the last two days. It ends with the antenna as it is now. */
function pastWeather(
  nowMs: number,
  parts: CircuitParts,
): { weather: object & { timeMs: number }; drift: Drift }[] {
  const year = new Weather(WEATHER_SEED, nowMs - 365 * DAY_MS);
  const today = year.at(nowMs);
  const moments = [];
  for (let agoMs = 365 * DAY_MS; agoMs > 0; agoMs -= agoMs > 2 * DAY_MS ? HOUR_MS : HOUR_MS / 12) {
    const timeMs = nowMs - agoMs;
    const { wetness, temperatureC, humidityPercent } = year.at(timeMs);
    moments.push({
      weather: { timeMs, wetness, temperatureC, humidityPercent },
      drift: year.driftAt(timeMs, parts, today),
    });
  }
  return moments;
}

function tuneBetween(
  before: CheckRecord,
  { timeMs, profile, frequencyHz, swr, angleDeg }: CheckRecord,
): TuneRecord {
  return {
    timeMs,
    automatic: true,
    profile,
    frequencyHz,
    outcome: "tuned",
    message: `Simulated past: tuned from SWR ${showSwr(before.swr)} to ${showSwr(swr)}.`,
    startSwr: before.swr,
    swr,
    startAngleDeg: before.angleDeg,
    angleDeg,
    sweeps: 2,
    moves: 1,
    sweepId: null,
  };
}

/** Newton's method, for a function that is nearly straight. */
function zeroOf(valueAt: (x: number) => number, guess: number, step: number): number {
  let x = guess;
  for (let round = 0; round < 3; round++) {
    const value = valueAt(x);
    x -= (value * step) / (valueAt(x + step) - value);
  }
  return x;
}

/** Inserts the rows in one statement, which is several times quicker than one a row. */
function insertAll(logbook: Logbook, table: string, rows: readonly object[]): void {
  const columns = Object.keys(rows[0] ?? {}).map((key) => key.replace(/[A-Z]/g, "_$&").toLowerCase());
  if (columns.length === 0) return;
  const values = columns.map((_, index) => `value ->> ${index}`);
  logbook.run(`INSERT INTO ${table} (${columns.join(", ")}) SELECT ${values.join(", ")} FROM json_each(?)`, [
    JSON.stringify(rows.map(Object.values)),
  ]);
}
