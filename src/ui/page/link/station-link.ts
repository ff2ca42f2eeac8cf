import { InputError, VariobenchError, codeOf } from "../../../core/errors.js";
import { Listeners } from "../../../core/listeners.js";
import type { Call } from "../../../station/call.js";
import type { OperationName, ParamsOf, ResultOf } from "../../../station/client.js";
import {
  type ClientMessage,
  PROTOCOL_VERSION,
  type RequestId,
  type ServerMessage,
} from "../../../station/protocol.js";
import type { StationState } from "../../../station/state.js";

export const LINK_LOST = "link-lost";

type Waiter = Partial<Call> & { resolve: (result: never) => void; reject: (error: Error) => void };

// Three of the server's heartbeats. A dead Wi-Fi link closes no socket.
const SILENCE_MS = 7000;
const RETRY_MS = { first: 250, longest: 3000 };
// A phone that sleeps must not leave the shaft half way.
const DETACHED: OperationName[] = ["tune", "learn", "move", "jog", "home", "stop"];

/** The page's one WebSocket. It keeps a copy of the station's state, and reconnects by itself. */
class StationLink {
  readonly changed = new Listeners();
  state: Partial<StationState> = {};
  status: "connecting" | "live" | "lost" = "connecting";
  /** The station's clock when it last said the time. The browser's own may be wrong. */
  heardMs = 0;
  readonly #waiters = new Map<RequestId, Waiter>();
  #heardAtMs = 0;
  #socket: WebSocket | undefined;
  #watchdog: number | undefined;
  #retryMs = RETRY_MS.first;
  #nextId = 1;

  get nowMs(): number {
    return this.heardMs + Math.max(0, Date.now() - this.#heardAtMs);
  }

  connect(): void {
    this.#socket = new WebSocket(new URL("ws", location.href).href.replace(/^http/, "ws"));
    this.#socket.onmessage = ({ data }) => this.#receive(JSON.parse(data as string) as ServerMessage);
    this.#socket.onclose = () => this.#lose();
    this.#feedWatchdog();
  }

  call<Name extends OperationName>(
    operation: Name,
    params: ParamsOf<Name>,
    call: Partial<Call> = {},
  ): Promise<ResultOf<Name>> {
    return new Promise((resolve, reject) => {
      if (this.status !== "live")
        return reject(new VariobenchError(LINK_LOST, "There is no link to the station."));
      const id = this.#nextId++;
      this.#waiters.set(id, { ...call, resolve, reject });
      this.#send({ type: "request", id, operation, params, detach: DETACHED.includes(operation) });
      call.signal?.addEventListener(
        "abort",
        () => this.#waiters.has(id) && this.#send({ type: "cancel", id }),
      );
    });
  }

  #send(message: ClientMessage): void {
    // A socket that is closing takes nothing, and its close then fails whatever waits.
    if (this.#socket!.readyState === WebSocket.OPEN) this.#socket!.send(JSON.stringify(message));
  }

  #receive(message: ServerMessage): void {
    this.#feedWatchdog();
    if ("id" in message) return this.#answer(message);
    if (message.type === "event") this.state = { ...this.state, [message.topic]: message.data };
    else [this.heardMs, this.#heardAtMs] = [message.timeMs, Date.now()];
    if (message.type === "snapshot") {
      // The station was upgraded while this page was open.
      const version = this.state.setup?.version;
      if (version && (version !== message.state.setup?.version || message.protocol !== PROTOCOL_VERSION))
        return location.reload();
      [this.state, this.status, this.#retryMs] = [message.state, "live", RETRY_MS.first];
    }
    this.changed.emit();
  }

  #answer(message: Extract<ServerMessage, { id: unknown }>): void {
    const id = message.id ?? NaN;
    const waiter = this.#waiters.get(id);
    if (message.type === "result") waiter?.resolve(message.result as never);
    else if (message.type === "error") {
      const Kind = message.error.badInput ? InputError : VariobenchError;
      waiter?.reject(new Kind(codeOf(message.error), message.error.message));
    } else return waiter?.[message.type === "warning" ? "warn" : "progress"]?.(message.message);
    this.#waiters.delete(id);
  }

  #feedWatchdog(): void {
    window.clearTimeout(this.#watchdog);
    this.#watchdog = window.setTimeout(() => this.#lose(), SILENCE_MS);
  }

  #lose(): void {
    window.clearTimeout(this.#watchdog);
    const socket = this.#socket!;
    socket.onmessage = socket.onclose = null;
    socket.close();
    const lost = new VariobenchError(LINK_LOST, "The link to the station was lost before it answered.");
    for (const waiter of this.#waiters.values()) waiter.reject(lost);
    this.#waiters.clear();
    this.status = "lost";
    this.changed.emit();
    window.setTimeout(() => this.connect(), this.#retryMs);
    this.#retryMs = Math.min(RETRY_MS.longest, 2 * this.#retryMs);
  }
}

export const station = new StationLink();
