import type { Clock } from "../core/clock.js";
import type { Listeners } from "../core/listeners.js";
import type { Resonance } from "../rf/resonance-judge.js";
import type { SweepReport } from "../rf/sweep-report.js";
import type { Sweep } from "../rf/sweep.js";
import type { Store } from "../storage/store.js";
import type { Host } from "../transport/wire.js";
import type { CalibrationChoice } from "../storage/calibrations.js";
import type { Call } from "./call.js";
import type { Devices } from "./devices.js";
import type { StationConfig } from "./file/schema.js";
import type { Holds } from "./holds.js";
import type { Interlock } from "./interlock/interlock.js";
import type { Job, JobOptions } from "./job.js";
import type { Journal } from "./journal.js";
import type { PlannedCheck, Trials } from "./planned-check.js";
import type { AskedQuery } from "./queries/queries.js";
import type { LiveState } from "./state.js";
import type { Target } from "./target.js";

/** Something that outlives one call, such as a running log. */
export interface Service {
  /** Asked after Stop: a warning if a restart would forget it. */
  unsavedWarning?(): Promise<string | undefined>;
  close?(): void | Promise<void>;
}

export interface SweepShowing {
  /** In place of one for the operating frequency and the station's feed. */
  report?: SweepReport;
  /** Where the caller chose one, in place of the station's. */
  calibration?: CalibrationChoice;
}

export interface AntennaSweep extends SweepShowing {
  sweep: Sweep;
  resonance: Resonance | null;
  report: SweepReport;
}

/** What the station offers its features. Each takes only the `Parts` that it uses. */
export interface StationParts {
  readonly config: StationConfig;
  readonly host: Host;
  readonly clock: Clock;
  /** Calibrations and learned curves. */
  readonly store: Store;
  /** The shaft's position, the holds and the like. On a simulated station most must not outlive the process. */
  readonly runStateStore: Store;
  /** What can be done to a simulated station from outside, by name. */
  readonly simulation: ReadonlyMap<string, (value?: number) => void> | undefined;
  readonly state: LiveState;
  readonly journal: Journal;
  readonly devices: Devices;
  readonly holds: Holds;
  readonly interlock: Interlock;
  readonly target: Target;
  /** Told of Stop once the motor has had its halt, so that whatever repeats jobs can end too. */
  readonly stopped: Listeners;
  /** Waits its turn, then runs `body`. However that ends, the relay is back on the transmitter afterwards. */
  runJob<T>(
    name: string,
    call: Partial<Call>,
    body: (job: Job) => Promise<T>,
    options?: JobOptions,
  ): Promise<T>;
  /** Asks a query. An operation may return this as its result, with keys of its own `beside`. */
  ask<Result>(name: string, params: unknown, signal: AbortSignal, beside?: object): AskedQuery<Result>;
  /** The one instance of a service, made on first use and closed with the station. */
  service<S extends object>(Kind: new (station: StationParts) => S & Service): S;
  /** Describes a sweep of the antenna, and puts it on the page. */
  showSweep(sweep: Sweep, label: string, resonance?: Resonance | null, showing?: SweepShowing): SweepReport;
  /** Told of each sweep that is shown. */
  readonly swept: Listeners<AntennaSweep>;
  /** What the features want `doctor` to look into. */
  plannedChecks(trials: Trials): PlannedCheck[];
  /** Ends the running job and all that wait. It does not queue, so it always wins. */
  stop(warn?: Call["warn"]): Promise<{ angleDeg: number | null }>;
}

export type Parts<Name extends keyof StationParts> = Pick<StationParts, Name>;
