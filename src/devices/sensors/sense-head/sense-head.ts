import { DeviceError } from "../../../core/errors.js";
import { Listeners } from "../../../core/listeners.js";
import { bandOf } from "../../../rf/bands.js";
import type { ControllerBoard } from "../../board/controller-board.js";
import type { HeadCounts } from "../../board/protocol.js";
import type { HeadConditions, HeadMeasurement } from "./kind.js";
import { type SenseHeadConfig, senseHeadKindOf } from "./kinds.js";

const COUNTS_IN_REFERENCE = 1024;
/** The firmware counts shares in these parts. */
const WHOLE = 10_000;
const LARGEST_ARGUMENT = 32_767;
const HEAD_ARGUMENTS = 9;
/** Outside the bands, the limits are for frequencies this factor apart: about a band's width. */
const GUARD_STEP = 1.015;
/** The board's numbers cannot hold the limits for much more. The head is of no use there, and trips on any RF. */
const HIGHEST_GUARDED_HZ = 1e6;
/** Under this the diodes' drop is most of the signal. */
const LEAST_FORWARD_W = 2;

/** A reading with a fault has no figures, so that it cannot be taken for a good match. */
export type HeadReading = { volts: number[]; carrierMs: number } & (
  ({ fault?: undefined } & HeadMeasurement) | { fault: "clipped" | "detector" | "too-weak" }
);

/** A sense head on a board. The trip and RF at the head are in `board.status`. */
export class SenseHead {
  /** Ten a second, while there is RF. */
  readonly readings = new Listeners<HeadReading>();
  readonly #board: ControllerBoard;
  readonly #config: SenseHeadConfig;
  #conditions: HeadConditions;

  private constructor(board: ControllerBoard, config: SenseHeadConfig, conditions: HeadConditions) {
    this.#board = board;
    this.#config = config;
    this.#conditions = conditions;
  }

  /** It lasts as long as the connection. The board goes on guarding after that, and after resets. */
  static async open(
    board: ControllerBoard,
    config: SenseHeadConfig,
    conditions: HeadConditions,
    signal?: AbortSignal,
  ): Promise<SenseHead> {
    const head = new SenseHead(board, config, conditions);
    await head.guard(conditions, signal);
    board.link.headCounts.add((counts) => head.readings.emit(readingOf(counts, config, head.#conditions)));
    return head;
  }

  /** Sends the limits anew, for another frequency or calibration. What has changed is written to the EEPROM. */
  async guard(conditions: HeadConditions, signal?: AbortSignal): Promise<void> {
    await this.#board.keep("set-head", firmwareLimits(this.#config, conditions), signal);
    this.#conditions = conditions;
  }

  /**
   * Lets the drive's next move be made under the carrier. The size is in steps, or in milliseconds of a two-way drive.
   * The board refuses a move of over 1°, or one that makes over 5° in a transmission, and stops one that worsens the match.
   */
  async armTracking(sizeOfOneDegree: number, signal?: AbortSignal): Promise<void> {
    const { result } = await this.#board.link.request("arm-tracking", [Math.floor(sizeOfOneDegree)], signal);
    if (result === "ok") return;
    const reason =
      result === "transmitting"
        ? "a carrier that has been steady for a second, under SWR 2, and no trip"
        : result === "bad-command"
          ? "a drive that can move by 1° or less"
          : "track = true in [sense_head], and a head that has been calibrated against the VNA";
    throw new DeviceError("tracking-refused", `A move under power needs ${reason}.`);
  }
}

/** Lets the inhibit fall after a trip. It needs no sense head, as a trip outlasts its head's removal. */
export function clearTrip(board: ControllerBoard, signal?: AbortSignal): Promise<void> {
  return board.keep("clear-trip", [], signal);
}

/** For a station that no longer has a head: the board stops watching A1 to A3. */
export async function forgetSenseHead(board: ControllerBoard, signal?: AbortSignal): Promise<void> {
  if (board.status.hasHead) await board.keep("set-head", new Array<number>(HEAD_ARGUMENTS).fill(0), signal);
}

function readingOf(
  { counts, carrierMs, clipped }: HeadCounts,
  config: SenseHeadConfig,
  conditions: HeadConditions,
): HeadReading {
  // A count stands for the voltages from it up to the next.
  const volts = counts.map((count) => ((count + 0.5) / COUNTS_IN_REFERENCE) * config.referenceVolts);
  if (clipped) return { volts, carrierMs, fault: "clipped" };
  const measured = senseHeadKindOf(config).measure(volts, config, conditions);
  if (!measured) return { volts, carrierMs, fault: "detector" };
  if (measured.forwardW < LEAST_FORWARD_W) return { volts, carrierMs, fault: "too-weak" };
  return { volts, carrierMs, ...measured };
}

/**
 * One frequency for a whole band, as each change wears the EEPROM and a beacon may hop in every slot.
 * A band's edge is under 1% from it, which moves a trip at SWR 2 by about 0.02.
 */
function guardedHz(frequencyHz: number): number {
  const band = bandOf(frequencyHz);
  if (band) return (band.lowHz + band.highHz) / 2;
  return GUARD_STEP ** Math.round(Math.log(Math.min(frequencyHz, HIGHEST_GUARDED_HZ)) / Math.log(GUARD_STEP));
}

function firmwareLimits(config: SenseHeadConfig, conditions: HeadConditions): number[] {
  const frequencyHz = guardedHz(conditions.frequencyHz);
  const model = senseHeadKindOf(config).firmwareModel(config, { ...conditions, frequencyHz });
  const countsOf = (volts: number): number => (volts / config.referenceVolts) * COUNTS_IN_REFERENCE;
  const reflectionAt = (swr: number): number => (WHOLE * (swr - 1)) / (swr + 1);
  return [
    Number(config.reference === "1.1V"),
    WHOLE * model.balance,
    WHOLE * model.lagCosine,
    countsOf(model.dropVolts),
    reflectionAt(config.fastTripSwr),
    reflectionAt(config.tripSwr),
    Math.min(LARGEST_ARGUMENT, countsOf(model.mostCurrentVolts)),
    Number(config.tracks && conditions.calibration !== undefined),
    model.kindNumber,
  ].map(Math.round);
}
