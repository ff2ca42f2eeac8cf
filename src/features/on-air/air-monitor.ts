import { messageOf } from "../../core/errors.js";
import { Listeners } from "../../core/listeners.js";
import { TaskQueue } from "../../core/queue.js";
import type { ControllerBoard } from "../../devices/board/controller-board.js";
import type { HeadCalibration, HeadConditions } from "../../devices/sensors/sense-head/kind.js";
import { type HeadReading, SenseHead } from "../../devices/sensors/sense-head/sense-head.js";
import type { Parts } from "../../station/parts.js";
import { isResistorIn } from "../matching/index.js";
import { AirWarnings } from "./air-warnings.js";
import { AntennaFigures } from "./antenna-figures.js";
import { HeadCalibrator } from "./head-calibrator.js";
import { type AirReading, blankReading } from "./method/air-reading.js";
import { Transmission, type TransmissionSummary } from "./method/transmission.js";
import { saveTransmission } from "./records.js";

type UsedParts = Parts<
  "config" | "clock" | "store" | "state" | "journal" | "target" | "interlock" | "service"
>;

export interface HeadStatus {
  kind: string;
  tripSwr: number;
  /** Null until a sweep and a transmission have agreed, and for a coupler. */
  calibration: HeadCalibration | null;
  /** Automatic retuning may go by it in place of the VNA. */
  isProven: boolean;
  doubt: string | null;
}

declare module "../../station/state.js" {
  interface StationState {
    /** Only with a `[sense_head]`, like the two below. */
    senseHead: HeadStatus;
    /** Ten a second, and null without RF. */
    air: AirReading | null;
    /** The one that is on the air, or else the latest. */
    transmission: TransmissionSummary & { isOver: boolean; angleDeg: number | null };
  }
}

/** Of a reading's 100 ms. With less, it is mostly the edges of keying. */
const CARRIER_MS = { least: 20, steady: 90 };
const STEADY_POWER_SHARE = 0.1;
/** So long without RF and PTT ends a transmission, as it does in the firmware. */
const HANG_MS = 2000;
const SUMMARY_EVERY_MS = 1000;

/** Holds the sense head. It shows each reading, and sums up and logs each transmission. */
export class AirMonitor {
  /** Told after each reading, with the transmission that it belongs to. */
  readonly heard = new Listeners<Transmission>();
  readonly ended = new Listeners<Transmission>();
  readonly calibrator: HeadCalibrator;
  head: SenseHead | undefined;
  readonly #station: UsedParts;
  readonly #figures: AntennaFigures;
  readonly #warnings: AirWarnings;
  readonly #guarding = new TaskQueue();
  #board: ControllerBoard | undefined;
  #transmission: Transmission | undefined;
  #shownAtMs = -Infinity;
  #cancelEnd: (() => void) | undefined;

  constructor(station: UsedParts) {
    const { state } = (this.#station = station);
    this.calibrator = new HeadCalibrator(station);
    this.#figures = new AntennaFigures(station);
    this.#warnings = new AirWarnings(station);
    state.set("air", null);
    this.#showHead();
    state.changed.add(({ topic, data }) => {
      if (topic === "target") this.#guardAnew();
      if (topic !== "antenna") return;
      // The resistor of a scale measurement is no part of the antenna.
      const reading = isResistorIn(station) ? null : data.reading;
      this.calibrator.noteSweep(reading);
      if (reading) this.#figures.learnFrom(reading);
    });
  }

  /** Sends a newly opened board its limits, and listens to it. */
  async attach(board: ControllerBoard, signal: AbortSignal): Promise<void> {
    const { config } = this.#station;
    await this.#guarding.run(async () => {
      this.head = await SenseHead.open(board, config.sense_head!, await this.#conditions(), signal);
      this.head.readings.add((reading) => this.#hear(reading));
    });
    this.#board = board;
    const follow = (): void => {
      const { rfAtHead, trip } = board.status;
      if (trip && this.#transmission) this.#transmission.trip = trip;
      if (!(rfAtHead && board.isOpen) && this.#station.state.get("air")) this.#station.state.set("air", null);
    };
    board.changed.add(follow);
    board.lost.add(follow);
    this.#warnings.watch(board);
    this.#showHead();
  }

  close(): void {
    this.#warnings.close();
    this.#end();
    this.#board = undefined;
  }

  async #conditions(): Promise<HeadConditions> {
    const frequencyHz = this.#station.target.requireFrequencyHz();
    await this.calibrator.useBandOf(frequencyHz);
    await this.#figures.declare(frequencyHz);
    return { frequencyHz, calibration: this.calibrator.calibration };
  }

  #guardAnew(): void {
    const { journal } = this.#station;
    const guard = async (): Promise<void> => {
      // A board that is lost is sent its limits when it is opened again.
      if (this.#board?.isOpen) await this.head!.guard(await this.#conditions());
      this.#showHead();
      journal.notice("head-limits", undefined);
    };
    this.#guarding.run(guard).catch((error: unknown) => {
      if (this.#board?.isOpen)
        journal.notice("head-limits", `The board keeps its earlier trip limits. ${messageOf(error)}`);
    });
  }

  #hear(heard: HeadReading): void {
    if (heard.carrierMs < CARRIER_MS.least || !this.#board || this.#board.status.rfIsForeign) return;
    // One that a trip cut short mixes the sound antenna with the fault.
    if (this.#board.status.trip && heard.carrierMs < CARRIER_MS.steady) return;
    const { clock, state, target } = this.#station;
    const [atMs, frequencyHz] = [clock.monotonicMs(), target.requireFrequencyHz()];
    const reading = this.#readingOf(heard, frequencyHz);
    const transmission = (this.#transmission ??= new Transmission(reading.timeMs, atMs, frequencyHz));
    transmission.trip ??= this.#board.status.trip ?? null;
    transmission.add(reading, atMs);
    this.#warnings.judge(reading, transmission);
    if (!heard.fault && reading.isSteady) {
      const { doubt, isProven } = this.calibrator;
      if (this.calibrator.noteCarrier(heard, frequencyHz)) this.#guardAnew();
      else if (doubt !== this.calibrator.doubt || isProven !== this.calibrator.isProven) this.#showHead();
    }
    state.set("air", reading);
    if (atMs - this.#shownAtMs >= SUMMARY_EVERY_MS) {
      this.#shownAtMs = atMs;
      state.set("transmission", {
        ...transmission.summary,
        isOver: false,
        angleDeg: state.get("shaft")?.angleDeg ?? null,
      });
    }
    this.#endSoon();
    this.heard.emit(transmission);
  }

  #readingOf(heard: HeadReading, frequencyHz: number): AirReading {
    const { clock, state } = this.#station;
    const blank = blankReading(clock.nowMs());
    if (heard.fault) return { ...blank, fault: heard.fault };
    const { powerW, forwardW, swr, z = null, isUnconfirmed = false } = heard;
    const lastW = state.get("air")?.forwardW ?? 0;
    const isSteady =
      heard.carrierMs >= CARRIER_MS.steady && Math.abs(lastW / forwardW - 1) < STEADY_POWER_SHARE;
    if (isUnconfirmed && this.calibrator.doubt) return { ...blank, isSteady, fault: "detector" };
    return {
      ...blank,
      powerW,
      forwardW,
      swr,
      z,
      isSteady,
      isUnconfirmed,
      ...this.#figures.of(heard, frequencyHz),
    };
  }

  #endSoon(): void {
    const { clock, interlock } = this.#station;
    this.#cancelEnd?.();
    this.#cancelEnd = clock.setTimer(HANG_MS, () =>
      interlock.status.transmitting && !this.#transmission?.trip ? this.#endSoon() : this.#end(),
    );
  }

  #end(): void {
    const { state, journal } = this.#station;
    const transmission = this.#transmission;
    this.#cancelEnd?.();
    if (!transmission) return;
    this.#transmission = undefined;
    const { summary } = transmission;
    journal.recordAtRest((logbook) => saveTransmission(logbook, summary));
    state.set("air", null);
    state.set("transmission", { ...summary, isOver: true, angleDeg: state.get("shaft")?.angleDeg ?? null });
    this.ended.emit(transmission);
  }

  #showHead(): void {
    const { kind, tripSwr } = this.#station.config.sense_head!;
    const { calibration = null, isProven, doubt = null } = this.calibrator;
    this.#station.state.set("senseHead", { kind, tripSwr, calibration, isProven, doubt });
  }
}
