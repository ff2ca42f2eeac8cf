import { DeviceError } from "../../../core/errors.js";
import type { SweepPoint } from "../../../rf/sweep.js";
import type { SweepRequest, VnaIdentity } from "../vna.js";

export type ScanOptions = Pick<SweepRequest, "bandwidthHz" | "transmission" | "raw" | "signal">;

/** One for each frequency asked for; undefined where the reading arrived damaged or not at all. */
export type Readings = (SweepPoint | undefined)[];

/**
 * What each protocol provides. A device cannot be interrupted, so an exchange always runs to its end or its deadline,
 * and the signal is heeded between exchanges.
 */
export interface Instrument {
  readonly identity: VnaIdentity;
  /** Whether the device corrects the readings that it sends. Undefined if it will not say. */
  correctsItself(): Promise<boolean | undefined>;
  /** Applies the settings. Returns how many points to scan at a time. */
  prepare(options: ScanOptions): Promise<number>;
  /** `frequenciesHz` are evenly spaced, to the nearest hertz. Throws `timeout` or `bad-reply` for a reply of no use. */
  scan(frequenciesHz: number[], options: ScanOptions): Promise<Readings>;
  /** After an outage the device may have restarted, or may still be sending an old reply. */
  distrustState(): void;
  /** Undoes what `prepare` and `scan` changed, and sets the device sweeping. */
  restore(): Promise<void>;
  /** What `restore` would send, as bytes to leave for a device that is not answering now. */
  restoringBytes(): Uint8Array;
}

export function badReply(streamName: string, what: string): DeviceError {
  return new DeviceError("bad-reply", `Cannot use the reply from ${streamName}: ${what}`);
}
