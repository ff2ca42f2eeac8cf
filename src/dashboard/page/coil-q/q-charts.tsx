import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { CoilReport } from "../../../coil-q/report/coil-report.js";
import { showQ } from "../../../coil-q/report/wording.js";
import { showDuration } from "../../../formats/display.js";
import { Chart, useCursor } from "../plot/chart.js";
import type { ChartSpec } from "../plot/spec.js";
import { Card, Empty } from "../ui/card.js";
import { showMoment, showPercent } from "../ui/words.js";

const UNITS = [
  [86_400, "days"],
  [3600, "hours"],
  [60, "minutes"],
] as const;

export function QCharts({ reports }: { reports: CoilReport[] }): JSX.Element {
  const [time, wetness] = useMemo(() => [againstTime(reports), againstWetness(reports)], [reports]);
  const [timeCursor, wetnessCursor] = [useCursor(), useCursor()];
  return (
    <Card title="Q">
      <div class="q-charts">
        <Chart title="Against time" spec={time} cursor={timeCursor} />
        {wetness.traces.length > 0 ? (
          <Chart title="Against wetness" spec={wetness} cursor={wetnessCursor} />
        ) : (
          <Empty>
            A wetness sensor would show Q against wetness here. The table below goes by your marks.
          </Empty>
        )}
      </div>
    </Card>
  );
}

/** Coils take turns on the bench, so several are each drawn from their own start. */
function againstTime(reports: CoilReport[]): ChartSpec {
  const isAlone = reports.length === 1;
  const longestS = Math.max(...reports.map(({ firstMs, lastMs }) => lastMs - firstMs)) / 1000;
  const [unitS, unit] = UNITS.find(([lengthS]) => longestS > 3 * lengthS) ?? [1, "seconds"];
  return {
    x: isAlone
      ? { isTime: true, show: showMoment }
      : { show: (elapsed) => showDuration(elapsed * unitS), unit: `${unit} from the first reading` },
    y: { show: showQ },
    traces: reports.map(({ coil, series, firstMs }, pen) => ({
      label: coil,
      pen,
      x: series.map(({ timeMs }) => (isAlone ? timeMs : (timeMs - firstMs) / 1000 / unitS)),
      y: series.map(({ q }) => q),
    })),
    markers: isAlone
      ? reports[0]!.marks.map(({ timeMs, condition }) => ({ x: timeMs, shape: "line", label: condition }))
      : [],
  };
}

function againstWetness(reports: CoilReport[]): ChartSpec {
  const traces = reports.map(({ coil, series }, pen) => {
    const points = series
      .filter(({ q, wetness }) => q !== null && wetness !== null)
      .sort((a, b) => a.wetness! - b.wetness!);
    // The plot keeps one point for each x.
    const x = points.map(({ wetness }, index) => wetness! + index * 1e-9);
    // Dots of several coils would differ by colour alone, so those are joined by their pens' lines.
    return {
      label: coil,
      pen,
      x,
      y: points.map(({ q }) => q),
      dots: reports.length === 1 ? ("alone" as const) : ("joined" as const),
    };
  });
  return {
    x: { show: showPercent, per: 0.01, unit: "% wet", range: [-0.03, 1.03] },
    y: { show: showQ },
    traces: traces.filter(({ x }) => x.length > 0),
  };
}
