import { type Clock, type Wait, waitFor } from "../../../core/clock.js";
import { DeviceError, messageOf } from "../../../core/errors.js";
import type { Listeners } from "../../../core/listeners.js";
import { TaskQueue } from "../../../core/queue.js";
import { withAnySignal } from "../../../core/signals.js";
import type { Sweep } from "../../../rf/sweep.js";
import type { ByteStream } from "../../../transport/byte-stream.js";
import type { SweepRequest, VnaDevice, VnaIdentity } from "../vna.js";
import type { Instrument } from "./instrument.js";
import { measure } from "./measure.js";

// Longer than a segment, so that an abandoned scan can end first.
const HAND_BACK_MS = 5000;
const LAST_WRITE_MS = 500;
// A V2 changes its IF at some of these.
const IF_CHANGES_HZ = [40_000, 100_000, 350_000];

/** Any NanoVNA. An abort rejects at once; the scan under way ends by itself, and the next use waits for it. */
export class NanoVna implements VnaDevice {
  readonly identity: VnaIdentity;
  readonly isAlwaysRaw: boolean;
  readonly jumpsHz: readonly number[];
  readonly lost: Listeners<DeviceError>;
  readonly #stream: ByteStream;
  readonly #instrument: Instrument;
  readonly #clock: Clock;
  readonly #warn: (message: string) => void;
  readonly #queue = new TaskQueue();
  readonly #closed = new AbortController();
  #closing: Promise<void> | undefined;

  constructor(stream: ByteStream, instrument: Instrument, clock: Clock, warn: (message: string) => void) {
    this.identity = instrument.identity;
    this.isAlwaysRaw = this.identity.protocol === "binary";
    this.jumpsHz = this.identity.protocol === "binary" ? IF_CHANGES_HZ : [];
    this.lost = stream.lost;
    this.#stream = stream;
    this.#instrument = instrument;
    this.#clock = clock;
    this.#warn = warn;
  }

  get isOpen(): boolean {
    return this.#stream.isOpen && !this.#closed.signal.aborted;
  }

  sweep(request: SweepRequest): Promise<Sweep> {
    return this.#use(request.signal, (signal) =>
      measure(this.#instrument, { ...request, signal }, this.#warn),
    );
  }

  correctsItself(signal?: AbortSignal): Promise<boolean | undefined> {
    return this.#use(signal, () => this.#instrument.correctsItself());
  }

  async handBack(): Promise<void> {
    await this.#restore();
  }

  close(): Promise<void> {
    return (this.#closing ??= (async () => {
      this.#closed.abort(new DeviceError("disconnected", `The port to ${this.#stream.name} was closed`));
      if (!(await this.#restore())) {
        const lastWords = this.#instrument.restoringBytes();
        await this.#stream.write(lastWords, { timeoutMs: LAST_WRITE_MS }).catch(() => undefined);
      }
      await this.#stream.close();
    })());
  }

  #restore(): Promise<boolean> {
    const restored = this.#inTurn({ timeoutMs: HAND_BACK_MS }, () => this.#instrument.restore());
    return restored.then(
      () => true,
      (error: unknown) => {
        if (this.#stream.isOpen)
          this.#warn(`The NanoVNA's own settings may not be back yet. ${messageOf(error)}`);
        return false;
      },
    );
  }

  #use<T>(callerSignal: AbortSignal | undefined, task: (signal: AbortSignal) => Promise<T>): Promise<T> {
    return withAnySignal([callerSignal, this.#closed.signal], (signal) =>
      this.#inTurn({ timeoutMs: Infinity, signal }, () => {
        signal.throwIfAborted();
        return task(signal);
      }),
    );
  }

  /** Runs the task after those before it. A caller that gives up waiting does not stop the task. */
  #inTurn<T>(wait: Wait, task: () => Promise<T>): Promise<T> {
    const late = (): Error => new DeviceError("timeout", "It is still busy, or not answering.");
    return waitFor<T>(
      this.#clock,
      wait,
      late,
      (resolve, reject) => void this.#queue.run(task).then(resolve, reject),
    );
  }
}
