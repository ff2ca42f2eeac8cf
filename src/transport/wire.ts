import type { Clock } from "../core/clock.js";

/** The host's end of an open port. Drivers use ByteStream, which adds the deadlines. */
export interface Wire {
  write(bytes: Uint8Array): Promise<void>;
  /** Safe to call more than once. */
  close(): Promise<void>;
  /** Told when the driver knows the far end for a device of ours, and so not for a radio. */
  recognised?(): void;
}

export interface WireEvents {
  data(bytes: Uint8Array): void;
  /** The far end went away. `cause` is a few words, such as "unplugged". */
  lost(cause: string): void;
}

export interface PortInfo {
  path: string;
  /** Lower-case hexadecimal, `vendor:product`, such as "0483:5740". */
  usbId?: string;
  description?: string;
  /** A name that survives replugging and restarts, where `path` may not. */
  lastingPath?: string;
  /** Its other names. */
  links?: string[];
}

export interface ConnectOptions {
  /** Ignored over TCP. */
  baudRate?: number;
  signal?: AbortSignal;
}

/** Lists and opens serial and network ports. The simulator replaces this and nothing above it. */
export interface Ports {
  /** `address` is a serial port's name or `tcp://host:port`. */
  connect(address: string, events: WireEvents, options: ConnectOptions): Promise<Wire>;
  list(): Promise<PortInfo[]>;
}

/** All that a driver needs of the computer. */
export interface Host {
  ports: Ports;
  clock: Clock;
}
