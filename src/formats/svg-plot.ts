import { clamp } from "../core/numbers.js";
import { Markup, html, svg } from "./html.js";
import { type Axis, type FittedAxis, fitAxis } from "./svg-plot-axis.js";
import { COLOURS, type Point, type Series, drawSeries } from "./svg-plot-series.js";

export type { Axis, Point, Series };

export interface Plot {
  title: string;
  x: Axis;
  y: Axis;
  /** A legend is drawn for two or more. */
  series: readonly Series[];
  /** Vertical lines; with `toX`, a shaded stretch. */
  marks?: readonly { x: number; toX?: number; label: string }[];
}

const WIDTH = 820;
const AREA = { left: 72, top: 38, width: 716, height: 250 };
const AREA_BOTTOM = AREA.top + AREA.height;
const LEGEND = { top: AREA_BOTTOM + 66, rowHeight: 20, sampleWidth: 34, longestName: 48 };
// Text cannot be measured without a browser.
const CHARACTER_WIDTH = 7.2;
const [INK, FAINT, RULE] = ["#1c2430", "#596475", "#dde2e9"];

// The light colours are attributes, for viewers that ignore style sheets.
const STYLE = new Markup(
  "<style>.plot .halo{paint-order:stroke;stroke:#fff;stroke-width:3;stroke-linejoin:round}" +
    "@media screen and (prefers-color-scheme:dark){.plot{fill:#e4e8ee}.plot .paper{fill:#14181f}.plot .halo{stroke:#14181f}" +
    ".plot .faint{fill:#a2adbd}.plot .rule{stroke:#303846}.plot .mark{stroke:#a2adbd}" +
    `${COLOURS.map(([, dark], index) => `.plot .series${index}{stroke:${dark}}`).join("")}}</style>`,
);

/** One plot, to go in a report. */
export function svgPlot(plot: Plot): Markup {
  return html`<div class="wide">${drawing([plot])}</div>`;
}

/** A whole SVG file, with the plots one above another. */
export function svgFile(plots: readonly Plot[]): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${drawing(plots).text}\n`;
}

function drawing(plots: readonly Plot[]): Markup {
  let height = 0;
  const panels = plots.map((plot) => {
    const key = legend(plot.series);
    const placed = svg`<g transform="translate(0 ${height})">\n${panel(plot)}${key.entries}</g>\n`;
    height += LEGEND.top + key.rows * LEGEND.rowHeight - 8;
    return placed;
  });
  return svg`<svg xmlns="http://www.w3.org/2000/svg" class="plot" role="img" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" font-family="system-ui, sans-serif" font-size="13" fill="${INK}">
<title>${plots.map(({ title }) => title).join("; ")}</title>${STYLE}
<rect class="paper" width="${WIDTH}" height="${height}" fill="#fff"/>\n${panels}</svg>`;
}

function* coordinates(series: readonly Series[], which: 0 | 1): Generator<number> {
  for (const { points } of series) for (const point of points) yield point[which];
}

// Far beyond the edge is as good as infinitely far, and keeps the numbers short.
const pixels = (share: number, size: number): number => Math.round(clamp(share, -50, 50) * size * 10) / 10;
const across = (x: FittedAxis, value: number): number => pixels(x.share(value), AREA.width);
const down = (y: FittedAxis, value: number): number => pixels(1 - y.share(value), AREA.height);

function panel(plot: Plot): Markup {
  const hasMarkers = plot.series.some(({ style }) => style === "markers");
  const x = fitAxis(plot.x, coordinates(plot.series, 0), hasMarkers ? 0.03 : 0);
  const y = fitAxis(plot.y, coordinates(plot.series, 1), 0.06);
  const lines = plot.series.map(({ points, style, gapX = Infinity }, index) => {
    const placed: Point[] = [];
    points.forEach((point, i) => {
      if (i > 0 && point[0] - points[i - 1]![0] > gapX) placed.push([NaN, NaN]);
      placed.push([across(x, point[0]), down(y, point[1])]);
    });
    return drawSeries(placed, style, index);
  });
  const { left, top, width, height } = AREA;
  const grid = [
    ...x.ticks.map(({ value }) => `M${across(x, value)} 0v${height}`),
    ...y.ticks.map(({ value }) => `M0 ${down(y, value)}h${width}`),
  ];
  return svg`<text x="${left}" y="24" font-size="15" font-weight="600">${shortened(plot.title, 84)}</text>
<g transform="translate(${left} ${top})">
<path class="rule" d="M0 0h${width}v${height}H0z${grid}" fill="none" stroke="${RULE}"/>
<g class="faint" fill="${FAINT}" text-anchor="middle">
${x.ticks.map(({ value, text }) => svg`<text x="${across(x, value)}" y="${height + 18}">${text}</text>`)}
${y.ticks.map(({ value, text }) => svg`<text x="-7" y="${down(y, value)}" dy="4" text-anchor="end">${text}</text>`)}
<text x="${width / 2}" y="${height + 40}">${plot.x.label}</text>
<text transform="translate(${16 - left} ${height / 2}) rotate(-90)">${plot.y.label}</text>
</g>
<svg width="${width}" height="${height}" overflow="hidden">\n${lines}${marks(plot, x)}</svg></g>\n`;
}

/** Lines are labelled along the top, and stretches along the bottom. */
function marks(plot: Plot, x: FittedAxis): Markup[] {
  const rowEnds = { top: [] as number[], bottom: [] as number[] };
  const drawn = (plot.marks ?? [])
    .map((mark) => ({ ...mark, from: across(x, mark.x), to: across(x, mark.toX ?? mark.x) }))
    .filter(({ from, to }) => to >= 0 && from <= AREA.width)
    .sort((a, b) => a.from - b.from)
    .map(({ from, to, toX, label }) => {
      const text = shortened(label, 36);
      const textWidth = text.length * CHARACTER_WIDTH;
      const start = from + textWidth + 8 > AREA.width ? from - textWidth - 4 : Math.max(from, 0) + 4;
      // A label goes on the first row that has room for it.
      const ends = toX === undefined ? rowEnds.top : rowEnds.bottom;
      const free = ends.findIndex((end) => end <= start);
      const row = free < 0 ? ends.length : free;
      ends[row] = start + textWidth + 6;
      const shape =
        toX === undefined
          ? svg`<path class="mark" d="M${from} 0v${AREA.height}" stroke="${FAINT}" stroke-dasharray="3 3"/>`
          : svg`<rect class="faint" x="${from}" width="${Math.max(1, to - from).toFixed(1)}" height="${AREA.height}" fill="${FAINT}" opacity=".13"/>`;
      const y = toX === undefined ? 15 + 15 * row : AREA.height - 6 - 15 * row;
      return {
        shape,
        text: svg`<text class="halo" x="${start.toFixed(1)}" y="${y}" font-size="12">${text}</text>\n`,
      };
    });
  return [...drawn.map(({ shape }) => shape), ...drawn.map(({ text }) => text)];
}

function legend(series: readonly Series[]): { entries: Markup[]; rows: number } {
  if (series.length < 2) return { entries: [], rows: 0 };
  let [left, row] = [AREA.left, 0];
  const entries = series.map(({ name, style }, index) => {
    const text = shortened(name, LEGEND.longestName);
    const width = Math.ceil(LEGEND.sampleWidth + 24 + text.length * CHARACTER_WIDTH);
    if (left > AREA.left && left + width > WIDTH) [left, row] = [AREA.left, row + 1];
    const [start, end, middle] = [left, left + LEGEND.sampleWidth, LEGEND.top + row * LEGEND.rowHeight - 4];
    left += width;
    const ends = style === "markers" ? [end - 6] : [start, end];
    const sample = ends.map((x): Point => [x, middle]);
    return svg`${drawSeries(sample, style, index)}<text x="${end + 6}" y="${middle + 4}">${text}</text>\n`;
  });
  return { entries, rows: row + 1 };
}

function shortened(text: string, most: number): string {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join("")}…` : text;
}
