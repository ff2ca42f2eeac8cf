import { BANDS } from "../rf/bands.js";
import { magnitude } from "../rf/complex.js";
import { swrOf } from "../rf/reflection.js";
import { type ReportPoint, type SweepReport, bestPoint } from "../rf/sweep-report.js";
import { showFrequency } from "./display.js";
import type { Axis, Plot, Series } from "./svg-plot.js";

export interface LabelledReport {
  label: string;
  report: SweepReport;
}

const HIGHEST_SWR_SHOWN = 50;
// Through coax, R and X soar away from resonance, and would flatten the part that matters.
const MOST_REACTANCE_OHMS = 250;
const ROOM_ABOVE_RESISTANCE = 3;

/** SWR, R, X and any S21 against frequency, with the sweeps laid over one another. */
export function sweepPlots(sweeps: readonly LabelledReport[]): Plot[] {
  const reports = sweeps.map(({ report }) => report);
  const highestHz = Math.max(...reports.map(({ points }) => points.at(-1)?.frequencyHz ?? 0));
  const [unitHz, unit] = highestHz < 2e6 ? [1e3, "kHz"] : highestHz < 2e9 ? [1e6, "MHz"] : [1e9, "GHz"];
  const plot = (title: string, y: Axis, value: (point: ReportPoint) => number): Plot => ({
    title,
    x: { label: `Frequency (${unit})` },
    y,
    series: sweeps.map(({ label, report }): Series => ({
      name: label,
      points: report.points.map((point) => [point.frequencyHz / unitHz, value(point)]),
    })),
    marks: marksOf(reports, unitHz),
  });
  const some = (test: (point: ReportPoint) => unknown): boolean =>
    reports.some(({ points }) => points.some(test));
  const z = (point: ReportPoint): ReportPoint["z"] => point.feedpointZ ?? point.z;
  const where = some((point) => point.feedpointZ) ? "at the feedpoint" : "at the VNA";
  const isResonant = reports.every(({ resonance }) => resonance);
  const reactance: Axis = { label: "X (Ω)" };
  if (isResonant && some((point) => z(point).im < -MOST_REACTANCE_OHMS)) reactance.min = -MOST_REACTANCE_OHMS;
  if (isResonant && some((point) => z(point).im > MOST_REACTANCE_OHMS)) reactance.max = MOST_REACTANCE_OHMS;
  const resistance: Axis = { label: "R (Ω)" };
  if (isResonant || !some((point) => z(point).re < 0)) resistance.min = 0;
  const roomOhms = ROOM_ABOVE_RESISTANCE * Math.max(...reports.map((report) => z(bestPoint(report)!).re));
  if (isResonant && roomOhms > 0 && some((point) => z(point).re > roomOhms)) resistance.max = roomOhms;
  const swr = (point: ReportPoint): number => swrOf(point.s11);
  const hasDip =
    some((point) => swr(point) < HIGHEST_SWR_SHOWN / 2) && some((point) => swr(point) > HIGHEST_SWR_SHOWN);
  const plots = [
    plot("SWR", { label: "SWR", scale: "log", min: 1, max: hasDip ? HIGHEST_SWR_SHOWN : undefined }, swr),
    plot(`Resistance ${where}`, resistance, (point) => z(point).re),
    plot(`Reactance ${where}`, reactance, (point) => z(point).im),
  ];
  const decibels = ({ s21 }: ReportPoint): number =>
    s21 && magnitude(s21) > 0 ? 20 * Math.log10(magnitude(s21)) : NaN;
  if (some((point) => !Number.isNaN(decibels(point))))
    plots.push(plot("Transmission", { label: "S21 (dB)" }, decibels));
  return plots;
}

function marksOf(reports: readonly SweepReport[], unitHz: number): Plot["marks"] {
  const operating = new Set(reports.flatMap(({ operating }) => operating?.frequencyHz ?? []));
  const resonance = reports.length === 1 ? reports[0]!.resonance : null;
  const line = (hz: number, name: string): { x: number; label: string } => ({
    x: hz / unitHz,
    label: `${name} ${showFrequency(hz)}`,
  });
  return [
    ...(unitHz === 1e3 ? BANDS : []).map(({ name, lowHz, highHz }) => ({
      x: lowHz / unitHz,
      toX: highHz / unitHz,
      label: name,
    })),
    ...[...operating].map((hz) => line(hz, "operating")),
    ...(resonance ? [line(resonance.frequencyHz, "resonance")] : []),
  ];
}
