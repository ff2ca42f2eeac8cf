import { type CsvCell, csvFile } from "../../formats/csv.js";
import type { NamedFile } from "../../formats/folder.js";
import type { QRecord } from "../../logbook/coil-q.js";
import type { CoilReport } from "./coil-report.js";
import { reportPage } from "./report-page.js";

export interface ReportedCoil {
  report: CoilReport;
  records: QRecord[];
}

/** The page, every reading, the table by condition, and the recoveries. */
export function reportFiles(coils: readonly ReportedCoil[]): NamedFile[] {
  const reports = coils.map(({ report }) => report);
  const rowsOf = <Row extends object>(pick: (report: CoilReport) => Row[]): (Row & { coil: string })[] =>
    reports.flatMap((report) => pick(report).map((row) => ({ coil: report.coil, ...row })));
  const dryings = rowsOf(({ dryings }) => dryings);
  return [
    { name: "report.html", content: reportPage(reports) },
    {
      name: "readings.csv",
      content: table(
        coils.flatMap(({ records }) => records),
        READING_COLUMNS,
      ),
    },
    {
      name: "conditions.csv",
      content: table(
        rowsOf(({ conditions }) => conditions),
        CONDITION_COLUMNS,
      ),
    },
    { name: "drying.csv", content: table(dryings, DRYING_COLUMNS) },
  ];
}

// prettier-ignore
const READING_COLUMNS = [
  "coil", "timeMs", "meter", "condition", "q", "lowerBound", "qUncertainty95", "frequencyHz", "inductanceH",
  "resistanceOhms", "wetness", "temperatureC", "humidityPercent", "dewPointMarginC", "gap",
] as const;
// prettier-ignore
const CONDITION_COLUMNS = [
  "coil", "condition", "readings", "lowerBounds", "firstQ", "medianQ", "lowestQ", "lastQ", "addedOhms", "lossDb", "heatW",
] as const;
// prettier-ignore
const DRYING_COLUMNS = [
  "coil", "fromMs", "toMs", "condition", "timeConstantS", "timeConstantUncertainty95S", "startQ", "finalQ",
] as const;

/** Headings are the JSON keys in snake case, but times are written out. */
function table<Key extends string>(rows: readonly Record<Key, CsvCell>[], keys: readonly Key[]): string {
  const headings = keys.map((key) =>
    key.replace(/Ms$/, "Utc").replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
  );
  const cell = (key: Key, value: CsvCell): CsvCell =>
    key.endsWith("Ms") ? new Date(Number(value)).toISOString() : value;
  return csvFile(
    headings,
    rows.map((row) => keys.map((key) => cell(key, row[key]))),
  );
}
