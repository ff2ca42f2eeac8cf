import { fixed, showClock, showDay, timeFormat } from "../ui/words.js";

const DAY_MS = 86_400_000;
const showSeconds = timeFormat({ hour: "2-digit", minute: "2-digit", second: "2-digit" });
const showMonth = timeFormat({ month: "short" });
const showYear = timeFormat({ year: "numeric" });

/** Midnight shows its date, and January its year. */
export function timeTick(timeMs: number, stepMs: number): string {
  const date = new Date(timeMs);
  if (stepMs < 60_000) return showSeconds(timeMs);
  if (stepMs < DAY_MS && date.getHours() + date.getMinutes() > 0) return showClock(timeMs);
  if (stepMs < 28 * DAY_MS) return showDay(timeMs);
  return date.getMonth() === 0 ? showYear(timeMs) : showMonth(timeMs);
}

/** All with the fewest decimals that show each exactly. */
export function numberTicks(values: number[]): string[] {
  const isExact = (decimals: number): boolean =>
    values.every((value) => Math.abs(Number(value.toFixed(decimals)) - value) < 1e-7);
  const decimals = [0, 1, 2, 3, 4].find(isExact) ?? 5;
  return values.map((value) => fixed(value, decimals));
}
