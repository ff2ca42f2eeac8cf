import { type Markup, svg } from "./html.js";

export type Point = readonly [x: number, y: number];

export interface Series {
  /** For the legend. */
  name: string;
  /** For a line, in order of x. A y that is NaN leaves a gap. */
  points: readonly Point[];
  style?: "line" | "markers";
  /** A step in x longer than this leaves a gap too. */
  gapX?: number;
}

/** On light paper and on dark. */
export const COLOURS = [
  ["#1668c4", "#63a9f7"],
  ["#c8500a", "#f79a58"],
  ["#0d855c", "#4bcf9e"],
  ["#a53c9c", "#e08ad8"],
  ["#8a6d00", "#dcc04e"],
  ["#c22744", "#f77f93"],
  ["#4d5b70", "#aebbd0"],
] as const;

// The three lists differ in length, so that a pairing is slow to repeat.
const DASHES = ["none", "8 4", "2 4", "10 4 2 4", "4 3", "14 4"];
const SHAPES = [
  "m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0",
  "m-2.7-2.7h5.4v5.4h-5.4z",
  "m0-3.6l3.6 6.3h-7.2z",
  "m-3-3l6 6m0-6l-6 6",
  "m0-3.8l3.8 3.8l-3.8 3.8l-3.8-3.8z",
];
const MARKER_CELL_PX = 3;

const at = ([x, y]: Point): string => `${Number(x.toFixed(1))} ${Number(y.toFixed(1))}`;

/** Draws the series of this index, with its points already in pixels. */
export function drawSeries(pixels: readonly Point[], style: Series["style"], index: number): Markup {
  const runs = style === "markers" ? [] : unbrokenRuns(pixels).map(thinned);
  // A line of one point would not show.
  const markers = style === "markers" ? oneToACell(pixels) : runs.filter((run) => run.length === 1).flat();
  const line = runs.map((run) => `M${run.map(at).join("L")}`).join("");
  const shapes = markers.map((point) => `M${at(point)}${SHAPES[index % SHAPES.length]}`).join("");
  const colour = index % COLOURS.length;
  return svg`<g class="series${colour}" stroke="${COLOURS[colour]![0]}" fill="none" stroke-linejoin="round">${[
    line && svg`<path d="${line}" stroke-width="2" stroke-dasharray="${DASHES[index % DASHES.length]}"/>`,
    shapes && svg`<path d="${shapes}" stroke-width="1.4"/>`,
  ]}</g>\n`;
}

const isDrawable = ([x, y]: Point): boolean => Number.isFinite(x + y);

function unbrokenRuns(pixels: readonly Point[]): Point[][] {
  const runs: Point[][] = [[]];
  for (const point of pixels) {
    if (isDrawable(point)) runs.at(-1)!.push(point);
    else if (runs.at(-1)!.length > 0) runs.push([]);
  }
  return runs.filter((run) => run.length > 0);
}

/** Keeps the first, lowest, highest and last point in each column of pixels, which draws the same line. */
function thinned(run: readonly Point[]): Point[] {
  const kept: Point[] = [];
  for (let first = 0, next = 0; first < run.length; first = next) {
    let [lowest, highest] = [first, first];
    for (; next < run.length && Math.floor(run[next]![0]) === Math.floor(run[first]![0]); next++) {
      if (run[next]![1] < run[lowest]![1]) lowest = next;
      if (run[next]![1] > run[highest]![1]) highest = next;
    }
    for (const index of new Set([first, lowest, highest, next - 1].sort((a, b) => a - b)))
      kept.push(run[index]!);
  }
  return kept;
}

function oneToACell(pixels: readonly Point[]): Point[] {
  const cell = ([x, y]: Point): number =>
    Math.round(x / MARKER_CELL_PX) * 1e6 + Math.round(y / MARKER_CELL_PX);
  const cells = new Map<number, Point>();
  for (const point of pixels) if (isDrawable(point)) cells.set(cell(point), point);
  return [...cells.values()];
}
