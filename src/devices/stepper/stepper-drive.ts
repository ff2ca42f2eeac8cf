import { DeviceError, InputError, codeOf, messageOf } from "../../core/errors.js";
import { Listeners } from "../../core/listeners.js";
import { Stoppable } from "../../core/stoppable.js";
import { type Store, checkDocumentName } from "../../formats/store.js";
import type { ControllerBoard } from "../board/controller-board.js";
import { type Drive, checkWithinLimits } from "../drive.js";
import { endedEarlyError, stoppedError, transmittingError } from "./errors.js";
import { findHome } from "./homing.js";
import { Motor } from "./motor.js";
import { SavedPosition } from "./saved-position.js";
import { Scale } from "./scale.js";
import type { StepperSettings } from "./settings.js";

const DECLARE_ADVICE = 'Read the dial, and give its angle with "variobench home --at ANGLE".';

/** A stepper on the controller board, in degrees of shaft. It rests only on full steps, as the driver is then off. */
export class StepperDrive implements Drive {
  readonly minDeg: number;
  readonly maxDeg: number;
  readonly resolutionDeg: number;
  readonly moved = new Listeners<number | undefined>();
  /** Told when the disk could not be brought up to date, which does not fail a move that has been made. */
  readonly warned = new Listeners<string>();
  readonly #board: ControllerBoard;
  readonly #settings: StepperSettings;
  readonly #motor: Motor;
  readonly #saved: SavedPosition;
  readonly #job = new Stoppable();
  /** Undefined while the position is lost. */
  #scale: Scale | undefined;
  #risenDeg = 0;
  /** Where a search for home began that has not yet come to an end. */
  #searchFromSteps: number | undefined;

  private constructor(board: ControllerBoard, settings: StepperSettings, store: Store) {
    this.#board = board;
    this.#settings = settings;
    this.#motor = new Motor(board, settings);
    this.#saved = new SavedPosition(store, settings);
    this.minDeg = settings.minDeg;
    this.maxDeg = settings.maxDeg;
    this.resolutionDeg = settings.microsteps / this.#motor.stepsPerDeg;
  }

  static async open(
    board: ControllerBoard,
    settings: StepperSettings,
    store: Store,
    signal?: AbortSignal,
  ): Promise<StepperDrive> {
    checkDocumentName(settings.name);
    const drive = new StepperDrive(board, settings, store);
    const position = await drive.#saved.load();
    signal?.throwIfAborted();
    if (position) drive.#place(position.angleDeg, position.risenDeg);
    return drive;
  }

  get angleDeg(): number | undefined {
    return this.#scale?.angleDeg(this.#motor.report.positionSteps);
  }

  get risenDeg(): number {
    return this.#risenDeg;
  }

  nearestStopDeg(angleDeg: number): number {
    const scale = this.#scale ?? new Scale(this.#settings, 0, this.#settings.homeDeg);
    return scale.angleDeg(scale.runTo(angleDeg).targetSteps);
  }

  travelTimeMs(distanceDeg: number): number {
    return this.#motor.travelTimeMs(distanceDeg * this.#motor.stepsPerDeg);
  }

  async moveTo(angleDeg: number, signal?: AbortSignal): Promise<number> {
    checkWithinLimits(angleDeg, this.#settings);
    return this.#runJob(signal, async (stop) => {
      if (!this.#scale) {
        const remedy = this.#settings.hasHomeSwitch ? 'Run "variobench home".' : DECLARE_ADVICE;
        throw new DeviceError("position-lost", `The shaft's position is not known. ${remedy}`);
      }
      if (this.#scale.runTo(angleDeg).targetSteps === this.#motor.report.positionSteps) return;
      await this.#turning(stop, () => this.#travel(angleDeg, stop));
    });
  }

  async home(signal?: AbortSignal): Promise<number> {
    if (!this.#settings.hasHomeSwitch) {
      throw new InputError("no-home-switch", `This drive has no home switch. ${DECLARE_ADVICE}`);
    }
    return this.#runJob(signal, (stop) =>
      this.#turning(stop, async () => {
        this.#lose();
        const fromSteps = (this.#searchFromSteps ??= this.#motor.report.positionSteps);
        await findHome(this.#motor, this.#settings, fromSteps, stop).catch((error: unknown) => {
          if (codeOf(error) === "home-not-found") this.#searchFromSteps = undefined;
          throw error;
        });
        this.#place(this.#settings.homeDeg, 0);
        await this.#travel(this.#settings.homeDeg, stop).catch((error: unknown) => {
          // The switch may have closed between two full steps, where the rotor does not stay.
          if (this.#motor.report.positionSteps % this.#settings.microsteps !== 0) this.#lose();
          throw error;
        });
      }),
    );
  }

  /** Takes the operator's word for where the shaft stands. */
  async declareAngle(angleDeg: number): Promise<number> {
    checkWithinLimits(angleDeg, this.#settings);
    return this.#runJob(undefined, async () => {
      await this.#saved.save({ angleDeg, risenDeg: 0 });
      this.#place(angleDeg, 0);
    });
  }

  async distrustPosition(): Promise<void> {
    await this.stop();
    this.#lose();
    await this.#saved.markLost().catch((error: unknown) => {
      const cause = messageOf((error as Error).cause);
      this.warned.emit(
        `The shaft's saved position is wrong and could not be erased: home after a restart. ${cause}`,
      );
    });
  }

  async stop(): Promise<void> {
    await this.#job.stop(stoppedError());
  }

  async #runJob(
    signal: AbortSignal | undefined,
    work: (stop: AbortSignal) => Promise<void>,
  ): Promise<number> {
    if (this.#job.isRunning) throw new DeviceError("busy", "The shaft is already moving. Stop it, or wait.");
    await this.#job.run(signal, work);
    return this.angleDeg!;
  }

  /** The disk says "lost" for as long as the work may turn the shaft. */
  async #turning(signal: AbortSignal, work: () => Promise<void>): Promise<void> {
    if ((await this.#board.link.request("poll", [], signal)).transmitting) throw transmittingError();
    await this.#saved.markLost();
    try {
      signal.throwIfAborted();
      await work();
    } finally {
      const { angleDeg, risenDeg } = this;
      if (angleDeg !== undefined) {
        await this.#saved.save({ angleDeg, risenDeg }).catch((error: unknown) => {
          this.warned.emit(
            `The shaft's position was not saved, and will be lost on restart. ${messageOf(error)}`,
          );
        });
      }
    }
  }

  async #travel(angleDeg: number, signal: AbortSignal): Promise<void> {
    const run = this.#scale!.runTo(angleDeg);
    const fromSteps = this.#motor.report.positionSteps;
    if (run.targetSteps === fromSteps) return;
    const stopWatching = this.#board.link.reported.add(() => this.moved.emit(this.angleDeg));
    try {
      const report = await this.#motor.run(run, signal);
      if (report.moveEnd === "arrived" && report.positionSteps === run.targetSteps) return;
      throw endedEarlyError(report, run.targetSteps > fromSteps);
    } catch (error) {
      // A limit switch halts the motor dead, and where the count said that there was room.
      const { moving, moveArmed, moveEnd, positionSteps } = this.#motor.report;
      const metLimit =
        codeOf(error) === "limit-switch" || (moveEnd.endsWith("-limit") && positionSteps !== fromSteps);
      const restUnseen = moving || moveArmed;
      if (metLimit || restUnseen) this.#lose();
      throw error;
    } finally {
      stopWatching();
      const turnedDeg = (this.#motor.report.positionSteps - fromSteps) / this.#motor.stepsPerDeg;
      this.#risenDeg = turnedDeg < 0 || !this.#scale ? 0 : this.#risenDeg + turnedDeg;
    }
  }

  #place(angleDeg: number, risenDeg: number): void {
    this.#scale = new Scale(this.#settings, this.#motor.report.positionSteps, angleDeg);
    this.#risenDeg = risenDeg;
    this.#searchFromSteps = undefined;
    this.moved.emit(this.angleDeg);
  }

  #lose(): void {
    this.#scale = undefined;
    this.#risenDeg = 0;
    this.moved.emit(undefined);
  }
}
