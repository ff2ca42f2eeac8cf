import type uPlot from "uplot";
import type { ChartSpec } from "./spec.js";

/** The present value of a CSS variable. */
export type Palette = (name: string) => string;

export const FONT = '-apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif';

interface Frame {
  context: CanvasRenderingContext2D;
  left: number;
  right: number;
  top: number;
  bottom: number;
  at: (x: number) => number;
}

/** In CSS pixels. uPlot remembers the canvas's state, so it is put back. */
function paint(plot: uPlot, body: (frame: Frame) => void): void {
  const { ctx: context, bbox } = plot;
  const scale = devicePixelRatio;
  const [left, top] = [bbox.left / scale, bbox.top / scale];
  context.save();
  context.scale(scale, scale);
  context.setLineDash([]);
  Object.assign(context, {
    font: `11px ${FONT}`,
    textAlign: "left",
    textBaseline: "alphabetic",
    lineWidth: 1,
  });
  const at = (x: number): number => left + plot.valToPos(x, "x");
  body({ context, left, top, right: left + bbox.width / scale, bottom: top + bbox.height / scale, at });
  context.restore();
}

export function drawSpans(plot: uPlot, { spans = [] }: ChartSpec, palette: Palette): void {
  paint(plot, ({ context, left, right, top, bottom, at }) => {
    context.strokeStyle = palette("--edge");
    for (const { range, label } of spans) {
      const [from, to] = [Math.max(left, at(range[0])), Math.min(right, at(range[1]))];
      if (!(from < to)) continue;
      context.fillStyle = palette("--band");
      context.fillRect(from, top, to - from, bottom - top);
      for (const edge of [from, to].filter((x) => x > left && x < right))
        context.stroke(new Path2D(`M${edge} ${top}V${bottom}`));
      context.fillStyle = palette("--muted");
      context.fillText(label, from + 4, top + 13);
    }
  });
}

export function drawMarkers(plot: uPlot, { markers = [] }: ChartSpec, palette: Palette): void {
  paint(plot, ({ context, left, right, top, bottom, at }) => {
    let labelEnd = -Infinity;
    for (const { x: value, shape, label } of markers) {
      const x = at(value);
      if (!(x >= left && x <= right)) continue;
      const colour = palette({ line: "--muted", triangle: "--edge", cross: "--fault" }[shape]);
      context.strokeStyle = context.fillStyle = colour;
      context.lineWidth = shape === "cross" ? 2 : 1;
      context.setLineDash(shape === "line" ? [3, 3] : []);
      if (shape === "triangle") context.fill(new Path2D(`M${x - 3.5} ${top - 9}h7l-3.5 7z`));
      else if (shape === "cross") context.stroke(new Path2D(`M${x - 4} ${top - 22}l8 8m0 -8l-8 8`));
      else context.stroke(new Path2D(`M${x} ${top}V${bottom}`));
      if (!label) continue;
      const { width } = context.measureText(label);
      const start = x + 5 + width > right ? x - 5 - width : x + 5;
      if (start < labelEnd) continue;
      context.fillStyle = palette("--ink");
      context.fillText(label, start, bottom - 6);
      labelEnd = start + width + 4;
    }
  });
}
