import { type Clock, waitFor } from "../core/clock.js";
import type { AnyErrorCode } from "../core/error-codes.js";
import { DeviceError, VariobenchError, codeOf, hasTrait, messageOf } from "../core/errors.js";
import { Listeners } from "../core/listeners.js";
import type { Connection } from "../devices/connection.js";
import type { DeviceHealth } from "./state.js";

export interface SlotOptions<Device> {
  clock: Clock;
  open: (signal: AbortSignal) => Promise<Device>;
  describe: (device: Device) => string;
  onHealth: (health: DeviceHealth, code?: AnyErrorCode) => void;
}

const FIRST_RETRY_MS = 1000;
const LONGEST_RETRY_MS = 30_000;

/** Holds one device: opens it on first use, and again after it was lost. */
export class DeviceSlot<Device extends Connection> {
  /** It was lost, or would not open. */
  readonly failed = new Listeners<unknown>();
  readonly #options: SlotOptions<Device>;
  readonly #closing = new AbortController();
  #device: Device | undefined;
  #opening: Promise<Device> | undefined;
  #keptOpen = false;
  #lastFailure = "";
  #retryMs = FIRST_RETRY_MS;
  #cancelRetry: (() => void) | undefined;

  constructor(options: SlotOptions<Device>) {
    this.#options = options;
    options.onHealth({ state: "idle", detail: "not yet opened" });
  }

  /** The device, if it is open now. */
  get current(): Device | undefined {
    return this.#device?.isOpen ? this.#device : undefined;
  }

  /** An abort ends this caller's wait, but not the opening, which others may share. */
  get(signal?: AbortSignal): Promise<Device> {
    const unreachable = (): Error => new Error("each driver has its own deadline for opening");
    return waitFor<Device>(
      this.#options.clock,
      { timeoutMs: Infinity, signal },
      unreachable,
      (resolve, reject) => {
        if (this.current) return resolve(this.current);
        this.#opening ??= this.#open().finally(() => (this.#opening = undefined));
        this.#opening.then(resolve, reject);
      },
    );
  }

  /** For work that may safely be done twice: if the link falls silent and closes, it is done again on a new one. */
  async use<T>(signal: AbortSignal | undefined, work: (device: Device) => Promise<T>): Promise<T> {
    const device = await this.get(signal);
    try {
      return await work(device);
    } catch (error) {
      if (device.isOpen || !hasTrait(error, "silence")) throw error;
      return work(await this.get(signal));
    }
  }

  /** From now on it opens by itself, and keeps trying after a loss, unless its port is given up. */
  keepOpen(): void {
    this.#keptOpen = true;
    // A failure shows as the device's health.
    this.get().catch(() => undefined);
  }

  /** Gives up on a device that is open but not to be trusted. The next use opens it again. */
  async abandon(): Promise<void> {
    await this.#device?.close().catch(() => undefined);
    this.#failed(new Error("It stopped answering, so its port was closed."));
  }

  async close(): Promise<void> {
    this.#closing.abort(new VariobenchError("stopped", "The station is shutting down."));
    this.#cancelRetry?.();
    await this.#opening?.catch(() => undefined);
    await this.#device?.close();
  }

  async #open(): Promise<Device> {
    const { describe, onHealth } = this.#options;
    try {
      const device = await this.#resumeOrOpen();
      this.#device = device;
      this.#retryMs = FIRST_RETRY_MS;
      device.lost.add((error) => this.#device === device && this.#failed(error));
      onHealth({ state: "ready", detail: describe(device) });
      return device;
    } catch (thrown) {
      // Why the port was given up matters as much as that it was.
      const error =
        codeOf(thrown) === "port-given-up"
          ? new DeviceError("port-given-up", `${this.#lastFailure} ${messageOf(thrown)}`.trim())
          : thrown;
      this.#failed(error);
      throw error;
    }
  }

  async #resumeOrOpen(): Promise<Device> {
    const { signal } = this.#closing;
    signal.throwIfAborted();
    const resumed = await this.#device?.resume?.(signal);
    if (resumed) return resumed as Device;
    await this.#device?.close();
    signal.throwIfAborted();
    return this.#options.open(signal);
  }

  #failed(error: unknown): void {
    if (this.#closing.signal.aborted) return;
    this.failed.emit(error);
    this.#options.onHealth({ state: "failed", detail: messageOf(error) }, codeOf(error));
    this.#cancelRetry?.();
    if (codeOf(error) === "port-given-up") return;
    this.#lastFailure = messageOf(error);
    if (!this.#keptOpen) return;
    this.#cancelRetry = this.#options.clock.setTimer(this.#retryMs, () => this.keepOpen());
    this.#retryMs = Math.min(LONGEST_RETRY_MS, 2 * this.#retryMs);
  }
}
