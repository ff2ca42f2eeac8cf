import { sleep } from "../../core/clock.js";
import { DeviceError } from "../../core/errors.js";
import type { ControllerBoard } from "../../devices/board/controller-board.js";
import { required } from "../file/load.js";
import type { Job, JobOptions } from "../job.js";
import type { Call } from "../operation.js";
import type { Station } from "../station.js";
import { type Claim, type Gap, GapOver, noGapError } from "./gaps.js";
import { gatedDrive } from "./gated-drive.js";
import { gatedVna } from "./gated-vna.js";
import { LEAST_GAP_MS } from "./slots.js";

/** Longer than the longest transmission, FST4W-1800. */
export const LONGEST_WAIT_MS = 32 * 60_000;

/** One job's hold on the antenna. While it is held, keying aborts the job. It is let go before each slot. */
export class AntennaAccess {
  readonly job: Job;
  readonly #station: Station;
  readonly #controller: AbortController;
  #patient: boolean;
  #stopWatching: (() => void)[] = [];
  #relayBoard: ControllerBoard | undefined;
  #released: Promise<unknown> = Promise.resolve();
  #gap: { controller: AbortController; cancelEnd?: () => void } | undefined;

  constructor(
    station: Station,
    controller: AbortController,
    call: Omit<Call, "signal">,
    { patient = false }: JobOptions,
  ) {
    this.#station = station;
    this.#controller = controller;
    this.#patient = patient;
    const { signal } = controller;
    const { devices } = station;
    devices.warn = call.warn;
    signal.addEventListener("abort", () => this.#gap?.controller.abort(signal.reason));
    const claim: Claim = (durationMs, leastMs) => this.#claim(durationMs, leastMs);
    this.job = {
      ...call,
      signal,
      vna: async () => required(devices.vna, "a [vna] section").get(signal),
      board: async () => required(devices.board, "a [board] section with its port").get(signal),
      drive: async () => gatedDrive(await devices.drive(signal), claim),
      throughRelay: (vna) => gatedVna(vna, station, claim, (stop) => this.#connectRelay(stop)),
      reserve: async (durationMs) => void (await this.#claim(durationMs)),
    };
  }

  /** Gives the antenna back to the transmitter. It never fails. */
  async release(): Promise<void> {
    for (const stop of this.#stopWatching.splice(0)) stop();
    this.#gap?.cancelEnd?.();
    const board = this.#relayBoard;
    this.#relayBoard = undefined;
    // A board that does not confirm is cut off, and its firmware then drops the relay by itself.
    if (board?.isOpen)
      this.#released = board.releaseVna().catch(() => this.#station.devices.board?.abandon());
    await this.#released;
  }

  async #connectRelay(signal: AbortSignal): Promise<void> {
    if (this.#station.config.vna?.switching !== "relay" || this.#relayBoard) return;
    const board = await this.job.board();
    signal.throwIfAborted();
    this.#relayBoard = board;
    await board.connectVna(signal).catch(async (error: unknown) => {
      await this.release();
      throw signal.reason ?? error;
    });
    signal.throwIfAborted();
    const dropped = (): Error =>
      new DeviceError(
        "relay-dropped",
        "The board gave the antenna back to the transmitter: it saw PTT, or heard nothing from this computer.",
      );
    this.#stopWatching.push(
      board.changed.add(() => board.status.vnaConnected || this.#controller.abort(dropped())),
    );
  }

  async #claim(durationMs: number, leastMs = Math.min(durationMs, LEAST_GAP_MS)): Promise<Gap> {
    const { interlock, clock, devices } = this.#station;
    const { signal, progress } = this.job;
    signal.throwIfAborted();
    if (interlock.needsBoard) await this.job.board();
    await interlock.settle(signal, progress);
    const giveUpAtMs = clock.monotonicMs() + LONGEST_WAIT_MS;
    let neededMs = durationMs;
    for (;;) {
      signal.throwIfAborted();
      const { status, slots } = interlock;
      const longestMs = (slots?.longestMs ?? Infinity) - 1000;
      const freeMs = slots?.freeMs(clock.nowMs()) ?? Infinity;
      if (status.clear && freeMs > 0 && freeMs >= Math.min(neededMs, longestMs)) {
        if (this.#stopWatching.length === 0)
          this.#watch(interlock.needsBoard ? devices.board?.current : undefined);
        return { freeMs, isLongest: freeMs >= longestMs, signal: this.#openGap(freeMs) };
      }
      await this.release();
      const leftMs = giveUpAtMs - clock.monotonicMs();
      if (!status.clear && (!status.transmitting || !this.#patient)) throw interlock.refusal();
      if (leftMs <= 0) throw noGapError();
      if (status.clear) {
        progress("Waiting to see whether the next slot carries a transmission");
        this.#patient = true;
        await sleep(clock, slots!.untilKnownMs(clock.nowMs()), signal);
      } else {
        progress("Waiting for the transmission to end");
        // There may never be more than the gap between two transmissions.
        neededMs = leastMs;
        await interlock.until(() => !interlock.status.transmitting, leftMs, signal);
      }
    }
  }

  /** Work can take longer than was planned, so the end of the gap stops it and frees the relay. */
  #openGap(freeMs: number): AbortSignal {
    const controller = new AbortController();
    const end = (): void => {
      this.#patient = true;
      controller.abort(new GapOver());
      void this.release();
    };
    this.#gap?.cancelEnd?.();
    this.#gap = {
      controller,
      cancelEnd: freeMs < Infinity ? this.#station.clock.setTimer(freeMs, end) : undefined,
    };
    return controller.signal;
  }

  #watch(board: ControllerBoard | undefined): void {
    const { interlock, state } = this.#station;
    const cause = (): Error =>
      board && !board.isOpen
        ? new DeviceError("disconnected", state.get("devices")?.board?.detail ?? "Lost the board.")
        : interlock.refusal();
    this.#stopWatching.push(
      interlock.changed.add(() => {
        if (interlock.status.clear) return;
        this.#controller.abort(cause());
        // The relay goes back now, not when the job has wound up.
        if (this.#relayBoard?.isOpen) this.#relayBoard.releaseVna().catch(() => undefined);
      }),
    );
  }
}
