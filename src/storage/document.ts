import { TaskQueue } from "../core/queue.js";
import type { DocumentKind, Store } from "./store.js";

/** One stored document. All that is asked of it reaches the disk in the order asked, so the last word stays. */
export class StoredDocument<T> {
  readonly #queue = new TaskQueue();

  constructor(
    private readonly store: Store,
    private readonly kind: DocumentKind<T>,
    private readonly name: string,
  ) {}

  read(): Promise<T | undefined> {
    return this.#queue.run(() => this.store.read(this.kind, this.name));
  }

  /** With `orEmpty`, a write that fails leaves an empty file, for which a full disk still has room. */
  write(value: T, { orEmpty = false } = {}): Promise<void> {
    return this.#queue.run(() =>
      this.store.write(this.kind, this.name, value).catch((error: unknown) => {
        if (!orEmpty) throw error;
        return this.store.empty(this.kind, this.name);
      }),
    );
  }

  remove(): Promise<void> {
    return this.#queue.run(() => this.store.remove(this.kind, this.name));
  }

  /** Resolves once all that was asked has been done or has failed. */
  settled(): Promise<void> {
    return this.#queue.run(() => Promise.resolve());
  }
}
