import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import type { Overlay } from "../../../ui/chart/sweep-charts.js";
import { Card, Empty } from "../../../ui/page/card.js";
import { station } from "../../../ui/page/link/station-link.js";
import { useDerived, useTopic } from "../../../ui/page/link/use-station.js";
import { SweepCard } from "../../../ui/page/plot/sweep-card.js";
import { showWhen } from "../../../ui/page/words.js";

/** The latest sweep. During a tune and after it, the tune's first sweep lies behind it. */
export function LatestSweep(): JSX.Element {
  const sweep = useTopic("sweep");
  const stale = useDerived((seen) => {
    const match = seen.state.match?.swept;
    return !seen.isLive || (match?.stale !== undefined && (seen.state.sweep?.timeMs ?? 0) <= match.timeMs);
  });
  const first = useTopic("sweepBefore");
  const operatingHz = useTopic("target")?.frequencyHz ?? undefined;
  const overlays = useMemo((): Overlay[] => {
    if (!sweep) return [];
    if (sweep.label !== "tune" || !first || first.timeMs === sweep.timeMs)
      return [{ label: "latest", pen: 0, report: sweep.report }];
    return [
      { label: "before", pen: "past", report: first.report },
      { label: "after", pen: 0, report: sweep.report },
    ];
  }, [sweep, first]);
  if (sweep) {
    const title = `Sweep at ${showWhen(sweep.timeMs, station.nowMs)}`;
    return <SweepCard title={title} overlays={overlays} operatingHz={operatingHz} stale={stale} />;
  }
  return (
    <Card title="Sweep" class="wide">
      <Empty>Press Measure to see SWR, R and X, and the Smith chart. Nothing will move.</Empty>
    </Card>
  );
}
