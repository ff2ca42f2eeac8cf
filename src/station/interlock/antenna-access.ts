import { sleep } from "../../core/clock.js";
import { DeviceError, messageOf, required } from "../../core/errors.js";
import type { ControllerBoard } from "../../devices/board/controller-board.js";
import type { Vna } from "../../devices/vna/vna.js";
import type { Sweep } from "../../rf/sweep.js";
import type { Call } from "../call.js";
import type { Job, JobOptions } from "../job.js";
import type { Parts } from "../parts.js";
import { type Claim, type Gap, GapOver, noGapError } from "./gaps.js";
import { gatedDrive } from "./gated-drive.js";
import { gatedVna } from "./gated-vna.js";
import { RelayWitness } from "./relay-witness.js";
import { LEAST_GAP_MS } from "./slots.js";

type UsedParts = Parts<"config" | "clock" | "state" | "devices" | "holds" | "interlock" | "service">;

/** Longer than the longest transmission, FST4W-1800. */
export const LONGEST_WAIT_MS = 32 * 60_000;

/** One job's use of the antenna. Meanwhile keying aborts the job. The antenna is given back before each slot. */
export class AntennaAccess {
  readonly job: Job;
  /** The job has asked for the antenna, and is not work on the bench. */
  wasWanted = false;
  readonly #station: UsedParts;
  readonly #controller: AbortController;
  readonly #witness: RelayWitness;
  readonly #isAutomatic: boolean;
  #waitsForGap: boolean;
  #stopWatching: (() => void)[] = [];
  #relayBoard: ControllerBoard | undefined;
  /** The latest sweep through the relay, and what made it. */
  #measured: { vna: Vna; sweep: Sweep } | undefined;
  /** The relay was found stuck at a release, and the job has yet to hear of it. */
  #untoldFault: Error | undefined;
  #released: Promise<unknown> = Promise.resolve();
  #gap: { controller: AbortController; cancelEnd?: () => void } | undefined;

  constructor(
    station: UsedParts,
    controller: AbortController,
    call: Omit<Call, "signal">,
    { waitsForGap = false, isAutomatic = false }: JobOptions,
  ) {
    this.#station = station;
    this.#controller = controller;
    this.#witness = station.service(RelayWitness);
    this.#waitsForGap = waitsForGap;
    this.#isAutomatic = isAutomatic;
    const { signal } = controller;
    const { devices } = station;
    devices.warn = call.warn;
    signal.addEventListener("abort", () => this.#gap?.controller.abort(signal.reason));
    const claim: Claim = (durationMs, leastMs) => this.#claim(durationMs, leastMs);
    const claimToMove: Claim = (durationMs, leastMs) =>
      this.#claim(durationMs, leastMs, true).then((gap) => (devices.changes.note(), gap));
    this.job = {
      ...call,
      signal,
      vna: async () => required(devices.vna, "a [vna] section").get(signal),
      board: async () => required(devices.board, "a [board] section with its port").get(signal),
      drive: async () => gatedDrive(await devices.drive(signal), claimToMove),
      throughRelay: (vna) => gatedVna(this.#noting(vna), station, claim, (stop) => this.#connectRelay(stop)),
      reserve: async (durationMs) => void (await this.#claim(durationMs)),
      release: async () => {
        await this.release();
        const fault = this.#untoldFault;
        this.#untoldFault = undefined;
        if (fault) throw fault;
      },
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
      this.#released = board.releaseVna().then(
        () => this.#checkRelease(),
        () => this.#station.devices.board?.abandon(),
      );
    await this.#released;
  }

  async #checkRelease(): Promise<void> {
    const [vna, measured] = [this.#station.devices.vna?.current, this.#measured];
    this.#measured = undefined;
    if (!vna || this.#witness.fault) return;
    try {
      await this.#witness.checkRelease(vna);
      if (measured && !this.job.signal.aborted)
        await this.#witness.checkFarResonance(measured.vna, measured.sweep);
    } catch (error) {
      this.#untoldFault = this.#witness.fault;
      if (!this.#untoldFault && !this.job.signal.aborted)
        this.job.warn(`The VNA could not confirm that the relay fell back. ${messageOf(error)}`);
    }
  }

  #noting(vna: Vna): Vna {
    const { changes } = this.#station.devices;
    return {
      sweep: async (request) => {
        const { count } = changes;
        const sweep = await vna.sweep(request);
        // One that stays on a frequency shows no resonance, so the relay's check needs the sweep before it.
        if (request.repeats !== "keep") this.#measured = { vna, sweep };
        changes.countAtSweep = count;
        return sweep;
      },
    };
  }

  async #connectRelay(signal: AbortSignal): Promise<void> {
    if (this.#station.config.vna?.switching !== "relay" || this.#relayBoard) return;
    const [board, vna] = [await this.job.board(), await this.job.vna()];
    const connect = (): Promise<void> => {
      signal.throwIfAborted();
      this.#relayBoard = board;
      return board.connectVna(signal);
    };
    await this.#witness.watchConnect(vna, board, connect, signal).catch(async (error: unknown) => {
      await this.release();
      throw this.#witness.fault ?? signal.reason ?? error;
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

  async #claim(
    durationMs: number,
    leastMs = Math.min(durationMs, LEAST_GAP_MS),
    isMove = false,
  ): Promise<Gap> {
    const { interlock, clock, devices, holds } = this.#station;
    const { signal, progress } = this.job;
    signal.throwIfAborted();
    this.wasWanted = true;
    if (interlock.needsBoard) await this.job.board();
    // The end of the last gap may have begun a release that is still being checked.
    await this.#released;
    const giveUpAtMs = clock.monotonicMs() + LONGEST_WAIT_MS;
    let neededMs = durationMs;
    for (;;) {
      const refusal =
        (isMove && holds.refusalOf("moves")) || (this.#isAutomatic && holds.refusalOf("automatic-work"));
      const fault = this.#untoldFault ?? refusal;
      this.#untoldFault = undefined;
      if (fault) throw fault;
      await interlock.settle(signal, progress);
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
      if (!status.clear && (!status.transmitting || !this.#waitsForGap)) throw interlock.refusal();
      if (leftMs <= 0) throw noGapError();
      if (status.clear) {
        progress("Waiting to see whether the next slot carries a transmission");
        this.#waitsForGap = true;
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
      this.#waitsForGap = true;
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
