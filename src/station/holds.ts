// A hold is a reason for which RF is forbidden. The disk and the board each keep it, and either is enough to bring
// it back: so it outlasts a kill, a reset of the board, a new board, and a command that uses another data folder.
import * as z from "zod";
import type { ErrorCode } from "../core/error-codes.js";
import { DeviceError, messageOf } from "../core/errors.js";
import { TaskQueue } from "../core/queue.js";
import type { ControllerBoard } from "../devices/board/controller-board.js";
import { StoredDocument } from "../storage/document.js";
import type { DocumentKind, Store } from "../storage/store.js";
import type { Call } from "./call.js";
import type { Devices } from "./devices.js";
import type { Journal } from "./journal.js";
import type { LiveState } from "./state.js";

/** A feature lists its kinds in `Feature.holds`. */
export interface HoldKind {
  /** Its name, and the code of the errors that it causes. */
  code: ErrorCode;
  /** Its place among the board's seven bits. Boards store it, so it is never changed or used again. */
  boardBits: number;
  /** One short sentence, for the answer to "May I transmit?". */
  reason: string;
  /** What has happened and how to end it, where `raise` gives no other words. */
  message: string;
  /** What may not be done while it stands. */
  bars?: "moves" | "automatic-work";
}

export interface Hold {
  code: string;
  reason: string;
  message: string;
}

declare module "./state.js" {
  interface StationState {
    /** Why RF is forbidden. Empty if it is not. */
    holds: Hold[];
  }
}

interface Wording {
  message: string;
  /** The code under which it stands among the notices. */
  notice: string;
}

/** One file for each hold that stands, under its code. An empty or damaged one counts, so a full disk can take it. */
const KEPT: DocumentKind<Wording> = {
  folder: "holds",
  outlastsSimulator: true,
  formatVersion: 1,
  schema: z.object({ message: z.string(), notice: z.string() }),
};

export const CLEAR_BY_HAND = 'clear it on the page, or with "variobench hold --clear"';

interface UsedParts {
  runStateStore: Store;
  state: LiveState;
  journal: Journal;
  devices: Devices;
}

type Warn = Call["warn"];

export class Holds {
  /** Resolves once the disk's holds are known. Jobs and the opening of the board wait for it. */
  readonly loaded: Promise<void>;
  readonly kinds: readonly HoldKind[];
  /** In place of `end` when a person clears a hold, for a feature that has more to put back. */
  readonly clearers = new Map<HoldKind, (call: Call) => Promise<unknown>>();
  readonly #station: UsedParts;
  /** It has whichever of the board's bits no kind here knows. */
  readonly #unknown: HoldKind;
  readonly #standing = new Map<HoldKind, Wording>();
  readonly #documents = new Map<HoldKind, StoredDocument<Wording>>();
  readonly #boardQueue = new TaskQueue();
  #board: ControllerBoard | undefined;
  #shownNotices: string[] = [];

  constructor(station: UsedParts, kinds: readonly HoldKind[]) {
    this.#station = station;
    this.#unknown = {
      code: "unknown-hold",
      boardBits: 0,
      reason: "The board forbids RF.",
      message: `The board forbids RF for a reason that a newer variobench gave it. Upgrade, or ${CLEAR_BY_HAND}.`,
      bars: "automatic-work",
    };
    this.kinds = [...kinds, this.#unknown];
    for (const kind of this.kinds)
      this.#documents.set(kind, new StoredDocument(station.runStateStore, KEPT, kind.code));
    this.#show();
    this.loaded = this.#load();
  }

  get boardBits(): number {
    return [...this.#standing.keys()].reduce((bits, kind) => bits | kind.boardBits, 0);
  }

  has(kind: HoldKind): boolean {
    return this.#standing.has(kind);
  }

  /** The error for work that a standing hold bars, if one does. */
  refusalOf(work: NonNullable<HoldKind["bars"]>): DeviceError | undefined {
    const [kind, wording] = [...this.#standing].find(([{ bars }]) => bars === work) ?? [];
    return kind && new DeviceError(kind.code, wording!.message);
  }

  /** Takes over the holds of a board that has just been opened. They are not copied to this data folder. */
  async follow(board: ControllerBoard): Promise<void> {
    this.#board = board;
    this.#unknown.boardBits |= this.kinds.reduce(
      (bits, kind) => bits & ~kind.boardBits,
      board.status.holdBits,
    );
    for (const kind of this.kinds)
      if (board.status.holdBits & kind.boardBits && !this.has(kind)) this.#standing.set(kind, usual(kind));
    this.#show();
    // One may have been raised while the board was opening.
    if (this.boardBits & ~board.status.holdBits) await this.#tellBoard();
  }

  /** Forbids RF at once, or changes the words of a hold that stands. It never fails. */
  async raise(
    kind: HoldKind,
    { warn, onDisk = true, ...words }: Partial<Wording> & { warn?: Warn; onDisk?: boolean } = {},
  ): Promise<void> {
    const [before, wording] = [this.#standing.get(kind), { ...usual(kind), ...words }];
    if (before?.message === wording.message) return;
    this.#standing.set(kind, wording);
    const unreached = (error: unknown): void =>
      warn?.(`The inhibit was not raised, so do not transmit. ${messageOf(error)}`);
    const kept = Promise.all([
      this.#reachBoard()
        .then(() => this.#tellBoard())
        .catch(unreached),
      onDisk && this.#tellDisk(kind, warn),
    ]);
    this.#show();
    if (before?.notice !== wording.notice)
      this.#station.journal.event("warning", wording.notice, wording.message);
    await kept;
  }

  /** For evidence that the cause is gone, or a person's word. A board that misses this brings the hold back. */
  async end(kind: HoldKind, warn?: Warn): Promise<void> {
    const unreached = (error: unknown): void =>
      warn?.(`The board was not told, and may still forbid RF. ${messageOf(error)}`);
    const isReached = await this.#reachBoard().then(() => true, unreached);
    if (!this.#standing.delete(kind)) return;
    await Promise.all([isReached && this.#tellBoard().catch(unreached), this.#tellDisk(kind, warn)]);
    this.#show();
  }

  /** Tells a caller of each hold, and so of how to clear it. */
  warnOfAll(warn: Warn, except?: HoldKind): void {
    for (const [kind, { message }] of this.#standing) if (kind !== except) warn(message);
  }

  /** Resolves once all that was asked is on the disk. */
  async close(): Promise<void> {
    await this.loaded;
    for (const document of this.#documents.values()) await document.settled();
  }

  async #load(): Promise<void> {
    const names = await this.#station.runStateStore.names(KEPT);
    for (const [kind, document] of this.#documents) {
      if (!names.includes(kind.code)) continue;
      const wording = await document.read().catch(() => undefined);
      this.#standing.set(kind, wording ?? usual(kind));
    }
    if (this.#standing.size > 0) this.#show();
  }

  async #reachBoard(): Promise<void> {
    if (!this.#board?.isOpen) await this.#station.devices.board?.get();
  }

  #tellBoard(): Promise<void> {
    return this.#boardQueue.run(async () => this.#board?.keep("set-holds", [this.boardBits]));
  }

  #tellDisk(kind: HoldKind, warn: Warn | undefined): Promise<void> {
    const [document, wording] = [this.#documents.get(kind)!, this.#standing.get(kind)];
    return (wording ? document.write(wording, { orEmpty: true }) : document.remove()).catch(
      (error: unknown) => {
        const message = `The disk did not take the ${wording ? "hold" : "end of the hold"}. ${messageOf(error)}`;
        this.#station.journal.event("warning", "hold-unsaved", message);
        warn?.(message);
      },
    );
  }

  #show(): void {
    const { state, journal } = this.#station;
    const standing = [...this.#standing];
    state.set(
      "holds",
      standing.map(([{ code, reason }, { message }]) => ({ code, reason, message })),
    );
    const notices = new Map(standing.map(([, { notice, message }]) => [notice, message]));
    for (const code of [...notices.keys(), ...this.#shownNotices])
      journal.showNotice(code, notices.get(code));
    this.#shownNotices = [...notices.keys()];
  }
}

function usual({ code, message }: HoldKind): Wording {
  return { message, notice: code };
}
