// The ways to measure the antenna. A sweep shows the whole circle that S11 draws round a resonance. Wind and the
// variometer move the resonance but leave that circle where it is, so after a sweep any single reading tells where
// the resonance was at that instant. A dwell is a long row of such readings. A second resonance spoils the circle,
// and then a spot reading of the reactance at the operating frequency takes the place of both.
import { clamp, mean, median } from "../../../core/numbers.js";
import type { Uncertain } from "../../../devices/drives/timed-motor.js";
import type { SweepRequest } from "../../../devices/vna/vna.js";
import { type Complex, ZERO, complex, magnitude, subtract } from "../../../rf/complex.js";
import type { Resonance } from "../../../rf/resonance.js";
import { RAYLEIGH_MEDIAN } from "../../../rf/resonator-fit.js";
import type { Sweep } from "../../../rf/sweep.js";
import { type Measurement, logLcUncertainty, measureAntenna } from "../../matching/method/index.js";
import { distanceFrom, placeOn } from "./estimate/sweep-faults.js";
import { type Circle, type Entry, levelOf, resonanceHzOf } from "./log.js";
import type { TuningRig } from "./rig.js";

/** The counts are few, as the interlock learns how long each takes. */
const POINTS = { quick: 101, slow: 401, inWind: 751 };
/** A slow VNA gets fewer points, so that a sweep still fits between two transmissions. */
const LONGEST_SWEEP_MS = 3100;
/** Neighbouring readings are pooled by their median, which drops static crashes and most of the noise. */
const POOLED_POINTS = 9;
/** The share by which a sweep in still air may have the bandwidth wrong. */
const BANDWIDTH_ERROR = 0.02;
/** A fit takes up most of a bend in the sweep. Its error is up to this many times the misfit that is left. */
const HIDDEN_MISFIT = 5;
/** Sweeps of different spans disagree by this share of the bandwidth. */
const FIT_ERROR = 5e-4;
/** A dwell this far from its sweep's circle, in S11, differs from it by an ohm or two. */
const OFF_CIRCLE = 0.015;
/** Beside a second resonance, the skirts give the reactance to this share, apart from a scale that the curve takes up. */
const SPOT_ERROR = 0.03;
/** A second resonance within this share of the frequency disturbs the first. */
const NEIGHBOURHOOD = 0.025;

export class Gauge {
  sweeps = 0;
  /** How long they took, without the waits for a gap. */
  sweepingMs = 0;
  /** The latest sweep. */
  seen: Measurement | undefined;
  /** What `spot` read, if nothing has been swept since. */
  spotS11: Complex | undefined;
  readonly #rig: TuningRig;
  readonly #frequencyHz: number;
  #misfit = 0;
  /** The wide sweep that a second resonance has bent least. Its skirts do not depend on the shaft. */
  #skirts: { resonance: Resonance; misfit: number } | undefined;
  #pointMs = 0;
  #dwellHz: number | undefined;
  #latest = { startMs: 0, tookMs: 0 };

  constructor(rig: TuningRig, frequencyHz: number) {
    [this.#rig, this.#frequencyHz] = [rig, frequencyHz];
  }

  /** About how long the sweep that verifies a move takes. */
  get verifyMs(): number {
    return this.#affordable(POINTS.slow) * this.#pointMs;
  }

  /** With nothing expected it searches widely. Undefined if there is no resonance. */
  async sweep(expected?: Uncertain, sway = 0): Promise<Entry | undefined> {
    const { signal, onSweep } = this.#rig;
    const loadedQ = this.seen?.resonance?.loadedQ;
    const first = expected && loadedQ ? this.#rangeFor(expected, loadedQ, sway) : undefined;
    const vna = { sweep: (request: SweepRequest) => this.#timed({ repeats: "drop", ...request }) };
    const sweepsBefore = this.sweeps;
    const seen = await measureAntenna(vna, this.#frequencyHz, { first, signal, onSweep });
    return this.adopt(seen, first?.isSlow && this.sweeps === sweepsBefore + 1);
  }

  /** Takes over a measurement that was just made. */
  adopt(seen: Measurement, isSlow = false): Entry | undefined {
    [this.seen, this.spotS11, this.#dwellHz] = [seen, undefined, undefined];
    const { sweep, resonance } = seen;
    if (!resonance) return undefined;
    const { frequencyHz, loadedQ, swr: bestSwr, s11Uncertainty } = resonance;
    const misfit = (this.#misfit = misfitOf(sweep, resonance));
    const sigma = Math.hypot(logLcUncertainty(resonance), (HIDDEN_MISFIT * misfit + FIT_ERROR) / loadedQ);
    const circle = circleOf(resonance, s11Uncertainty + misfit);
    const isWide = sweep.points.at(-1)!.frequencyHz / sweep.points[0]!.frequencyHz > 1 + 4 * NEIGHBOURHOOD;
    if (!this.#skirts || (isWide && misfit < this.#skirts.misfit)) this.#skirts = { resonance, misfit };
    const passedShare =
      sweep.points.findIndex((point) => point.frequencyHz >= frequencyHz) / sweep.points.length;
    const atMs =
      this.sweeps > 0
        ? this.#latest.startMs + passedShare * this.#latest.tookMs
        : this.#rig.clock.monotonicMs();
    return {
      swept: { level: { value: levelOf(frequencyHz), sigma }, loadedQ, bestSwr, circle, misfit, isSlow },
      atMs,
    };
  }

  /** Stays near `level`, in steps of 1 Hz. It must follow a sweep that showed a resonance. */
  async dwell(level: number, isWindy: boolean): Promise<Entry> {
    const resonance = this.seen!.resonance!;
    const atHz = (this.#dwellHz ??= resonanceHzOf(level));
    const points = this.#affordable(isWindy ? POINTS.inWind : POINTS.slow);
    const dwell = await this.#stayOn(atHz, points);
    const circle = circleOf(resonance, resonance.s11Uncertainty + this.#misfit);
    const levels = dwell.points.map(
      ({ frequencyHz, s11 }) =>
        levelOf(frequencyHz) + (2 * circle.stepHz * placeOn(circle, s11).re) / frequencyHz,
    );
    const distances = blocksOf(dwell.points, POOLED_POINTS).map(
      (block) => distanceFrom(circle, medianOf(block.map(({ s11 }) => s11))).distance,
    );
    const isOffCircle = Math.abs(median(distances)) > OFF_CIRCLE + HIDDEN_MISFIT * circle.sigma;
    const path = blocksOf(levels, POOLED_POINTS).map(median);
    const bends = levels
      .slice(2)
      .map((each, index) => Math.abs(each - 2 * levels[index + 1]! + levels[index]!));
    // The median second difference of Gaussian noise is 1.65 sigma, and a median is 1.25 times as noisy as a mean.
    const noise = (median(bends) / 1.65) * (1.25 / Math.sqrt(POOLED_POINTS));
    const { startMs, tookMs } = this.#latest;
    // No VNA takes less than a millisecond a point, whatever the clock says.
    const durationMs = Math.max(tookMs, points);
    const scaleError = BANDWIDTH_ERROR + HIDDEN_MISFIT * (resonance.s11Uncertainty + this.#misfit);
    const mostRise = (BANDWIDTH_ERROR + HIDDEN_MISFIT * resonance.s11Uncertainty) * ((2 * points) / atHz);
    const sigma = Math.hypot(scaleError * (mean(path) - levelOf(atHz)), FIT_ERROR / resonance.loadedQ);
    return {
      dwelt: { path, durationMs, noise, mostRise, sigma, isOffCircle },
      atMs: startMs + tookMs / 2,
    };
  }

  /** Reads the operating frequency alone. */
  async spot(): Promise<Entry> {
    const { resonance } = this.#skirts!;
    // From now on every spot is read by the same skirts.
    this.#skirts = { resonance, misfit: 0 };
    const { points } = await this.#stayOn(this.#frequencyHz, POINTS.quick);
    const s11 = (this.spotS11 = medianOf(points.map((point) => point.s11)));
    const share = resonance.reactanceShareAt(this.#frequencyHz, s11);
    const sigma = Math.hypot(
      SPOT_ERROR * share,
      (resonance.s11Uncertainty + 2 * FIT_ERROR) / resonance.loadedQ,
    );
    return {
      spot: { value: levelOf(this.#frequencyHz) + share, sigma },
      atMs: this.#latest.startMs + this.#latest.tookMs / 2,
    };
  }

  #stayOn(atHz: number, points: number): Promise<Sweep> {
    const startHz = Math.round(atHz - (points - 1) / 2);
    return this.#timed({
      points,
      startHz,
      stopHz: startHz + points - 1,
      averages: 1,
      repeats: "keep",
      signal: this.#rig.signal,
    });
  }

  /** In calm air it lingers on the resonance, where any wind will show. In wind it crosses before the wire has moved. */
  #rangeFor(
    { value, sigma }: Uncertain,
    loadedQ: number,
    sway: number,
  ): Pick<SweepRequest, "startHz" | "stopHz" | "points"> & { isSlow: boolean } {
    const [lowHz, highHz] = [resonanceHzOf(value), this.#frequencyHz].sort((a, b) => a - b) as [
      number,
      number,
    ];
    const margin = clamp(Math.max(1.4 / loadedQ, 1.25 * sigma + 0.8 / loadedQ, 20 * sway), 0.003, 0.1);
    const isSlow = sway === 0 && highHz / lowHz - 1 + 2 * margin < 6 / loadedQ;
    const points = this.#affordable(isSlow ? POINTS.slow : POINTS.quick);
    return {
      startHz: Math.round(lowHz * (1 - margin)),
      stopHz: Math.round(highHz * (1 + margin)),
      points,
      isSlow,
    };
  }

  #affordable(points: number): number {
    const isTooSlow = points > POINTS.quick && points * this.#pointMs > LONGEST_SWEEP_MS;
    return isTooSlow ? this.#affordable(Math.max(POINTS.quick, (points + 1) >> 1)) : points;
  }

  async #timed(request: SweepRequest): Promise<Sweep> {
    const { vna, clock } = this.#rig;
    let startMs = clock.monotonicMs();
    // A share of zero says that the wait for a gap is over.
    const onProgress = (share: number): void => void (share === 0 && (startMs = clock.monotonicMs()));
    const sweep = await vna.sweep({ ...request, onProgress });
    const tookMs = clock.monotonicMs() - startMs;
    this.#latest = { startMs, tookMs };
    this.sweepingMs += tookMs;
    // A dwell leaves out the station's averaging, and so may be quicker than the others.
    if (request.averages === undefined || this.#pointMs === 0) this.#pointMs = tookMs / request.points;
    this.sweeps++;
    return sweep;
  }
}

/** Its outer points are `stepHz` from the resonance: half the bandwidth, if the sweep reaches that far. */
function circleOf(resonance: Resonance, sigma: number): Circle & { stepHz: number } {
  const { frequencyHz, loadedQ } = resonance;
  const pointsAt = (stepHz: number): (Complex | undefined)[] =>
    [-1, 0, 1].map((side) => resonance.s11At(frequencyHz + side * stepHz));
  let stepHz = frequencyHz / (2 * loadedQ);
  while (stepHz > 1 && pointsAt(stepHz).includes(undefined)) stepHz /= 2;
  const [below = ZERO, centre = ZERO, above = ZERO] = pointsAt(stepHz);
  return { below, centre, above, sigma, stepHz };
}

/** Noise differs from point to point. A wire that moves, or a second resonance, makes the residuals run on. */
function misfitOf({ points }: Sweep, resonance: Resonance): number {
  const residuals = points.flatMap(({ frequencyHz, s11 }) => {
    const isNear =
      Math.abs(frequencyHz / resonance.frequencyHz - 1) < Math.max(2.5 / resonance.loadedQ, NEIGHBOURHOOD);
    const fitted = isNear && resonance.s11At(frequencyHz);
    return fitted ? [subtract(s11, fitted)] : [];
  });
  const size = Math.max(5, Math.floor(residuals.length / 10));
  if (residuals.length < 3 * size) return 0;
  const jumps = residuals.slice(1).map((residual, index) => magnitude(subtract(residual, residuals[index]!)));
  const blockNoise = (1.25 * median(jumps)) / (Math.SQRT2 * RAYLEIGH_MEDIAN * Math.sqrt(size));
  const blocks = blocksOf(residuals, size).map((block) => magnitude(medianOf(block)) ** 2);
  const misfit = Math.sqrt(mean(blocks) / 2);
  // The rms of n values has a standard deviation of 1/√(2n) of itself, and each block gives two.
  const mostByNoise = blockNoise * (1 + 5 / Math.sqrt(4 * blocks.length));
  return misfit > Math.max(mostByNoise, points.length > POINTS.quick ? FIT_ERROR / 2 : 4 * FIT_ERROR)
    ? misfit
    : 0;
}

function medianOf(values: Complex[]): Complex {
  return complex(median(values.map(({ re }) => re)), median(values.map(({ im }) => im)));
}

function blocksOf<T>(values: T[], size: number): T[][] {
  return Array.from({ length: Math.floor(values.length / size) }, (_, index) =>
    values.slice(index * size, (index + 1) * size),
  );
}
