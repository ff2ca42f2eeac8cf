import { showAngle, showFrequency, showSi, showSwr } from "../../../formats/display.js";
import type { ResultOf } from "../../../station/operations/index.js";
import type { ChartSpec, Marker, Scale, Trace } from "../plot/spec.js";
import { fixed, showMoment, showOhms, showPercent } from "../ui/words.js";

export type HistoryAnswer = ResultOf<"history">;
type Rows<Key extends string> = ({ timeMs: number } & Record<Key, [number, number] | null>)[];

// A longer silence is an outage, and is not drawn over.
const GAP = { buckets: 3, leastMs: 65 * 60_000 };

/** One chart for each quantity that was logged. */
export function historySpecs(history: HistoryAnswer): { title: string; spec: ChartSpec }[] {
  const { fromMs, toMs, bucketMs, checks, weather, tunes, faults } = history;
  const gapMs = Math.max(GAP.buckets * bucketMs, GAP.leastMs);
  // Keeps the newest point off the edge.
  const marginMs = Math.max(1000, 0.008 * (toMs - fromMs));
  const markers: Marker[] = [
    ...tunes.map(({ timeMs }) => ({ x: timeMs, shape: "triangle" as const })),
    ...faults.map(({ timeMs }) => ({ x: timeMs, shape: "cross" as const })),
  ];
  const x: ChartSpec["x"] = {
    isTime: true,
    range: [fromMs - marginMs, toMs + marginMs],
    show: showMoment,
  };
  const chart = <Key extends string>(
    title: string,
    rows: Rows<Key>,
    key: Key,
    y: Scale,
  ): { title: string; spec: ChartSpec }[] =>
    rows.some((row) => row[key])
      ? [
          {
            title,
            spec: {
              x,
              y,
              markers,
              traces: [
                { ...envelope(rows, key, gapMs), label: title, pen: Object.is(rows, weather) ? 2 : 0 },
              ],
            },
          },
        ]
      : [];
  return [
    chart("Resonance", checks, "resonanceHz", { show: showFrequency, per: 1e3, unit: "kHz" }),
    chart("SWR", checks, "swr", { show: showSwr }),
    chart("Capacitance", checks, "capacitanceF", {
      show: (value) => showSi(value, "F", 4),
      per: 1e-12,
      unit: "pF",
    }),
    chart("Shaft angle", checks, "angleDeg", { show: showAngle, unit: "°" }),
    chart("Resistance", checks, "resistanceOhms", { show: showOhms, unit: "Ω" }),
    chart("Wetness", weather, "wetness", { show: showPercent, per: 0.01, unit: "%", range: [0, 1] }),
    chart("Temperature", weather, "temperatureC", { show: (value) => `${fixed(value, 1)} °C`, unit: "°C" }),
    chart("Humidity", weather, "humidityPercent", { show: (value) => showPercent(value / 100), unit: "%" }),
  ].flat();
}

function envelope<Key extends string>(
  rows: Rows<Key>,
  key: Key,
  gapMs: number,
): Pick<Trace, "x" | "y" | "low"> {
  const points = rows.flatMap((row, index) => {
    const previousMs = rows[index - 1]?.timeMs ?? row.timeMs;
    const point = { x: row.timeMs, extremes: row[key] };
    if (row.timeMs - previousMs <= gapMs) return [point];
    // One at each end, so that the cursor finds nothing in between.
    return [...[previousMs + gapMs / 3, row.timeMs - gapMs / 3].map((x) => ({ x, extremes: null })), point];
  });
  return {
    x: points.map(({ x }) => x),
    low: points.map(({ extremes }) => extremes?.[0] ?? null),
    y: points.map(({ extremes }) => extremes?.[1] ?? null),
  };
}
