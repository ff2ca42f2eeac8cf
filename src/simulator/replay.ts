import type { Clock } from "../core/clock.js";
import { DeviceError, VariobenchError } from "../core/errors.js";
import type { TraceEntry } from "../transport/trace.js";
import type { PortInfo, Ports, Wire, WireEvents } from "../transport/wire.js";

export interface ReplayedPorts extends Ports {
  /** Throws the first difference, which a driver may have swallowed, or else names what was never used. */
  finish(): void;
}

/**
 * Ports that play the devices' side of a trace. Each reply waits for all that came before it, on any port, and,
 * given the drivers' clock, for as long as it took then. How the sent bytes are split into writes does not matter.
 */
export function replayPorts(entries: readonly TraceEntry[], clock?: Clock): ReplayedPorts {
  return new Replay(entries, clock);
}

const MOST_SHOWN = 40;
const show = (bytes: string): string => JSON.stringify(bytes.slice(0, MOST_SHOWN));
const isDevicesPart = ({ event }: TraceEntry): boolean => event === "received" || event === "lost";

function describe({ event, data, port, ms }: TraceEntry): string {
  return `${event}${data ? ` ${show(data)}` : ""}${port && ` on ${port}`} at ${ms} ms`;
}

class Replay implements ReplayedPorts {
  /** What has yet to happen, in order. A write that is partly made has lost that part. */
  readonly #left: TraceEntry[];
  readonly #clock: Clock | undefined;
  readonly #listeners = new Map<string, WireEvents>();
  #latestMs = 0;
  #isWaiting = false;
  #difference: Error | undefined;

  constructor(entries: readonly TraceEntry[], clock: Clock | undefined) {
    this.#left = entries.map((entry) => ({ ...entry }));
    this.#clock = clock;
  }

  async list(): Promise<PortInfo[]> {
    await Promise.resolve();
    const entry = this.#take(this.#expect("", "list", "listed the ports"));
    if (entry.code) throw failureOf(entry);
    return JSON.parse(entry.data!) as PortInfo[];
  }

  async connect(port: string, events: WireEvents): Promise<Wire> {
    await Promise.resolve();
    this.#take(this.#expect(port, "open", `opened ${port}`));
    const next = this.#nextOn(port);
    if (next?.event === "failed") throw failureOf(this.#take(next));
    this.#listeners.set(port, events);
    return {
      write: (bytes) => new Promise((resolve) => resolve(this.#write(port, bytes))),
      close: () => Promise.resolve(this.#close(port, events)),
    };
  }

  readonly finish = (): void => {
    // A late reply to a port that is closed reached no driver then, either.
    const leftover = this.#left.find((entry) => !isDevicesPart(entry) || this.#listeners.has(entry.port));
    if (leftover) this.#differ(`it ended before the trace's ${describe(leftover)}`);
    if (this.#difference) throw this.#difference;
  };

  #write(port: string, bytes: Uint8Array): void {
    for (let rest = Buffer.from(bytes).toString("latin1"); rest !== "";) {
      const act = `sent ${show(rest)}`;
      const entry = this.#expect(port, "sent", act);
      const { data = "" } = entry;
      if (!rest.startsWith(data) && !data.startsWith(rest))
        throw this.#differ(`the driver ${act} where the trace has ${describe(entry)}`);
      [rest, entry.data] = [rest.slice(data.length), data.slice(rest.length)];
      if (entry.data === "") this.#take(entry);
    }
  }

  /** A wire may be closed any number of times, so only the first must be in its place. */
  #close(port: string, events: WireEvents): void {
    if (this.#listeners.get(port) !== events) return;
    this.#listeners.delete(port);
    for (let next = this.#nextOn(port); next?.event === "closed"; next = this.#nextOn(port)) this.#take(next);
  }

  /** The drivers' next part on this port. */
  #nextOn(port: string): TraceEntry | undefined {
    return this.#left.find((entry) => entry.port === port && !isDevicesPart(entry));
  }

  #expect(port: string, event: TraceEntry["event"], act: string): TraceEntry {
    const entry = this.#nextOn(port);
    if (entry?.event === event) return entry;
    throw this.#differ(`the driver ${act} where the trace has ${entry ? describe(entry) : "nothing more"}`);
  }

  #take(entry: TraceEntry): TraceEntry {
    this.#left.splice(this.#left.indexOf(entry), 1);
    this.#latestMs = Math.max(this.#latestMs, entry.ms);
    this.#replyWhenDue();
    return entry;
  }

  #replyWhenDue(): void {
    const entry = this.#left[0];
    if (!entry || !isDevicesPart(entry) || this.#isWaiting) return;
    this.#isWaiting = true;
    const deliver = (): void => {
      this.#isWaiting = false;
      const { port, event, data = "" } = this.#take(entry);
      if (event === "lost") this.#listeners.get(port)?.lost(data);
      else this.#listeners.get(port)?.data(Buffer.from(data, "latin1"));
    };
    if (this.#clock) this.#clock.setTimer(entry.ms - this.#latestMs, deliver);
    else setImmediate(deliver);
  }

  #differ(what: string): Error {
    return (this.#difference ??= new VariobenchError("replay-differs", `The replay differs: ${what}`));
  }
}

function failureOf({ code = "port-failed", data = "" }: TraceEntry): Error {
  return new DeviceError(code, data);
}
