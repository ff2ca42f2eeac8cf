import { type Clock, sleep } from "../../../core/clock.js";
import { DeviceError, InputError } from "../../../core/errors.js";
import type { Listeners } from "../../../core/listeners.js";
import { TaskQueue } from "../../../core/queue.js";
import { ByteStream } from "../../../transport/byte-stream.js";
import type { ConnectOptions, Host } from "../../../transport/wire.js";
import { BridgeLines } from "./bridge-lines.js";
import { type BridgeIdentity, identifyBridge } from "./identify.js";
import { type Conversation, type Instrument, MOST_ASKS } from "./instrument.js";

/** The longest that a Prologix can be told to wait for an instrument. */
const BUS_TIMEOUT_MS = 3000;
const REPLY_TIMEOUT_MS = BUS_TIMEOUT_MS + 1000;
const FENCE_TIMEOUT_MS = 2 * BUS_TIMEOUT_MS + 1000;

// Both bridges reload saved settings, so none is left to its default.
const SETTINGS = ["mode 1", "auto 0", "eoi 1", "eos 2", "eot_enable 0", `read_tmo_ms ${BUS_TIMEOUT_MS}`];
const NO_LISTENER = /Transmit failed/i;
const COMPLAINT = /Unrecogni[sz]ed command|Invalid parameter|Missing parameter|Transmit failed/i;

/** A Prologix GPIB-USB or an AR488, as the controller of its bus. */
export class GpibBridge {
  readonly #lines: BridgeLines;
  readonly #clock: Clock;
  readonly #queue = new TaskQueue();
  /** Addresses whose last conversation ended well. Any other may still hold an old reply. */
  readonly #inStep = new Set<number>();
  /** The addresses whose keys have been locked by talking to them, each with the command that restores it. */
  readonly #remote = new Map<number, string | undefined>();
  readonly #closing = new AbortController();

  private constructor(
    readonly identity: BridgeIdentity,
    lines: BridgeLines,
    clock: Clock,
  ) {
    this.#lines = lines;
    this.#clock = clock;
  }

  static async open(host: Host, port: string, options: ConnectOptions = {}): Promise<GpibBridge> {
    const stream = await ByteStream.open(host, "the GPIB bridge", port, options);
    try {
      const lines = new BridgeLines(stream, host.clock);
      const bridge = new GpibBridge(await identifyBridge(lines, options.signal), lines, host.clock);
      stream.markRecognised();
      // `savecfg` stops a Prologix from storing each setting, but makes an AR488 write its EEPROM.
      const spareEeprom = bridge.identity.kind === "prologix" ? ["savecfg 0"] : [];
      for (const setting of [...spareEeprom, ...SETTINGS]) await bridge.#send(`++${setting}`, options.signal);
      return bridge;
    } catch (error) {
      await stream.close();
      throw error;
    }
  }

  get isOpen(): boolean {
    return this.#lines.stream.isOpen;
  }

  get lost(): Listeners<DeviceError> {
    return this.#lines.stream.lost;
  }

  /** Gives each instrument's front panel back, if the bridge still answers. */
  async close(): Promise<void> {
    this.#closing.abort(new DeviceError("disconnected", `The port to ${this.#lines.stream.name} was closed`));
    await this.#queue.run(() => this.#goToLocal()).catch(() => undefined);
    await this.#lines.stream.close();
  }

  async #goToLocal(): Promise<void> {
    for (const [address, restore] of this.#remote) {
      this.#remote.delete(address);
      const lines = [`++addr ${address}`, ...(restore ? [escapeData(restore)] : []), "++loc", "++addr"];
      for (const line of lines) await this.#lines.send(line);
      // The address comes back once all that is done. A version might be left over from an aborted question.
      await this.#lines.until((line) => line === String(address), REPLY_TIMEOUT_MS);
    }
  }

  instrument(address: number): Instrument {
    const lowest = this.identity.kind === "ar488" ? 1 : 0;
    if (!Number.isInteger(address) || address < lowest || address > 30) {
      const advice = `Give the meter an address from ${lowest} to 30.`;
      throw new InputError("bad-address", `This bridge cannot use GPIB address ${address}. ${advice}`);
    }
    return {
      converse: (name, talk, callerSignal) =>
        this.#queue.run(async () => {
          const signal = AbortSignal.any([this.#closing.signal, ...(callerSignal ? [callerSignal] : [])]);
          signal.throwIfAborted();
          const wasInStep = this.#inStep.delete(address);
          await this.#fence(signal);
          await this.#send(`++addr ${address}`, signal);
          this.#remote.set(address, this.#remote.get(address));
          if (!wasInStep) await this.#send("++clr", signal);
          const result = await talk(
            this.#conversation(`${name} at GPIB address ${address}`, address, signal),
          );
          this.#inStep.add(address);
          return result;
        }),
    };
  }

  #conversation(meter: string, address: number, signal: AbortSignal | undefined): Conversation {
    const absent = (): Error => {
      const advice = "Is it switched on, cabled to the bridge and set to that address?";
      return new DeviceError("meter-absent", `No answer from ${meter}. ${advice}`);
    };
    const write = async (command: string): Promise<void> => {
      const heard = await this.#send(escapeData(command), signal);
      if (heard.some((line) => NO_LISTENER.test(line))) throw absent();
    };
    const query = async (command: string, measuringMs = 0, asks = 1): Promise<string> => {
      await write(command);
      if (measuringMs > 0) await sleep(this.#clock, measuringMs, signal);
      await this.#lines.send("++read eoi");
      const isData = (line: string): boolean => !COMPLAINT.test(line) && !this.#isFence(line);
      const { line } = await this.#lines.until(isData, REPLY_TIMEOUT_MS, signal);
      if (line === undefined) {
        // A reply that lost its line end shows up in front of the next version.
        const brokeOff = (await this.#fence(signal)).some(isData);
        if (brokeOff && asks < MOST_ASKS) return query(command, measuringMs, asks + 1);
        throw absent();
      }
      if ((await this.#fence(signal)).some(isData)) {
        const cause = "one is left over from an earlier question. Try again.";
        throw new DeviceError("meter-garbled", `Two answers to ${command} came from ${meter}: ${cause}`);
      }
      return line;
    };
    return { write, query, restoreWith: (command) => this.#remote.set(address, command) };
  }

  /** Sends one line and waits until the bridge has dealt with it, which also spares its small buffer. */
  async #send(line: string, signal: AbortSignal | undefined): Promise<string[]> {
    await this.#lines.send(line);
    return this.#fence(signal);
  }

  /**
   * Replies carry nothing that ties them to a question. But the bridge works in order, so whatever
   * comes before its answer to `++ver` is old. Returns those lines.
   */
  async #fence(signal: AbortSignal | undefined): Promise<string[]> {
    await this.#lines.send("++ver");
    const { line, skipped } = await this.#lines.until(
      (heard) => this.#isFence(heard),
      FENCE_TIMEOUT_MS,
      signal,
    );
    if (line !== undefined) return [...skipped, line.slice(0, -this.identity.version.length)].filter(Boolean);
    // The bridge is closed, so that its next use identifies and configures it afresh.
    const message = `No more answers from ${this.#lines.stream.name}. Unplug it and plug it in again.`;
    throw this.#lines.stream.abandon(new DeviceError("bridge-silent", message));
  }

  // A reply that broke off has no line end, so the version may follow it on the same line.
  #isFence(line: string): boolean {
    return line.endsWith(this.identity.version);
  }
}

/** Keeps the bridge from taking part of an instrument's data for itself. */
function escapeData(data: string): string {
  const ESC = "\x1b";
  return [...data].map((character) => (`\r\n+${ESC}`.includes(character) ? ESC : "") + character).join("");
}
