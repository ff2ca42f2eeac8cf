// The tuner's one loop: choose a step, carry it out, write down what happened, and work out the estimate anew.
import { showAngle, showFrequency, showSwr } from "../../../core/display.js";
import { DeviceError, hasCode, hasTrait } from "../../../core/errors.js";
import { swrOf } from "../../../rf/reflection.js";
import { type Measurement, NO_RESONANCE } from "../../matching/method/index.js";
import { actuatorFor } from "./drives/actuator-for.js";
import type { Actuator, Turn } from "./drives/actuator.js";
import { type Estimate, type Prior, estimate } from "./estimate/estimate.js";
import { levelAt } from "./estimate/rivals.js";
import { Gauge } from "./gauge.js";
import { type Entry, movesIn } from "./log.js";
import type { Budget, Measure, Step } from "./next-step.js";
import type { TuningRig, Variometer } from "./rig.js";

/** A tune has a minute, and the time of so many crossings of the travel and first sweeps. Waits for a gap do not count. */
const LIMIT = { ms: 60_000, crossings: 2, firstSweeps: 20, moves: 24, sweeps: 80 };
/** The relay and the VNA's set-up take up to this long round a sweep. Any more was a wait. */
const MOST_OVERHEAD_MS = 2000;
/** A wait this long was for a whole transmission. */
const LEAST_PAUSE_MS = 30_000;
/** It asks for a gap that holds a move and this much more, for the sweep after it. */
const VERIFY_MS = 2600;

export class Tuner {
  readonly gauge: Gauge;
  readonly actuator: Actuator;
  prior: Prior;
  /** There is none before `start`. */
  estimate!: Estimate;
  moves = 0;
  /** False from the start of a move until the sweep after it. */
  isMeasured = false;
  readonly #rig: TuningRig;
  #log: readonly Entry[] = [];
  #workedMs = 0;
  #limitMs = Infinity;
  #spentAtMoves: number | undefined;
  /** How much longer the latest move and its sweep took than was reckoned. */
  #lateMs = 0;

  constructor(rig: TuningRig, frequencyHz: number, variometer: Variometer) {
    this.#rig = rig;
    this.gauge = new Gauge(rig, frequencyHz);
    this.actuator = actuatorFor(rig, variometer);
    this.prior = { ...this.actuator.prior(), sway: variometer.sway ?? 0 };
  }

  /** Finds the resonance, or takes over a measurement that was just made. */
  async start(first?: Measurement): Promise<void> {
    const entry = first ? this.gauge.adopt(first) : await this.#timed(0, () => this.gauge.sweep());
    this.isMeasured = true;
    if (!entry) throw new DeviceError("no-resonance", NO_RESONANCE);
    this.#limitMs = LIMIT.ms + LIMIT.crossings * this.#crossingMs + LIMIT.firstSweeps * this.gauge.sweepingMs;
    await this.#note(entry);
  }

  /** Carries out steps until one is an ending. */
  async run<End extends { end: string }>(
    choose: (estimate: Estimate, budget: Budget) => Exclude<Step, { end: string }> | End,
  ): Promise<End> {
    for (;;) {
      const step = choose(this.estimate, this.#budget());
      if ("end" in step) return step;
      if ("measure" in step) await this.measure(step);
      else if ("turn" in step) await this.turn(step.turn);
      else await this.home();
    }
  }

  async measure({ measure }: Measure): Promise<void> {
    const { gauge, estimate } = this;
    const { wind, sound, atMs, hasSecondResonance } = estimate;
    const level = levelAt({ hypotheses: sound, atMs }, this.#rig.clock.monotonicMs());
    const entry = await this.#timed(0, () => {
      if (measure === "spot") return gauge.spot();
      if (measure === "dwell") return gauge.dwell(level.value, wind.kind === "quick" || wind.kind === "slow");
      return gauge.sweep(atMs === undefined || hasSecondResonance ? undefined : level, wind.sway);
    });
    this.isMeasured = true;
    const advice = "Check the feedline and the variometer's leads";
    if (!entry) throw new DeviceError("resonance-lost", `The resonance vanished in mid-tune. ${advice}.`);
    await this.#note(entry);
  }

  async turn(turn: Turn): Promise<void> {
    const { reserve, signal, clock, drive } = this.#rig;
    const turnMs = this.actuator.timeMs(turn);
    const dueMs = clock.monotonicMs() + turnMs + this.gauge.verifyMs;
    await this.#timed(0, async () => reserve?.(turnMs + VERIFY_MS));
    const way = turn.byDeg > 0 ? "up" : "down";
    const aim = drive.isEstimate
      ? way
      : `to ${showAngle(drive.nearestStopDeg(drive.angleDeg! + turn.byDeg))}`;
    await this.move(`Turning the shaft ${aim}`, turnMs, async () => ({
      moved: await this.actuator.turn(turn, signal),
    }));
    const lateMs = clock.monotonicMs() - dueMs;
    if (Math.abs(lateMs) < MOST_OVERHEAD_MS) this.#lateMs = lateMs;
  }

  async home(): Promise<void> {
    const { home } = this.actuator;
    if (!home) return;
    await this.move("Finding the home switch", this.#crossingMs, async () => {
      await home(this.#rig.signal);
      this.prior = { ...this.prior, ...this.actuator.prior() };
      return { homed: true };
    });
  }

  /** Moves and sweeps. It counts as a move unless it was refused before the shaft turned. */
  async move(message: string, expectedMs: number, work: () => Promise<Entry>): Promise<void> {
    const { onProgress, drive } = this.#rig;
    onProgress?.(message);
    let hasTurned = false;
    const stopWatching = drive.moved.add(() => (hasTurned = true));
    let entry: Entry | undefined;
    try {
      entry = await this.#timed(expectedMs, work);
      hasTurned = !("moved" in entry) || entry.moved.motions.length > 0;
    } catch (error) {
      // These turn a move down before the motor has run.
      hasTurned ||= !hasTrait(error, "notNow") && !hasCode(error, "position-unsaved");
      throw error;
    } finally {
      stopWatching();
      if (hasTurned) [this.moves, this.isMeasured] = [this.moves + 1, false];
    }
    await this.#note(entry);
    if (hasTurned) await this.measure({ measure: "sweep" });
  }

  async #note(entry: Entry): Promise<void> {
    this.#log = [...this.#log, entry];
    this.estimate = estimate(this.prior, this.#log, this.estimate);
    if (!this.isMeasured) return;
    const { resonance, s11 } = this.gauge.seen!;
    const found = `Resonance at ${showFrequency(resonance!.frequencyHz)}, SWR ${showSwr(swrOf(s11))}`;
    if ("swept" in entry) this.#rig.onProgress?.(found);
    await this.actuator.keep?.(this.estimate);
  }

  /** Counts the time that the work takes against the limit, and logs a wait for a transmission. */
  async #timed<T>(turningMs: number, work: () => Promise<T>): Promise<T> {
    const { clock } = this.#rig;
    const [fromMs, sweptMs] = [clock.monotonicMs(), this.gauge.sweepingMs];
    const result = await work();
    const [tookMs, busyMs] = [clock.monotonicMs() - fromMs, turningMs + this.gauge.sweepingMs - sweptMs];
    this.#workedMs += Math.min(tookMs, busyMs + MOST_OVERHEAD_MS);
    if (tookMs - busyMs > LEAST_PAUSE_MS && this.#log.length > 0)
      this.#log = [...this.#log, { paused: true }];
    return result;
  }

  #budget(): Budget {
    const moves = movesIn(this.#log).length;
    const isSpent =
      this.#workedMs > this.#limitMs || moves >= LIMIT.moves || this.gauge.sweeps >= LIMIT.sweeps;
    if (isSpent) this.#spentAtMoves ??= moves;
    return {
      nowMs: this.#rig.clock.monotonicMs(),
      workedMs: this.#workedMs,
      verifyMs: this.gauge.verifyMs + this.#lateMs,
      overtimeMoves: isSpent ? moves - this.#spentAtMoves! : undefined,
    };
  }

  get #crossingMs(): number {
    const { drive } = this.#rig;
    return drive.travelTimeMs(drive.maxDeg - drive.minDeg);
  }
}
