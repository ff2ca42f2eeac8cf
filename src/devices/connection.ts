import type { Listeners } from "../core/listeners.js";

/** A device with a link of its own, which may be lost. */
export interface Connection {
  readonly isOpen: boolean;
  readonly lost: Pick<Listeners<Error>, "add">;
  /** After a loss: the same device, with what was known of it. Undefined if it must be opened afresh. */
  resume?(signal: AbortSignal): Promise<Connection | undefined>;
  close(): Promise<void>;
}
