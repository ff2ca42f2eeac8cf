import type { Host } from "../../transport/wire.js";
import type { VnaDevice } from "./vna.js";

export interface VnaOptions {
  /** Aborts the opening of the port, but no later sweep. */
  signal?: AbortSignal;
  baudRate?: number;
  warn?: (message: string) => void;
}

/** All that the rest of the program knows of one kind of VNA. */
export interface VnaKind {
  /** The value of `vna.kind`. */
  name: string;
  /** Only ids of its own. A general USB serial chip's does not belong here, as "auto" opens each port that fits. */
  usbIds: readonly string[];
  /** `address` is a port, or "auto". */
  open(host: Host, address: string, options: VnaOptions): Promise<VnaDevice>;
}
