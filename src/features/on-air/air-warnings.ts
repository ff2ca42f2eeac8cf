import type { ControllerBoard } from "../../devices/board/controller-board.js";
import { FOREIGN_RF } from "../../station/interlock/ptt-pin-source.js";
import type { Parts } from "../../station/parts.js";
import { watchBand } from "../design/index.js";
import { type AirReading, HEAD_FAULTS, overLimitWarning } from "./method/air-reading.js";
import type { Transmission } from "./method/transmission.js";

type UsedParts = Parts<"clock" | "state" | "journal" | "interlock">;

/** A keying edge can spoil a reading, so a fault must show in so many running. */
const FAULTY_READINGS = 3;
const SILENT_MS = 10_000;
/** The warning stands until the power is this far under the limit, so that noise does not raise it again and again. */
const UNDER_LIMIT_SHARE = 0.99;
/** Its figures are put right when the limit has moved by this share. */
const REWORDED_SHARE = 0.015;
const SILENT =
  "The transmitter was keyed, but the sense head saw no RF. If there was over 2 W, check the head's cable: nothing can trip without it.";
const FOREIGN = `Nothing is measured or moved for now: ${FOREIGN_RF}.`;

/** The standing notices that follow from the head's readings, or from their absence. */
export class AirWarnings {
  readonly #station: UsedParts;
  readonly #stopWatchingBand: () => void;
  #faultyReadings = 0;
  /** The most power that was allowed when the standing warning was worded. */
  #warnedAtW: number | undefined;
  #cancelSilence: (() => void) | undefined;
  #stopWatching: (() => void) | undefined;

  constructor(station: UsedParts) {
    this.#station = station;
    this.#stopWatchingBand = watchBand(station.state, () => this.#withdrawOverLimit());
  }

  /** A head that is unplugged gives no readings at all, so only PTT can show it up. */
  watch(board: ControllerBoard): void {
    const { clock, interlock, journal } = this.#station;
    const showForeign = (): void =>
      journal.showNotice("foreign-rf", board.status.rfIsForeign ? FOREIGN : undefined);
    board.changed.add(showForeign);
    showForeign();
    let wasKeyed = false;
    this.#stopWatching?.();
    this.#stopWatching = interlock.changed.add(() => {
      const { transmitting } = interlock.status;
      if (transmitting === wasKeyed) return;
      wasKeyed = transmitting;
      this.#cancelSilence?.();
      if (transmitting)
        this.#cancelSilence = clock.setTimer(SILENT_MS, () => {
          const { inhibit, trip, rfAtHead } = board.status;
          if (board.isOpen && !inhibit && !trip && !rfAtHead) journal.notice("head-silent", SILENT);
        });
    });
  }

  judge(reading: AirReading, transmission: Transmission): void {
    const { fault } = reading;
    const { journal } = this.#station;
    this.#cancelSilence?.();
    journal.notice("head-silent", undefined);
    this.#faultyReadings = fault && fault !== "too-weak" ? this.#faultyReadings + 1 : 0;
    if (this.#faultyReadings >= FAULTY_READINGS)
      journal.notice("head-fault", HEAD_FAULTS[(transmission.fault = fault!)]);
    if (fault) return;
    journal.notice("head-fault", undefined);
    this.#judgePower(reading, transmission);
  }

  close(): void {
    this.#stopWatchingBand();
    this.#stopWatching?.();
    this.#cancelSilence?.();
  }

  #judgePower(latest: AirReading, transmission: Transmission): void {
    const { journal } = this.#station;
    // A reading from before a change of band or profile was held to another limit.
    const mostW = transmission.lately(({ maxPowerW, limitEirpW }) =>
      limitEirpW === latest.limitEirpW ? maxPowerW : null,
    );
    if (mostW === undefined) return;
    const powerW = transmission.lately((reading) => reading.powerW)!;
    if (powerW < UNDER_LIMIT_SHARE * mostW) return this.#withdrawOverLimit();
    if (powerW <= mostW || Math.abs((this.#warnedAtW ?? 0) / mostW - 1) < REWORDED_SHARE) return;
    this.#warnedAtW = mostW;
    const eirpW = transmission.lately((reading) => reading.eirpW)!;
    journal.notice("over-limit-on-air", overLimitWarning({ ...latest, powerW, eirpW, maxPowerW: mostW }));
  }

  #withdrawOverLimit(): void {
    this.#warnedAtW = undefined;
    this.#station.journal.notice("over-limit-on-air", undefined);
  }
}
