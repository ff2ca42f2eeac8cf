const failureHandlers = new Set<(error: unknown) => void>();

/** Hears what any listener throws. With no handler, that is an uncaught error. Returns the way to stop hearing. */
export function onListenerFailure(handler: (error: unknown) => void): () => void {
  failureHandlers.add(handler);
  return () => void failureHandlers.delete(handler);
}

/** One typed event. Each listener runs apart, so one that throws keeps no other from stopping a motor. */
export class Listeners<T = void> {
  readonly #listeners = new Set<(value: T) => void>();

  /** Returns the function that removes the listener. */
  add(listener: (value: T) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  emit(value: T): void {
    for (const listener of [...this.#listeners]) {
      try {
        listener(value);
      } catch (error) {
        // Later, as a handler may write to the disk.
        queueMicrotask(() => {
          if (failureHandlers.size === 0) throw error;
          for (const handler of failureHandlers) handler(error);
        });
      }
    }
  }
}
