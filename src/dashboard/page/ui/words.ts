import { showDuration, showSi } from "../../../formats/display.js";

export const NO_VALUE = "–";

export function shown(value: number | null | undefined, show: (value: number) => string): string {
  return value === null || value === undefined ? NO_VALUE : show(value);
}

/** With a true minus sign, and none before a zero. */
export function fixed(value: number, decimals: number): string {
  return value
    .toFixed(decimals)
    .replace(/^-(?=[0.]*$)/, "")
    .replace("-", "−");
}

export function showOhms(ohms: number): string {
  return Math.abs(ohms) < 1e4
    ? `${fixed(ohms, Math.abs(ohms) < 100 ? 1 : 0)} Ω`
    : showSi(ohms, "Ω").replace("-", "−");
}

export function showOffset(offsetHz: number): string {
  const wholeHz = Math.round(offsetHz);
  return `${wholeHz < 0 ? "−" : "+"}${showSi(Math.abs(wholeHz), "Hz")}`;
}

export function showPercent(share: number): string {
  return `${fixed(100 * share, 0)}%`;
}

/** In whole units. */
export function showSpan(durationMs: number): string {
  return showDuration(Math.max(0, Math.floor(durationMs / 1000))).replace(/\.\d/, "");
}

export function showAge(ageMs: number): string {
  return ageMs < 5000 ? "just now" : `${showSpan(ageMs)} ago`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** In the browser's time zone and language, by the 24-hour clock. */
export function timeFormat(parts: Intl.DateTimeFormatOptions): (timeMs: number) => string {
  const format = new Intl.DateTimeFormat(undefined, { hourCycle: "h23", ...parts });
  return (timeMs) => format.format(timeMs);
}

export const showClock = timeFormat({ hour: "2-digit", minute: "2-digit" });
export const showDay = timeFormat({ day: "numeric", month: "short" });
const showDate = timeFormat({ day: "numeric", month: "short", year: "numeric" });

export function showMoment(timeMs: number): string {
  return `${showDate(timeMs)}, ${showClock(timeMs)}`;
}

/** The date is left out if it is today's. */
export function showWhen(timeMs: number, nowMs: number): string {
  return showDate(timeMs) === showDate(nowMs) ? showClock(timeMs) : showMoment(timeMs);
}
