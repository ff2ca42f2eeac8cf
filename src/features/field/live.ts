import { sleep } from "../../core/clock.js";
import { VariobenchError, codeOf } from "../../core/errors.js";
import { describeSweep } from "../../rf/sweep-report.js";
import { type CalibrationChoice, calibratedVna } from "../../station/calibrated-vna.js";
import type { Call } from "../../station/call.js";
import type { Job } from "../../station/job.js";
import type { Parts } from "../../station/parts.js";
import { type Findings, assess, caveatOf } from "./method/findings.js";
import { ResonanceFollower } from "./method/resonance-follower.js";
import type { FieldSetup } from "./records.js";

type UsedParts = Parts<"config" | "clock" | "store" | "state" | "runJob" | "showSweep">;

export interface LiveReading extends Findings {
  timeMs: number;
  frequencyHz: number;
  /** The field record that lent its frequency and circuit. */
  record: string | null;
  caveat: string | null;
}

export interface LiveOutcome {
  sweeps: number;
  reading: LiveReading | null;
}

declare module "../../station/state.js" {
  interface StationState {
    /** The last reading stays after the end. */
    fieldLive: LiveOutcome & { running: boolean };
  }
}

/** What the advice is for. */
export interface LiveAim {
  record: string | null;
  frequencyHz: number;
  setup: FieldSetup;
}

export interface LivePlan {
  /** Asked again whenever a record is edited or the station's frequency is set. */
  aim: () => Promise<LiveAim>;
  calibration?: CalibrationChoice;
  durationS: number;
  sweeps?: number;
}

const POINTS = 101;
// No faster than anyone can read.
const LEAST_INTERVAL_MS = 400;

/** Sweeps again and again while someone adjusts the antenna by hand. */
export class LiveAdvice {
  readonly #station: UsedParts;
  #ending: AbortController | undefined;

  constructor(station: UsedParts) {
    this.#station = station;
  }

  /**
   * All of it is one job, so the relay stays on the VNA and no motor turns while a hand is on the coil.
   * Stopping it is how it ends, and no failure.
   */
  async run(plan: LivePlan, call: Call): Promise<LiveOutcome> {
    this.stop();
    const ending = (this.#ending = new AbortController());
    const signal = AbortSignal.any([call.signal, ending.signal]);
    const outcome: LiveOutcome = { sweeps: 0, reading: null };
    try {
      await this.#station.runJob("live advice", { ...call, signal }, (job) =>
        this.#repeat(job, plan, outcome),
      );
    } catch (error) {
      if (!signal.aborted && codeOf(error) !== "stopped") throw error;
    }
    return outcome;
  }

  stop(): void {
    this.#ending?.abort(new VariobenchError("stopped", "Live advice was ended."));
  }

  async #repeat(job: Job, plan: LivePlan, outcome: LiveOutcome): Promise<void> {
    const { sweeps = Infinity } = plan;
    const { clock, state } = this.#station;
    const publish = (running: boolean): void => state.set("fieldLive", { ...outcome, running });
    publish(true);
    try {
      const vna = job.throughRelay(await calibratedVna(this.#station, job, plan.calibration));
      const sources = (): unknown[] => [state.get("fieldChange"), state.get("target")];
      const takeAim = async (): Promise<LiveAim & { from: unknown[]; follower: ResonanceFollower }> => {
        const [from, aim] = [sources(), await plan.aim()];
        const follower = new ResonanceFollower(vna, aim.frequencyHz, { points: POINTS, signal: job.signal });
        return { ...aim, from, follower };
      };
      let aim = await takeAim();
      const endMs = clock.monotonicMs() + plan.durationS * 1000;
      for (;;) {
        const nextMs = clock.monotonicMs() + LEAST_INTERVAL_MS;
        if (sources().some((source, index) => source !== aim.from[index])) aim = await takeAim();
        const { record, frequencyHz, setup, follower } = aim;
        const sweep = await follower.sweep();
        const findings = assess(sweep, frequencyHz, setup);
        outcome.reading = {
          ...findings,
          timeMs: clock.nowMs(),
          frequencyHz,
          record,
          caveat: caveatOf(findings, setup) ?? null,
        };
        outcome.sweeps++;
        const report = describeSweep(sweep, { operatingHz: frequencyHz, feed: setup.feed });
        this.#station.showSweep(sweep, "live", undefined, { report, calibration: plan.calibration });
        publish(true);
        if (outcome.sweeps >= sweeps || clock.monotonicMs() >= endMs) return;
        await sleep(clock, nextMs - clock.monotonicMs(), job.signal);
      }
    } finally {
      publish(false);
    }
  }
}
