import { type Clock, type Wait, sleep, waitFor } from "../../../core/clock.js";
import { DeviceError, codeOf, hasCode, messageOf } from "../../../core/errors.js";
import { Listeners } from "../../../core/listeners.js";
import { TaskQueue } from "../../../core/queue.js";
import { withAnySignal } from "../../../core/signals.js";
import type { Sweep } from "../../../rf/sweep.js";
import type { ByteStream } from "../../../transport/byte-stream.js";
import { isTcpAddress } from "../../../transport/tcp.js";
import type { SweepRequest, VnaDevice, VnaIdentity } from "../vna.js";
import type { Instrument } from "./instrument.js";
import { measure } from "./measure.js";

// Longer than a segment, so that an abandoned scan can end first.
const HAND_BACK_MS = 5000;
const LAST_WRITE_MS = 500;
const MOST_REOPENINGS = 2;
// A serial server refuses a new client until it has let go of the last.
const REOPEN_PAUSE_MS = 500;
// A V2 changes its IF at some of these.
const IF_CHANGES_HZ = [40_000, 100_000, 350_000];

/** The way to one device, which outlasts each opening of its port. */
export interface NanoVnaLink {
  stream: ByteStream;
  instrument: Instrument;
  clock: Clock;
  warn: (message: string) => void;
  /** Closes and opens the port. Rejects unless the same model and firmware answer. */
  reopen(signal: AbortSignal): Promise<void>;
}

/**
 * Any NanoVNA. An abort rejects at once; the scan under way ends by itself, and the next use waits for it.
 * If the link fails during a job, its port is opened again and the sweep is made anew.
 */
export class NanoVna implements VnaDevice {
  readonly identity: VnaIdentity;
  readonly isAlwaysRaw: boolean;
  readonly jumpsHz: readonly number[];
  readonly lost = new Listeners<Error>();
  readonly #link: NanoVnaLink;
  readonly #queue = new TaskQueue();
  readonly #closed = new AbortController();
  readonly #stopWatching: () => void;
  /** From a job's first use until it is handed back. */
  #isInUse = false;
  #hasFallenSilent = false;
  #loss: Error | undefined;
  #closing: Promise<void> | undefined;
  #handBackFailed = false;

  constructor(link: NanoVnaLink) {
    this.identity = link.instrument.identity;
    this.isAlwaysRaw = this.identity.protocol === "binary";
    this.jumpsHz = this.identity.protocol === "binary" ? IF_CHANGES_HZ : [];
    this.#link = link;
    this.#stopWatching = link.stream.lost.add((error) => {
      if (!this.#isInUse || !this.#mayPass(error)) this.#lose(error);
    });
  }

  get isOpen(): boolean {
    return !this.#loss && !this.#closed.signal.aborted;
  }

  sweep(request: SweepRequest): Promise<Sweep> {
    const { instrument, warn } = this.#link;
    return this.#use(request.signal, (signal) => measure(instrument, { ...request, signal }, warn));
  }

  correctsItself(signal?: AbortSignal): Promise<boolean | undefined> {
    return this.#use(signal, () => this.#link.instrument.correctsItself());
  }

  async handBack(): Promise<void> {
    if (this.#loss) return;
    const restore = (): Promise<void> => this.#link.instrument.restore();
    this.#handBackFailed = !(await this.#restoreBy(() =>
      this.#persist(restore, this.#closed.signal).finally(() => (this.#isInUse = false)),
    ));
  }

  /** The new object still knows the owner's settings. It is a new one as the device may have restarted meanwhile. */
  async resume(signal: AbortSignal): Promise<NanoVna | undefined> {
    if (!this.#mayPass(this.#loss) || this.#closing) return undefined;
    try {
      await this.#queue.run(() => this.#link.reopen(signal));
    } catch (error) {
      if (signal.aborted || this.#mayPass(error)) throw error;
      return undefined;
    }
    this.#retire();
    this.#closing = Promise.resolve();
    const resumed = new NanoVna(this.#link);
    await resumed.handBack();
    return resumed;
  }

  close(): Promise<void> {
    return (this.#closing ??= (async () => {
      const { instrument, stream } = this.#link;
      this.#retire();
      const isRestored = !this.#handBackFailed && (await this.#restoreBy(() => instrument.restore()));
      if (!isRestored) await this.#leaveRestoringBytes();
      await stream.close();
    })());
  }

  #retire(): void {
    this.#stopWatching();
    this.#closed.abort(new DeviceError("disconnected", `The port to ${this.#link.stream.name} was closed`));
  }

  #restoreBy(restore: () => Promise<void>): Promise<boolean> {
    const { stream, warn } = this.#link;
    return this.#inTurn({ timeoutMs: HAND_BACK_MS }, restore).then(
      () => true,
      (error: unknown) => {
        if (stream.isOpen) warn(`The NanoVNA's own settings may not be back yet. ${messageOf(error)}`);
        return false;
      },
    );
  }

  /** A device that is not answering may still read them. */
  #leaveRestoringBytes(): Promise<void> {
    const { instrument, stream } = this.#link;
    return stream.write(instrument.restoringBytes(), { timeoutMs: LAST_WRITE_MS }).catch(() => undefined);
  }

  #use<T>(callerSignal: AbortSignal | undefined, task: (signal: AbortSignal) => Promise<T>): Promise<T> {
    return withAnySignal([callerSignal, this.#closed.signal], (signal) =>
      this.#inTurn({ timeoutMs: Infinity, signal }, () => {
        signal.throwIfAborted();
        this.#isInUse = true;
        this.#handBackFailed = false;
        return this.#persist(() => task(signal), signal);
      }),
    );
  }

  /** Runs the task, and runs it again on a port opened anew if the link fails. */
  async #persist<T>(task: () => Promise<T>, signal: AbortSignal): Promise<T> {
    const { stream, clock, warn } = this.#link;
    let firstFailure: unknown;
    for (let reopenings = 0; ;) {
      if (this.#loss && !this.#mayPass(this.#loss)) throw this.#loss;
      let isReopening = this.#hasFallenSilent || !stream.isOpen;
      try {
        if (isReopening) {
          if (reopenings++ > 0) await sleep(clock, REOPEN_PAUSE_MS, this.#closed.signal);
          await this.#link.reopen(this.#closed.signal);
          this.#hasFallenSilent = isReopening = false;
          warn(`The link to ${stream.name} failed, and was opened again.`);
          signal.throwIfAborted();
        }
        return await task();
      } catch (error) {
        const isAbort = error === signal.reason || this.#closed.signal.aborted;
        if (isAbort || !(isReopening || this.#mayPass(error))) throw error;
        this.#hasFallenSilent = true;
        firstFailure ??= error;
        if (!this.#mayPass(error) || reopenings === MOST_REOPENINGS)
          throw await this.#giveUp(firstFailure, error);
        signal.throwIfAborted();
      }
    }
  }

  async #giveUp(first: unknown, last: unknown): Promise<Error> {
    const causes = [...new Set([first, last].map(messageOf))].map((cause) => cause.replace(/\.?$/, "."));
    const failure = new DeviceError(
      codeOf(this.#mayPass(last) ? first : last),
      causes.join(" Its port was closed, and tried again. "),
    );
    await this.#leaveRestoringBytes();
    await this.#link.stream.close();
    this.#lose(failure);
    return failure;
  }

  /** Silence may pass, and so may any trouble of a network. A USB device that was unplugged is gone. */
  #mayPass(error: unknown): boolean {
    const isOfNetwork =
      isTcpAddress(this.identity.address) && hasCode(error, "disconnected", "port-not-found");
    return isOfNetwork || hasCode(error, "timeout");
  }

  #lose(error: Error): void {
    const isNews = !this.#loss;
    this.#loss = error;
    if (isNews) this.lost.emit(error);
  }

  /** Runs the task after those before it. A caller that gives up waiting does not stop the task. */
  #inTurn<T>(wait: Wait, task: () => Promise<T>): Promise<T> {
    const late = (): Error => new DeviceError("timeout", "It is still busy, or not answering.");
    return waitFor<T>(
      this.#link.clock,
      wait,
      late,
      (resolve, reject) => void this.#queue.run(task).then(resolve, reject),
    );
  }
}
