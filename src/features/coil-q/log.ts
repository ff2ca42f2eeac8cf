import { showDuration } from "../../core/display.js";
import { InputError, VariobenchError, messageOf } from "../../core/errors.js";
import { given } from "../../core/schema.js";
import type { Call } from "../../station/call.js";
import type { Parts } from "../../station/parts.js";
import { StandingWork } from "../../station/standing-work.js";
import { QBench } from "./bench.js";
import { type OpenQLog, endQLog, lastLoggedMs, openQLogs, saveOpenQLog } from "./log-records.js";
import { LogRun, type QLogState } from "./log-run.js";
import { type LogOrder, type MeasureOrder, meterChoicesSchema } from "./params.js";
import { qRecord } from "./records.js";

type UsedParts = Parts<"config" | "clock" | "state" | "journal" | "stopped" | "service">;

const USUAL_INTERVAL_S = 60;
const UNNAMED_COIL = "coil";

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
    const { journal } = this.#station;
    try {
      const log = this.#unfinished().find(({ unattended }) => unattended);
      if (log) this.#begin(log, true);
    } catch (error) {
      journal.event("fault", "q-log-failed", `The Q log cannot resume. ${messageOf(error)}`);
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
    return { ...this.#begin(log, paused !== undefined).state, resumed: paused !== undefined };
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

  /** Ends the running log, else the paused ones. Returns their coils. */
  async stop(coil: string | undefined): Promise<string[]> {
    const run = this.#running;
    if (run && run.state.coil === (coil ?? run.state.coil)) {
      await run.end("stopped");
      return [run.state.coil];
    }
    const paused = this.#unfinished().flatMap((log) => (log.coil === (coil ?? log.coil) ? [log.coil] : []));
    for (const name of paused) endQLog(this.#station.journal.logbook, name);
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

  #begin(log: OpenQLog, isResumed: boolean): LogRun {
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
    const { name } = meter;
    logbook.transaction(() => {
      // Only one log may come back by itself.
      for (const other of openQLogs(logbook))
        if (other.unattended) saveOpenQLog(logbook, { ...other, unattended: false });
      saveOpenQLog(logbook, log);
    });

    const lastMs = lastLoggedMs(logbook, log.coil, station.clock.nowMs()) ?? log.startedMs;
    const awayS = (station.clock.nowMs() - lastMs) / 1000;
    if (isResumed && !choices.typed && awayS > 2 * log.intervalS) {
      const gap = `The log was not running for ${showDuration(awayS)}.`;
      const timeMs = Math.round(lastMs + log.intervalS * 1000);
      station
        .service(QBench)
        .record(
          qRecord({ coil: log.coil, condition: log.condition, timeMs, meter: name, gap }),
          () => undefined,
        );
    }
    return (this.#run = new LogRun(station, { ...log, usesVna }, name));
  }
}
