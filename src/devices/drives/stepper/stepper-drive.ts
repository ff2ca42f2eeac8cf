import { DeviceError, InputError, codeOf, hasCode, messageOf } from "../../../core/errors.js";
import { Listeners } from "../../../core/listeners.js";
import { Stoppable } from "../../../core/stoppable.js";
import { type Store, checkDocumentName } from "../../../storage/store.js";
import type { ControllerBoard } from "../../board/controller-board.js";
import { rfOnPinError, stoppedError, transmittingError } from "../board-errors.js";
import { type ArmUnderPower, type Drive, checkWithinLimits } from "../drive.js";
import { contradiction, homeClosedUpToDeg, homeSwitchError } from "./contradiction.js";
import { checkLimitWiring, endedEarlyError } from "./errors.js";
import { GearingProof, homeBearsOut } from "./gearing-proof.js";
import { findHome } from "./homing.js";
import { Motor, type Run } from "./motor.js";
import { SavedPosition } from "./saved-position.js";
import { Scale } from "./scale.js";
import type { StepperSettings } from "./settings.js";

const DECLARE_ADVICE = 'Read the dial, and give its angle with "variobench home --at ANGLE".';
const SWITCH_ENDS = ["low-limit", "high-limit", "home-switch"];

/** A stepper on the controller board, in degrees of shaft. It rests only on full steps, as the driver is then off. */
export class StepperDrive implements Drive {
  readonly minDeg: number;
  readonly maxDeg: number;
  readonly resolutionDeg: number;
  readonly moved = new Listeners<number | undefined>();
  /** Told of what does not fail a move: a disk that could not be brought up to date, or a false signal from a switch. */
  readonly warned = new Listeners<string>();
  readonly #board: ControllerBoard;
  readonly #settings: StepperSettings;
  readonly #motor: Motor;
  readonly #saved: SavedPosition;
  readonly #proof: GearingProof;
  readonly #job = new Stoppable();
  /** Undefined while the position is lost. */
  #scale: Scale | undefined;
  #risenDeg = 0;
  /** Where a search for home began that has not yet come to an end. */
  #searchFromSteps: number | undefined;

  private constructor(board: ControllerBoard, settings: StepperSettings, store: Store, motor: Motor) {
    this.#board = board;
    this.#settings = settings;
    this.#motor = motor;
    this.#motor.warned.add((message) => this.warned.emit(message));
    this.#saved = new SavedPosition(store, settings);
    this.#proof = new GearingProof(
      settings,
      () => this.angleDeg,
      () => this.#acceptGearing(),
    );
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
    const drive = new StepperDrive(board, settings, store, await Motor.open(board, settings, store));
    const position = await drive.#saved.load();
    signal?.throwIfAborted();
    if (position) drive.#place(position.angleDeg, position.risenDeg, position.trueAtDeg);
    return drive;
  }

  get angleDeg(): number | undefined {
    return this.#scale?.angleDeg(this.#motor.report.positionSteps);
  }

  get risenDeg(): number {
    return this.#risenDeg;
  }

  get unprovenGearing(): GearingProof | undefined {
    return this.#saved.isUnproven ? this.#proof : undefined;
  }

  nearestStopDeg(angleDeg: number): number {
    const scale = this.#scale ?? new Scale(this.#settings, 0, this.#settings.homeDeg);
    return scale.angleDeg(scale.runTo(angleDeg).targetSteps);
  }

  travelTimeMs(distanceDeg: number): number {
    return this.#motor.travelTimeMs(distanceDeg * this.#motor.stepsPerDeg);
  }

  moveTo(angleDeg: number, signal?: AbortSignal): Promise<number> {
    return this.#move(angleDeg, signal);
  }

  moveUnderPower(angleDeg: number, arm: ArmUnderPower, signal?: AbortSignal): Promise<number> {
    return this.#move(angleDeg, signal, arm);
  }

  async #move(angleDeg: number, signal?: AbortSignal, arm?: ArmUnderPower): Promise<number> {
    // A proof starts at the home switch, which may lie below the travel.
    const minDeg = this.unprovenGearing?.isWatched
      ? Math.min(this.minDeg, this.#proof.trueAtDeg ?? Infinity)
      : this.minDeg;
    checkWithinLimits(angleDeg, { minDeg, maxDeg: this.maxDeg });
    return this.#runJob(signal, async (stop) => {
      if (!this.#scale) {
        const remedy = this.#settings.hasHomeSwitch ? 'Run "variobench home".' : DECLARE_ADVICE;
        throw new DeviceError("position-lost", `The shaft's position is not known. ${remedy}`);
      }
      const run = { ...this.#scale.runTo(angleDeg, minDeg), arm };
      if (this.unprovenGearing?.allows(this.#scale.angleDeg(run.targetSteps)) === false)
        throw this.#proof.refusal(angleDeg);
      const isThere = run.targetSteps === this.#motor.report.positionSteps;
      if (isThere && !contradiction(this.#motor.report, this.angleDeg!, this.#settings)) return;
      await this.#turning(stop, () => this.#travel(run, stop), arm !== undefined);
    });
  }

  async home(signal?: AbortSignal): Promise<number> {
    if (!this.#settings.hasHomeSwitch) {
      throw new InputError("no-home-switch", `This drive has no home switch. ${DECLARE_ADVICE}`);
    }
    return this.#runJob(signal, (stop) =>
      this.#turning(stop, async () => {
        const [{ homeDeg }, scale, { trueAtDeg }] = [this.#settings, this.#scale, this.#proof];
        this.#lose();
        const fromSteps = (this.#searchFromSteps ??= this.#motor.report.positionSteps);
        await findHome(this.#motor, this.#settings, fromSteps, stop).catch((error: unknown) => {
          if (codeOf(error) === "home-not-found") this.#searchFromSteps = undefined;
          throw error;
        });
        const countDeg = scale?.angleDeg(this.#motor.report.positionSteps);
        if (countDeg !== undefined && homeBearsOut(trueAtDeg!, countDeg, homeDeg))
          this.#saved.isUnproven = false;
        this.#place(homeDeg, 0);
        const staysAtHome = this.unprovenGearing?.allows(this.nearestStopDeg(homeDeg)) === false;
        await this.#travel(
          this.#scale!.runTo(homeDeg, staysAtHome ? Math.min(homeDeg, this.minDeg) : this.minDeg),
          stop,
        );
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
  async #turning(signal: AbortSignal, work: () => Promise<void>, isUnderPower = false): Promise<void> {
    // These refusals come first, as they leave the position as good as it was.
    const report = await this.#board.link.request("poll", [], signal);
    if (report.transmitting && !isUnderPower) throw transmittingError(report);
    if (report.rfPinBits) throw rfOnPinError(report);
    checkLimitWiring(report, this.#settings);
    await this.#saved.markLost();
    try {
      signal.throwIfAborted();
      await work();
    } finally {
      await this.#saveRest();
    }
  }

  async #saveRest(): Promise<void> {
    const { angleDeg, risenDeg } = this;
    if (angleDeg === undefined) return;
    const trueAtDeg = this.unprovenGearing?.trueAtDeg;
    await this.#saved.save({ angleDeg, risenDeg, trueAtDeg }).catch((error: unknown) => {
      this.warned.emit(
        `The shaft's position was not saved, and will be lost on restart. ${messageOf(error)}`,
      );
    });
  }

  #acceptGearing(): Promise<void> {
    this.#saved.isUnproven = false;
    return this.#saveRest();
  }

  async #travel(run: Run, signal: AbortSignal): Promise<void> {
    this.#checkCount();
    const scale = this.#scale!;
    const { hasHomeSwitch, homeDeg, microsteps } = this.#settings;
    const { positionSteps: fromSteps, homeSwitch } = this.#motor.report;
    if (run.targetSteps === fromSteps) return;
    if (hasHomeSwitch) run.homeTopSteps = scale.steps(homeClosedUpToDeg(this.#settings, homeSwitch));
    const stopWatching = this.#board.link.reported.add(() => this.moved.emit(this.angleDeg));
    try {
      const report = await this.#motor.run(run, signal);
      if (report.moveEnd === "home-switch") throw homeSwitchError(true, this.angleDeg!, homeDeg);
      if (report.moveEnd !== "arrived" || report.positionSteps !== run.targetSteps)
        throw endedEarlyError(report, run.targetSteps > fromSteps);
      this.#checkCount();
    } catch (error) {
      // A switch halts the motor dead, and where the count said that there was room.
      const { moving, moveArmed, moveEnd, positionSteps } = this.#motor.report;
      const metSwitch =
        hasCode(error, "limit-switch", "position-lost", "noisy-switch") ||
        (SWITCH_ENDS.includes(moveEnd) && positionSteps !== fromSteps);
      const restUnseen = moving || moveArmed;
      // Without current, the rotor does not stay between two full steps.
      if (metSwitch || restUnseen || positionSteps % microsteps !== 0) this.#lose();
      throw error;
    } finally {
      stopWatching();
      const turnedDeg = (this.#motor.report.positionSteps - fromSteps) / this.#motor.stepsPerDeg;
      this.#risenDeg = turnedDeg < 0 || !this.#scale ? 0 : this.#risenDeg + turnedDeg;
    }
  }

  #checkCount(): void {
    const error = contradiction(this.#motor.report, this.angleDeg!, this.#settings);
    if (!error) return;
    this.#lose();
    throw error;
  }

  #place(angleDeg: number, risenDeg: number, trueAtDeg = angleDeg): void {
    this.#proof.trueAtDeg = trueAtDeg;
    this.#scale = new Scale(this.#settings, this.#motor.report.positionSteps, angleDeg);
    this.#risenDeg = risenDeg;
    this.#searchFromSteps = undefined;
    this.moved.emit(this.angleDeg);
  }

  #lose(): void {
    this.#scale = this.#proof.trueAtDeg = undefined;
    this.#risenDeg = 0;
    this.moved.emit(undefined);
  }
}
