import type { Clock } from "../../../core/clock.js";
import { clamp, mean } from "../../../core/numbers.js";
import { averagePoints } from "../../../devices/vna/average.js";
import type { SweepRequest, Vna } from "../../../devices/vna/vna.js";
import type { Resonance } from "../../../rf/resonance.js";
import type { Sweep } from "../../../rf/sweep.js";
import {
  type Measurement,
  type OnSweep,
  logLcUncertainty,
  measureAntenna,
  swrUncertainty,
} from "../../matching/method/index.js";
import { type ResonanceTrack, showsMovement, swingsIn, trackResonance } from "./sway.js";

/** In wind, `resonance` and `s11` are those of the wire at the middle of its sway. */
export interface MeanMeasurement extends Measurement {
  /** The standard uncertainty of the resonance's frequency. */
  sigmaHz: number;
  /** False for a snapshot, which is off by the sway too if wind is found later. */
  isAveraged: boolean;
}

export interface Expectation {
  /** Where the resonance should be, give or take `sigmaHz`. A surprise makes the gauge look for wind. */
  resonanceHz: number;
  sigmaHz: number;
}

/** The antenna is tuned when its SWR, plus the uncertainty of measuring it, is within this fraction of the best. */
const SWR_TOLERANCE = 0.035;
// This far from the middle of the sway, as a share of its rms, the mean SWR is still within 2% of the best.
const SWAY_TOLERANCE = 0.22;
const SWAY_LEFT_ALONE = 0.6;
// A dwell is a sweep that stays on the resonance, in steps of 1 Hz.
// Their lengths differ, so that they cannot fall in step with the wire.
const DWELL_POINTS = [401, 601, 301, 501];
const LINGERING_POINTS = 401;
const [LEAST_DWELLS, MOST_DWELLS] = [4, 30];
// A wire takes about a second from one side to the other.
const LEAST_SWINGS = 8;
const MOST_WATCH_MS = 25_000;
// A slow VNA gets fewer points, so that a sweep still fits between two transmissions.
const LONGEST_SWEEP_MS = 3000;
const USUAL_POINTS = 101;
// Less movement than this, as a share of the frequency, is no wind.
const LEAST_SWAY = 2e-5;
const UNSEEN_SWAY_HALF_WIDTHS = 0.025;
const MOST_AVERAGED_SWEEPS = 16;

/** Measures the antenna again and again in one job, and spends more sweeps only where wind or noise needs them. */
export class AntennaGauge {
  /** How many sweeps it has taken. */
  sweeps = 0;
  /** How long they took, without the waits for a gap. */
  sweepingMs = 0;
  /** The rms by which wind moves the resonance. Zero until wind has shown itself. */
  swayHz = 0;
  /** How often the resonance has moved by itself and then come to rest, as it does in a shower. */
  weatherSteps = 0;
  readonly #vna: Vna;
  readonly #clock: Clock;
  readonly #signal: AbortSignal | undefined;
  readonly #onSweep: OnSweep | undefined;
  #averagedSweeps = 1;
  #hasDwelt = false;
  #hasLingered = false;
  #nearMisses = 0;
  #pointMs = 0;
  #last: Resonance | undefined;

  constructor(
    rig: { vna: Vna; clock: Clock; signal?: AbortSignal; onSweep?: OnSweep },
    readonly frequencyHz: number,
  ) {
    [this.#vna, this.#clock, this.#signal, this.#onSweep] = [rig.vna, rig.clock, rig.signal, rig.onSweep];
  }

  /** True while the latest sweep was too quick to tell a gust from a match. */
  get mayBeGust(): boolean {
    return !this.#hasDwelt && !this.#hasLingered;
  }

  /** How much ln(LC) may be swaying unnoticed. */
  get unseenSway(): number {
    return this.#hasDwelt || !this.#last ? 0 : UNSEEN_SWAY_HALF_WIDTHS / this.#last.loadedQ;
  }

  /** True if a mean resonance is so near, against the sway, that an unattended station should not move for it. */
  isWithinSway(resonanceHz: number): boolean {
    return Math.abs(resonanceHz - this.frequencyHz) < SWAY_LEFT_ALONE * this.swayHz;
  }

  /** One sweep in calm air. With no expectation it searches widely. */
  async measure(expected?: Expectation): Promise<MeanMeasurement> {
    const seen = await this.#sweepFor(expected);
    const { resonance, sweep } = seen;
    if (!resonance) return seen;
    const surpriseHz = expected ? Math.abs(resonance.frequencyHz - expected.resonanceHz) : 0;
    const isSurprise = surpriseHz > 3.5 * Math.hypot(seen.sigmaHz, expected?.sigmaHz ?? 0);
    if (this.swayHz === 0) {
      if (!isSurprise && !showsMovement(sweep, resonance)) return seen;
      // The slow, narrow sweep that shows wind is also bent by it.
      return this.average(expected ? await this.#sweepFor(undefined) : seen);
    }
    return Math.abs(resonance.frequencyHz - this.frequencyHz) > 12 * this.swayHz ? seen : this.average(seen);
  }

  /** Takes over a measurement that was just made. */
  adopt(seen: Measurement): MeanMeasurement {
    const resonance = (this.#last = seen.resonance);
    const sigmaHz = resonance ? (resonance.frequencyHz * logLcUncertainty(resonance)) / 2 : Infinity;
    return { ...seen, sigmaHz, isAveraged: false };
  }

  /** Watches the resonance until the middle of its sway is known. That takes one sweep if the air is calm. */
  async average(seen: MeanMeasurement): Promise<MeanMeasurement> {
    const { resonance } = seen;
    if (!resonance) return seen;
    const tracks: ResonanceTrack[] = [];
    let [meanHz, sigmaHz] = [resonance.frequencyHz, seen.sigmaHz];
    const untilMs = this.sweepingMs + MOST_WATCH_MS;
    while (tracks.length < LEAST_DWELLS || (tracks.length < MOST_DWELLS && this.sweepingMs < untilMs)) {
      const track = await this.#dwell(resonance, meanHz, DWELL_POINTS[tracks.length % DWELL_POINTS.length]!);
      if (!track) return seen;
      const count = tracks.push(track);
      meanHz = mean(tracks.map((each) => each.meanHz));
      const betweenHz2 = mean(tracks.map((each) => (each.meanHz - meanHz) ** 2));
      const swayHz = Math.sqrt(betweenHz2 + mean(tracks.map((each) => each.varianceHz2)));
      const calmHz = Math.max(LEAST_SWAY * meanHz, track.noiseHz);
      const hasStayed = Math.abs(meanHz - resonance.frequencyHz) < 4 * Math.hypot(seen.sigmaHz, calmHz);
      if (swayHz < calmHz && (hasStayed || count >= LEAST_DWELLS)) {
        if (this.swayHz > 0 || !hasStayed) this.weatherSteps++;
        this.swayHz = 0;
        if (hasStayed) return { ...seen, isAveraged: true };
        break;
      }
      this.swayHz = swayHz;
      // A few dwells may agree by chance, so one more is counted that is off by a third of the sway.
      sigmaHz = Math.hypot(seen.sigmaHz, Math.sqrt(count * betweenHz2 + (swayHz / 3) ** 2) / count);
      const enoughHz = Math.max(0.1 * swayHz, 1.5 * seen.sigmaHz, (0.002 * meanHz) / resonance.loadedQ);
      if (count >= LEAST_DWELLS && sigmaHz < enoughHz && swingsIn(tracks, meanHz, swayHz) >= LEAST_SWINGS)
        break;
    }
    const shiftHz = meanHz - resonance.frequencyHz;
    const centred = {
      ...resonance,
      frequencyHz: meanHz,
      s11At: (hz: number) => resonance.s11At(hz - shiftHz),
    };
    const s11 = centred.s11At(this.frequencyHz) ?? seen.s11;
    return { sweep: seen.sweep, resonance: centred, s11, sigmaHz, isAveraged: true };
  }

  /** "unsure" means that noise hides the answer: call `averageMore`, and measure again. */
  judge(
    { swr, bestSwr }: { swr: number; bestSwr: number },
    seen: MeanMeasurement,
  ): "tuned" | "off" | "unsure" {
    const resonance = seen.resonance!;
    const [excess, margin] = [swr / bestSwr - 1, 2 * swrUncertainty(resonance)];
    const swaysOff = Math.abs(resonance.frequencyHz - this.frequencyHz) / this.swayHz;
    // Where the middle of the sway itself wanders, each near miss widens the tolerance, or the shaft would chase it.
    if (swaysOff < SWAY_TOLERANCE * (1 + this.#nearMisses / 3)) return "tuned";
    if (swaysOff < 1) this.#nearMisses++;
    if (excess + margin <= SWR_TOLERANCE) return "tuned";
    return excess < margin ? "unsure" : "off";
  }

  /** Halves the noise of later measurements. False if they already take as long as is reasonable. */
  averageMore(): boolean {
    if (this.#averagedSweeps >= MOST_AVERAGED_SWEEPS) return false;
    this.#averagedSweeps *= 4;
    return true;
  }

  async #dwell(resonance: Resonance, atHz: number, mostPoints: number): Promise<ResonanceTrack | undefined> {
    this.#hasDwelt = true;
    const points = this.#affordable(mostPoints);
    const startHz = Math.round(atHz - points / 2);
    const range = { points, startHz, stopHz: startHz + points - 1 };
    const dwell = await this.#sweep({ ...range, averages: 1, repeats: "keep", signal: this.#signal });
    return trackResonance(dwell, resonance);
  }

  async #sweepFor(expected: Expectation | undefined): Promise<MeanMeasurement> {
    const vna = { sweep: (request: SweepRequest) => this.#averagedSweep(request) };
    const first = expected && this.#last && this.#rangeFor(expected, this.#last.loadedQ);
    this.#hasLingered = first?.points === LINGERING_POINTS;
    if (first) first.points = this.#affordable(first.points);
    return this.adopt(
      await measureAntenna(vna, this.frequencyHz, { first, signal: this.#signal, onSweep: this.#onSweep }),
    );
  }

  /** In calm air it lingers on the resonance, where any wind will show. In wind it crosses before the wire has moved. */
  #rangeFor(
    { resonanceHz, sigmaHz }: Expectation,
    loadedQ: number,
  ): Pick<SweepRequest, "startHz" | "stopHz" | "points"> {
    const share = Math.max(
      1.4 / loadedQ,
      (2.5 * sigmaHz) / resonanceHz + 0.8 / loadedQ,
      (40 * this.swayHz) / resonanceHz,
    );
    const margin = clamp(share, 0.003, 0.1);
    return {
      startHz: Math.round(Math.min(resonanceHz, this.frequencyHz) * (1 - margin)),
      stopHz: Math.round(Math.max(resonanceHz, this.frequencyHz) * (1 + margin)),
      points: this.swayHz === 0 && share < 3 / loadedQ ? LINGERING_POINTS : USUAL_POINTS,
    };
  }

  #affordable(points: number): number {
    const isTooSlow = points > USUAL_POINTS && points * this.#pointMs > LONGEST_SWEEP_MS;
    return isTooSlow ? this.#affordable((points + 1) >> 1) : points;
  }

  /** Separate sweeps, so that each can find its own gap between transmissions. */
  async #averagedSweep(request: SweepRequest): Promise<Sweep> {
    const sweeps = [await this.#sweep(request)];
    while (sweeps.length < (this.swayHz > 0 ? 1 : this.#averagedSweeps))
      sweeps.push(await this.#sweep(request));
    const points = sweeps[0]!.points.map((_, index) =>
      averagePoints(sweeps.flatMap((each) => each.points[index] ?? [])),
    );
    return { ...sweeps[0]!, points };
  }

  async #sweep(request: SweepRequest): Promise<Sweep> {
    let startMs = this.#clock.monotonicMs();
    const onProgress = (share: number): void => {
      if (share === 0) startMs = this.#clock.monotonicMs();
    };
    const sweep = await this.#vna.sweep({ repeats: "drop", ...request, onProgress });
    const tookMs = this.#clock.monotonicMs() - startMs;
    this.sweepingMs += tookMs;
    // A dwell leaves out the station's averaging, and so is quicker than the others.
    if (request.averages === undefined) this.#pointMs = tookMs / request.points;
    this.sweeps++;
    return sweep;
  }
}
