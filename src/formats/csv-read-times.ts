// Dates and times as spreadsheets write them.
import { InputError } from "../core/errors.js";

export type DateOrder = "dmy" | "mdy";

export interface TimeOptions {
  dateOrder?: DateOrder;
  /** For a time that names no zone. Otherwise it is this computer's local time. */
  utc?: boolean;
}

const CLOCK =
  /(?:^|[T\s,])(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?\s*(?:([ap])\.?m\.?)?\s*(Z|UTC|GMT)?\s*(?:([+-])(\d\d):?(\d\d)?)?$/i;
const YEAR_FIRST = /^(\d{4})[-/.](\d\d?)[-/.](\d\d?)$|^(\d{4})(\d\d)(\d\d)$/;
const YEAR_LAST = /^(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+/i;
const DAY_THEN_NAME = /^(?<day>\d\d?)(?:st|nd|rd|th)?[-. ]+(?<month>[a-z]{3,9})[-., ]+(?<year>\d{4}|\d\d)$/i;
const NAME_THEN_DAY = /^(?<month>[a-z]{3,9})[-. ]+(?<day>\d\d?)(?:st|nd|rd|th)?[-, ]+(?<year>\d{4}|\d\d)$/i;
const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const DAY_MS = 86_400_000;
const SERIAL_OF_1970 = 25_569;

const datePart = (cell: string): string =>
  cell.replace(CLOCK, "").replace(WEEKDAY, "").replace(/,$/, "").trim();
const refuse = (cell: string, why: string): InputError => new InputError("bad-time", `"${cell}" ${why}`);

/** The order of day and month is settled once for the whole column. Returns the reader of a cell. */
export function timeReader(cells: readonly string[], options: TimeOptions): (cell: string) => number {
  const dates = cells.flatMap((cell) =>
    YEAR_LAST.test(datePart(cell)) ? [YEAR_LAST.exec(datePart(cell))!] : [],
  );
  const isDayFirst = dates.some(([, first, mark]) => Number(first) > 12 || mark === ".");
  const isMonthFirst = dates.some(([, , , second]) => Number(second) > 12);
  const order = options.dateOrder ?? (isDayFirst ? "dmy" : isMonthFirst ? "mdy" : undefined);

  return (cell) => {
    const counted = countedTime(cell, options);
    if (counted !== undefined) return counted;
    const [year, month, day] = calendarDay(cell, order);
    const [, hours = "0", minutes = "0", seconds = "0", half, zone, sign, zoneHours, zoneMinutes] =
      CLOCK.exec(cell) ?? [];
    const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
    const second = Number(seconds.replace(",", "."));
    const midnight = new Date(Date.UTC(year, month - 1, day));
    const isReal = midnight.getUTCMonth() === month - 1 && year >= 1971 && Number(hours) <= (half ? 12 : 24);
    if (!isReal || Number(minutes) > 59 || second >= 61)
      throw refuse(cell, "is not in the calendar, or is before 1971");
    const wallMs = midnight.getTime() + Math.round(((hour * 60 + Number(minutes)) * 60 + second) * 1000);
    if (sign)
      return wallMs - Number(`${sign}1`) * (Number(zoneHours) * 60 + Number(zoneMinutes ?? 0)) * 60_000;
    return zone || options.utc ? wallMs : fromLocal(wallMs);
  };
}

function calendarDay(cell: string, order: DateOrder | undefined): [year: number, month: number, day: number] {
  const date = datePart(cell);
  const fullYear = (digits: string): number =>
    Number(digits) + (digits.length > 2 ? 0 : Number(digits) < 70 ? 2000 : 1900);
  const [year, month, day] = YEAR_FIRST.exec(date)?.slice(1).filter(Boolean).map(Number) ?? [];
  if (year !== undefined) return [year, month!, day!];

  const named = (DAY_THEN_NAME.exec(date) ?? NAME_THEN_DAY.exec(date))?.groups;
  if (named)
    return [
      fullYear(named.year!),
      MONTHS.indexOf(named.month!.slice(0, 3).toLowerCase()) + 1,
      Number(named.day),
    ];

  const [, first, , second, last] = YEAR_LAST.exec(date) ?? [];
  if (last === undefined) {
    if (date === "") throw refuse(cell, "has no date. Add a date column, or give the first day with --start");
    throw refuse(cell, "is not a date and time, such as 2026-03-01 18:30");
  }
  if (order === undefined && Number(first) !== Number(second)) {
    throw refuse(cell, "is ambiguous: the day or the month may come first. Give --date-order dmy or mdy");
  }
  return order === "mdy"
    ? [fullYear(last), Number(first), Number(second)]
    : [fullYear(last), Number(second), Number(first)];
}

/** A spreadsheet's count of days, or Unix time in seconds or milliseconds. Their ranges lie far apart. */
function countedTime(cell: string, { utc }: TimeOptions): number | undefined {
  const count = /^\d+(?:[.,]\d+)?$/.test(cell) ? Number(cell.replace(",", ".")) : NaN;
  if (count > 30_000 && count < 80_000) {
    const wallMs = Math.round(((count - SERIAL_OF_1970) * DAY_MS) / 1000) * 1000;
    return utc ? wallMs : fromLocal(wallMs);
  }
  if (count > 4e8 && count < 5e9) return Math.round(count * 1000);
  return count > 4e11 && count < 5e12 ? Math.round(count) : undefined;
}

function fromLocal(wallMs: number): number {
  return new Date(new Date(wallMs).toISOString().slice(0, -1)).getTime();
}
