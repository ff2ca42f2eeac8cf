import { DeviceError } from "../../core/errors.js";
import { Listeners } from "../../core/listeners.js";
import { TaskQueue } from "../../core/queue.js";
import { ByteStream } from "../../transport/byte-stream.js";
import type { Host } from "../../transport/wire.js";
import type { FirmataIo } from "./firmata-io.js";
import { BAUD_RATE, FIRMWARE_VERSION } from "./firmware.js";
import { identify } from "./identify.js";
import { type Components, loadJohnnyFive } from "./johnny-five.js";
import { Link } from "./link.js";
import type { Report } from "./protocol.js";

const STATUS_KEYS = [
  "transmitting",
  "vnaConnected",
  "inhibit",
  "lowLimit",
  "highLimit",
  "homeSwitch",
  "moving",
] as const;
const SETTLE_TIMEOUT_MS = 10_000;
const MOST_RELAY_TRIES = 4;

export type BoardStatus = Readonly<Pick<Report, (typeof STATUS_KEYS)[number]>>;

export interface BoardOptions {
  signal?: AbortSignal;
  /** The PTT input is high while transmitting, so that a broken wire counts as transmitting. Default: low. */
  pttActiveHigh?: boolean;
}

/** The Arduino with our firmware: the relay, the inhibit and the inputs. The stepper and sensors build on it. */
export class ControllerBoard {
  readonly firmwareVersion = FIRMWARE_VERSION;
  readonly changed = new Listeners();
  /** Unplugged, silent or reset. The port is then closed, and this object is of no more use. */
  readonly lost = new Listeners<DeviceError>();
  /** The board has one ADC and one I2C bus, so readings take turns. */
  readonly sensorQueue = new TaskQueue();
  #components: Components | undefined;
  #status: BoardStatus;
  #relayWanted = new AbortController();
  #closing: Promise<void> | undefined;

  private constructor(
    readonly link: Link,
    components: Components,
  ) {
    this.#components = components;
    this.#status = statusOf(link.report);
    link.reported.add((report) => this.#update(report));
    link.lost.add((error) => {
      this.#dispose();
      this.lost.emit(error);
    });
  }

  static async open(host: Host, address: string, options: BoardOptions = {}): Promise<ControllerBoard> {
    const { signal, pttActiveHigh = false } = options;
    const attach = loadJohnnyFive();
    const stream = await ByteStream.open(host, "the controller board", address, {
      baudRate: BAUD_RATE,
      signal,
    });
    let link: Link | undefined;
    try {
      const greeting = await identify(stream, host.clock, signal);
      link = new Link(stream, host.clock);
      await link.request("set-up", [Number(pttActiveHigh)], signal);
      // A board that opening did not reset may still be busy for the program before us.
      await untilAtRest(link, signal);
      return new ControllerBoard(link, await attach(link, greeting));
    } catch (error) {
      await (link ?? stream).close();
      throw error;
    }
  }

  get isOpen(): boolean {
    return this.link.isOpen && !this.#closing;
  }

  /** From checked messages only. */
  get status(): BoardStatus {
    return this.#status;
  }

  /** johnny-five's `board.io`, for the standard messages. Undefined once the board is lost or closed. */
  get io(): FirmataIo | undefined {
    return this.#components?.io;
  }

  /** Resolves once the relay has settled on the VNA. PTT drops it again: watch `status.vnaConnected`. */
  async connectVna(signal?: AbortSignal): Promise<void> {
    const wanted = this.#relayWanted.signal;
    const cancel = new AbortController();
    const abort = (): void => cancel.abort(signal?.aborted ? signal.reason : wanted.reason);
    for (const source of [signal, wanted]) source?.addEventListener("abort", abort);
    if (signal?.aborted || wanted.aborted) abort();
    try {
      await this.#connect(cancel.signal);
    } catch (error) {
      if (!wanted.aborted) await this.releaseVna().catch(() => undefined);
      throw error;
    } finally {
      for (const source of [signal, wanted]) source?.removeEventListener("abort", abort);
    }
  }

  /** Resolves once the relay has fallen back to the transmitter. */
  async releaseVna(): Promise<void> {
    this.#relayWanted.abort(
      new DeviceError("relay-released", "The relay was released while it was connecting"),
    );
    if (!this.#closing) this.#relayWanted = new AbortController();
    this.#components?.relay.open();
    await this.link.request("release-relay");
    await this.link.until((now) => !now.relayActive, { timeoutMs: SETTLE_TIMEOUT_MS }, "release the relay");
  }

  /** Stops the motor, releases the relay and closes the port. Never rejects. */
  close(): Promise<void> {
    return (this.#closing ??= Promise.resolve().then(async () => {
      await Promise.all([this.link.request("stop-move"), this.releaseVna()])
        .then(() => untilAtRest(this.link))
        .catch(() => undefined);
      await this.link.close();
      this.#dispose();
    }));
  }

  async #connect(signal: AbortSignal): Promise<void> {
    let report = await this.link.request("arm-relay", [], signal);
    const refused = report.result === "transmitting";
    // The standard message that follows the arming may be lost. Still armed, the board has not seen PTT.
    for (let tries = 0; report.relayArmed && tries < MOST_RELAY_TRIES; tries++) {
      this.#components?.relay.close();
      report = await this.link.request("poll", [], signal);
    }
    const hasSettled = (now: Report): boolean => now.vnaConnected || !now.relayActive;
    let keyed = refused || report.transmitting;
    const watch = (now: Report): boolean => (keyed ||= now.transmitting) || hasSettled(now);
    report = await this.link.until(watch, { timeoutMs: SETTLE_TIMEOUT_MS, signal }, "switch the relay");
    if (keyed) throw new DeviceError("transmitting", "The VNA was not connected: the PTT input is keyed.");
    if (report.vnaConnected) return;
    const causes = "Look for short pulses on the PTT input, or noise on the serial line.";
    throw new DeviceError("relay-released", `The relay of ${this.link.name} fell back at once. ${causes}`);
  }

  #update(report: BoardStatus): void {
    if (STATUS_KEYS.every((key) => report[key] === this.#status[key])) return;
    this.#status = statusOf(report);
    this.changed.emit();
  }

  #dispose(): void {
    this.#components?.dispose();
    this.#components = undefined;
    this.#status = { ...this.#status, vnaConnected: false, moving: false };
  }
}

function statusOf(report: BoardStatus): BoardStatus {
  return Object.fromEntries(STATUS_KEYS.map((key) => [key, report[key]])) as BoardStatus;
}

function untilAtRest(link: Link, signal?: AbortSignal): Promise<Report> {
  return link.until((report) => !report.inhibit, { timeoutMs: SETTLE_TIMEOUT_MS, signal }, "come to rest");
}
