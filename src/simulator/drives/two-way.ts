import type { DriveConfig } from "../../devices/drives/kinds.js";
import type { SimulatedBoard } from "../board/simulated-board.js";
import type { WorldParts } from "../world-parts.js";
import { GearedMotor } from "./geared-motor.js";
import type { DriveTwin } from "./twin.js";

type Settings = DriveConfig & { kind: "two-way" };

const SWITCH_BEYOND_LIMIT_DEG = 6;
const STOP_BEYOND_LIMIT_DEG = 12;
const TICK_MS = 5;
/** A rotator's potentiometer spans more than a turn. */
const USUAL_POTENTIOMETER_DEG = { atGround: -120, atSupply: 330 };
const USUAL_PULSES_PER_TURN = 1200;
const POTENTIOMETER_NOISE_VOLTS = 0.004;

export const twoWayTwin: DriveTwin<"two-way"> = {
  wiring: ({ minDeg, maxDeg }) => ({
    lowSwitchDeg: minDeg - SWITCH_BEYOND_LIMIT_DEG,
    highSwitchDeg: maxDeg + SWITCH_BEYOND_LIMIT_DEG,
  }),
  attach: (world, drive, startDeg) => new SimulatedTwoWay(world, drive, startDeg),
};

/** A TV rotor behind two relays on D8 and D9, slower than its station file says. It knows only the pins. */
export class SimulatedTwoWay {
  readonly motor: GearedMotor;
  isCoupled = true;
  /** Its two leads are exchanged. */
  isBackwards = false;
  isFeedbackWired = true;
  readonly #world: WorldParts;
  readonly #board: SimulatedBoard;
  readonly #drive: Settings;
  /** How far the motor has turned without the shaft. */
  #slipDeg = 0;
  #lastDeg: number;
  #isContactClosed = false;
  #cancelTick: (() => void) | undefined;

  constructor(world: WorldParts, drive: Settings, startDeg: number) {
    const { speedDegPerS, minDeg, maxDeg, reversed, feedback } = drive;
    const board = world.board!;
    [this.#world, this.#board, this.#drive, this.#lastDeg] = [world, board, drive, startDeg];
    this.motor = new GearedMotor(
      {
        upDegPerS: 0.84 * speedDegPerS,
        downDegPerS: 0.91 * speedDegPerS,
        deadMs: 75,
        deadJitterMs: 6,
        spinUpMs: 15,
        coastDeg: 0.05 * speedDegPerS,
        wander: 0.04,
        stopsDeg: [minDeg - STOP_BEYOND_LIMIT_DEG, maxDeg + STOP_BEYOND_LIMIT_DEG],
      },
      world.random,
      startDeg,
    );
    board.runChanged.add(() => {
      const isUpward = (board.directionPin !== reversed) !== this.isBackwards;
      this.motor.power(board.runPin ? (isUpward ? 1 : -1) : 0, board.chipTimeMs);
      this.#tickSoon();
    });
    if (feedback === "potentiometer") board.setAnalogVolts(0, () => this.#wiperVolts());
    const flip = (on: string, off: string, set: (isOn: boolean) => unknown): unknown =>
      world.actions.set(on, () => set(true)).set(off, () => set(false));
    flip("ice", "thaw", (isOn) => (this.motor.isFrozen = isOn));
    flip("break-coupling", "mend-coupling", (isOn) => (this.isCoupled = !isOn));
    if (feedback !== "none")
      flip("break-feedback", "mend-feedback", (isOn) => (this.isFeedbackWired = !isOn));
  }

  stop(): void {
    this.#cancelTick?.();
    this.#cancelTick = () => undefined;
  }

  #tickSoon(): void {
    this.#cancelTick ??= this.#world.clock.setTimer(TICK_MS, () => {
      this.#cancelTick = undefined;
      this.#follow();
      if (!this.motor.isAtRest) this.#tickSoon();
    });
  }

  #follow(): void {
    // The chip may lag the clock, and RUN may yet fall in that time.
    this.motor.runUntil(this.#board.runPin ? this.#board.chipTimeMs : this.#world.clock.monotonicMs());
    const { angleDeg } = this.motor;
    if (!this.isCoupled) this.#slipDeg += angleDeg - this.#lastDeg;
    this.#lastDeg = angleDeg;
    this.#world.circuit.turnMotorTo(angleDeg - this.#slipDeg);
    this.#board.setShaftDeg(angleDeg - this.#slipDeg);
    const { feedback, pulsesPerTurn = USUAL_PULSES_PER_TURN } = this.#drive;
    const isClosed =
      feedback === "pulses" && this.isFeedbackWired && Math.floor((angleDeg * pulsesPerTurn) / 180) % 2 === 0;
    if (isClosed !== this.#isContactClosed) this.#board.setPulseContact((this.#isContactClosed = isClosed));
  }

  /** A resistor pulls a broken wiper to ground. */
  #wiperVolts(): number {
    const { atGround, atSupply } = this.#drive.potentiometerDeg ?? USUAL_POTENTIOMETER_DEG;
    const volts = (5 * (this.motor.angleDeg - atGround)) / (atSupply - atGround);
    return this.isFeedbackWired ? volts + this.#world.random.gaussian(POTENTIOMETER_NOISE_VOLTS) : 0;
  }
}
