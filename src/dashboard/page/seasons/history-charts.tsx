import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { showDuration } from "../../../formats/display.js";
import { Chart, useCursor } from "../plot/chart.js";
import type { Range } from "../plot/spec.js";
import { Card } from "../ui/card.js";
import { type HistoryAnswer, historySpecs } from "./history-specs.js";

export interface HistoryProps {
  history: HistoryAnswer;
  onZoom: (range: Range) => void;
}

export function HistoryCharts({ history, onZoom }: HistoryProps): JSX.Element {
  const cursor = useCursor();
  const charts = useMemo(() => historySpecs(history), [history]);
  const key = (
    <span class="muted">
      ▼ tune · <span class="cross">✕</span> fault · lowest to highest in each{" "}
      {showDuration(history.bucketMs / 1000)}
      <span class="with-mouse"> · drag to zoom</span>
    </span>
  );
  return (
    <Card title="History" aside={key}>
      <div class="history-charts">
        {charts.map(({ title, spec }) => (
          <Chart
            key={title}
            title={title}
            spec={spec}
            cursor={cursor}
            restingX={spec.traces[0]!.x.at(-1)}
            onZoom={onZoom}
          />
        ))}
      </div>
    </Card>
  );
}
