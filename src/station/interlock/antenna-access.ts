import { sleep } from "../../core/clock.js";
import { DeviceError } from "../../core/errors.js";
import type { ControllerBoard } from "../../devices/board/controller-board.js";
import type { SweepRequest, Vna } from "../../devices/vna.js";
import { required } from "../file/load.js";
import type { Job, JobOptions } from "../job.js";
import type { Call } from "../operation.js";
import type { Station } from "../station.js";
import { gatedDrive } from "./gated-drive.js";
import { SHORTEST_GAP_MS } from "./slots.js";

// Longer than the longest transmission, FST4W-1800.
const LONGEST_WAIT_MS = 32 * 60_000;
const RELAY_AND_SETUP_MS = 700;

/** One job's hold on the antenna. While it is held, keying aborts the job. */
export class AntennaAccess {
  readonly job: Job;
  readonly #station: Station;
  readonly #controller: AbortController;
  #patient: boolean;
  #stopWatching: (() => void)[] = [];
  #relayBoard: ControllerBoard | undefined;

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
    this.job = {
      ...call,
      signal,
      vna: async () => required(devices.vna, "a [vna] section").get(signal),
      board: async () => required(devices.board, "a [board] section with its port").get(signal),
      drive: async () =>
        gatedDrive(await devices.drive(signal), (durationMs) => this.#claim(durationMs), signal),
      throughRelay: (vna) => ({ sweep: (request) => this.#sweep(vna, request) }),
      reserve: async (durationMs) => void (await this.#claim(durationMs)),
    };
  }

  /** Gives the antenna back to the transmitter. It never fails. */
  async release(): Promise<void> {
    for (const stop of this.#stopWatching.splice(0)) stop();
    const board = this.#relayBoard;
    this.#relayBoard = undefined;
    // A board that does not confirm is cut off, and its firmware then drops the relay by itself.
    if (board?.isOpen) await board.releaseVna().catch(() => this.#station.devices.board?.abandon());
  }

  async #sweep(vna: Vna, request: SweepRequest): ReturnType<Vna["sweep"]> {
    const { signal: jobSignal } = this.job;
    const signal =
      request.signal && request.signal !== jobSignal
        ? AbortSignal.any([request.signal, jobSignal])
        : jobSignal;
    await this.#claim(this.#sweepTimeMs(request));
    if (this.#station.config.vna?.switching === "relay" && !this.#relayBoard) await this.#connectRelay();
    const sweep = await vna.sweep({ ...request, signal });
    // A sweep that keying or a falling relay cut into is no measurement.
    signal.throwIfAborted();
    return sweep;
  }

  /** As the slower instruments take it. */
  #sweepTimeMs({ points, bandwidthHz, averages }: SweepRequest): number {
    const vna = this.#station.config.vna;
    const pointMs = 6 + 2000 / (bandwidthHz ?? vna?.bandwidthHz ?? 1000);
    return RELAY_AND_SETUP_MS + points * pointMs * (averages ?? vna?.averages ?? 1);
  }

  async #connectRelay(): Promise<void> {
    const board = (this.#relayBoard = await this.job.board());
    await board.connectVna(this.job.signal);
    const dropped = (): Error =>
      new DeviceError(
        "relay-dropped",
        "The board gave the antenna back to the transmitter: it saw PTT, or heard nothing from this computer.",
      );
    this.#stopWatching.push(
      board.changed.add(() => board.status.vnaConnected || this.#controller.abort(dropped())),
    );
  }

  /** Resolves with the time until a transmission may next begin. */
  async #claim(durationMs: number): Promise<number> {
    const { interlock, clock, devices } = this.#station;
    const { signal, progress } = this.job;
    signal.throwIfAborted();
    if (interlock.needsBoard) await this.job.board();
    await interlock.settle(signal, progress);
    const giveUpAtMs = clock.monotonicMs() + LONGEST_WAIT_MS;
    let neededMs = durationMs;
    for (;;) {
      const { status, slots } = interlock;
      const freeMs = slots?.freeMs(clock.nowMs()) ?? Infinity;
      if (status.clear && freeMs > 0 && freeMs >= Math.min(neededMs, (slots?.longestMs ?? Infinity) - 1000)) {
        if (this.#stopWatching.length === 0)
          this.#watch(interlock.needsBoard ? devices.board?.current : undefined);
        return freeMs;
      }
      await this.release();
      const leftMs = giveUpAtMs - clock.monotonicMs();
      if (!status.clear && (!status.transmitting || !this.#patient)) throw interlock.refusal();
      if (leftMs <= 0)
        throw new DeviceError("transmitting", "The transmitter left no gap long enough to work in.");
      if (status.clear) {
        progress("Waiting to see whether the next slot carries a transmission");
        this.#patient = true;
        await sleep(clock, slots!.untilKnownMs(clock.nowMs()), signal);
      } else {
        progress("Waiting for the transmission to end");
        // There may never be more than the gap between two transmissions.
        neededMs = Math.min(durationMs, SHORTEST_GAP_MS);
        await interlock.until(() => !interlock.status.transmitting, leftMs, signal);
      }
    }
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
