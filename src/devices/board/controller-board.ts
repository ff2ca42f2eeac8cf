import { DeviceError } from "../../core/errors.js";
import { Listeners } from "../../core/listeners.js";
import { TaskQueue } from "../../core/queue.js";
import { Stoppable } from "../../core/stoppable.js";
import type { Host } from "../../transport/wire.js";
import type { FirmataIo } from "./firmata-io.js";
import { FIRMWARE_VERSION } from "./firmware.js";
import { identify, openBoardPort } from "./identify.js";
import { type ComponentKind, type Components, attachJohnnyFive } from "./johnny-five.js";
import { Link } from "./link.js";
import type { Command, Report } from "./protocol.js";
import { connectRelay, releaseRelay } from "./relay.js";

const STATUS_KEYS = [
  "transmitting",
  "vnaConnected",
  "inhibit",
  "lowLimit",
  "highLimit",
  "homeSwitch",
  "moving",
  "rfPinBits",
  "tap",
  "hasHead",
  "rfAtHead",
  "rfIsForeign",
  "trip",
  "holdBits",
] as const;
const SETTLE_TIMEOUT_MS = 10_000;

export type BoardStatus = Readonly<Pick<Report, (typeof STATUS_KEYS)[number]>>;

export interface BoardOptions {
  signal?: AbortSignal;
  /** The PTT input is high while transmitting, so that a broken wire counts as transmitting. Default: low. */
  pttActiveHigh?: boolean;
  pttIsWired?: boolean;
  /** False leaves what the board has stored about PTT, which its taps and sense head go by without the computer. */
  storesPtt?: boolean;
  /** Holds to add to the board's own, before its inhibit can fall. */
  holdBits?: number;
}

/** The Arduino with our firmware: the relay, the inhibit and the inputs. The stepper and sensors build on it. */
export class ControllerBoard {
  readonly firmwareVersion = FIRMWARE_VERSION;
  readonly changed = new Listeners();
  /** Unplugged, silent or reset. The port is then closed, and this object is of no more use. */
  readonly lost = new Listeners<DeviceError>();
  /** The board has one ADC and one I2C bus, so readings take turns. */
  readonly sensorQueue = new TaskQueue();
  readonly #connecting = new Stoppable();
  #components: Components | undefined;
  #status: BoardStatus;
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
    const { signal, pttActiveHigh = false, pttIsWired = false, storesPtt = true, holdBits = 0 } = options;
    const stream = await openBoardPort(host, address, signal);
    let link: Link | undefined;
    try {
      const greeting = await identify(stream, host.clock, signal);
      link = new Link(stream, host.clock);
      await link.request("set-up", [pttActiveHigh, holdBits, storesPtt, pttIsWired].map(Number), signal);
      // A board that opening did not reset may still be busy for the program before us.
      await untilAtRest(link, signal);
      return new ControllerBoard(link, await attachJohnnyFive(link, greeting));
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

  /** A johnny-five component of ours on this board. Undefined once the board is lost or closed. */
  component<C>(kind: ComponentKind<C>): C | undefined {
    return this.#components?.get(kind);
  }

  /** Resolves once the relay has settled on the VNA. PTT drops it again: watch `status.vnaConnected`. */
  async connectVna(signal?: AbortSignal): Promise<void> {
    await this.#connecting.run(signal, async (stop) => {
      if (this.#closing && this.link.isOpen) throw released();
      await connectRelay(this.link, () => this.#components?.relay.close(), stop).catch(
        async (error: unknown) => {
          await releaseRelay(this.link).catch(() => undefined);
          throw error;
        },
      );
    });
  }

  /** Resolves once the relay has fallen back to the transmitter. */
  async releaseVna(): Promise<void> {
    this.#components?.relay.open();
    await Promise.all([this.#connecting.stop(released()), releaseRelay(this.link)]);
  }

  /** The standard messages for a tap, which the board obeys only when armed: use `selectTap`. */
  writeTap(tap: number): void {
    Array.from(this.#components?.taps ?? []).forEach((relay, bit) =>
      tap & (1 << bit) ? relay.close() : relay.open(),
    );
  }

  /** Sends a command whose effect outlasts a reset, and resolves once the board has stored it. */
  async keep(command: Command, values: readonly number[], signal?: AbortSignal): Promise<void> {
    const { result } = await this.link.request(command, values, signal);
    if (result !== "ok")
      throw new DeviceError("setting-refused", `"${command}" was refused by ${this.link.name}: ${result}`);
    await this.link.until((now) => !now.saving, { timeoutMs: SETTLE_TIMEOUT_MS, signal }, "store a setting");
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

  #update(report: BoardStatus): void {
    if (STATUS_KEYS.every((key) => report[key] === this.#status[key])) return;
    this.#status = statusOf(report);
    this.changed.emit();
  }

  #dispose(): void {
    this.#components?.detach();
    this.#components = undefined;
    this.#status = { ...this.#status, vnaConnected: false, moving: false };
  }
}

function statusOf(report: BoardStatus): BoardStatus {
  return Object.fromEntries(STATUS_KEYS.map((key) => [key, report[key]])) as BoardStatus;
}

function untilAtRest(link: Link, signal?: AbortSignal): Promise<Report> {
  const isAtRest = (report: Report): boolean =>
    // A tap is restored only once the transmitter is off, which opening must not wait for.
    !report.relayActive && !report.moving && (!report.tapSwitching || report.transmitting);
  return link.until(isAtRest, { timeoutMs: SETTLE_TIMEOUT_MS, signal }, "come to rest");
}

function released(): DeviceError {
  return new DeviceError("relay-released", "The relay was released while it was connecting.");
}
