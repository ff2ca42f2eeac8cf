import { DeviceError, InputError } from "../../../core/errors.js";
import { checkRequest } from "../../../devices/vna/check-request.js";
import type { SweepRequest, VnaDevice } from "../../../devices/vna/vna.js";
import { solveCalibration } from "../../../rf/calibration.js";
import type { SweepPoint } from "../../../rf/sweep.js";
import type { Call } from "../../../station/call.js";
import type { Parts } from "../../../station/parts.js";
import { StandingWork } from "../../../station/standing-work.js";
import {
  CALIBRATIONS,
  type CalibrationSummary,
  type SavedCalibration,
  summarise,
} from "../../../storage/calibrations.js";
import { checkDocumentName } from "../../../storage/store.js";
import {
  type Measured,
  STANDARDS,
  type Standard,
  checkDiffers,
  looksSwapped,
  standardsPoints,
} from "./standards.js";
import { sweepProgress } from "./sweep-progress.js";

type UsedParts = Parts<
  "config" | "clock" | "store" | "simulation" | "state" | "journal" | "runJob" | "service"
>;

declare module "../../../station/state.js" {
  interface StationState {
    /** The calibration being made. */
    calibration: CalibrationProgress | null;
  }
}

export interface CalibrationPlan {
  name: string;
  startHz: number;
  stopHz: number;
  points: number;
  averages: number;
  through: boolean;
}

export interface CalibrationProgress extends CalibrationPlan {
  model: string;
  /** Whether saving will replace a calibration of the same name. */
  replaces: boolean;
  /** Still to be measured, in the usual order. */
  remaining: Standard[];
}

/** Retuning waits for a calibration, so one that is left must end. The VNA has drifted by then anyway. */
const LAPSE_MS = 30 * 60_000;

/** One calibration, a standard at a time. Between steps the VNA is free, and nothing is stored until `save`. */
export class CalibrationSession {
  readonly #station: UsedParts;
  #measured: Measured = {};
  #cancelLapse: (() => void) | undefined;

  constructor(station: UsedParts) {
    this.#station = station;
  }

  begin(plan: CalibrationPlan, call: Call): Promise<CalibrationProgress> {
    checkDocumentName(plan.name);
    checkRequest(plan);
    return this.#station.runJob("calibrate", call, async (job) => {
      const { identity } = await job.vna();
      checkRequest(plan, identity);
      const replaces = (await this.#station.store.names(CALIBRATIONS)).includes(plan.name);
      const remaining = STANDARDS.filter((standard) => standard !== "through" || plan.through);
      this.#measured = {};
      return this.#show({ ...plan, model: identity.model, replaces, remaining });
    });
  }

  measure(standard: Standard, call: Call): Promise<CalibrationProgress> {
    return this.#station.runJob("calibrate", call, async (job) => {
      const progress = this.#current();
      if (standard === "through" && !progress.through) {
        throw new InputError("bad-params", "This calibration was begun without a through.");
      }
      const vna = await job.vna();
      if (vna.identity.model !== progress.model) {
        throw new DeviceError(
          "vna-changed",
          `This calibration was begun on a ${progress.model}. Start again.`,
        );
      }
      const points = await this.#read(vna, standard, {
        ...progress,
        raw: true,
        transmission: progress.through && (standard === "through" || standard === "load"),
        bandwidthHz: this.#station.config.vna?.bandwidthHz,
        signal: job.signal,
        onProgress: sweepProgress(this.#station.clock, job, `Measuring the ${standard}`),
      });
      checkDiffers(standard, points, this.#measured);
      const remaining = this.#current().remaining.filter((other) => other !== standard);
      this.#measured[standard] = points;
      return this.#show({ ...progress, remaining });
    });
  }

  async save({ warn }: Call): Promise<CalibrationSummary> {
    const { name, model, remaining } = this.#current();
    if (remaining.length > 0) {
      throw new InputError("calibration-incomplete", `Still to be measured: ${remaining.join(", ")}.`);
    }
    const points = standardsPoints(this.#measured);
    solveCalibration({ points }).warnings.forEach((warning) => warn(warning));
    if (looksSwapped(points))
      warn("The short and the open seem to have changed places. If they did, calibrate again.");
    const saved: SavedCalibration = { savedAtMs: this.#station.clock.nowMs(), basis: "raw", model, points };
    await this.#station.store.write(CALIBRATIONS, name, saved);
    this.#station.journal.event("info", "calibrated", `Saved the calibration "${name}"`);
    this.cancel();
    return summarise(name, saved);
  }

  close(): void {
    this.#cancelLapse?.();
  }

  cancel(): void {
    this.#cancelLapse?.();
    this.#measured = {};
    this.#publish(null);
  }

  async #read(vna: VnaDevice, standard: Standard, request: SweepRequest): Promise<SweepPoint[]> {
    // A point on each side keeps interpolation off a jump.
    const beside = vna.jumpsHz
      .filter((jumpHz) => jumpHz > request.startHz && jumpHz < request.stopHz)
      .map((jumpHz) => ({
        ...request,
        startHz: jumpHz - 1,
        stopHz: jumpHz + 1,
        points: 3,
        onProgress: undefined,
      }));
    const points = new Map<number, SweepPoint>();
    // A simulated station has no hands but these.
    const { simulation } = this.#station;
    simulation?.get(`vna-${standard}`)?.();
    try {
      for (const part of [request, ...beside]) {
        for (const point of (await vna.sweep(part)).points) points.set(point.frequencyHz, point);
      }
    } finally {
      simulation?.get("vna-restore")?.();
    }
    return [...points.values()].sort((a, b) => a.frequencyHz - b.frequencyHz);
  }

  #current(): CalibrationProgress {
    const progress = this.#station.state.get("calibration");
    if (!progress)
      throw new InputError("calibration-not-begun", "No calibration is under way. Begin one first.");
    return progress;
  }

  #publish(progress: CalibrationProgress | null): void {
    this.#station.service(StandingWork).setOffAntenna("the calibration", progress !== null);
    this.#station.state.set("calibration", progress);
  }

  #show(progress: CalibrationProgress): CalibrationProgress {
    const { clock, journal } = this.#station;
    this.#publish(progress);
    this.#cancelLapse?.();
    this.#cancelLapse = clock.setTimer(LAPSE_MS, () => {
      this.cancel();
      const left = `The calibration "${progress.name}" was left for ${LAPSE_MS / 60_000} minutes, and has ended unsaved.`;
      journal.event("warning", "calibration-lapsed", `${left} Check that the VNA is back on the antenna.`);
    });
    return progress;
  }
}
