import { CsvError, parse } from "csv-parse/sync";
import { complex } from "../rf/complex.js";
import { reflectionOf, swrOf } from "../rf/reflection.js";
import type { ReportPoint, SweepReport } from "../rf/sweep-report.js";
import type { Sweep, SweepPoint } from "../rf/sweep.js";
import { csvFile } from "./csv.js";
import { Source, parseFields, withoutPadding } from "./data-lines.js";
import { checkedAndSorted } from "./sweep-rows.js";
import { DEFAULT_REFERENCE_OHMS } from "./touchstone/options.js";

type Column = (point: ReportPoint, report: SweepReport) => number | undefined;

const COLUMNS: Record<string, Column> = {
  frequency_hz: (point) => point.frequencyHz,
  swr: (point) => swrOf(point.s11),
  resistance_ohms: (point) => point.z.re,
  reactance_ohms: (point) => point.z.im,
  uncertainty_ohms: (point) => point.uncertaintyOhms,
  feedpoint_resistance_ohms: (point) => point.feedpointZ?.re,
  feedpoint_reactance_ohms: (point) => point.feedpointZ?.im,
  s11_re: (point) => point.s11.re,
  s11_im: (point) => point.s11.im,
  s21_re: (point) => point.s21?.re,
  s21_im: (point) => point.s21?.im,
  reference_ohms: (_, report) => report.referenceOhms,
};

/** A row a point. Columns with nothing to hold are left out. */
export function formatSweepCsv(report: SweepReport): string {
  const columns = Object.entries(COLUMNS).filter(([, value]) =>
    report.points.every((point) => value(point, report) !== undefined),
  );
  return csvFile(
    columns.map(([name]) => name),
    report.points.map((point) => columns.map(([, value]) => value(point, report))),
  );
}

const HEAD_CHARACTERS = 8192;
const nameOf = (heading: string): string =>
  heading
    .toLowerCase()
    .match(/[a-z\d]+/g)
    ?.join("_") ?? "";

/** The row of headings, if the text is a table with a `frequency_hz` column and not Touchstone. */
export function findCsvHeadings(
  text: string,
): { line: number; offset: number; delimiter: string } | undefined {
  let line = 0;
  for (const { 1: row = "", index } of text.slice(0, HEAD_CHARACTERS).matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    line++;
    if (/^\W*#\s*[kmg]?hz\b/i.test(row)) return undefined;
    const isHeadings = (delimiter: string): boolean =>
      !row.startsWith("!") &&
      row.includes(delimiter) &&
      row.split(delimiter).map(nameOf).includes("frequency_hz");
    const delimiter = [",", ";", "\t", "|"].find(isHeadings);
    if (delimiter) return { line, offset: index, delimiter };
  }
  return undefined;
}

/** Reads what `formatSweepCsv` writes, also after a spreadsheet has saved it. R and X serve where S11 is absent. */
export function parseSweepCsv(text: string, sourceName: string, warn?: (message: string) => void): Sweep {
  const source = new Source(sourceName, warn);
  const start = findCsvHeadings(text);
  if (!start) throw source.damaged(1, "expected a row of headings with frequency_hz");
  const points: SweepPoint[] = [];
  const lineNumbers: number[] = [];
  let headings: string[] | undefined;
  let wanted: number[] = [];
  let referenceOhms: number | undefined;

  const readRow = (cells: string[], line: number): void => {
    if (!headings) {
      headings = cells.map(nameOf);
      wanted = wantedColumns(headings, line, source);
      return;
    }
    if (cells.slice(headings.length).some(Boolean)) {
      throw source.damaged(line, `${cells.length} cells under ${headings.length} headings`);
    }
    const empty = wanted.find((column) => column >= 0 && !cells[column]);
    if (empty !== undefined) throw source.damaged(line, `${headings[empty]} is empty`);
    const fields = wanted.map((column) => cells[column] ?? String(DEFAULT_REFERENCE_OHMS));
    const [frequencyHz = 0, ohms = 0, re = 0, im = 0, s21Re, s21Im] = parseFields(fields, line, source);
    referenceOhms ??= ohms;
    if (!(ohms > 0) || ohms !== referenceOhms) {
      throw source.damaged(line, "reference_ohms must be positive, and the same in every row");
    }
    const s11 = headings.includes("s11_re") ? complex(re, im) : reflectionOf(complex(re, im), ohms);
    points.push(
      s21Re === undefined ? { frequencyHz, s11 } : { frequencyHz, s11, s21: complex(s21Re, s21Im) },
    );
    source.checkRowCount(lineNumbers.push(line));
  };

  try {
    parse(withoutPadding(text).slice(start.offset), {
      delimiter: start.delimiter,
      record_delimiter: ["\r\n", "\n", "\r"],
      trim: true,
      relax_column_count: true,
      skip_empty_lines: true,
      skip_records_with_empty_values: true,
      on_record: (cells: string[], { lines }) => void readRow(cells, start.line + lines - 1),
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw source.damaged(start.line + Number(error.lines) - 1, "a quotation mark is out of place");
  }
  if (referenceOhms === undefined) throw source.damaged(undefined, "it holds no data");
  return { referenceOhms, points: checkedAndSorted(points, lineNumbers, source) };
}

/** Where to find the frequency, the reference (-1 if absent), S11 or Z, and S21 if there is one. */
function wantedColumns(headings: readonly string[], line: number, source: Source): number[] {
  const pair = headings.includes("s11_re") ? ["s11_re", "s11_im"] : ["resistance_ohms", "reactance_ohms"];
  const pairs = [...pair, ...(headings.includes("s21_re") ? ["s21_re", "s21_im"] : [])];
  const names = ["frequency_hz", "reference_ohms", ...pairs];
  const missing = pairs.find((name) => !headings.includes(name));
  if (missing) {
    throw source.damaged(
      line,
      `there is no ${missing} column: expected s11_re and s11_im, or resistance_ohms and reactance_ohms`,
    );
  }
  const twice = names.find((name) => headings.indexOf(name) !== headings.lastIndexOf(name));
  if (twice) throw source.damaged(line, `there are two ${twice} columns`);
  return names.map((name) => headings.indexOf(name));
}
