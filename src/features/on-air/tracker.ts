import { hasCode, messageOf } from "../../core/errors.js";
import { clamp } from "../../core/numbers.js";
import type { Job } from "../../station/job.js";
import type { Parts } from "../../station/parts.js";
import { correctionFor } from "../tuning/index.js";
import { AutoRetune } from "../unattended/index.js";
import { AirMonitor } from "./air-monitor.js";
import type { Transmission } from "./method/transmission.js";

type UsedParts = Parts<
  "config" | "clock" | "store" | "state" | "journal" | "target" | "devices" | "runJob" | "service"
>;

// The firmware keeps to the same three limits by itself.
const MOST_STEP_DEG = 1;
const MOST_TRANSMISSION_DEG = 5;
const MOST_SWR = 2;
/** The carrier must have been steady for this long, so that keying and short tests move nothing. */
const LEAST_CARRIER_MS = 10_000;

/** Over the best that the variometer can reach. */
const WORTH_A_STEP = 1.12;
/** A step went the wrong way if it added this share of what it should have taken out. Backlash alone adds nothing. */
const WRONG_WAY_SHARE = 0.6;

/** Tracking in one transmission. */
interface Tracking {
  transmission: Transmission;
  steadyFromMs: number;
  /** More detuning than this after the last step shows that it went the wrong way. */
  worseShare?: number;
  hasEnded?: true;
}

/** Small moves of the shaft during a long steady carrier. Only with `track = true`, and automatic retuning on. */
export class Tracker {
  readonly #station: UsedParts;
  readonly #monitor: AirMonitor;
  #isMoving = false;
  #tracking: Tracking | undefined;

  constructor(station: UsedParts) {
    this.#station = station;
    this.#monitor = station.service(AirMonitor);
  }

  start(): void {
    this.#monitor.heard.add((transmission) => this.#consider(transmission));
  }

  #consider(transmission: Transmission): void {
    const { state, clock } = this.#station;
    const { calibration, doubt } = this.#monitor.calibrator;
    const atMs = clock.monotonicMs();
    if (this.#tracking?.transmission !== transmission) this.#tracking = { transmission, steadyFromMs: atMs };
    const tracking = this.#tracking;
    if (!state.get("air")?.isSteady) tracking.steadyFromMs = atMs;
    if (
      this.#isMoving ||
      tracking.hasEnded ||
      !calibration ||
      doubt ||
      transmission.trip ||
      !state.get("auto")?.enabled
    )
      return;
    const tuning = transmission.tuning("lately");
    if (!tuning) return;
    const { excessShare, swr, bestSwr } = tuning;
    if (Math.abs(excessShare) > (tracking.worseShare ?? Infinity))
      return this.#end("A step made the match worse.");
    tracking.worseShare = undefined;
    if (swr < WORTH_A_STEP * bestSwr || swr >= MOST_SWR) return;
    if (atMs - tracking.steadyFromMs < LEAST_CARRIER_MS) return;
    // A check that is waiting for the gap would hold the drive until then. It waits again outside the queue.
    if (state.get("job")?.name === "check") this.#station.service(AutoRetune).checkSoon();
    if (state.get("job")) return;

    this.#isMoving = true;
    void this.#station
      .runJob("track", {}, (job) => this.#step(job, transmission, excessShare), { isAutomatic: true })
      .catch((error: unknown) => {
        // The end of the carrier cuts a step short, and that is no fault.
        if (!hasCode(error, "transmitting", "tracking-refused")) this.#end(messageOf(error));
      })
      .finally(() => {
        transmission.forgetLatest();
        this.#isMoving = false;
      });
  }

  async #step(job: Job, transmission: Transmission, excessShare: number): Promise<void> {
    // Not the job's own drive, which waits for the transmitter to stop.
    const drive = await this.#station.devices.drive(job.signal);
    const correction = await correctionFor(this.#station, drive, excessShare);
    if (!drive.moveUnderPower) return this.#end("Only a stepper can turn under power.");
    if (!correction)
      return this.#end("The shaft's curve is not known well enough here, or it is at the end of its range.");
    const fromDeg = drive.angleDeg!;
    // The drive rounds to its nearest stop, which may be further.
    const mostDeg =
      Math.min(MOST_STEP_DEG, MOST_TRANSMISSION_DEG - transmission.trackedDeg) - drive.resolutionDeg;
    if (mostDeg < drive.resolutionDeg)
      return this.#end(`The shaft has turned all that is allowed under power, ${MOST_TRANSMISSION_DEG}°.`);
    try {
      const toDeg = fromDeg + clamp(correction.byDeg, -mostDeg, mostDeg);
      const mendedShare = Math.min(1, mostDeg / Math.abs(correction.byDeg));
      this.#tracking!.worseShare = Math.abs(excessShare) * (1 + WRONG_WAY_SHARE * mendedShare);
      await drive.moveUnderPower(
        toDeg,
        (stepsPerDeg) => this.#monitor.head!.armTracking(stepsPerDeg, job.signal),
        job.signal,
      );
    } finally {
      transmission.trackedDeg += Math.abs((drive.angleDeg ?? fromDeg) - fromDeg);
    }
  }

  #end(reason: string): void {
    this.#tracking!.hasEnded = true;
    this.#station.journal.event(
      "warning",
      "tracking-ended",
      `No more tracking in this transmission. ${reason}`,
    );
  }
}
