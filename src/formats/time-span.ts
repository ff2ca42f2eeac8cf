import { InputError } from "../core/errors.js";

export interface TimeSpan {
  fromMs: number;
  /** The first moment after it. */
  toMs: number;
}

const ISO_TIME =
  /^(\d{4})(?:-(\d\d?)(?:-(\d\d?)(?:(?:T|\s+)(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*(?:Z|UTC|([+-])([01]\d):?([0-5]\d)?)?)?)?)?$/i;

/** All of the year, month, day, minute or second that is named, in UTC unless it has an offset. */
export function parseTimeSpan(typed: string): TimeSpan {
  const match = ISO_TIME.exec(typed.trim());
  const refuse = (cause: string): InputError =>
    new InputError(
      "bad-time",
      `"${typed}" ${cause}: write the year first, as in 2026-03-01 or 2026-03-01T18:30`,
    );
  if (!match) throw refuse("is not a date that can be read in only one way");
  const parts = match.slice(1, 7).filter(Boolean).map(Number);
  const utcMs = ([year = 0, month = 1, day = 1, hour = 0, minute = 0, second = 0]: number[]): number =>
    Date.UTC(year, month - 1, day, hour, minute, second);
  const normalised = new Date(utcMs(parts)).toISOString().split(/\D/).map(Number);
  if (parts.some((part, index) => part !== normalised[index])) throw refuse("is not in the calendar");
  const [sign, hours = 0, minutes = 0] = match.slice(7);
  const offsetMs = (sign === "-" ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * 60_000;
  return { fromMs: utcMs(parts) - offsetMs, toMs: utcMs(parts.with(-1, parts.at(-1)! + 1)) - offsetMs };
}
