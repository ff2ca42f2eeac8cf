import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { showFrequency, showImpedance } from "../../../formats/display.js";
import type { Complex } from "../../../rf/complex.js";
import { s11At } from "../../../rf/interpolate.js";
import { impedanceOf } from "../../../rf/reflection.js";
import { NO_VALUE } from "../ui/words.js";
import { Swatch } from "./readout.js";
import { styleOf } from "./spec.js";
import type { Overlay } from "./sweep-specs.js";

const RADIUS = 100;
const GRID = [0.2, 0.5, 1, 2, 5];

const placeOf = ({ re, im }: Complex): [x: number, y: number] => [RADIUS * re, -RADIUS * im];

/** S11 as the VNA sees it, with a dot on each trace at `frequencyHz`. */
export function SmithChart({
  overlays,
  frequencyHz,
}: {
  overlays: readonly Overlay[];
  frequencyHz?: number;
}): JSX.Element {
  const marked = overlays.map((overlay) => ({
    ...overlay,
    s11: frequencyHz === undefined ? undefined : s11At(overlay.report, frequencyHz),
  }));
  return (
    <figure class="chart">
      <figcaption>
        <div class="chart-title">
          <h3>Smith chart, at the VNA</h3>
          <span class="muted">{frequencyHz !== undefined && showFrequency(frequencyHz)}</span>
        </div>
        <ul class="legend">
          {marked.map(({ label, pen, report, s11 }) => (
            <li>
              <Swatch pen={pen} />
              <span>{label}</span>{" "}
              <strong>{s11 ? showImpedance(impedanceOf(s11, report.referenceOhms)) : NO_VALUE}</strong>
            </li>
          ))}
        </ul>
      </figcaption>
      <svg class="smith reading" viewBox="-104 -104 208 208" role="img" aria-label="Smith chart">
        <Grid referenceOhms={overlays[0]!.report.referenceOhms} />
        {marked.map(({ pen, report, s11 }) => {
          const { colour, dash } = styleOf({ pen });
          const [cx, cy] = s11 ? placeOf(s11) : [];
          return (
            <g class="trace" style={{ color: `var(${colour})` }}>
              <polyline
                points={report.points.map((point) => placeOf(point.s11).join()).join(" ")}
                stroke-dasharray={dash.join(" ")}
              />
              {s11 && <circle cx={cx} cy={cy} r="3.6" />}
            </g>
          );
        })}
      </svg>
    </figure>
  );
}

function Grid({ referenceOhms }: { referenceOhms: number }): JSX.Element {
  const clipId = useId();
  return (
    <g class="grid">
      <clipPath id={clipId}>
        <circle r={RADIUS} />
      </clipPath>
      <circle class="rim" r={RADIUS} />
      <g clip-path={`url(#${clipId})`}>
        <path d={`M${-RADIUS} 0H${RADIUS}`} />
        {GRID.map((ratio) => (
          <>
            <circle cx={(RADIUS * ratio) / (1 + ratio)} r={RADIUS / (1 + ratio)} />
            <circle cx={RADIUS} cy={RADIUS / ratio} r={RADIUS / ratio} />
            <circle cx={RADIUS} cy={-RADIUS / ratio} r={RADIUS / ratio} />
          </>
        ))}
      </g>
      {GRID.map((ratio) => (
        <text x={(RADIUS * (ratio - 1)) / (ratio + 1) + 2} y="10">
          {Number((ratio * referenceOhms).toFixed(1))}
        </text>
      ))}
    </g>
  );
}
