import { DeviceError } from "../../../core/errors.js";
import { clamp } from "../../../core/numbers.js";
import type { Store } from "../../../storage/store.js";
import type { ControllerBoard } from "../../board/controller-board.js";
import type { MoveEnd, Report } from "../../board/protocol.js";
import { LONGEST_PULSE_MS, type PulseResult, runPulse, setUpTwoWay } from "../../board/two-way.js";
import { readAnalogVolts } from "../../sensors/analog.js";
import { type End, LIMIT_PINS, haltedError } from "../board-errors.js";
import { LimitGuard } from "../limit-guard.js";
import { twoWayComponent } from "./component.js";
import type { PowerSwitch, PulseOutcome } from "./power-switch.js";
import { FULL_SCALE_COUNTS, type TwoWaySettings } from "./settings.js";

const POTENTIOMETER_CHANNEL = 0;
const SUPPLY_VOLTS = 5;
/** More than a stepper's, as this motor coasts into the switch, has more backlash, and may be slower than stated. */
const ESCAPE_DEG = 20;

/** The controller board's D8 and D9. Its firmware times each pulse, and ends it on PTT, a limit or silence. */
export class BoardSwitch implements PowerSwitch {
  readonly longestMs = LONGEST_PULSE_MS;
  readonly #board: ControllerBoard;
  readonly #settings: TwoWaySettings;
  readonly #limits: LimitGuard;
  /** The board holds an allowance from an earlier pulse, which it would renew by itself. */
  #boardHasAllowance = false;

  private constructor(board: ControllerBoard, settings: TwoWaySettings, limits: LimitGuard) {
    this.#board = board;
    this.#settings = settings;
    this.#limits = limits;
  }

  static async open(
    board: ControllerBoard,
    settings: TwoWaySettings,
    store: Store,
    signal: AbortSignal,
  ): Promise<BoardSwitch> {
    const limits = await LimitGuard.open(store, {
      name: "shaft",
      reversed: settings.reversed,
      escapeDeg: ESCAPE_DEG,
      latestReport: () => board.link.report,
      refusal: (end, isAhead) => limitError(board.link.report, end, isAhead),
    });
    const power = new BoardSwitch(board, settings, limits);
    await power.#setUp(0, signal);
    return power;
  }

  async pulse(upward: boolean, durationMs: number, signal: AbortSignal): Promise<PulseOutcome> {
    const board = this.#board;
    const start = (): void => board.component(twoWayComponent)?.start(upward);
    // Undefined until the pulse is tried, and then endless unless the board reports on it.
    let poweredMs: number | undefined;
    const run = async (escapeDeg: number): Promise<PulseResult & { moveEnd: MoveEnd }> => {
      if (escapeDeg > 0 || this.#boardHasAllowance) await this.#setUp(escapeDeg);
      poweredMs = Infinity;
      const pulse = { upward, durationMs: Math.max(1, durationMs) };
      const result = await runPulse(board, pulse, start, signal).finally(() =>
        board.component(twoWayComponent)?.stop(),
      );
      poweredMs = result.ranMs;
      return { ...result, moveEnd: result.end };
    };
    const turnedDeg = (): number => ((poweredMs ?? 0) * this.#settings.speedDegPerS) / 1000;
    try {
      const { moveEnd, ranMs, counts } = await this.#limits.around({ upward, run, turnedDeg });
      const error: unknown = signal.aborted ? signal.reason : this.#errorOf(moveEnd, upward);
      return { ranMs, sensorPulses: Math.abs(counts), error };
    } catch (error) {
      if (poweredMs !== undefined) throw error;
      return { ranMs: 0, sensorPulses: 0, error };
    }
  }

  async readPotentiometer(signal?: AbortSignal): Promise<number> {
    const { volts } = await readAnalogVolts(this.#board, POTENTIOMETER_CHANNEL, "5V", signal);
    return Math.floor((volts / SUPPLY_VOLTS) * (FULL_SCALE_COUNTS + 1));
  }

  async #setUp(escapeDeg: number, signal?: AbortSignal): Promise<void> {
    const { reversed, feedback, speedDegPerS } = this.#settings;
    const escapeMs = clamp((1000 * escapeDeg) / speedDegPerS, 1, LONGEST_PULSE_MS);
    await setUpTwoWay(this.#board, { reversed, countsPulses: feedback === "pulses", escapeMs }, signal);
    this.#boardHasAllowance = escapeDeg > 0;
  }

  #errorOf(moveEnd: MoveEnd, upward: boolean): DeviceError | undefined {
    const { report } = this.#board.link;
    if (moveEnd === "arrived") return undefined;
    if (moveEnd !== "low-limit" && moveEnd !== "high-limit") return haltedError({ ...report, moveEnd });
    const end = moveEnd === "low-limit" ? "low" : "high";
    return limitError(report, end, upward === (end === "high"));
  }
}

function limitError({ lowLimit, highLimit }: Report, end: End, isAhead: boolean): DeviceError {
  if (lowLimit && highLimit) {
    const advice = "Check their wiring; where no switch is fitted, link D4 and D5 to GND";
    return new DeviceError("limit-wiring", `Both limit inputs are open. ${advice}.`);
  }
  const wire = `If the shaft is not on it, look for a broken wire to ${LIMIT_PINS[end]}`;
  if (isAhead) return new DeviceError("limit-switch", `The ${end} limit switch is open. ${wire}.`);
  return new DeviceError(
    "wrong-way",
    `The ${end} limit switch is open though the motor was running away from it. ${wire}. ` +
      "If it is, change drive.reversed, or turn the shaft clear and check the motor's supply. Until then the motor stays off.",
  );
}
