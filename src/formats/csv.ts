import { stringify } from "csv-stringify/sync";

export type CsvCell = string | number | boolean | null | undefined;

/** Spreadsheets need this first to read a CSV file as UTF-8. */
export const UTF8_MARK = "\uFEFF";

/** Rows as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe. */
export function csvRows(rows: readonly (readonly CsvCell[])[]): string {
  return stringify(rows as CsvCell[][], {
    record_delimiter: "windows",
    quoted_match: /[;\t\r\n]/,
    cast: {
      string: (text) => (/^(?:[\t\r]|\s*[=+\-@＝＋－＠])/.test(text) ? `'${text}` : text),
      number: (value) => (Number.isFinite(value) ? String(value) : ""),
      boolean: String,
    },
  });
}

/** A whole file. It carries the UTF-8 mark only where it holds more than ASCII. */
export function csvFile(header: readonly string[], rows: readonly (readonly CsvCell[])[]): string {
  const text = csvRows([header, ...rows]);
  return /\P{ASCII}/u.test(text) ? UTF8_MARK + text : text;
}
