import { WebSocket } from "ws";
import { systemClock, waitFor } from "../../core/clock.js";
import { DeviceError, InputError, VariobenchError, codeOf, messageOf } from "../../core/errors.js";
import type { Call } from "../../station/call.js";
import type { OperationName, ParamsOf, ResultOf, StationClient } from "../../station/client.js";
import type { ClientMessage, RequestId, ServerMessage } from "../../station/protocol.js";
import { LiveState, type Topic } from "../../station/state.js";

const CONNECT_TIMEOUT_MS = 5000;
// Ten heartbeats.
const SILENCE_MS = 20_000;
const TOO_MANY_CLIENTS = 503;

interface Pending {
  call: Partial<Call>;
  resolve: (result: unknown) => void;
  reject: (error: Error) => void;
}

/** A station in another process, reached through its WebSocket. */
export class RemoteStation implements StationClient {
  readonly state = new LiveState();
  /** Which run of the server this is. */
  instance: string | undefined;
  readonly #socket: WebSocket;
  readonly #pending = new Map<RequestId, Pending>();
  readonly #closed: Promise<void>;
  #lastId = 0;

  private constructor(socket: WebSocket) {
    this.#socket = socket;
    const silence = setTimeout(() => socket.terminate(), SILENCE_MS);
    socket.on("message", (data: Buffer) => {
      silence.refresh();
      try {
        this.#receive(JSON.parse(data.toString("utf8")) as ServerMessage);
      } catch {
        socket.terminate();
      }
    });
    this.#closed = new Promise((resolve) =>
      socket.on("close", () => {
        clearTimeout(silence);
        for (const { reject } of this.#pending.values()) reject(serverGone());
        resolve();
      }),
    );
  }

  /** `url` is the dashboard's, such as `http://127.0.0.1:8630/`. */
  static async connect(
    url: string,
    { token, signal }: { token?: string; signal?: AbortSignal } = {},
  ): Promise<RemoteStation> {
    const address = new URL(`/ws${new URL(url).search}`, url.replace(/^http/, "ws"));
    const socket = new WebSocket(address, { headers: token ? { Authorization: `Bearer ${token}` } : {} });
    const station = new RemoteStation(socket);
    const late = (): Error =>
      new DeviceError("timeout", `The variobench at ${address.host} does not answer.`);
    await waitFor<void>(systemClock, { timeoutMs: CONNECT_TIMEOUT_MS, signal }, late, (resolve, reject) => {
      socket.once("message", () => resolve());
      socket.on("unexpected-response", (_, { statusCode, statusMessage }) =>
        reject(
          statusCode === TOO_MANY_CLIENTS
            ? new DeviceError(
                "server-full",
                `The variobench at ${address.host} has too many clients. Close some.`,
              )
            : new DeviceError(
                "server-unreachable",
                `Cannot reach ${address.host}: ${statusCode} ${statusMessage}`,
              ),
        ),
      );
      socket.on("error", (error) =>
        reject(new DeviceError("server-unreachable", `Cannot reach ${address.host}: ${messageOf(error)}`)),
      );
    }).catch((error: unknown) => {
      socket.terminate();
      throw error;
    });
    return station;
  }

  /** Resolves when the connection ends, from either side. */
  get closed(): Promise<void> {
    return this.#closed;
  }

  async call<Name extends OperationName>(
    operation: Name,
    params: ParamsOf<Name>,
    call: Partial<Call> = {},
  ): Promise<ResultOf<Name>> {
    call.signal?.throwIfAborted();
    if (this.#socket.readyState !== WebSocket.OPEN) throw serverGone();
    const id = ++this.#lastId;
    // The answer is still awaited after a cancel: it comes once the motor has stopped.
    const cancel = (): void => this.#send({ type: "cancel", id });
    call.signal?.addEventListener("abort", cancel);
    try {
      return (await new Promise<unknown>((resolve, reject) => {
        this.#pending.set(id, { call, resolve, reject });
        this.#send({ type: "request", id, operation, params });
      })) as ResultOf<Name>;
    } finally {
      this.#pending.delete(id);
      call.signal?.removeEventListener("abort", cancel);
    }
  }

  close(): Promise<void> {
    this.#socket.close();
    return this.#closed;
  }

  #send(message: ClientMessage): void {
    this.#socket.send(JSON.stringify(message));
  }

  #receive(message: ServerMessage): void {
    if (message.type === "snapshot") {
      this.instance = message.instance;
      for (const [topic, data] of Object.entries(message.state)) this.state.set(topic as Topic, data);
    } else if (message.type === "event") {
      this.state.set(message.topic, message.data);
    } else if (message.type !== "heartbeat" && message.id !== null) {
      const pending = this.#pending.get(message.id);
      if (message.type === "result") pending?.resolve(message.result);
      if (message.type === "progress") pending?.call.progress?.(message.message);
      if (message.type === "warning") pending?.call.warn?.(message.message);
      if (message.type === "error") {
        const { message: text, badInput } = message.error;
        pending?.reject(new (badInput ? InputError : VariobenchError)(codeOf(message.error), text));
      }
    }
  }
}

function serverGone(): DeviceError {
  return new DeviceError("server-gone", "The variobench that holds the devices has stopped.");
}
