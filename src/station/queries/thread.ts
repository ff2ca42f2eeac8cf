// Both ends of the query thread. Each query has a channel: a message asks for the next piece, and closing it cancels.
// The thread is never terminated from outside, because libsql aborts the whole process if that happens during a read.
import { on } from "node:events";
import { pathToFileURL } from "node:url";
import { MessageChannel, type MessagePort, Worker, parentPort } from "node:worker_threads";
import type { AnyErrorCode } from "../../core/error-codes.js";
import { DeviceError, InputError, VariobenchError, codeOf, messageOf } from "../../core/errors.js";
import { packagePath } from "../../core/package.js";
import type { Logbook } from "../../storage/logbook/logbook.js";
import { answer } from "./answer.js";
import type { QueryTable, Question } from "./query.js";

export interface QueryWorker {
  /** A module that calls `serveQueries`. */
  url: URL;
  /** Its `workerData`. */
  data: unknown;
}

type Order = { question: Question; port: MessagePort } | "end";
type Reply = IteratorResult<unknown> | { failure: { name: string; code: AnyErrorCode; message: string } };

const ERROR_KINDS = [VariobenchError, InputError, DeviceError];
// So that a download is not held up by each trip between the threads.
const PIECES_AHEAD = 16;
const LIMITS = { maxOldGenerationSizeMb: 256, maxYoungGenerationSizeMb: 6 };

/** The station's end. */
export class QueryThread {
  readonly ended: Promise<void>;
  readonly #worker: Worker;
  readonly #failed = new AbortController();

  constructor({ url, data }: QueryWorker) {
    const options = { workerData: data, resourceLimits: LIMITS, execArgv: [] };
    // Run from source, a thread does not inherit the TypeScript loader.
    const loader = pathToFileURL(packagePath("node_modules/tsx/dist/esm/api/index.mjs")).href;
    const fromSource = `import(${JSON.stringify(loader)}).then((tsx) => (tsx.register(), import(${JSON.stringify(url.href)})))`;
    this.#worker = url.pathname.endsWith(".ts")
      ? new Worker(fromSource, { ...options, eval: true })
      : new Worker(url, options);
    this.#worker.on("error", (error) => this.#failed.abort(threadFailure(error)));
    this.ended = new Promise((resolve) => this.#worker.once("exit", () => resolve()));
    void this.ended.then(() => this.#failed.abort(threadFailure("it ended early.")));
  }

  async *answer(question: Question, cancel: AbortSignal): AsyncGenerator<unknown, void> {
    const { port1: port, port2: farPort } = new MessageChannel();
    const wake = (): void => void port.emit("message", undefined);
    const signals = [cancel, this.#failed.signal];
    const replies = on(port, "message");
    for (const signal of signals) signal.addEventListener("abort", wake);
    try {
      this.#worker.postMessage({ question, port: farPort } satisfies Order, [farPort]);
      for (let ahead = 0; ahead < PIECES_AHEAD; ahead++) port.postMessage("next");
      for (;;) {
        for (const signal of signals) signal.throwIfAborted();
        port.postMessage("next");
        const [reply] = (await replies.next()).value as [Reply];
        for (const signal of signals) signal.throwIfAborted();
        if ("failure" in reply) {
          const { name, code, message } = reply.failure;
          const Kind = ERROR_KINDS.find((kind) => kind.name === name);
          throw Kind ? new Kind(code, message) : new Error(message);
        }
        if (reply.done) return;
        yield reply.value;
      }
    } finally {
      for (const signal of signals) signal.removeEventListener("abort", wake);
      port.close();
    }
  }

  /** It ends once its queries have. */
  end(): void {
    this.#worker.postMessage("end" satisfies Order);
  }
}

function threadFailure(error: unknown): VariobenchError {
  return codeOf(error) === "ERR_WORKER_OUT_OF_MEMORY"
    ? new VariobenchError("result-too-large", "There is not the memory to answer that. Ask for less.")
    : new VariobenchError("internal", `The query thread failed: ${messageOf(error)}`);
}

/** The thread's end. */
export function serveQueries(table: QueryTable, openLogbook: () => Logbook): void {
  let logbook: Logbook | undefined;
  process.on("exit", () => logbook?.close());
  parentPort!.on("message", (order: Order) => {
    if (order === "end") return parentPort!.close();
    const { question, port } = order;
    const cancel = new AbortController();
    const pieces = answer(table, question, () => (logbook ??= openLogbook()), cancel.signal);
    const send = (reply: Reply): void => {
      const bytes = "value" in reply && reply.value instanceof Uint8Array ? reply.value : undefined;
      port.postMessage(reply, bytes && [bytes.buffer as ArrayBuffer]);
    };
    const fail = (error: unknown): void =>
      send({ failure: { name: (error as Error)?.name, code: codeOf(error), message: messageOf(error) } });
    // One after another, so that the end cannot overtake a failure.
    let sent = Promise.resolve();
    port.on(
      "message",
      () =>
        void (sent = sent
          .then(() => pieces.next())
          .then(send)
          .catch(fail)),
    );
    port.on("close", () => cancel.abort());
  });
}
