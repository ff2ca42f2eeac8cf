import { type Clock, waitFor } from "../core/clock.js";
import { InputError, VariobenchError } from "../core/errors.js";
import { Listeners, onListenerFailure } from "../core/listeners.js";
import { packageVersion } from "../core/package.js";
import type { Feed } from "../rf/deembed.js";
import { type Resonance, findResonance } from "../rf/resonance.js";
import { type SweepReport, describeFittedSweep } from "../rf/sweep-report.js";
import type { Sweep } from "../rf/sweep.js";
import type { Logbook } from "../storage/logbook/logbook.js";
import type { Store } from "../storage/store.js";
import type { Host } from "../transport/wire.js";
import { type Call, completeCall } from "./call.js";
import type { OperationName, ParamsOf, ResultOf, StationClient } from "./client.js";
import { Devices } from "./devices.js";
import { type Feature, type ServeMode, operationsOf } from "./feature.js";
import type { StationConfig } from "./file/schema.js";
import { Holds } from "./holds.js";
import { AntennaAccess } from "./interlock/antenna-access.js";
import { Interlock } from "./interlock/interlock.js";
import { RELAY_STUCK } from "./interlock/relay-witness.js";
import { JobQueue } from "./job-queue.js";
import type { Job, JobOptions } from "./job.js";
import { Journal } from "./journal.js";
import { type OperationTable, checkedParams, operationNamed } from "./operation-table.js";
import type { AntennaSweep, Service, StationParts, SweepShowing } from "./parts.js";
import type { PlannedCheck, Trials } from "./planned-check.js";
import { AskedQuery, Queries } from "./queries/queries.js";
import type { QueryWorker } from "./queries/thread.js";
import { LiveState } from "./state.js";
import { Target } from "./target.js";

export interface StationSetup {
  features: readonly Feature[];
  config: StationConfig;
  host: Host;
  store: Store;
  /** Default: `store`. */
  runStateStore?: Store;
  openLogbook: () => Logbook;
  /** Without it queries run on this thread, as they must for a logbook in memory. */
  queryWorker?: QueryWorker;
  simulation?: ReadonlyMap<string, () => void>;
}

/** Long enough for any drive to be sent its halt. A Stop is not yet on the disk meanwhile. */
const HALT_FIRST_MS = 300;

/** Owns the devices, and runs one job at a time behind the interlock. Devices open when first needed. */
export class Station implements StationParts, StationClient {
  readonly config: StationConfig;
  readonly host: Host;
  readonly clock: Clock;
  readonly store: Store;
  readonly runStateStore: Store;
  readonly simulation: StationSetup["simulation"];
  readonly state = new LiveState();
  readonly journal: Journal;
  readonly devices: Devices;
  readonly holds: Holds;
  readonly interlock: Interlock;
  readonly target: Target;
  readonly stopped = new Listeners();
  readonly swept = new Listeners<AntennaSweep>();
  readonly #jobs = new JobQueue();
  readonly #features: readonly Feature[];
  readonly #operations: OperationTable;
  readonly #queries: Queries;
  readonly #services = new Map<unknown, Service>();
  readonly #stopHearingFailures: () => void;
  /** Until what the last run left on the disk is known. */
  #loading: Promise<unknown> | undefined;
  #stops = 0;
  /** From a Stop until the services have heard it. */
  #halting: Promise<void> | undefined;
  #closing: Promise<void> | undefined;
  /** Neither a new job nor closing may cut into a Stop. */
  #stopping: Promise<unknown> = Promise.resolve();

  constructor(setup: StationSetup) {
    const { config, host, simulation } = setup;
    this.#features = setup.features;
    this.#operations = operationsOf(setup.features);
    this.config = config;
    this.host = host;
    this.clock = host.clock;
    this.store = setup.store;
    this.runStateStore = setup.runStateStore ?? setup.store;
    this.simulation = simulation;
    this.state.set("setup", {
      version: packageVersion(),
      simulation: simulation ? [...simulation.keys()] : null,
      hasVna: config.vna !== undefined,
      hasDrive: config.drive !== undefined,
      hasRelay: config.vna?.switching === "relay",
    });
    this.state.set("job", null);
    this.journal = new Journal(setup.openLogbook, host.clock, this.state, () => this.devices.isMoving);
    for (const { notices } of this.#features) if (notices) this.journal.declareNotices(notices);
    this.devices = new Devices(config, host, this.runStateStore, this.state, this.journal);
    this.holds = new Holds(this, [RELAY_STUCK, ...setup.features.flatMap(({ holds }) => holds ?? [])]);
    this.devices.holdBits = () => Promise.resolve(this.#loading).then(() => this.holds.boardBits);
    this.devices.setUpBoard = async (board, signal) => {
      await this.holds.follow(board);
      for (const feature of this.#features) await feature.setUpBoard?.(this, board, signal);
    };
    this.interlock = new Interlock(config, host, this.devices, this.state);
    this.target = new Target(config, this.state, this.runStateStore);
    this.#loading = Promise.all([this.holds.loaded, this.target.loaded]).then(
      () => (this.#loading = undefined),
    );
    this.#queries = new Queries({
      table: this.#operations,
      worker: setup.queryWorker,
      ownLogbook: () => this.journal.logbook,
    });
    for (const feature of this.#features) feature.attach?.(this);
    this.#stopHearingFailures = onListenerFailure((error) => {
      const message = this.journal.failure("A part of variobench", error);
      this.devices.warn?.(message);
    });
  }

  async call<Name extends OperationName>(
    name: Name,
    params: ParamsOf<Name>,
    call: Partial<Call> = {},
  ): Promise<ResultOf<Name>> {
    const result = await this.begin(name, params, call);
    return (result instanceof AskedQuery ? await result.value() : result) as ResultOf<Name>;
  }

  /** As `call`, but the result may be an `AskedQuery`, whose answer can be had in other forms. */
  async begin(name: string, params: unknown, caller: Partial<Call>): Promise<unknown> {
    const call = { ...completeCall(caller), stopsBefore: this.#stops };
    const operation = operationNamed(this.#operations, name);
    if (this.#loading && name !== "stop") await this.#loading;
    if ("isQuery" in operation) return this.ask(name, params, call.signal);
    const run = (): unknown => operation.run(this, checkedParams(operation, params), call);
    // Stop must never be what keys a radio.
    return await (name === "stop" ? run() : this.devices.ports.onRequest(run));
  }

  ask<Result>(name: string, params: unknown, signal: AbortSignal, beside?: object): AskedQuery<Result> {
    const operation = operationNamed(this.#operations, name);
    if (!("isQuery" in operation)) throw new InputError("bad-params", `"${name}" is not a query.`);
    const snapshot = { config: this.config, nowMs: this.clock.nowMs(), target: this.state.get("target")! };
    return this.#queries.ask({ name, params: checkedParams(operation, params), beside, snapshot }, signal);
  }

  async runJob<T>(
    name: string,
    caller: Partial<Call>,
    body: (job: Job) => Promise<T>,
    options: JobOptions = {},
  ): Promise<T> {
    if (this.#closing) throw shuttingDown();
    const { stopsBefore = this.#stops } = caller;
    if (stopsBefore < this.#stops || (options.isAutomatic && this.#halting)) {
      await this.#halting;
      throw stoppedByOperator();
    }
    const call = completeCall(caller);
    const running = this.state.get("job");
    if (running) call.progress(`Waiting for ${running.name} to end`);
    const job = this.#jobs.run(call.signal, async (controller) => {
      const show = (message: string): void =>
        this.state.set("job", {
          name,
          message,
          waiting: this.#jobs.size - 1,
          ...(options.isAutomatic && { isAutomatic: true }),
        });
      const progress = (message: string): void => {
        show(message);
        call.progress(message);
      };
      await this.#stopping;
      await this.#loading;
      show("");
      const access = new AntennaAccess(this, controller, { progress, warn: call.warn }, options);
      try {
        const result = await body(access.job);
        // A relay that does not fall back fails the job, whatever it measured.
        await access.job.release();
        if (access.wasWanted && !options.isAutomatic) this.devices.endRfNotice();
        return result;
      } finally {
        await access.release();
        await this.devices.handBackVna();
        this.state.set("job", null);
        if (access.wasWanted && !options.isAutomatic) this.holds.warnOfAll(call.warn, options.ownHold);
      }
    });
    return job.catch(async (error: unknown) => {
      await this.#halting;
      throw error;
    });
  }

  service<S extends object>(Kind: new (station: StationParts) => S & Service): S {
    if (!this.#services.has(Kind)) this.#services.set(Kind, new Kind(this));
    return this.#services.get(Kind) as S;
  }

  showSweep(
    sweep: Sweep,
    label: string,
    resonance: Resonance | null = findResonance(sweep) ?? null,
    { report: given, calibration }: SweepShowing = {},
  ): SweepReport {
    const feed = (): Feed =>
      this.#features.find((feature) => feature.feedInUse)?.feedInUse?.(this) ?? this.config.feed;
    const report =
      given ?? describeFittedSweep(sweep, resonance, { operatingHz: this.target.frequencyHz, feed: feed() });
    this.swept.emit({ sweep, resonance, report, calibration });
    this.state.set("sweep", { timeMs: this.clock.nowMs(), label, report });
    return report;
  }

  plannedChecks(trials: Trials): PlannedCheck[] {
    return this.#features.flatMap((feature) => feature.checks?.(this, trials) ?? []);
  }

  /** Makes the station look after itself: the features at work, the devices held open, the interlock listening. */
  async serve(mode: ServeMode = { isDemo: false }): Promise<void> {
    this.journal.showEarlierEvents();
    await this.#loading;
    await this.target.serve();
    for (const feature of this.#features) await feature.serve?.(this, mode);
    this.devices.keepOpen();
    this.interlock.start();
  }

  /** The halt goes first. Services and callers hear after it, as they write to the disk, which blocks this thread. */
  async stop(warn?: Call["warn"]): Promise<{ angleDeg: number | null }> {
    this.#stops++;
    const ended = this.#jobs.cancelAll(stoppedByOperator());
    const halted = this.devices.stopDrive();
    const haltedOrLate = waitFor<unknown>(
      this.clock,
      { timeoutMs: HALT_FIRST_MS },
      stoppedByOperator,
      (done) => {
        halted.then(done, done);
      },
    );
    const heard: Promise<void> = (this.#halting = Promise.allSettled([haltedOrLate]).then(() => {
      if (this.#halting === heard) this.#halting = undefined;
      this.stopped.emit();
    }));
    this.#stopping = Promise.allSettled([this.#stopping, halted, heard]).then(() => undefined);
    await Promise.allSettled([halted, ended, heard]);
    for (const service of this.#services.values()) {
      const unsaved = await service.unsavedWarning?.();
      if (unsaved) warn?.(unsaved);
    }
    return { angleDeg: (await halted) ?? null };
  }

  /** Leaves the shaft at rest, the relay on the transmitter and the VNA sweeping for its owner. */
  close(): Promise<void> {
    return (this.#closing ??= (async () => {
      const ended = this.#jobs.cancelAll(shuttingDown());
      await Promise.allSettled([...this.#services.values()].map(async (service) => service.close?.()));
      await ended;
      await this.#stopping;
      await this.interlock.close();
      await this.devices.close();
      await this.holds.close();
      await this.target.close();
      await this.#queries.close();
      this.#stopHearingFailures();
      this.journal.close();
    })());
  }
}

function stoppedByOperator(): VariobenchError {
  return new VariobenchError("stopped", "Stopped by the operator.");
}

function shuttingDown(): VariobenchError {
  return new VariobenchError("stopped", "The station is shutting down.");
}
