// A table as a spreadsheet saves it: any separator, a title above the headings, empty rows.
import { parse } from "csv-parse/sync";
import { messageOf } from "../core/errors.js";
import { type Source, withoutPadding } from "./data-lines.js";

export interface CsvRow {
  line: number;
  cells: string[];
}

export interface CsvTable {
  separator: string;
  headings: string[];
  rows: CsvRow[];
}

const SEPARATORS = [",", ";", "\t", "|"];
const HEADINGS_WITHIN_LINES = 30;

/** Undefined if none of the first lines passes `areHeadings`. */
export function readCsvTable(
  text: string,
  source: Source,
  areHeadings: (cells: string[]) => boolean,
): CsvTable | undefined {
  const content = withoutPadding(text)
    .replace(/^\uFEFF/, "")
    .replace(/\r*\n|\r/g, "\n");
  if (content.includes("\0")) throw source.damaged(undefined, "this is not text. Save the sheet as CSV");
  const firstLines = content.split("\n", HEADINGS_WITHIN_LINES).join("\n");
  const separator = SEPARATORS.find((candidate) =>
    rowsOf(firstLines, candidate, true).some(({ cells }) => areHeadings(cells)),
  );
  if (separator === undefined) return undefined;

  let all: CsvRow[];
  try {
    all = rowsOf(content, separator, false);
  } catch (error) {
    throw source.damaged(undefined, messageOf(error));
  }
  source.checkRowCount(all.length);
  const at = all.findIndex(({ cells }) => areHeadings(cells));
  const names = all[at]!.cells;
  const below = all[at + 1]?.cells ?? [];
  const joined = names.map((name, index) =>
    name.includes(below[index] ?? "") ? name : `${name} ${below[index]}`,
  );
  // A row with no figure in it, straight under the headings, may hold their units.
  const hasUnits = !below.some((cell) => /\d/.test(cell)) && areHeadings(joined);
  const headings = hasUnits ? joined : names;
  // Files that were joined repeat their headings.
  const rows = all
    .slice(at + (hasUnits ? 2 : 1))
    .filter(({ cells }) => cells.some((cell, index) => cell !== names[index]));
  const long = rows.find(({ cells }) => cells.slice(headings.length).some(Boolean));
  if (long)
    throw source.damaged(
      long.line,
      `the row has more cells than there are headings. Put quotes round any cell with "${separator}" in it`,
    );
  return { separator, headings, rows };
}

function rowsOf(content: string, delimiter: string, isTrial: boolean): CsvRow[] {
  const rows: CsvRow[] = [];
  parse(content, {
    delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    skip_records_with_error: isTrial,
    on_record(record: string[], { lines }) {
      const cells = record.map(plainCell);
      if (cells.some(Boolean)) rows.push({ line: lines, cells });
      return null;
    },
  });
  return rows;
}

/** Without padding, and without the apostrophe or `="…"` that keeps a spreadsheet's hands off text. */
function plainCell(cell: string): string {
  return cell
    .replace(/[\u200B\uFEFF]/g, "")
    .trim()
    .replace(/^=?"([^"]*)"$/, "$1")
    .replace(/^'(?=\s*[=+\-@＝＋－＠\d])/, "");
}
