import type { JSX } from "preact";
import { NO_VALUE } from "../ui/words.js";
import { type ChartSpec, type Trace, nearestIndex, styleOf } from "./spec.js";

/** The chart's title and legend, with each trace's value at `x`. */
export function Readout({ spec, title, x }: { spec: ChartSpec; title: string; x?: number }): JSX.Element {
  return (
    <figcaption>
      <div class="chart-title">
        <h3>
          {title}
          {spec.y.unit && <span class="muted"> ({spec.y.unit})</span>}
        </h3>
        <span class="muted">{x !== undefined && spec.x.show(x)}</span>
      </div>
      <ul class="legend">
        {spec.traces.map((trace) => (
          <li>
            <Swatch {...trace} />
            <span>{trace.label}</span> <strong>{x !== undefined && valueAt(trace, x, spec.y.show)}</strong>
          </li>
        ))}
      </ul>
    </figcaption>
  );
}

function valueAt({ x: xs, y, low, dots }: Trace, x: number, show: (value: number) => string): string {
  const index = nearestIndex(xs, x);
  const value = y[index] ?? null;
  const slack = (xs.at(-1)! - xs[0]!) / xs.length;
  if (value === null || x < xs[0]! - slack || x > xs.at(-1)! + slack) return NO_VALUE;
  if (low) return [...new Set([low[index]!, value].map(show))].join(" to ");
  const other = index + Math.sign(x - xs[index]!);
  const neighbour = y[other] ?? null;
  if (dots || other === index || neighbour === null) return show(value);
  return show(value + ((neighbour - value) * (x - xs[index]!)) / (xs[other]! - xs[index]!));
}

export function Swatch(trace: Pick<Trace, "pen" | "dots">): JSX.Element {
  const { colour, dash } = styleOf(trace);
  return (
    <svg class="swatch" viewBox="0 0 24 8" aria-hidden="true" style={{ color: `var(${colour})` }}>
      {trace.dots === "alone" ? (
        <circle cx="12" cy="4" r="3" />
      ) : (
        <path d="M0 4h24" stroke-dasharray={dash.join(" ")} />
      )}
    </svg>
  );
}
