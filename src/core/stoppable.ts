import { withAnySignal } from "./signals.js";

/** Work that its caller's signal or a third party may stop. */
export class Stoppable {
  readonly #running = new Map<AbortController, Promise<unknown>>();

  get isRunning(): boolean {
    return this.#running.size > 0;
  }

  run<T>(signal: AbortSignal | undefined, work: (stop: AbortSignal) => Promise<T>): Promise<T> {
    const stopper = new AbortController();
    const done = withAnySignal([signal, stopper.signal], work).finally(() => this.#running.delete(stopper));
    this.#running.set(stopper, done);
    return done;
  }

  /** Aborts at once, and resolves when the work has wound up. */
  async stop(reason: Error): Promise<void> {
    for (const stopper of this.#running.keys()) stopper.abort(reason);
    await Promise.allSettled(this.#running.values());
  }
}
