import { clamp, median } from "../../../core/numbers.js";
import type { SweepRequest, Vna } from "../../../devices/vna/vna.js";
import { type Complex, complex } from "../../../rf/complex.js";
import { type Resonance, findResonance } from "../../../rf/resonance.js";
import type { Sweep } from "../../../rf/sweep.js";

/** One measurement of the antenna. It takes further, wider sweeps only if the first shows no resonance. */
export interface Measurement {
  sweep: Sweep;
  resonance: Resonance | undefined;
  /** The reflection at the frequency that was asked for. */
  s11: Complex;
}

/** `resonance` is null if the sweep shows none. */
export type OnSweep = (sweep: Sweep, resonance: Resonance | null) => void;

export interface MeasureOptions {
  /** The last resonance seen. The sweep is then only as wide as it needs to be. */
  near?: Resonance;
  /** A sweep to try before the usual searches. It must cover the frequency that is asked for. */
  first?: Pick<SweepRequest, "startHz" | "stopHz" | "points">;
  signal?: AbortSignal;
  onSweep?: OnSweep;
}

const POINTS = 101;
const USUAL_HALF_SPAN = 0.07;
const WIDER_SEARCHES = [
  { factor: 1.3, points: 201 },
  { factor: 2, points: 301 },
];
// A resonance of lower Q belongs to a cable or a transformer, not to a loaded antenna.
const LEAST_LOADED_Q = 2.5;

export async function measureAntenna(
  vna: Vna,
  frequencyHz: number,
  { near, first: narrow, signal, onSweep }: MeasureOptions = {},
): Promise<Measurement> {
  const halfSpan = near ? halfSpanFor(near, frequencyHz) : USUAL_HALF_SPAN;
  const searches = [
    ...(narrow
      ? [{ low: narrow.startHz / frequencyHz, high: narrow.stopHz / frequencyHz, points: narrow.points }]
      : []),
    { low: 1 - halfSpan, high: 1 + halfSpan, points: POINTS },
    ...WIDER_SEARCHES.map(({ factor, points }) => ({ low: 1 / factor, high: factor, points })),
  ];
  let first: Measurement | undefined;
  for (const { low, high, points } of searches) {
    const [startHz, stopHz] = [Math.round(low * frequencyHz), Math.round(high * frequencyHz)];
    const sweep = await vna.sweep({ startHz, stopHz, points, signal });
    const resonance = findResonance(sweep);
    onSweep?.(sweep, resonance ?? null);
    first ??= { sweep, resonance: undefined, s11: typicalS11Near(sweep, frequencyHz) };
    if (resonance && resonance.loadedQ >= LEAST_LOADED_Q) {
      return { sweep, resonance, s11: resonance.s11At(frequencyHz) ?? first.s11 };
    }
  }
  return first!;
}

/** Wide enough to show the resonance's skirts, and to find it again if the shaft stalled or turned the wrong way. */
function halfSpanFor({ frequencyHz, loadedQ }: Resonance, centreHz: number): number {
  const offset = Math.abs(frequencyHz / centreHz - 1);
  return clamp(
    Math.max(4 / loadedQ, 2.3 * offset + 1 / loadedQ),
    0.01,
    Math.max(USUAL_HALF_SPAN, Math.min(0.3, 1.3 * offset)),
  );
}

/** The median of the nearest few points, as any one may be wild. */
function typicalS11Near({ points }: Sweep, frequencyHz: number): Complex {
  const distanceHz = (point: { frequencyHz: number }): number => Math.abs(point.frequencyHz - frequencyHz);
  const nearest = points.toSorted((a, b) => distanceHz(a) - distanceHz(b)).slice(0, 5);
  return complex(median(nearest.map(({ s11 }) => s11.re)), median(nearest.map(({ s11 }) => s11.im)));
}

export const NO_RESONANCE =
  "No resonance shows from half to twice the operating frequency. Check that the VNA is connected to the feedline, " +
  "and the feedline to the coil: an open or shorted feeder looks like this.";
