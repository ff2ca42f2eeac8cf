import { DeviceError } from "../../../core/errors.js";
import { Listeners } from "../../../core/listeners.js";
import type { Store } from "../../../storage/store.js";
import type { ControllerBoard } from "../../board/controller-board.js";
import type { Report } from "../../board/protocol.js";
import { rfOnPinError, stoppedError, transmittingError } from "../board-errors.js";
import type { ArmUnderPower } from "../drive.js";
import { LimitGuard } from "../limit-guard.js";
import { type Stepper, stepperComponent } from "./component.js";
import {
  checkLimitWiring,
  falseSignal,
  limitAheadError,
  limitBehindError,
  noisySwitchError,
} from "./errors.js";
import type { StepperSettings } from "./settings.js";

/** Further than any shaft turns. */
export const ANYWHERE_STEPS = 2 ** 31 - 1;
const STEPS_PER_S = { slowest: 4, fastest: 4000 };
const RAMPS_PER_S = 5;
/** The board's pauses round a move, and the messages before and after. */
const OVERHEAD_MS = 350;
const MOST_TRIES = 4;
// Each may cost a few steps, which matters less while the count is about to be set anew.
const MOST_FALSE_HALTS = { moving: 8, homing: 24 };
const REST_TIMEOUT_MS = 10_000;
/** An open limit switch must close within this. */
const ESCAPE_DEG = 5;

export interface Run {
  targetSteps: number;
  lowestSteps: number;
  highestSteps: number;
  /** Of the set speed. Default 1. */
  speedShare?: number;
  isHoming?: boolean;
  /** Stop soon after the home switch opens. */
  leavesHome?: boolean;
  /** Halt if the home switch is closed anywhere above this count. */
  homeTopSteps?: number;
  /** For a move during a carrier. */
  arm?: ArmUnderPower;
}

/** Moves in the board's own steps. The motion goes in standard messages, each armed by a checked one. */
export class Motor {
  readonly stepsPerDeg: number;
  readonly warned = new Listeners<string>();
  readonly #board: ControllerBoard;
  readonly #settings: StepperSettings;
  readonly #limits: LimitGuard;

  private constructor(board: ControllerBoard, settings: StepperSettings, limits: LimitGuard) {
    this.#limits = limits;
    this.#board = board;
    this.#settings = settings;
    this.stepsPerDeg = settings.stepsPerTurn / 360;
  }

  static async open(board: ControllerBoard, settings: StepperSettings, store: Store): Promise<Motor> {
    const limits = await LimitGuard.open(store, {
      name: settings.name,
      reversed: settings.reversed,
      escapeDeg: ESCAPE_DEG,
      latestReport: () => board.link.report,
      refusal: (end, isAhead) => (isAhead ? limitAheadError(end, "is open") : limitBehindError(end)),
    });
    return new Motor(board, settings, limits);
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
   * Resolves, at rest, with the report that says how the move ended. It carries on after a false signal from a switch.
   * On a refusal or an abort it rejects, also at rest, unless the board has gone.
   */
  async run(run: Run, signal: AbortSignal): Promise<Report> {
    const upward = run.targetSteps > this.report.positionSteps;
    for (let falseHalts = 0; ; falseHalts++) {
      checkLimitWiring(this.report, this.#settings);
      const fromSteps = this.report.positionSteps;
      const report = await this.#limits.around({
        upward,
        run: (escapeDeg) => this.#attempt(run, escapeDeg, signal),
        turnedDeg: () => Math.abs(this.report.positionSteps - fromSteps) / this.stepsPerDeg,
      });
      if (isConfirmedAtRest(report, run)) return report;
      if (falseHalts === MOST_FALSE_HALTS[run.isHoming ? "homing" : "moving"]) throw noisySwitchError(report);
      if (falseHalts === 0)
        this.warned.emit(
          `${falseSignal(report.moveEnd)}, which then went on. A sudden halt can cost a few steps.`,
        );
      if (report.positionSteps === run.targetSteps) return { ...report, moveEnd: "arrived" };
    }
  }

  get #stepper(): Stepper | undefined {
    return this.#board.component(stepperComponent);
  }

  async #attempt(run: Run, escapeDeg: number, signal: AbortSignal): Promise<Report> {
    const { link } = this.#board;
    const timeoutMs =
      2 * this.travelTimeMs(run.targetSteps - this.report.positionSteps, run.speedShare) + 5000;
    try {
      let report = await this.#arm(run, escapeDeg, signal);
      // Still armed, the board has missed the message, and has seen no reason to stop.
      for (let tries = 0; report.moveArmed; tries++) {
        if (tries === MOST_TRIES) throw this.#noisyLine();
        this.#checkWanted(signal);
        this.#stepper?.moveTo(run.targetSteps);
        report = await link.request("poll", [], signal);
      }
      return await link.until((now) => !now.moving, { timeoutMs, signal }, "finish the move");
    } catch (error) {
      await this.#stop();
      throw error;
    }
  }

  async #stop(): Promise<void> {
    const { link } = this.#board;
    this.#stepper?.stop();
    await link.request("stop-move");
    await link.until((now) => !now.moving, { timeoutMs: REST_TIMEOUT_MS }, "stop the motor");
  }

  async #arm(run: Run, escapeDeg: number, signal: AbortSignal): Promise<Report> {
    const { link } = this.#board;
    const { microsteps, reversed } = this.#settings;
    // The extra steps are for a switch that closed only as the rotor fell back to a full step.
    const escapeSteps = Math.ceil(escapeDeg * this.stepsPerDeg) + microsteps + 1;
    const drive = [microsteps, Number(reversed), run.lowestSteps, run.highestSteps, escapeSteps];
    this.#check(await link.request("set-drive", drive, signal), run);

    const stepsPerS = this.#stepsPerS(run.speedShare ?? 1);
    const { targetSteps, leavesHome = false, homeTopSteps = ANYWHERE_STEPS } = run;
    const move = [targetSteps, stepsPerS, stepsPerS * RAMPS_PER_S, Number(leavesHome), homeTopSteps];
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      this.#checkWanted(signal);
      this.#stepper?.setRates(stepsPerS, stepsPerS * RAMPS_PER_S);
      await run.arm?.(this.stepsPerDeg);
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
    if (report.result === "transmitting") throw transmittingError(report);
    if (report.result === "rf-on-pin") throw rfOnPinError(report);
    if (report.result === "limit-switch")
      throw limitAheadError(run.targetSteps > report.positionSteps ? "high" : "low", "is open");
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

/** False if a switch ended the move, but did not stay that way once the motor had stopped. */
function isConfirmedAtRest(report: Report, { leavesHome = false }: Run): boolean {
  if (report.moveEnd === "low-limit") return report.lowLimit;
  if (report.moveEnd === "high-limit") return report.highLimit;
  return report.moveEnd !== "home-switch" || report.homeSwitch !== leavesHome;
}
