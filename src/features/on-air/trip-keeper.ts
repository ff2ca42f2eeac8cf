import * as z from "zod";
import { sleep, waitFor } from "../../core/clock.js";
import { showSwr } from "../../core/display.js";
import { codeOf, messageOf } from "../../core/errors.js";
import { TaskQueue } from "../../core/queue.js";
import type { ControllerBoard } from "../../devices/board/controller-board.js";
import type { Trip } from "../../devices/board/protocol.js";
import { clearTrip } from "../../devices/sensors/sense-head/sense-head.js";
import type { Parts } from "../../station/parts.js";
import type { DocumentKind } from "../../storage/store.js";
import { checkAntenna } from "../tuning/index.js";
import { AutoRetune } from "../unattended/index.js";
import type { Transmission } from "./method/transmission.js";

type UsedParts = Parts<"runStateStore" | "devices" | "runJob"> & Parameters<typeof checkAntenna>[0];

export interface TripStatus {
  /** The board's reason. Null if only the computer remembers the trip. */
  cause: Trip | null;
  /** Only a person can clear it. */
  isLatched: boolean;
  message: string;
}

declare module "../../station/state.js" {
  interface StationState {
    /** Null unless the transmitter is inhibited by a trip. */
    trip: TripStatus | null;
  }
}

interface Memory {
  /** Trips that `serve` has cleared since the last sound transmission. */
  tries: number;
  latchedBecause: string | null;
}

const KEPT: DocumentKind<Memory> = {
  folder: "trips",
  formatVersion: 1,
  schema: z.object({ tries: z.number().min(0), latchedBecause: z.string().nullable() }),
  whenEmpty: { tries: 0, latchedBecause: "It was latched while the disk was full." },
};
const NAME = "transmitter";

const CAUSES: Record<Trip, string> = {
  "gross-mismatch": "a gross mismatch",
  mismatch: "a mismatch that lasted half a second",
  current: "too much current",
  clipped: "voltages over the sense head's range",
};
const MOST_TRIES = 2;
/** Before each try, where the fault shows only under power: heat has to go. */
const COOLING_MS = 3 * 60_000;
const SOUND_TRANSMISSION_MS = 10_000;
/** The head and the VNA may differ this much about a limit. */
const MARGIN = 0.9;
const NOT_NOW = ["transmitting", "relay-dropped", "no-gap", "interlock-unknown", "busy"];
const SWEEP_RETRY_MS = 2000;
const RESET_ADVICE = 'Then clear the trip on the page, or with "variobench air --reset".';

/** The board trips by itself, and stays so. This says why, and under `serve` decides whether to try again. */
export class TripKeeper {
  readonly #station: UsedParts;
  readonly #disk = new TaskQueue();
  #memory: Memory = { tries: 0, latchedBecause: null };
  #loaded: Promise<void> | undefined;
  #isServing = false;
  #cause: Trip | undefined;
  #recovery: AbortController | undefined;

  constructor(station: UsedParts) {
    this.#station = station;
  }

  serve(): void {
    this.#isServing = true;
  }

  async attach(board: ControllerBoard): Promise<void> {
    const { runStateStore, config } = this.#station;
    if (config.sense_head || board.status.trip) {
      await (this.#loaded ??= runStateStore.read(KEPT, NAME).then(
        (kept) => void (this.#memory = kept ?? this.#memory),
        (error: unknown) => void (this.#memory.latchedBecause = `${messageOf(error)}.`),
      ));
    }
    // Another board, or one that was wiped, knows nothing of the latch.
    if (this.#memory.latchedBecause && !board.status.trip) await board.holdInhibit();
    const follow = (): void => {
      if (board.status.trip === this.#cause) return;
      this.#cause = board.status.trip;
      this.#recovery?.abort();
      const willRecover = this.#cause && this.#isServing && !this.#memory.latchedBecause;
      this.#show(willRecover ? "The antenna will be swept once PTT is released." : undefined);
      if (willRecover) this.#beginRecovery(this.#cause!);
    };
    board.changed.add(follow);
    follow();
    if (!this.#cause) this.#show();
  }

  /** A whole transmission without a trip gives back the tries. */
  noteTransmission({ trip, fault, durationMs }: Transmission): void {
    if (!trip && !fault && !this.#cause && durationMs >= SOUND_TRANSMISSION_MS && this.#memory.tries > 0)
      void this.#remember({ ...this.#memory, tries: 0 });
  }

  /** A person's word that the cause is mended. Resolves with whether there was a trip. */
  async reset(board: ControllerBoard, warn: (message: string) => void): Promise<boolean> {
    const wasTripped = Boolean(this.#station.state.get("trip"));
    if (!wasTripped) return false;
    this.#recovery?.abort();
    await clearTrip(board);
    await this.#remember({ tries: 0, latchedBecause: null }, warn);
    this.#station.journal.event("info", "trip-reset", "The trip was cleared by hand.");
    if (board.holdsInhibit) warn("The inhibit is still held, until variobench is next started.");
    // A transmitter that is still keyed may have tripped again already.
    if (!this.#cause) this.#show();
    return true;
  }

  async close(): Promise<void> {
    this.#isServing = false;
    this.#recovery?.abort();
    await this.#disk.run(() => Promise.resolve());
  }

  #beginRecovery(cause: Trip): void {
    const { signal } = (this.#recovery = new AbortController());
    void this.#recover(cause, signal)
      .catch((error: unknown) => `It could not be looked into. ${messageOf(error)}`)
      .then(async (latchedBecause) => {
        if (signal.aborted || !latchedBecause) return;
        const saved = this.#remember({ ...this.#memory, latchedBecause });
        this.#show();
        await saved;
      });
  }

  /** Resolves with the reason to latch, if there is one. */
  async #recover(cause: Trip, signal: AbortSignal): Promise<string | undefined> {
    const { config, clock, devices, journal, state } = this.#station;
    const { tries } = this.#memory;
    if (!config.sense_head || config.vna?.switching !== "relay") return "Look at the antenna, and tune it.";
    if (tries >= MOST_TRIES) return `That is ${tries + 1} trips in a row. Look at the antenna and its coil.`;
    const { tripSwr } = config.sense_head;

    const swr = await this.#firstSweptSwr(signal);
    if (swr === null) return "The sweep after it shows no resonance. Check the feedline and the coil.";
    const isExplained = swr > (cause === "mismatch" ? MARGIN * tripSwr : tripSwr);
    if (!isExplained && cause !== "mismatch") {
      const otherwise =
        cause === "gross-mismatch"
          ? "a failed detector in the sense head"
          : "more power than sense_head.max_power";
      return `The sweep after it shows SWR ${showSwr(swr)}, so the fault needs power: probably an arc, or else ${otherwise}. Look for burns on the insulators and the coil.`;
    }
    if (!isExplained) {
      this.#show(
        `The sweep shows SWR ${showSwr(swr)}, so it drifts under power. The next try is in ${((tries + 1) * COOLING_MS) / 60_000} minutes.`,
      );
      await sleep(clock, (tries + 1) * COOLING_MS, signal);
    }
    const isMatched = (): boolean => (state.get("antenna")?.swr ?? Infinity) < MARGIN * tripSwr;
    if (!isMatched()) {
      this.#show(`The sweep shows SWR ${showSwr(swr)}. It may transmit again once the antenna is tuned.`);
      if (!state.get("job")) this.#station.service(AutoRetune).checkSoon();
    }
    // Power must not come back in the middle of a transmission, or of a tune.
    await this.#until(() => isMatched() && !state.get("job") && state.get("interlock")!.clear, signal);
    await this.#remember({ tries: tries + 1, latchedBecause: null });
    signal.throwIfAborted();
    await clearTrip(await devices.board!.get(signal));
    journal.event(
      "info",
      "trip-cleared",
      `The transmitter may try again: try ${tries + 1} of ${MOST_TRIES}.`,
    );
    return undefined;
  }

  /** Whoever makes the sweep: after a tune that was already waiting, any antenna would look innocent. Null with no resonance. */
  async #firstSweptSwr(signal: AbortSignal): Promise<number | null> {
    const { state, clock } = this.#station;
    let swr: number | null | undefined;
    const stopWatching = state.changed.add(({ topic, data }) => {
      if (swr !== undefined) return;
      if (topic === "antenna") swr = data.reading && data.swr;
      if (topic === "sweepBefore") swr = data.report.resonance ? data.report.operating?.swr : Infinity;
    });
    try {
      for (;;) {
        await this.#until(
          () => swr !== undefined || (state.get("interlock")!.clear && !state.get("job")),
          signal,
        );
        if (swr !== undefined) return swr;
        await this.#station
          .runJob("check", { signal }, (job) => checkAntenna(this.#station, job))
          .catch((error: unknown) => {
            if (!NOT_NOW.includes(codeOf(error))) throw error;
            return sleep(clock, SWEEP_RETRY_MS, signal);
          });
      }
    } finally {
      stopWatching();
    }
  }

  #until(holds: () => boolean, signal: AbortSignal): Promise<void> {
    const { clock, state } = this.#station;
    return waitFor<void>(
      clock,
      { timeoutMs: Infinity, signal },
      () => new Error("It has no deadline."),
      (resolve) => {
        if (holds()) resolve();
        return state.changed.add(() => holds() && resolve());
      },
    );
  }

  /** It never fails: the board's own memory of the trip holds the inhibit, whatever the disk does. */
  async #remember(memory: Memory, warn?: (message: string) => void): Promise<void> {
    const { runStateStore, journal } = this.#station;
    this.#memory = memory;
    await this.#disk
      .run(() => runStateStore.write(KEPT, NAME, memory))
      .catch(async (error: unknown) => {
        const message = `The state of the trip was not saved. ${messageOf(error)}`;
        journal.event("warning", "trip-unsaved", message);
        warn?.(message);
        if (memory.latchedBecause) await runStateStore.empty(KEPT, NAME).catch(() => undefined);
      });
  }

  /** `next` is what `serve` will do about it. Without that, it waits for a person. */
  #show(next?: string): void {
    const { state, journal } = this.#station;
    const [cause, { latchedBecause }] = [this.#cause, this.#memory];
    const happened = `The transmitter is inhibited: it tripped${cause ? ` on ${CAUSES[cause]}` : ""}.`;
    const message = `${happened} ${next ?? `${latchedBecause ?? "Find the cause."} ${RESET_ADVICE}`}`;
    const trip = cause || latchedBecause ? { cause: cause ?? null, isLatched: !next, message } : null;
    if (trip || state.get("trip")) state.set("trip", trip);
    journal.notice("tripped", trip && !trip.isLatched ? message : undefined);
    journal.notice("trip-latched", trip?.isLatched ? message : undefined);
  }
}
