import type { Sweep } from "../../rf/sweep.js";
import type { Connection } from "../connection.js";

export interface SweepRequest {
  startHz: number;
  stopHz: number;
  points: number;
  /** IF bandwidth, where the device can set one. */
  bandwidthHz?: number;
  /** How many readings to average for each point. */
  averages?: number;
  /** Measure S21 as well. */
  transmission?: boolean;
  /** Leave out the device's own calibration. */
  raw?: boolean;
  /** Some firmware steps by 100 Hz, and so reads a frequency more than once. Without this, repeats go with a warning. */
  repeats?: "keep" | "drop";
  signal?: AbortSignal;
  /** Called with the fraction of the sweep that is done, from 0 to 1. */
  onProgress?: (share: number) => void;
}

export interface Vna {
  sweep(request: SweepRequest): Promise<Sweep>;
}

export interface VnaIdentity {
  model: string;
  /** The firmware's name as the device gives it, which may hold no version number. */
  firmware: string;
  protocol: "text" | "binary";
  address: string;
  /** The most points in one scan. A longer sweep is taken in segments. */
  maxPoints: number;
  minHz: number;
}

/** The instrument itself, as the station holds it. */
export interface VnaDevice extends Vna, Connection {
  readonly identity: VnaIdentity;
  /** It sends uncorrected readings, whatever its screen shows. */
  readonly isAlwaysRaw: boolean;
  /** The frequencies at which its errors jump, so that a calibration needs a point on each side. */
  readonly jumpsHz: readonly number[];
  /** Whether its own calibration acts on a sweep that is not `raw`. Undefined if it will not say. */
  correctsItself(signal?: AbortSignal): Promise<boolean | undefined>;
  /** Puts back the owner's settings and sets the device sweeping. Never rejects, and never waits long. */
  handBack(): Promise<void>;
}
