import { quantile } from "../../../core/numbers.js";
import { showFrequency, showSwr } from "../../../formats/display.js";
import { BANDS, bandOf } from "../../../rf/bands.js";
import { swrOf } from "../../../rf/reflection.js";
import type { ReportPoint, SweepReport } from "../../../rf/sweep-report.js";
import { showOhms } from "../ui/words.js";
import type { ChartSpec, Range, Trace } from "./spec.js";

export interface Overlay extends Pick<Trace, "label" | "pen"> {
  report: SweepReport;
}

const SWR_TICKS = [
  [1, 1.5, 2, 3, 5, 10],
  [1, 2, 3, 5, 10, 30],
  [1, 3, 10, 30, 100, 1000],
];

/** `near` keeps to the band and the resonances. */
export function sweepSpecs(
  overlays: readonly Overlay[],
  operatingHz: number | undefined,
  near: boolean,
): Record<"swr" | "impedance", ChartSpec> {
  const range = frequencyRange(overlays, operatingHz, near);
  const common = {
    x: { range, show: showFrequency, per: 1e3, unit: "kHz" },
    spans: BANDS.map(({ name, lowHz, highHz }) => ({
      range: [lowHz, highHz] as Range,
      label: name.replace("m", " m"),
    })),
    markers: operatingHz === undefined ? [] : [{ x: operatingHz, shape: "line" as const }],
  };
  const traceOf = (
    { report: { points }, ...style }: Overlay,
    value: (point: ReportPoint) => number,
  ): Trace => ({
    ...style,
    x: points.map((point) => point.frequencyHz),
    y: points.map(value),
  });
  const inView = ({ x, y }: Trace): number[] =>
    y.filter((_, at) => x[at]! >= range[0] && x[at]! <= range[1]) as number[];

  const swr = overlays.map((overlay) => traceOf(overlay, ({ s11 }) => swrOf(s11)));
  const highestDip = Math.max(...swr.map((trace) => quantile(inView(trace), 0) || 1));
  const logTicks =
    SWR_TICKS.slice(near ? 0 : 1).find((ticks) => ticks.at(-1)! > 3 * highestDip) ?? SWR_TICKS.at(-1)!;

  // R and X of one sweep differ in colour and dash. Among several, each sweep keeps its own, and X is the one that slopes.
  const isAlone = overlays.filter(({ pen }) => pen !== "past").length === 1;
  const impedance = overlays.flatMap((overlay) =>
    (["re", "im"] as const).map((part, index) => ({
      ...traceOf(overlay, ({ z, feedpointZ = z }) => feedpointZ[part]),
      label: `${part === "re" ? "R" : "X"}${overlays.length > 1 ? ` ${overlay.label}` : ""}`,
      pen: isAlone && overlay.pen !== "past" ? index : overlay.pen,
    })),
  );
  // The antenna is also receiving, and a wild point must not set the scale.
  const ohms = impedance.flatMap(inView);
  const [low, high] = [Math.min(0, quantile(ohms, 0.02) || 0), Math.max(1, quantile(ohms, 0.98) || 0)];
  const margin = 0.12 * (high - low);
  return {
    swr: { ...common, traces: swr, y: { show: showSwr, logTicks, range: [1, logTicks.at(-1)!] } },
    impedance: {
      ...common,
      traces: impedance,
      y: { show: showOhms, unit: "Ω", range: [low - margin, high + margin] },
    },
  };
}

function frequencyRange(overlays: readonly Overlay[], operatingHz: number | undefined, near: boolean): Range {
  const ends = overlays.flatMap(({ report: { points } }) => [
    points[0]!.frequencyHz,
    points.at(-1)!.frequencyHz,
  ]);
  const whole: Range = [Math.min(...ends), Math.max(...ends)];
  const resonances = overlays.flatMap(({ report }) => report.resonance ?? []);
  if (!near || resonances.length < overlays.length) return whole;
  const band = operatingHz === undefined ? undefined : bandOf(operatingHz);
  const wanted = [
    ...resonances.flatMap(({ frequencyHz, loadedQ }) =>
      [-0.8, 0.8].map((side) => frequencyHz * (1 + side / loadedQ)),
    ),
    ...(band ? [band.lowHz, band.highHz] : []),
    ...(operatingHz === undefined ? [] : [operatingHz]),
  ];
  const margin = 0.04 * (Math.max(...wanted) - Math.min(...wanted));
  return [Math.max(whole[0], Math.min(...wanted) - margin), Math.min(whole[1], Math.max(...wanted) + margin)];
}
