/** Work that its caller's signal or a third party may stop. */
export class Stoppable {
  readonly #running = new Map<AbortController, Promise<unknown>>();

  get isRunning(): boolean {
    return this.#running.size > 0;
  }

  async run(signal: AbortSignal | undefined, work: (stop: AbortSignal) => Promise<void>): Promise<void> {
    signal?.throwIfAborted();
    // AbortSignal.any would leave a trace of every run on a signal that lives long.
    const stopper = new AbortController();
    const abort = (): void => stopper.abort(signal?.reason);
    signal?.addEventListener("abort", abort);
    const done = work(stopper.signal).finally(() => {
      signal?.removeEventListener("abort", abort);
      this.#running.delete(stopper);
    });
    this.#running.set(stopper, done);
    await done;
  }

  /** Aborts at once, and resolves when the work has wound up. */
  async stop(reason: Error): Promise<void> {
    for (const stopper of this.#running.keys()) stopper.abort(reason);
    await Promise.allSettled(this.#running.values());
  }
}
