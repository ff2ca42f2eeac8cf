import { evenlySpaced, quantile } from "../../core/numbers.js";
import { type Markup, html, htmlFacts, htmlReport, htmlTable } from "../../formats/html.js";
import { type Axis, type Point, type Series, svgPlot } from "../../formats/svg-plot.js";
import type { CoilReport } from "./coil-report.js";
import { qDuring } from "./drying.js";
import type { SeriesPoint } from "./series.js";
import { COST_NOTE, conditionTable, reportFacts, showDrying } from "./wording.js";

const Q_AXIS: Axis = { label: "Q" };
const TIME_AXIS: Axis = { label: "Time (UTC)", scale: "time" };
const HOUR_MS = 3_600_000;
// Fewer readings than this were taken one by one, and a line between them would claim too much.
const FEWEST_FOR_A_LINE = 30;

export function reportPage(reports: readonly CoilReport[]): string {
  const isComparison = reports.length > 1;
  const sections = reports.map(
    (report) => html`${isComparison && html`<h2>${report.coil}</h2>`}${coilSection(report)}`,
  );
  const title = `Coil Q: ${reports.map(({ coil }) => coil).join(", ")}`;
  return htmlReport(title, [isComparison && comparison(reports), sections]);
}

type Reader = (point: SeriesPoint) => number | null;

function seriesOf(name: string, { series }: CoilReport, x: Reader, y: Reader): Series {
  const points = series.map((point): Point => [x(point) ?? NaN, y(point) ?? NaN]);
  return { name, points, style: series.length < FEWEST_FOR_A_LINE ? "markers" : "line" };
}

const hasPoints = ({ points }: Series): boolean => points.some(([x, y]) => Number.isFinite(x + y));

function againstWetness(reports: readonly CoilReport[]): Markup | false {
  const series = reports
    .map((report): Series => ({
      ...seriesOf(report.coil, report, percentWet, ({ q }) => q),
      style: "markers",
    }))
    .filter(hasPoints);
  return (
    series.length > 0 &&
    svgPlot({ title: "Q against wetness", x: { label: "Wetness (%)" }, y: Q_AXIS, series })
  );
}

const percentWet: Reader = ({ wetness }) => (wetness === null ? null : 100 * wetness);

function comparison(reports: readonly CoilReport[]): Markup {
  const series = reports.map((report) =>
    seriesOf(
      report.coil,
      report,
      ({ timeMs }) => (timeMs - report.firstMs) / HOUR_MS,
      ({ q }) => q,
    ),
  );
  const x = { label: "Hours from each coil's first reading" };
  return html`${svgPlot({ title: "The coils compared", x, y: Q_AXIS, series })}${againstWetness(reports)}`;
}

function coilSection(report: CoilReport): Markup {
  const [heading, ...rows] = conditionTable(report);
  const notes = [...(report.lowest.addedOhms === null ? [] : [COST_NOTE]), ...report.notes];
  const others = report.dryings.filter((drying) => drying !== report.drying).map(showDrying);
  return html`${htmlFacts([...reportFacts(report), ["Other recoveries", others.join("\n")]])}
  ${htmlTable(heading!, rows)} ${notes.map((note) => html`<p class="note">${note}</p>`)} ${timePlots(report)}
  ${againstWetness([report])}`;
}

function timePlots(report: CoilReport): Markup[] {
  const overTime = (name: string, y: Reader): Series => seriesOf(name, report, ({ timeMs }) => timeMs, y);
  const fitted = report.dryings.flatMap((drying): Point[] => [
    ...evenlySpaced(drying.fromMs, drying.toMs, 40).map((timeMs): Point => [timeMs, qDuring(drying, timeMs)]),
    [drying.toMs, NaN],
  ]);
  const isBound = report.lowerBounds > 0;
  const qs: Series[] = [
    overTime(isBound ? "Lower bounds" : "Readings", ({ q, lowerBound }) =>
      lowerBound === isBound ? q : null,
    ),
    { name: "Fitted drying", points: fitted },
    { ...overTime("Readings", ({ q, lowerBound }) => (isBound && !lowerBound ? q : null)), style: "markers" },
  ];
  const marks = report.marks.map(({ timeMs, condition }) => ({ x: timeMs, label: condition }));
  const plots: [title: string, y: Axis, series: Series[]][] = [
    ["Q against time", Q_AXIS, qs],
    ["Wetness", { label: "Wetness (%)" }, [overTime("Wetness", percentWet)]],
    [
      "Air temperature above the dew point",
      { label: "Margin (°C)", min: 0 },
      [overTime("Margin", (point) => point.dewPointMarginC)],
    ],
  ];
  return plots
    .filter(([, , series]) => series.some(hasPoints))
    .map(([title, y, series]) =>
      svgPlot({
        title,
        x: TIME_AXIS,
        y: marks.length > 0 ? withHeadroom(y, series) : y,
        series: series.filter(hasPoints),
        marks,
      }),
    );
}

/** The marks' labels go along the top, where a dry coil's readings would be. */
function withHeadroom(axis: Axis, series: readonly Series[]): Axis {
  const values = series.flatMap(({ points }) => points.map(([, y]) => y).filter(Number.isFinite));
  const [lowest, highest] = [axis.min ?? quantile(values, 0), quantile(values, 1)];
  return highest > lowest ? { ...axis, max: highest + 0.22 * (highest - lowest) } : axis;
}
