import { DeviceError } from "../../core/errors.js";
import type { ControllerBoard } from "../board/controller-board.js";
import type { Report } from "../board/protocol.js";
import { isWrongWay, limitSwitchError, stoppedError, transmittingError } from "./errors.js";
import type { StepperSettings } from "./settings.js";

const DEVICE = 0;
const STEPS_PER_S = { slowest: 4, fastest: 4000 };
const RAMPS_PER_S = 5;
/** The board's pauses round a move, and the messages before and after. */
const OVERHEAD_MS = 350;
const MOST_TRIES = 4;
/** A limit switch that is open at the start of a move must close within this. */
const ESCAPE_DEG = 5;
const REST_TIMEOUT_MS = 10_000;

export interface Run {
  targetSteps: number;
  lowestSteps: number;
  highestSteps: number;
  /** Of the set speed. Default 1. */
  speedShare?: number;
  /** Downward, halt where the home switch closes. Upward, stop soon after it opens. */
  seeksHome?: boolean;
}

/** Moves in the board's own steps. The motion goes in standard messages, each armed by a checked one. */
export class Motor {
  readonly stepsPerDeg: number;
  readonly #board: ControllerBoard;
  readonly #settings: StepperSettings;
  /** The board lets a motor leave an open switch. One that turns the wrong way would push further on each try. */
  #wrongWay: DeviceError | undefined;

  constructor(board: ControllerBoard, settings: StepperSettings) {
    this.#board = board;
    this.#settings = settings;
    this.stepsPerDeg = settings.stepsPerTurn / 360;
  }

  get report(): Report {
    return this.#board.link.report;
  }

  /** The full step at or beyond this distance from here. */
  fullStepBeyond(distanceDeg: number): number {
    const { microsteps } = this.#settings;
    const fullSteps = (this.report.positionSteps + distanceDeg * this.stepsPerDeg) / microsteps;
    return (distanceDeg < 0 ? Math.floor(fullSteps) : Math.ceil(fullSteps)) * microsteps;
  }

  travelTimeMs(steps: number, speedShare = 1): number {
    return OVERHEAD_MS + 1000 * ((1.03 * Math.abs(steps)) / this.#stepsPerS(speedShare) + 1 / RAMPS_PER_S);
  }

  /**
   * Resolves, at rest, with the report that says how the move ended.
   * On a refusal or an abort it rejects, also at rest, unless the board has gone.
   */
  async run(run: Run, signal: AbortSignal): Promise<Report> {
    const { link } = this.#board;
    const upward = run.targetSteps > this.report.positionSteps;
    if (!this.report.lowLimit && !this.report.highLimit) this.#wrongWay = undefined;
    if (this.#wrongWay) throw this.#wrongWay;
    const timeoutMs =
      2 * this.travelTimeMs(run.targetSteps - this.report.positionSteps, run.speedShare) + 5000;
    try {
      let report = await this.#arm(run, signal);
      // Still armed, the board has missed the message, and has seen no reason to stop.
      for (let tries = 0; report.moveArmed; tries++) {
        if (tries === MOST_TRIES) throw this.#noisyLine();
        this.#checkWanted(signal);
        this.#board.io?.accelStepperTo(DEVICE, run.targetSteps);
        report = await link.request("poll", [], signal);
      }
      report = await link.until((now) => !now.moving, { timeoutMs, signal }, "finish the move");
      if (isWrongWay(report, upward)) this.#wrongWay = limitSwitchError(report, upward);
      return report;
    } catch (error) {
      await this.#stop();
      throw error;
    }
  }

  async #stop(): Promise<void> {
    const { link, io } = this.#board;
    io?.accelStepperStop(DEVICE);
    await link.request("stop-move");
    await link.until((now) => !now.moving, { timeoutMs: REST_TIMEOUT_MS }, "stop the motor");
  }

  async #arm(run: Run, signal: AbortSignal): Promise<Report> {
    const { link } = this.#board;
    const { microsteps, reversed } = this.#settings;
    const escapeSteps = Math.ceil(ESCAPE_DEG * this.stepsPerDeg) + microsteps;
    const drive = [microsteps, Number(reversed), run.lowestSteps, run.highestSteps, escapeSteps];
    this.#check(await link.request("set-drive", drive, signal), run);

    const stepsPerS = this.#stepsPerS(run.speedShare ?? 1);
    const move = [run.targetSteps, stepsPerS, stepsPerS * RAMPS_PER_S, Number(run.seeksHome ?? false)];
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      this.#checkWanted(signal);
      this.#board.io?.accelStepperSpeed(DEVICE, stepsPerS);
      this.#board.io?.accelStepperAcceleration(DEVICE, stepsPerS * RAMPS_PER_S);
      const report = await link.request("arm-move", move, signal);
      // That is the answer when the speed or the acceleration arrived spoilt.
      if (report.result !== "bad-command") return this.#check(report, run);
    }
    throw this.#noisyLine();
  }

  /** A board that is closing has sent its stop already, and nothing may start behind that. */
  #checkWanted(signal: AbortSignal): void {
    signal.throwIfAborted();
    if (!this.#board.isOpen) throw stoppedError();
  }

  #check(report: Report, run: Run): Report {
    if (report.result === "ok") return report;
    if (report.result === "transmitting") throw transmittingError();
    if (report.result === "limit-switch")
      throw limitSwitchError(report, run.targetSteps > report.positionSteps);
    throw new DeviceError(
      "move-refused",
      `The move was refused by ${this.#board.link.name}: ${report.result}`,
    );
  }

  #stepsPerS(speedShare: number): number {
    const wanted = Math.min(this.#settings.speedDegPerS * this.stepsPerDeg, STEPS_PER_S.fastest) * speedShare;
    return Math.max(Math.round(wanted), STEPS_PER_S.slowest);
  }

  #noisyLine(): DeviceError {
    const advice = "Keep its cable away from the antenna, or fit a ferrite.";
    return new DeviceError(
      "noisy-line",
      `Messages to ${this.#board.link.name} keep arriving damaged. ${advice}`,
    );
  }
}
