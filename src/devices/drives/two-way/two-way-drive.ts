import { showAngle } from "../../../core/display.js";
import { DeviceError, InputError, asError, codeOf, messageOf } from "../../../core/errors.js";
import { Listeners } from "../../../core/listeners.js";
import { clamp } from "../../../core/numbers.js";
import { Stoppable } from "../../../core/stoppable.js";
import type { Store } from "../../../storage/store.js";
import { stoppedError } from "../board-errors.js";
import { type Drive, checkWithinLimits } from "../drive.js";
import {
  type MotorKnowledge,
  PULSE_OVERHEAD_MS,
  type Pulse,
  type TimedMotor,
  runMsFor,
  shortestPulseMs,
  slackDeg,
  smallestStepDeg,
  speedDegPerS,
  valuesOf,
} from "../timed-motor.js";
import { readPotentiometer } from "./feedback.js";
import type { PowerSwitch, PulseOutcome } from "./power-switch.js";
import { Reckoning } from "./reckoning.js";
import { SavedKnowledge, firstGuess } from "./saved-knowledge.js";
import type { TwoWaySettings } from "./settings.js";

const DECLARE_ADVICE =
  'Run "variobench home", which finds it from the resonance, or give the dial\'s reading with "variobench home --at ANGLE".';
/** With feedback, a long run goes in parts of this length, so that a stall is noticed in seconds. */
const WATCHED_MS = 5000;
const AT_LIMIT_DEG = 0.7;
const MOST_CORRECTIONS = 3;

/** A motor with RUN and DIRECTION inputs: a TV rotor, a gearmotor or an actuator. */
export class TwoWayDrive implements Drive, TimedMotor {
  readonly minDeg: number;
  readonly maxDeg: number;
  readonly timed: TimedMotor = this;
  /** It takes up its own backlash, so no approach needs a run-up. */
  readonly risenDeg = Infinity;
  readonly moved = new Listeners<number | undefined>();
  readonly pulsed = new Listeners<Pulse>();
  readonly warned = new Listeners<string>();
  readonly #power: PowerSwitch;
  readonly #settings: TwoWaySettings;
  readonly #saved: SavedKnowledge;
  readonly #reckoning: Reckoning;
  readonly #job = new Stoppable();

  private constructor(power: PowerSwitch, settings: TwoWaySettings, saved: SavedKnowledge, at: Reckoning) {
    this.#power = power;
    this.#settings = settings;
    this.#saved = saved;
    this.#reckoning = at;
    this.minDeg = settings.minDeg;
    this.maxDeg = settings.maxDeg;
  }

  static async open(power: PowerSwitch, settings: TwoWaySettings, store: Store): Promise<TwoWayDrive> {
    const saved = new SavedKnowledge(store, settings);
    return new TwoWayDrive(power, settings, saved, new Reckoning(await saved.load(), settings));
  }

  get knowledge(): MotorKnowledge {
    return this.#reckoning.known;
  }

  get firstGuess(): MotorKnowledge {
    return firstGuess(this.#settings);
  }

  get angleDeg(): number | undefined {
    return this.knowledge.angleDeg?.value;
  }

  get isEstimate(): boolean {
    return this.#reckoning.isEstimate;
  }

  get resolutionDeg(): number {
    return smallestStepDeg(this.knowledge.traits);
  }

  nearestStopDeg(angleDeg: number): number {
    return clamp(angleDeg, this.minDeg, this.maxDeg);
  }

  travelTimeMs(distanceDeg: number): number {
    const traits = valuesOf(this.knowledge.traits);
    const slowestDegPerS = Math.min(speedDegPerS(traits, 1), speedDegPerS(traits, -1));
    return PULSE_OVERHEAD_MS + (1100 * (distanceDeg + traits.backlashDeg)) / slowestDegPerS;
  }

  /** A broken wire is left for the next move to report, as the antenna can be measured without it. */
  async refresh(): Promise<void> {
    if (!this.#job.isRunning) await this.readFeedback().catch(() => undefined);
  }

  /** The potentiometer's reading, if there is one. Rejects if its wiring is faulty. */
  async readFeedback(signal?: AbortSignal): Promise<number | undefined> {
    if (this.#settings.feedback !== "potentiometer") return undefined;
    const count = await readPotentiometer(this.#power, signal);
    const beforeDeg = this.angleDeg;
    this.#reckoning.notePotentiometer(count);
    if (this.angleDeg !== beforeDeg) this.moved.emit(this.angleDeg);
    return count;
  }

  run(runMs: number, signal?: AbortSignal): Promise<void> {
    return this.#turning(signal, (stop) => this.#run(runMs, stop));
  }

  async moveTo(angleDeg: number, signal?: AbortSignal): Promise<number> {
    checkWithinLimits(angleDeg, this.#settings);
    await this.#turning(signal, async (stop) => {
      for (let tries = 0; tries <= MOST_CORRECTIONS; tries++) {
        const runMs = this.#runMsTo(angleDeg);
        const isNearEnough = Math.abs(angleDeg - this.angleDeg!) < this.resolutionDeg;
        if (Math.abs(runMs) < shortestPulseMs(this.knowledge.traits) || (tries > 0 && isNearEnough)) return;
        await this.#run(runMs, stop).catch((error: unknown) => {
          // The limit itself may be the target.
          if (
            codeOf(error) !== "limit-switch" ||
            Math.abs(angleDeg - this.angleDeg!) > 2 * AT_LIMIT_DEG ||
            this.isEstimate
          )
            throw error;
        });
      }
    });
    return this.angleDeg ?? angleDeg;
  }

  home(): Promise<number> {
    return Promise.reject(
      new InputError("no-home-switch", `This drive has no home switch. ${DECLARE_ADVICE}`),
    );
  }

  async declareAngle(angleDeg: number): Promise<number> {
    checkWithinLimits(angleDeg, this.#settings);
    if (this.#settings.potentiometerDeg)
      throw new InputError(
        "bad-params",
        "The potentiometer gives the angle. To shift it, set drive.angle_at_0v and drive.angle_at_5v.",
      );
    await this.readFeedback();
    this.#reckoning.declare(angleDeg);
    await this.#saved.save(this.#reckoning.known);
    this.moved.emit(angleDeg);
    return angleDeg;
  }

  async keep(knowledge: MotorKnowledge): Promise<void> {
    this.#reckoning.adopt(knowledge);
    await this.#save();
  }

  async distrustPosition(): Promise<void> {
    await this.stop();
    this.#reckoning.lose();
    await this.#save();
  }

  async stop(): Promise<void> {
    await this.#job.stop(stoppedError());
  }

  async #turning(signal: AbortSignal | undefined, work: (stop: AbortSignal) => Promise<void>): Promise<void> {
    if (this.#job.isRunning) throw new DeviceError("busy", "The shaft is already moving. Stop it, or wait.");
    await this.#job.run(signal, async (stop) => {
      await this.readFeedback(stop);
      await this.#saved.markTurning(this.#reckoning.known);
      await work(stop).finally(() => this.#save());
    });
  }

  #runMsTo(targetDeg: number): number {
    const { angleDeg, slackShare } = this.knowledge;
    if (!angleDeg)
      throw new DeviceError("position-lost", `The shaft's position is not known. ${DECLARE_ADVICE}`);
    const traits = valuesOf(this.knowledge.traits);
    const distanceDeg = targetDeg - angleDeg.value;
    const playDeg = slackDeg(traits, { angleDeg: angleDeg.value, slackShare: slackShare.value }, distanceDeg);
    return runMsFor(traits, distanceDeg + Math.sign(distanceDeg) * playDeg);
  }

  async #run(runMs: number, signal: AbortSignal): Promise<void> {
    const direction = Math.sign(runMs);
    const limitDeg = direction > 0 ? this.maxDeg : this.minDeg;
    const longestMs = this.#settings.feedback === "none" ? this.#power.longestMs : WATCHED_MS;
    let leftMs = Math.abs(runMs);
    while (leftMs >= 1) {
      // An angle that is only an estimate cannot overrule the resonance, or the operator's own eyes.
      const roomDeg = this.isEstimate ? Infinity : direction * (limitDeg - this.angleDeg!);
      if (roomDeg < AT_LIMIT_DEG)
        throw new DeviceError("limit-switch", `The shaft has reached its limit of ${showAngle(limitDeg)}.`);
      // The motor may be faster than is known, so only half of the room is used at a time.
      const safeMs = this.isEstimate
        ? Infinity
        : Math.abs(this.#runMsTo(limitDeg - (direction * roomDeg) / 2));
      const partMs = Math.min(leftMs / Math.ceil(leftMs / longestMs), safeMs);
      await this.#pulse(direction * partMs, signal);
      leftMs -= partMs;
    }
  }

  async #pulse(runMs: number, signal: AbortSignal): Promise<void> {
    signal.throwIfAborted();
    let outcome: PulseOutcome;
    try {
      outcome = await this.#power.pulse(runMs > 0, Math.abs(runMs), signal);
      if (outcome.ranMs > 0) await this.#reckon(Math.sign(runMs), outcome);
    } catch (error) {
      // What the motor did is not known, or its feedback cannot be right.
      if (codeOf(error) !== "transmitting") this.#reckoning.lose();
      throw error;
    } finally {
      this.moved.emit(this.angleDeg);
    }
    // A pulse that was refused or cut short has been reckoned with, so the angle holds.
    if (outcome.error) throw asError(outcome.error);
  }

  async #reckon(direction: number, { ranMs, sensorPulses, error }: PulseOutcome): Promise<void> {
    const { feedback } = this.#settings;
    const pulse: Pulse = { runMs: direction * ranMs };
    try {
      if (feedback === "pulses") pulse.counts = sensorPulses;
      if (feedback === "potentiometer") {
        // After a pulse that was cut short there may be RF on the wiper. It is read before the next.
        if (error) return;
        pulse.counts = (await readPotentiometer(this.#power)) - this.#reckoning.known.restCount!;
      }
      this.#reckoning.notePulse(pulse);
    } finally {
      this.pulsed.emit(pulse);
    }
  }

  async #save(): Promise<void> {
    this.moved.emit(this.angleDeg);
    await this.#saved.save(this.#reckoning.known).catch((error: unknown) => {
      this.warned.emit(`What was measured of the motor will be lost on restart. ${messageOf(error)}`);
    });
  }
}
