// Trends are judged in ratios, so that they need no anchor, and a new anchor or network does not look like a change.
import { DAY_MS } from "../../../core/durations.js";
import { median, quantile } from "../../../core/numbers.js";
import type { CheckAverage } from "../../../storage/logbook/checks.js";
import { type Reading, showInductanceShare } from "../../matching/method/index.js";
import type { Reach } from "../../tuning/index.js";

/** The antenna in an earlier hour, as multiples of what it is now. Null where the two cannot be compared. */
export interface PastHour {
  timeMs: number;
  resistance: number | null;
  capacitance: number | null;
}

type Level = "raise" | "clear";

export const TREND_SPAN_MS = 14 * DAY_MS;

const LEAST_TREND_DAYS = 5;
// A warning that stands is harder to clear than to raise, so that it does not flicker.
const RESERVE = { raise: 0.1, clear: 0.15 };
const HORIZON_DAYS = { raise: 14, clear: 30 };
const SUDDEN_RISE = { dry: 1.2, perhapsWet: 1.3 };
const STILL_RISEN = { raise: 1.15, clear: 1.05 };
const SLOW_RISE = { dry: { raise: 1.5, clear: 1.3 }, perhapsWet: { raise: 1.75, clear: 1.5 } };
const WET_CAPACITANCE_RISE = 1.004;
const LEAST_BASELINE_HOURS = 6;

export function relativeTo(now: Omit<CheckAverage, "timeMs">, hour: CheckAverage): PastHour {
  const ratio = (a?: number | null, b?: number | null): number | null => (a && b ? a / b : null);
  const lower = ratio(now.midResonanceHz, hour.midResonanceHz);
  // Ohms and farads logged before `scale` was run may be on quite another scale.
  const isSameScale = (now.basis === "measured") === (hour.basis === "measured");
  const [ohms, farads] = isSameScale
    ? [ratio(hour.resistanceOhms, now.resistanceOhms), ratio(hour.capacitanceF, now.capacitanceF)]
    : [null, null];
  return {
    timeMs: hour.timeMs,
    resistance: ratio(now.unloadedQ, hour.unloadedQ) ?? ohms,
    capacitance: lower === null ? farads : lower ** 2,
  };
}

/** Says so when the variometer is near the end of its range or heading there, and which way to move the tap. */
export function rangeWarning(
  reading: Pick<Reading, "frequencyHz" | "resonanceHz" | "inductanceH" | "basis">,
  past: readonly PastHour[],
  { least, most }: Reach,
  standing: boolean,
): string | undefined {
  const level = standing ? "clear" : "raise";
  const needed = (reading.resonanceHz / reading.frequencyHz) ** 2;
  const span = most - least;
  const offCentre = needed - (least + most) / 2;
  const spare = span / 2 - Math.abs(offCentre);
  const outwardPerDay = -Math.sign(offCentre) * needed * growthPerDay(past);
  const daysLeft = outwardPerDay > 0 ? spare / outwardPerDay : Infinity;
  if (spare > RESERVE[level] * span && daysLeft > HORIZON_DAYS[level]) return undefined;

  const left = `The variometer has ${Math.round((100 * spare) / span)}% of its range left`;
  const pace =
    daysLeft < 100
      ? `, which lasts about ${Math.max(1, Math.round(daysLeft))} days at the present drift`
      : "";
  const [verb, turns] = offCentre > 0 ? ["add", "more"] : ["remove", "fewer"];
  const advice = `Move the tap to ${turns} turns, to ${verb} about ${showInductanceShare(offCentre, reading, "of the")}.`;
  return `${spare > 0 ? left + pace : "The variometer has run out of range"}. ${advice}`;
}

/** The fraction by which the antenna's capacitance grows each day. Medians keep one storm from counting as a trend. */
function growthPerDay(past: readonly PastHour[]): number {
  const byDay = new Map<number, number[]>();
  for (const { timeMs, capacitance } of past) {
    const day = Math.floor(timeMs / DAY_MS);
    if (capacitance !== null) byDay.set(day, [...(byDay.get(day) ?? []), Math.log(capacitance)]);
  }
  if (byDay.size < LEAST_TREND_DAYS) return 0;
  const days = [...byDay].map(([day, values]) => ({ day, value: median(values) }));
  return median(
    days.flatMap((a, index) => days.slice(index + 1).map((b) => (b.value - a.value) / (b.day - a.day))),
  );
}

/**
 * Tells new loss from detuning and from ordinary weather, which moves the resistance by up to 1.7:1 but either
 * slowly or with water. `wetness` is from 0 to 1, where there is a sensor.
 */
export function lossWarning(
  { resistanceOhms, basis }: Pick<Reading, "resistanceOhms" | "basis">,
  past: readonly PastHour[],
  wetness: number | undefined,
  standing: boolean,
): string | undefined {
  const hours = past.filter((hour) => hour.resistance !== null);
  if (hours.length < LEAST_BASELINE_HOURS) return undefined;
  const level = standing ? "clear" : "raise";
  const loss = suddenLoss(hours, level) ?? slowLoss(hours, level, wetness);
  if (!loss) return undefined;

  const { usual, withWater } = loss;
  const ohms =
    resistanceOhms !== null && basis.resistanceOhms !== "modelled"
      ? `, from ${(usual * resistanceOhms).toFixed(1)} to ${resistanceOhms.toFixed(1)} Ω`
      : "";
  const rise = `by ${Math.round(100 / usual - 100)}%${ohms}, costing ${(-10 * Math.log10(usual)).toFixed(1)} dB`;
  const cause = causeOfLoss(isWet(wetness) || withWater);
  return `The antenna's resistance has risen ${rise}. This is loss, which retuning cannot mend. ${cause}.`;
}

interface Loss {
  /** The resistance before, as a multiple of what it is now. */
  usual: number;
  /** Undefined where nothing would show water. */
  withWater: boolean | undefined;
}

/** The latest step in resistance that came with none in capacitance, if it was upward. A step down is a repair. */
function suddenLoss(hours: readonly PastHour[], level: Level): Loss | undefined {
  const now = { resistance: 1, capacitance: 1 };
  for (let index = hours.length - 1; index >= 0; index--) {
    // The hour in which a step fell is a mixture, so the comparison is with the one after.
    const [before, after] = [hours[index]!, hours[index + 2] ?? now];
    const rise = after.resistance! / before.resistance!;
    const swelling = before.capacitance && after.capacitance && after.capacitance / before.capacitance;
    const leastStep = swelling ? SUDDEN_RISE.dry : SUDDEN_RISE.perhapsWet;
    if (rise < 1 / leastStep && (swelling ?? 1) > 1 / WET_CAPACITANCE_RISE) return undefined;
    if (rise < leastStep || (swelling ?? 1) > WET_CAPACITANCE_RISE) continue;
    const usual = Math.min(before.resistance!, hours[index - 1]?.resistance ?? Infinity);
    return usual * STILL_RISEN[level] < 1 ? { usual, withWater: swelling ? false : undefined } : undefined;
  }
  return undefined;
}

/** A rise beyond what weather gives. Water raises the capacitance as well as the loss, and a bad joint does not. */
function slowLoss(hours: readonly PastHour[], level: Level, wetness: number | undefined): Loss | undefined {
  const usual = quantile(
    hours.map((hour) => hour.resistance!),
    0.25,
  );
  const lastSound = hours.filter((hour) => hour.resistance! < usual * STILL_RISEN.raise).slice(-24);
  const capacitances = lastSound.flatMap((hour) => hour.capacitance ?? []);
  const withWater =
    capacitances.length > 0
      ? quantile(capacitances, 0.25) * WET_CAPACITANCE_RISE < 1
      : wetness === undefined
        ? undefined
        : false;
  const isDry = withWater === false && !isWet(wetness);
  return usual * SLOW_RISE[isDry ? "dry" : "perhapsWet"][level] < 1 ? { usual, withWater } : undefined;
}

function isWet(wetness: number | undefined): boolean {
  return (wetness ?? 0) > 0.15;
}

function causeOfLoss(withWater: boolean | undefined): string {
  if (withWater === undefined) return "Look for a wet coil or wet insulators, a broken radial or a bad joint";
  return withWater
    ? "It came with water, so wet ground, a wet coil or wet insulators are likely, and it should pass as they dry"
    : "Nothing shows water, so look for a broken radial or a bad joint";
}
