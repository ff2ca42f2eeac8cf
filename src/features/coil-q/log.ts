import { showDuration } from "../../core/display.js";
import { InputError, VariobenchError, messageOf } from "../../core/errors.js";
import { given } from "../../core/schema.js";
import type { Call } from "../../station/call.js";
import type { Parts } from "../../station/parts.js";
import { StandingWork } from "../../station/standing-work.js";
import { QBench } from "./bench.js";
import {
  NOT_RUNNING,
  type OpenQLog,
  endQLog,
  lastLoggedMs,
  loggedSoFar,
  openQLogs,
  saveOpenQLog,
} from "./log-records.js";
import { LogRun, type QLogState } from "./log-run.js";
import { type LogOrder, type MeasureOrder, type MeterChoices, meterChoicesSchema } from "./params.js";
import { type QRecord, qRecord, saveQRecord } from "./records.js";

type UsedParts = Parts<"config" | "clock" | "state" | "journal" | "stopped" | "service">;

const USUAL_INTERVAL_S = 60;
const UNNAMED_COIL = "coil";
export const CANNOT_RESUME = "q-log-failed";

/** Starts, resumes and ends the bench's one log. */
export class QLog {
  readonly #station: UsedParts;
  #run: LogRun | undefined;
  #unattended = false;

  constructor(station: UsedParts) {
    this.#station = station;
    station.stopped.add(() => {
      if (!this.#running) return;
      station.journal.event("info", "q-log-stopped", `Stop ended the Q log of ${this.#running.state.coil}.`);
      void this.#running.end("stopped");
    });
  }

  /**
   * For a server, once it is up: takes up the log that it was running, and makes later ones its own.
   * A log left by a terminal stays paused, as that coil may be off the bench by now. It never throws.
   */
  serve(): void {
    this.#unattended = true;
    const { journal, clock, state } = this.#station;
    let log: OpenQLog | undefined;
    try {
      log = openQLogs(journal.logbook).find(({ unattended }) => unattended);
      if (!log) return;
      if (log.endsMs !== null && log.endsMs <= clock.nowMs()) this.#finishLate(log, log.endsMs);
      else this.#begin(log, { isResumed: true, isStored: true });
    } catch (error) {
      const why = messageOf(error);
      if (!log) return journal.event("fault", CANNOT_RESUME, `The Q log cannot resume. ${why}`);
      journal.notice(CANNOT_RESUME, `The Q log of ${log.coil} cannot resume. ${why}`);
      state.set("qLog", { ...this.#soFar(log), warnings: [why] });
    }
  }

  /** Joins the running log or resumes the coil's paused one, else starts anew. */
  start(
    { coil, condition, intervalS, durationS, ...choices }: LogOrder,
    call: Call,
  ): QLogState & { resumed: boolean } {
    const { clock, config } = this.#station;
    const running = this.#running?.state;
    if (running) {
      const changes = Object.keys(given({ intervalS, durationS, ...choices })).length;
      if (changes > 0 || (coil ?? running.coil) !== running.coil) {
        const message = `The Q log of ${running.coil} is running. End it first with "variobench q log --stop".`;
        throw new VariobenchError("busy", message);
      }
      return { ...(condition === undefined ? running : this.mark(condition, call)), resumed: true };
    }
    const paused = this.#unfinished().find((log) => log.coil === (coil ?? log.coil));
    const meterChoices = given(choices);
    const log = {
      coil: coil ?? paused?.coil ?? config.antenna?.coilName ?? UNNAMED_COIL,
      startedMs: paused?.startedMs ?? clock.nowMs(),
      endsMs:
        durationS === undefined ? (paused?.endsMs ?? null) : clock.nowMs() + Math.round(durationS * 1000),
      intervalS: intervalS ?? paused?.intervalS ?? USUAL_INTERVAL_S,
      condition: condition ?? paused?.condition ?? null,
      unattended: this.#unattended,
      meterChoices: Object.keys(meterChoices).length > 0 ? meterChoices : (paused?.meterChoices ?? {}),
    };
    return { ...this.#begin(log, { isResumed: paused !== undefined }).state, resumed: paused !== undefined };
  }

  mark(condition: string, { warn }: Call): QLogState {
    const run = this.#running;
    if (!run) throw new InputError("no-q-log", 'No Q log is running. Start one with "variobench q log".');
    run.mark(condition, warn);
    return run.state;
  }

  /** A reading of the coil being logged takes the log's condition and settings, unless it has its own. */
  complete(order: MeasureOrder): MeasureOrder {
    const log = this.#running?.state;
    if (!log || log.coil !== order.coil) return order;
    return { ...log.meterChoices, condition: log.condition ?? undefined, ...given(order) };
  }

  /** Whether a reading of this coil that the logbook refuses is tried again. */
  isLogging(coil: string | null): boolean {
    return this.#running?.state.coil === coil;
  }

  /** Ends the running log, else the paused ones. Returns their coils. */
  async stop(coil: string | undefined): Promise<string[]> {
    const run = this.#running;
    if (run && run.state.coil === (coil ?? run.state.coil)) {
      await run.end("stopped");
      return [run.state.coil];
    }
    const paused = this.#unfinished().flatMap((log) => (log.coil === (coil ?? log.coil) ? [log.coil] : []));
    const { journal, state } = this.#station;
    for (const name of paused) endQLog(journal.logbook, name);
    const shown = state.get("qLog");
    if (shown?.status === "paused" && paused.includes(shown.coil)) {
      journal.notice(CANNOT_RESUME, undefined);
      state.set("qLog", { ...shown, status: "stopped", warnings: [] });
    }
    return paused;
  }

  async close(): Promise<void> {
    await this.#running?.end("paused");
  }

  get #running(): LogRun | undefined {
    return this.#run?.state.status === "running" ? this.#run : undefined;
  }

  #unfinished(): OpenQLog[] {
    const { journal, clock } = this.#station;
    return openQLogs(journal.logbook).filter(({ endsMs }) => endsMs === null || endsMs > clock.nowMs());
  }

  /** A log that `isStored` as it is needs no write, so a locked logbook cannot keep it from resuming. */
  #begin(log: OpenQLog, { isResumed, isStored }: { isResumed: boolean; isStored?: boolean }): LogRun {
    const station = this.#station;
    const { logbook } = station.journal;
    const { meters } = station.service(QBench);
    // A fault in the settings is refused now, and not logged as a night of gaps.
    const choices = meterChoicesSchema.parse(log.meterChoices);
    const { meter, usesVna = false } = choices.typed
      ? meters.typed(1, choices)
      : meters.choose(choices, () => undefined);
    if (usesVna && station.service(StandingWork).isRetuning) {
      const cause = "it would take the coil on the VNA for the antenna, and move the variometer";
      throw new VariobenchError("busy", `Switch automatic retuning off first: ${cause}.`);
    }
    const outage = isResumed && this.#outageOf(log, meter.name, station.clock.nowMs());
    const state = { ...(isResumed ? this.#soFar(log) : unbegun(log)), usesVna };
    if (!isStored) {
      logbook.transaction(() => {
        // Only one log may come back by itself.
        for (const other of openQLogs(logbook))
          if (other.unattended) saveOpenQLog(logbook, { ...other, unattended: false });
        saveOpenQLog(logbook, log);
      });
    }
    station.journal.notice(CANNOT_RESUME, undefined);
    this.#run = new LogRun(station, state, meter.name);
    if (outage) station.service(QBench).record(outage, () => undefined);
    return this.#run;
  }

  /** Closes a log whose end came while no server ran it. */
  #finishLate(log: OpenQLog, endsMs: number): void {
    const { journal, state } = this.#station;
    const outage = this.#outageOf(log, "none", endsMs);
    journal.record((logbook) => {
      if (outage) saveQRecord(logbook, outage);
      endQLog(logbook, log.coil);
    });
    state.set("qLog", { ...this.#soFar(log), status: "finished" });
  }

  /** The gap between a log's last record and `untilMs`, if readings were missed in it. */
  #outageOf(log: OpenQLog, meter: string, untilMs: number): QRecord | undefined {
    const { coil, condition, startedMs, intervalS, meterChoices } = log;
    const lastMs = lastLoggedMs(this.#station.journal.logbook, coil, untilMs) ?? startedMs;
    const awayS = (untilMs - lastMs) / 1000;
    if ((meterChoices as MeterChoices).typed || awayS <= 2 * intervalS) return undefined;
    const gap = `${NOT_RUNNING} ${showDuration(awayS)}.`;
    return qRecord({ coil, condition, timeMs: Math.round(lastMs + intervalS * 1000), meter, gap });
  }

  #soFar(log: OpenQLog): QLogState {
    return { ...unbegun(log), ...this.#station.journal.recall((logbook) => loggedSoFar(logbook, log)) };
  }
}

function unbegun(log: OpenQLog): QLogState {
  const nothingYet = { readings: 0, gaps: 0, outages: [], unsaved: 0, latest: null, warnings: [] };
  return { ...log, ...nothingYet, status: "paused", usesVna: false };
}
