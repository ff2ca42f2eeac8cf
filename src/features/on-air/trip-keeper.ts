import * as z from "zod";
import { sleep, waitFor } from "../../core/clock.js";
import { showSwr } from "../../core/display.js";
import { VariobenchError, messageOf } from "../../core/errors.js";
import type { ControllerBoard } from "../../devices/board/controller-board.js";
import type { Trip } from "../../devices/board/protocol.js";
import { clearTrip } from "../../devices/sensors/sense-head/sense-head.js";
import type { Call } from "../../station/call.js";
import type { HoldKind } from "../../station/holds.js";
import type { Job } from "../../station/job.js";
import type { Parts } from "../../station/parts.js";
import { StoredDocument } from "../../storage/document.js";
import type { DocumentKind } from "../../storage/store.js";
import { checkAntenna } from "../tuning/index.js";
import { AutoRetune } from "../unattended/index.js";
import type { Transmission } from "./method/transmission.js";

type UsedParts = Parts<"runStateStore" | "devices" | "holds" | "stopped" | "runJob"> &
  Parameters<typeof checkAntenna>[0];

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
  /** A sweep has shown the antenna off tune since this trip. Once retuned, it would look like an arc. */
  isExplained?: boolean;
}

const KEPT: DocumentKind<Memory> = {
  folder: "trips",
  outlastsSimulator: true,
  formatVersion: 1,
  schema: z.object({
    tries: z.number().min(0),
    latchedBecause: z.string().nullable(),
    isExplained: z.boolean().optional(),
  }),
  whenEmpty: { tries: 0, latchedBecause: "It was latched while the disk was full." },
};

const CAUSES: Record<Trip, string> = {
  "gross-mismatch": "a gross mismatch",
  mismatch: "a mismatch that lasted half a second",
  current: "too much current",
  clipped: "voltages over the sense head's range",
  "foreign-rf": "RF that came while PTT was idle: a burst of foreign RF, unless the PTT lead to D2 is broken",
};
const MOST_TRIES = 2;
/** Before each try, where the fault shows only under power: heat has to go. */
const COOLING_MS = 3 * 60_000;
const SOUND_TRANSMISSION_MS = 10_000;
/** The head and the VNA may differ this much about a limit. */
const MARGIN = 0.9;
const RETRY_MS = { first: 2000, longest: 60_000 };
const RESET_ADVICE = 'Then clear the trip on the page, or with "variobench air --reset".';

export const TRIPPED: HoldKind = {
  code: "tripped",
  boardBits: 0x02,
  reason: "The transmitter has tripped.",
  message: `The transmitter is inhibited: it tripped. Find the cause. ${RESET_ADVICE}`,
};

/** The board trips by itself, and stays so. This says why, and under `serve` decides whether to try again. */
export class TripKeeper {
  readonly #station: UsedParts;
  readonly #kept: StoredDocument<Memory>;
  #memory: Memory = { tries: 0, latchedBecause: null };
  #loaded: Promise<void> | undefined;
  #isServing = false;
  #cause: Trip | undefined;
  #recovery: AbortController | undefined;

  constructor(station: UsedParts) {
    this.#station = station;
    this.#kept = new StoredDocument(station.runStateStore, KEPT, "transmitter");
  }

  serve(): void {
    this.#isServing = true;
    this.#station.stopped.add(
      () =>
        this.#recovery &&
        this.#latch("Stop was pressed, so it does not clear by itself. Look at the antenna."),
    );
  }

  async attach(board: ControllerBoard): Promise<void> {
    const { config, holds } = this.#station;
    if (config.sense_head || board.status.trip || holds.has(TRIPPED)) {
      await (this.#loaded ??= this.#kept.read().then(
        (kept) => void (this.#memory = kept ?? this.#memory),
        (error: unknown) => void (this.#memory.latchedBecause = `${messageOf(error)}.`),
      ));
    }
    const follow = (): void => {
      if (board.status.trip === this.#cause) return;
      this.#cause = board.status.trip;
      this.#endRecovery();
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
  async reset({ signal, warn }: Call): Promise<boolean> {
    const { devices, holds, state, journal } = this.#station;
    const board = await devices.board?.get(signal);
    if (!state.get("trip") && !holds.has(TRIPPED)) return false;
    this.#endRecovery();
    await this.#remember({ tries: 0, latchedBecause: null }, warn);
    await this.#clear(board, warn);
    journal.event("info", "trip-reset", "The trip was cleared by hand.");
    return true;
  }

  async close(): Promise<void> {
    this.#isServing = false;
    this.#endRecovery();
    await this.#kept.settled();
  }

  #beginRecovery(cause: Trip): void {
    const { signal } = (this.#recovery = new AbortController());
    void this.#recover(cause, signal)
      .catch((error: unknown) =>
        signal.aborted ? undefined : this.#station.journal.failure("Its recovery", error),
      )
      .then((latchedBecause) => !signal.aborted && latchedBecause && this.#latch(latchedBecause));
  }

  #endRecovery(): void {
    this.#recovery?.abort();
    this.#recovery = undefined;
  }

  #latch(latchedBecause: string): void {
    this.#endRecovery();
    void this.#remember({ tries: this.#memory.tries, latchedBecause });
    this.#show();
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
    const isExplained = this.#memory.isExplained || swr > (cause === "mismatch" ? MARGIN * tripSwr : tripSwr);
    if (isExplained) await this.#remember({ ...this.#memory, isExplained });
    else if (cause === "mismatch") {
      const coolingMs = (tries + 1) * COOLING_MS;
      this.#show(
        `The sweep shows SWR ${showSwr(swr)}, so it drifts under power. The next try is in ${coolingMs / 60_000} minutes.`,
      );
      await sleep(clock, coolingMs, signal);
    } else if (cause !== "foreign-rf") {
      const otherwise =
        cause === "gross-mismatch"
          ? "a failed detector in the sense head"
          : "more power than sense_head.max_power";
      return `The sweep after it shows SWR ${showSwr(swr)}, so the fault needs power: probably an arc, or else ${otherwise}. Look for burns on the insulators and the coil.`;
    }
    signal.throwIfAborted();
    const isMatched = (): boolean => (state.get("antenna")?.swr ?? Infinity) < MARGIN * tripSwr;
    if (!isMatched()) {
      this.#show(`The sweep shows SWR ${showSwr(swr)}. It may transmit again once the antenna is tuned.`);
      if (!state.get("job")) this.#station.service(AutoRetune).checkSoon();
    }
    await this.#retried(signal, async () => {
      // Power must not come back in the middle of a transmission, or of a tune.
      await this.#until(() => isMatched() && !state.get("job") && state.get("interlock")!.clear, signal);
      await this.#remember({ tries: tries + 1, latchedBecause: null });
      const board = await devices.board!.get(signal);
      await this.#clear(board);
    });
    journal.event(
      "info",
      "trip-cleared",
      `The transmitter may try again: try ${tries + 1} of ${MOST_TRIES}.`,
    );
    return undefined;
  }

  /** The hold ends first: the board's own trip outlasts a kill between the two, and raises it again. */
  async #clear(board: ControllerBoard | undefined, warn?: Call["warn"]): Promise<void> {
    await this.#station.holds.end(TRIPPED, warn);
    try {
      if (board && !this.#memory.latchedBecause) await clearTrip(board);
    } finally {
      // Under a transmitter that is still keyed it may have tripped again, and then the recovery has its own words.
      if (!this.#recovery) this.#show();
    }
  }

  /** A timeout or a lost link says nothing about the antenna, so it is tried again for as long as it takes. */
  async #retried(signal: AbortSignal, attempt: () => Promise<unknown>): Promise<void> {
    for (let waitMs = RETRY_MS.first; ; waitMs = Math.min(2 * waitMs, RETRY_MS.longest)) {
      try {
        return void (await attempt());
      } catch (error) {
        if (signal.aborted || !(error instanceof VariobenchError)) throw error;
        this.#show(`It will be looked into again. ${error.message}`);
        await sleep(this.#station.clock, waitMs, signal);
      }
    }
  }

  /** Whoever makes the sweep: after a tune that was already waiting, any antenna would look innocent. Null with no resonance. */
  async #firstSweptSwr(signal: AbortSignal): Promise<number | null> {
    const { state } = this.#station;
    let swr: number | null | undefined;
    const stopWatching = state.changed.add(({ topic, data }) => {
      if (swr !== undefined) return;
      if (topic === "antenna") swr = data.reading && data.swr;
      if (topic === "sweepBefore") swr = data.report.resonance ? data.report.operating?.swr : Infinity;
    });
    try {
      while (swr === undefined) {
        await this.#retried(signal, async () => {
          await this.#until(
            () => swr !== undefined || (state.get("interlock")!.clear && !state.get("job")),
            signal,
          );
          if (swr !== undefined) return;
          const check = (job: Job): Promise<unknown> => checkAntenna(this.#station, job);
          await this.#station.runJob("check", { signal }, check, { isAutomatic: true });
        });
      }
      return swr;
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
    this.#memory = memory;
    await this.#kept.write(memory, { orEmpty: memory.latchedBecause !== null }).catch((error: unknown) => {
      const message = `The state of the trip was not saved. ${messageOf(error)}`;
      this.#station.journal.event("warning", "trip-unsaved", message);
      warn?.(message);
    });
  }

  /** `next` is what `serve` will do about it. Without that, it waits for a person. */
  #show(next?: string): void {
    const { state, holds, config } = this.#station;
    const [cause, { latchedBecause }] = [this.#cause, this.#memory];
    if (!cause && !latchedBecause && !holds.has(TRIPPED))
      return void (state.get("trip") && state.set("trip", null));
    const happened = `The transmitter is inhibited: it tripped${cause ? ` on ${CAUSES[cause]}` : ""}.`;
    const message = `${happened} ${next ?? `${latchedBecause ?? "Find the cause."} ${RESET_ADVICE}`}`;
    state.set("trip", { cause: cause ?? null, isLatched: !next, message });
    // A station file with no head is not this board's own, and would bring back a trip that its owner had cleared.
    const onDisk = config.sense_head !== undefined;
    void holds.raise(TRIPPED, { message, notice: next ? "tripped" : "trip-latched", onDisk });
  }
}
