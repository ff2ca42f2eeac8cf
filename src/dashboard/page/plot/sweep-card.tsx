import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import { Card } from "../ui/card.js";
import { Segments } from "../ui/choices.js";
import { useRemembered } from "../ui/use-remembered.js";
import { Chart, useCursor } from "./chart.js";
import { SmithChart } from "./smith-chart.js";
import { type Overlay, sweepSpecs } from "./sweep-specs.js";

interface SweepCardProps {
  title: string;
  /** At least one. Keep the array with `useMemo`. */
  overlays: readonly Overlay[];
  operatingHz: number | undefined;
  /** The sweeps may no longer hold. */
  stale?: boolean;
}

const SPANS = [
  [true, "Band"],
  [false, "Whole sweep"],
] as const;

/** SWR, R and X, and a Smith chart, under one cursor. */
export function SweepCard({ title, overlays, operatingHz, stale }: SweepCardProps): JSX.Element {
  const [near, setNear] = useRemembered("near the band", true);
  const cursor = useCursor();
  const specs = useMemo(() => sweepSpecs(overlays, operatingHz, near), [overlays, operatingHz, near]);
  const plane = overlays.every(({ report }) => report.points[0]!.feedpointZ) ? "feedpoint" : "VNA";
  return (
    <Card
      title={title}
      class={stale ? "wide stale" : "wide"}
      aside={<Segments label="Span" options={SPANS} value={near} onChange={setNear} />}
    >
      <div class="sweep-charts">
        <Chart title="SWR" spec={specs.swr} cursor={cursor} restingX={operatingHz} />
        <Chart
          title={`R and X, at the ${plane}`}
          spec={specs.impedance}
          cursor={cursor}
          restingX={operatingHz}
        />
        <SmithChart overlays={overlays} frequencyHz={cursor[0] ?? operatingHz} />
      </div>
    </Card>
  );
}
