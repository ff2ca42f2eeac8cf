import { VariobenchError, asError } from "../core/errors.js";
import { TaskQueue } from "../core/queue.js";

const MOST_WAITING = 8;

/** One job at a time, in order of asking. Cancelling reaches the running job and all that wait. */
export class JobQueue {
  readonly #queue = new TaskQueue();
  readonly #jobs = new Set<AbortController>();

  /** Running and waiting. */
  get size(): number {
    return this.#jobs.size;
  }

  run<T>(callerSignal: AbortSignal, body: (controller: AbortController) => Promise<T>): Promise<T> {
    if (callerSignal.aborted) return Promise.reject(asStop(callerSignal.reason));
    if (this.#jobs.size > MOST_WAITING) {
      return Promise.reject(
        new VariobenchError("busy", `${MOST_WAITING} jobs are already waiting. Try again later.`),
      );
    }
    const controller = new AbortController();
    const { signal } = controller;
    const passOnAbort = (): void => controller.abort(asStop(callerSignal.reason));
    const leave = (): void => {
      this.#jobs.delete(controller);
      callerSignal.removeEventListener("abort", passOnAbort);
    };
    this.#jobs.add(controller);
    callerSignal.addEventListener("abort", passOnAbort);

    return new Promise<T>((resolve, reject) => {
      // A waiting job leaves at once. A running one is left to end safely by itself.
      const leaveQueue = (): void => {
        leave();
        reject(asError(signal.reason));
      };
      signal.addEventListener("abort", leaveQueue);
      void this.#queue.run(async () => {
        signal.removeEventListener("abort", leaveQueue);
        if (!signal.aborted) await body(controller).finally(leave).then(resolve, reject);
      });
    });
  }

  /** Resolves once the running job has ended. */
  cancelAll(reason: Error): Promise<void> {
    for (const job of [...this.#jobs]) job.abort(reason);
    return this.#queue.run(() => Promise.resolve());
  }
}

/** Whatever reason a program gave its signal, the job ends as one that was stopped. */
function asStop(reason: unknown): VariobenchError {
  return reason instanceof VariobenchError
    ? reason
    : new VariobenchError("stopped", "Cancelled.", { cause: reason });
}
