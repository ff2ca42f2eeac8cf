import uPlot from "uplot";
import { FONT, type Palette, drawMarkers, drawSpans } from "./annotations.js";
import { type ChartSpec, type Range, type Trace, styleOf } from "./spec.js";
import { numberTicks, timeTick } from "./ticks.js";

const LEAST_DRAG_PX = 8;

/** Draws into `host`, filling it. With `onZoom`, a drag with the mouse chooses a stretch of x. */
export function draw(host: HTMLElement, spec: ChartSpec, onZoom?: (range: Range) => void): uPlot {
  const { x, y, traces } = spec;
  const style = getComputedStyle(host);
  const palette: Palette = (name) => style.getPropertyValue(name);
  const axis = {
    font: `12px ${FONT}`,
    stroke: palette("--muted"),
    grid: { stroke: palette("--grid"), width: 1 },
    ticks: { show: false },
    gap: 6,
  };
  const lines = traces.flatMap((trace) =>
    [trace.y, ...(trace.low ? [trace.low] : [])].map((ys) => ({ trace, ys })),
  );
  const options: uPlot.Options = {
    width: host.clientWidth,
    height: host.clientHeight,
    padding: [spec.markers?.some(({ shape }) => shape !== "line") ? 26 : 8, 14, 0, 0],
    ms: 1,
    legend: { show: false },
    cursor: {
      x: false,
      y: false,
      points: { show: false },
      drag: { x: onZoom !== undefined, setScale: false },
      bind: { dblclick: () => null },
    },
    scales: {
      x: {
        time: x.isTime ?? false,
        range: (_, low, high) => x.range ?? padded(low, high, x.isTime ? 30_000 : 0.5),
      },
      y: { distr: y.logTicks ? 3 : 1, range: (_, low, high) => y.range ?? withMargin(low, high) },
    },
    axes: [
      {
        ...axis,
        size: 26,
        space: x.isTime ? 72 : 50,
        values: (_, ticks, _axis, _space, step) =>
          x.isTime
            ? ticks.map((tick) => timeTick(tick, step))
            : numberTicks(ticks.map((tick) => tick / (x.per ?? 1))),
      },
      {
        ...axis,
        size: x.isTime ? 54 : 40,
        space: 22,
        ...(y.logTicks && { splits: y.logTicks, filter: (_, ticks) => ticks }),
        values: (_, ticks) => (y.logTicks ? ticks : numberTicks(ticks.map((tick) => tick / (y.per ?? 1)))),
      },
    ],
    series: [{}, ...lines.map(({ trace }) => seriesOf(trace, palette))],
    bands: lines.flatMap(({ trace, ys }, index): uPlot.Band[] =>
      ys === trace.low ? [{ series: [index, index + 1], fill: `${palette(styleOf(trace).colour)}55` }] : [],
    ),
    hooks: {
      drawAxes: [(plot) => drawSpans(plot, spec, palette)],
      draw: [(plot) => drawMarkers(plot, spec, palette)],
      setSelect: [
        (plot) => {
          const { left, width } = plot.select;
          plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
          if (width >= LEAST_DRAG_PX) onZoom?.([plot.posToVal(left, "x"), plot.posToVal(left + width, "x")]);
        },
      ],
    },
  };
  const data = lines.length > 0 ? uPlot.join(lines.map(({ trace, ys }) => [trace.x, ys])) : undefined;
  return new uPlot(options, data ?? [[]], host);
}

function seriesOf(trace: Trace, palette: Palette): uPlot.Series {
  const { colour, dash } = styleOf(trace);
  const stroke = palette(colour);
  return {
    stroke,
    width: trace.low ? 1.25 : 2,
    dash: trace.low ? [] : dash.map((length) => length * devicePixelRatio),
    pxAlign: false,
    ...(trace.dots === "alone" && { paths: () => null }),
    points: { show: true, size: 6, width: 0, fill: stroke, ...(!trace.dots && { filter: lonePoints }) },
  };
}

/** A reading between two gaps has no line to show it. */
function lonePoints({ data }: uPlot, series: number): number[] {
  const own = Array.from(data[series]!, (value, index) => ({ value, index })).filter(
    ({ value }) => value !== undefined,
  );
  const isReading = (at: number): boolean => typeof own[at]?.value === "number";
  return own
    .filter((_, at) => isReading(at) && !isReading(at - 1) && !isReading(at + 1))
    .map(({ index }) => index);
}

function padded(low: number, high: number, leastMargin: number): Range {
  const margin = low === high ? leastMargin : 0.02 * (high - low);
  return [low - margin, high + margin];
}

function withMargin(low: number | null, high: number | null): Range {
  if (low === null || high === null) return [0, 1];
  const margin = 0.08 * (high - low) || 0.01 * Math.abs(high) || 1;
  return [low - margin, high + margin];
}
