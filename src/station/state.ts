import { Listeners } from "../core/listeners.js";
import type { SweepReport } from "../rf/sweep-report.js";
import type { EventRecord } from "../storage/logbook/events.js";

export interface DeviceHealth {
  /** A device is `idle` until something has needed it. */
  state: "idle" | "ready" | "failed";
  detail: string;
}

export interface ShownSweep {
  timeMs: number;
  label: string;
  report: SweepReport;
}

export interface NoticeKind {
  /** `info` needs no person. Default: `fault`, so that a new notice is never left out of the alerts by oversight. */
  level?: "info" | "warning" | "fault";
  /** It often mends itself, so it counts only once it has lasted a few minutes. */
  mayPass?: boolean;
}

/**
 * All that a client needs to draw the station, by topic, as plain JSON.
 * A feature adds its own topics beside its code, with `declare module`.
 */
export interface StationState {
  setup: {
    version: string;
    /** What the `simulate` operation can do. Null on a real station. */
    simulation: string[] | null;
    hasVna: boolean;
    hasDrive: boolean;
    hasRelay: boolean;
  };
  devices: Record<string, DeviceHealth>;
  vnaConnected: boolean;
  /** The board's inhibit line is up, for whatever reason. */
  inhibit: boolean;
  shaft: {
    angleDeg: number | null;
    minDeg: number;
    maxDeg: number;
    /** The motor is run for a time, so `turn` works it. */
    isTimed?: boolean;
    /** The angle is reckoned from running time and the resonance, with this standard uncertainty. */
    estimateDoubtDeg?: number;
  };
  job: { name: string; message: string; waiting: number; isAutomatic?: true } | null;
  sweep: ShownSweep;
  /** Standing warnings by code. Each goes when its cause does. */
  notices: Record<string, string>;
  /** By code, for the notices that are anything but a plain fault. */
  noticeKinds: Record<string, NoticeKind>;
  /** The latest few, newest first. */
  events: EventRecord[];
}

export type Topic = keyof StationState;
export type StateChange = { [T in Topic]-?: { topic: T; data: StationState[T] } }[Topic];

/** A topic is absent until it has a value. */
export class LiveState {
  readonly changed = new Listeners<StateChange>();
  readonly #topics: Partial<StationState> = {};

  get<T extends Topic>(topic: T): StationState[T] | undefined {
    return this.#topics[topic];
  }

  set<T extends Topic>(topic: T, data: StationState[T]): void {
    this.#topics[topic] = data;
    this.changed.emit({ topic, data } as StateChange);
  }

  snapshot(): Partial<StationState> {
    return { ...this.#topics };
  }
}
