import { onClockStep, waitFor } from "../../core/clock.js";
import { VariobenchError, messageOf } from "../../core/errors.js";
import { Listeners } from "../../core/listeners.js";
import type { Call } from "../../station/call.js";
import type { Parts } from "../../station/parts.js";
import { StandingWork } from "../../station/standing-work.js";
import { QBench } from "./bench.js";
import {
  MOST_OUTAGES_TOLD,
  NOT_RUNNING,
  type OpenQLog,
  type Outage,
  endQLog,
  saveOpenQLog,
} from "./log-records.js";
import type { MeterChoices } from "./params.js";
import { type QRecord, qRecord, saveQRecord } from "./records.js";

type UsedParts = Parts<"clock" | "state" | "journal" | "service">;

export interface QLogState extends OpenQLog {
  meterChoices: MeterChoices;
  /** A `paused` log resumes when the station is back. */
  status: "running" | "finished" | "stopped" | "paused";
  /** The VNA is on the coil, so a sweep of it says nothing of the antenna. */
  usesVna: boolean;
  /** Saved since it was first started, through every pause and restart. */
  readings: number;
  gaps: number;
  /** The latest few, oldest first. */
  outages: Outage[];
  /** Readings and gaps that the logbook has not taken. They are tried again while the log runs. */
  unsaved: number;
  latest: QRecord | null;
  /** From the latest reading, or why a paused log cannot resume. */
  warnings: string[];
}

declare module "../../station/state.js" {
  interface StationState {
    /** The running log, or else the last. */
    qLog: QLogState;
  }
}

// About a week at the usual pace. A full disk must not fill the memory too.
const MOST_KEPT_UNSAVED = 10_000;

/** One log, from its start or resumption to its end. */
export class LogRun {
  readonly ended: Promise<void>;
  readonly #station: UsedParts;
  readonly #bench: QBench;
  readonly #controller = new AbortController();
  readonly #marked = new Listeners();
  readonly #backlog: QRecord[] = [];
  #state: QLogState;
  #ending: QLogState["status"] = "finished";

  /** `meterName` goes with each gap. */
  constructor(
    station: UsedParts,
    log: QLogState,
    readonly meterName: string,
  ) {
    this.#station = station;
    this.#bench = station.service(QBench);
    this.#state = { ...log, status: "running" };
    this.#show({});
    const stopCounting = this.#bench.recorded.add(({ record, saved }) => this.#count(record, saved));
    // The stored end is a time of day, so it must follow the clock for a restart to keep the duration.
    const { endsMs } = log;
    const stopFollowing =
      endsMs === null
        ? undefined
        : onClockStep(station.clock, (stepMs) =>
            this.#amend({ endsMs: Math.round(this.#state.endsMs! + stepMs) }),
          );
    this.ended = this.#repeat().then(() => {
      stopCounting();
      stopFollowing?.();
      this.#saveBacklog();
      const warnings = [...this.#state.warnings];
      const warn = (message: string): void => void warnings.push(`Recording the end of the log: ${message}`);
      if (this.#ending !== "paused") station.journal.record((logbook) => endQLog(logbook, log.coil), warn);
      this.#show({ status: this.#ending, warnings });
    });
  }

  get state(): QLogState {
    return this.#state;
  }

  /** It holds until the next mark, and a reading is taken at once. */
  mark(condition: string, warn: Call["warn"]): void {
    this.#amend({ condition }, warn);
    this.#marked.emit();
  }

  end(status: "stopped" | "paused"): Promise<void> {
    if (!this.#controller.signal.aborted) this.#ending = status;
    this.#controller.abort(new VariobenchError("stopped", "The log was stopped."));
    return this.ended;
  }

  #amend(change: Pick<Partial<OpenQLog>, "condition" | "endsMs">, warn?: Call["warn"]): void {
    this.#show(change);
    const { coil, startedMs, endsMs, intervalS, unattended, meterChoices, condition } = this.#state;
    const log = { coil, startedMs, endsMs, intervalS, unattended, meterChoices, condition };
    this.#station.journal.record((logbook) => saveOpenQLog(logbook, log), warn);
  }

  async #repeat(): Promise<void> {
    const { clock } = this.#station;
    const { signal } = this.#controller;
    const intervalMs = this.#state.intervalS * 1000;
    const firstMs = clock.monotonicMs();
    // Counted on the steady clock from here, so that setting the computer's time cannot end it.
    const lastMs = firstMs + (this.#state.endsMs ?? Infinity) - clock.nowMs();
    do {
      const { condition } = this.#state;
      if (!this.#state.meterChoices.typed && !this.#bench.isPeaking) await this.#read(signal);
      else this.#saveBacklog();
      if (condition !== this.#state.condition) continue;
      // A slow reading skips the slots that it overran.
      const nextMs =
        firstMs + intervalMs * (Math.floor((clock.monotonicMs() - firstMs) / intervalMs + 1e-6) + 1);
      const timeoutMs = Math.min(nextMs, lastMs) - clock.monotonicMs();
      const isMarked = await waitFor<boolean>(
        clock,
        { timeoutMs, signal },
        () => new Error("due"),
        (resolve) => this.#marked.add(() => resolve(true)),
      ).catch(() => false);
      if (!isMarked && nextMs >= lastMs) return;
    } while (!signal.aborted);
  }

  async #read(signal: AbortSignal): Promise<void> {
    const { coil, condition, meterChoices } = this.#state;
    const warnings = new Set<string>();
    const call = { signal, progress: () => undefined, warn: (message: string) => void warnings.add(message) };
    try {
      const { notes } = await this.#bench.measure(
        { ...meterChoices, coil, condition: condition ?? undefined },
        call,
      );
      notes.forEach(call.warn);
    } catch (error) {
      if (signal.aborted) return;
      const timeMs = this.#station.clock.nowMs();
      const weather = await this.#bench.weather(call);
      const gap = { ...weather, coil, condition, timeMs, meter: this.meterName, gap: messageOf(error) };
      this.#bench.record(qRecord(gap), call.warn);
    }
    this.#show({ warnings: [...warnings] });
  }

  #count(latest: QRecord, saved: boolean): void {
    if (latest.coil !== this.#state.coil) return;
    if (saved) {
      this.#show({ latest, ...tallyWith(this.#state, [latest]) });
      return this.#saveBacklog();
    }
    if (this.#backlog.length < MOST_KEPT_UNSAVED) this.#backlog.push(latest);
    this.#show({ latest, unsaved: this.#state.unsaved + 1 });
  }

  #saveBacklog(): void {
    if (this.#backlog.length === 0) return;
    const isSaved = this.#station.journal.record((logbook) => {
      for (const record of this.#backlog) saveQRecord(logbook, record);
      return true;
    });
    if (!isSaved) return;
    const saved = this.#backlog.splice(0);
    this.#show({ ...tallyWith(this.#state, saved), unsaved: this.#state.unsaved - saved.length });
  }

  #show(change: Partial<QLogState>): void {
    this.#state = { ...this.#state, ...change };
    const { status, usesVna } = this.#state;
    this.#station.service(StandingWork).setOffAntenna("the Q log", usesVna && status === "running");
    this.#station.state.set("qLog", this.#state);
  }
}

function tallyWith(log: QLogState, saved: QRecord[]): Pick<QLogState, "readings" | "gaps" | "outages"> {
  const gaps = saved.flatMap(({ timeMs, gap }) => (gap === null ? [] : [{ timeMs, gap }]));
  const outages = [...log.outages, ...gaps.filter(({ gap }) => gap.startsWith(NOT_RUNNING))];
  return {
    readings: log.readings + saved.length - gaps.length,
    gaps: log.gaps + gaps.length,
    outages: outages.slice(-MOST_OUTAGES_TOLD),
  };
}
