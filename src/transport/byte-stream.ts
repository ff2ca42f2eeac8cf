import { type Clock, type Wait, waitFor } from "../core/clock.js";
import { DeviceError, messageOf } from "../core/errors.js";
import { Listeners } from "../core/listeners.js";
import type { ConnectOptions, Host, Wire, WireEvents } from "./wire.js";

// Over any reply that we ask for; a device that babbles past it must not fill the memory.
const MOST_UNREAD_BYTES = 4 << 20;

/**
 * Bytes with deadlines. Waits fail with a DeviceError: `timeout`, or `disconnected` once the port is gone.
 * Bytes that arrived before a loss, a timeout or an abort can still be read.
 */
export class ByteStream {
  readonly #clock: Clock;
  readonly #connect: (events: WireEvents, signal: AbortSignal | undefined) => Promise<Wire>;
  readonly #changed = new Listeners();
  #wire: Wire | undefined;
  #unread: Buffer = Buffer.alloc(0);
  #listener: ((bytes: Buffer) => void) | undefined;
  #ended: DeviceError | undefined;
  #openings = 0;
  /** Fires once for each opening, if the far end goes away or falls silent. Our own `close` does not fire it. */
  readonly lost = new Listeners<DeviceError>();

  /** What is at the far end, for messages: "the NanoVNA on /dev/ttyACM0". */
  readonly name: string;

  private constructor(host: Host, device: string, address: string, options: ConnectOptions) {
    this.name = `${device} on ${address}`;
    this.#clock = host.clock;
    this.#connect = (events, signal) => host.ports.connect(address, events, { ...options, signal });
  }

  /** `device` is a noun for messages, such as "the NanoVNA". */
  static async open(
    host: Host,
    device: string,
    address: string,
    options: ConnectOptions = {},
  ): Promise<ByteStream> {
    const stream = new ByteStream(host, device, address, options);
    await stream.#open(options.signal);
    return stream;
  }

  get isOpen(): boolean {
    return this.#ended === undefined;
  }

  /** Closes the port and opens it anew. All that was unread is dropped. */
  async reopen(signal?: AbortSignal): Promise<void> {
    await this.close();
    this.takeUnread();
    await this.#open(signal);
  }

  /** The far end has answered as a device of ours does. A port that never has is not opened for ever. */
  markRecognised(): void {
    this.#wire?.recognised?.();
  }

  /** Closes a link that can no longer be trusted, and tells `lost`. Returns the error. */
  abandon(error: DeviceError): DeviceError {
    if (this.#ended) return error;
    this.#ended = error;
    void this.close();
    this.lost.emit(error);
    return error;
  }

  /** A string is sent as Latin-1. A port that takes no data is abandoned, as what waits in it would arrive late. */
  write(data: Uint8Array | string, wait: Wait): Promise<void> {
    const bytes = typeof data === "string" ? Buffer.from(data, "latin1") : data;
    const late = (): Error => this.abandon(this.#timeout("took no data for", wait));
    return waitFor<void>(this.#clock, wait, late, (resolve, reject) => {
      const wire = this.#wire;
      if (this.#ended || !wire) return reject(this.#ended ?? this.#closedError());
      const stopWatching = this.#changed.add(() => this.#ended && reject(this.#ended));
      wire
        .write(bytes)
        .then(resolve, (error: unknown) => wire === this.#wire && this.#lose(messageOf(error)));
      return stopWatching;
    });
  }

  /** Waits for at least one byte, and returns all that has arrived. */
  read(wait: Wait): Promise<Buffer> {
    return this.#take((unread) => unread.length || undefined, wait);
  }

  readExactly(length: number, wait: Wait): Promise<Buffer> {
    return this.#take((unread) => (unread.length >= length ? length : undefined), wait);
  }

  /** Reads up to and including the delimiter. */
  readUntil(delimiter: string, wait: Wait): Promise<Buffer> {
    return this.#take((unread) => {
      const at = unread.indexOf(delimiter, 0, "latin1");
      return at < 0 ? undefined : at + delimiter.length;
    }, wait);
  }

  /** Removes and returns what has arrived, without waiting. */
  takeUnread(): Buffer {
    return this.#shift(this.#unread.length);
  }

  /** Hands every byte to a parser from now on, in place of the read methods. */
  listen(listener: (bytes: Buffer) => void): void {
    this.#listener = listener;
    if (this.#unread.length > 0) listener(this.takeUnread());
  }

  async close(): Promise<void> {
    this.#ended ??= this.#closedError();
    this.#changed.emit();
    await this.#wire?.close();
  }

  async #open(signal: AbortSignal | undefined): Promise<void> {
    const opening = ++this.#openings;
    const endedBefore = this.#ended;
    this.#wire = this.#ended = undefined;
    const events: WireEvents = {
      data: (bytes) => opening === this.#openings && this.#receive(bytes),
      lost: (cause) => opening === this.#openings && this.#lose(cause),
    };
    try {
      this.#wire = await this.#connect(events, signal);
    } catch (error) {
      this.#ended ??= endedBefore;
      throw error;
    }
    if (!this.isOpen) await this.#wire.close();
  }

  #take(lengthReady: (unread: Buffer) => number | undefined, wait: Wait): Promise<Buffer> {
    const late = (): Error =>
      this.#timeout(this.#unread.length ? "did not finish its reply in" : "was silent for", wait);
    return waitFor<Buffer>(this.#clock, wait, late, (resolve, reject) => {
      const check = (): void => {
        const length = lengthReady(this.#unread);
        if (length !== undefined) resolve(this.#shift(length));
        else if (this.#ended) reject(this.#ended);
      };
      const stopWatching = this.#changed.add(check);
      check();
      return stopWatching;
    });
  }

  #shift(length: number): Buffer {
    const taken = this.#unread.subarray(0, length);
    this.#unread = this.#unread.subarray(length);
    return taken;
  }

  #receive(bytes: Uint8Array): void {
    if (this.#ended) return;
    if (this.#listener) return this.#listener(Buffer.from(bytes));
    if (this.#unread.length + bytes.length > MOST_UNREAD_BYTES)
      return this.#lose("it sends data without end");
    this.#unread = Buffer.concat([this.#unread, bytes]);
    this.#changed.emit();
  }

  #lose(cause: string): void {
    this.abandon(new DeviceError("disconnected", `Lost ${this.name} (${cause}). Check its cable and power.`));
  }

  #closedError(): DeviceError {
    return new DeviceError("disconnected", `The port to ${this.name} was closed`);
  }

  #timeout(what: string, { timeoutMs }: Wait): DeviceError {
    const seconds = Number((timeoutMs / 1000).toFixed(2));
    return new DeviceError("timeout", `Timed out: ${this.name} ${what} ${seconds} s`);
  }
}
