import { type Clock, onClockStep } from "../core/clock.js";
import { showDuration } from "../core/display.js";
import { messageOf } from "../core/errors.js";
import { Listeners } from "../core/listeners.js";
import { type EventRecord, latestEvents, saveEvent } from "../storage/logbook/events.js";
import type { Logbook } from "../storage/logbook/logbook.js";
import type { LiveState, StationState } from "./state.js";

const EVENTS_SHOWN = 30;
export const CLOCK_STEPPED = "clock-stepped";
const NOT_SAVING = "not-saving";
const SERVICE_FAILED = "service-failed";
const PUT_OFF_MS = 100;

/** What the station writes down and tells its users. A failing logbook is reported and stops nothing. */
export class Journal {
  /** Told each event as it happens, and none from an earlier run. */
  readonly happened = new Listeners<EventRecord>();
  readonly #open: () => Logbook;
  readonly #clock: Clock;
  readonly #state: LiveState;
  readonly #conditions = new Map<string, () => boolean>();
  readonly #isMoving: () => boolean;
  readonly #putOff: ((logbook: Logbook) => unknown)[] = [];
  #cancelRetry: (() => void) | undefined;
  #logbook: Logbook | undefined;
  /** Kept for the first caller that can show a warning, as a single command shows no notices. */
  #emptiedWarning: string | undefined;

  constructor(open: () => Logbook, clock: Clock, state: LiveState, isMoving = (): boolean => false) {
    this.#isMoving = isMoving;
    this.#open = open;
    this.#clock = clock;
    this.#state = state;
    state.set("notices", {});
    state.changed.add(() => {
      for (const [code, isStillSo] of this.#conditions) if (!isStillSo()) this.notice(code, undefined);
    });
  }

  /** For reads, and for writes whose failure the caller must hear of. Throws `logbook-*` errors. */
  get logbook(): Logbook {
    if (!this.#logbook) {
      this.#logbook = this.#open();
      this.#emptiedWarning = this.#logbook.emptiedWarning;
      this.notice("logbook-emptied", this.#emptiedWarning);
    }
    return this.#logbook;
  }

  /** One transaction. If it fails: a standing notice, a word to `warn`, and undefined. */
  record<T>(write: (logbook: Logbook) => T, warn?: (message: string) => void): T | undefined {
    try {
      const result = this.logbook.transaction(() => write(this.logbook));
      this.showNotice(NOT_SAVING, undefined);
      if (warn && this.#emptiedWarning) {
        warn(this.#emptiedWarning);
        this.#emptiedWarning = undefined;
      }
      return result;
    } catch (error) {
      const message = `Not saved. ${messageOf(error)}`;
      this.showNotice(NOT_SAVING, message);
      warn?.(message);
      return undefined;
    }
  }

  /** As `record`, but not while the shaft turns: a write blocks this thread, and Stop could not get through. */
  recordAtRest(write: (logbook: Logbook) => unknown): void {
    this.#putOff.push(write);
    if (!this.#cancelRetry) this.#writeAtRest();
  }

  /** A read that the station can do without. */
  recall<T>(read: (logbook: Logbook) => T): T | undefined {
    try {
      return read(this.logbook);
    } catch (error) {
      this.showNotice(NOT_SAVING, `Not saved. ${messageOf(error)}`);
      return undefined;
    }
  }

  showEarlierEvents(): void {
    this.#state.set("events", this.recall((logbook) => latestEvents(logbook, EVENTS_SHOWN)) ?? []);
  }

  event(level: EventRecord["level"], code: string, message: string): void {
    const event = { timeMs: this.#clock.nowMs(), level, code, message };
    this.recordAtRest((logbook) => saveEvent(logbook, event));
    this.#state.set("events", [event, ...(this.#state.get("events") ?? [])].slice(0, EVENTS_SHOWN));
    this.happened.emit(event);
  }

  declareNotices(kinds: StationState["noticeKinds"]): void {
    this.#state.set("noticeKinds", { ...this.#state.get("noticeKinds"), ...kinds });
  }

  /**
   * Raises a standing warning, logged once however often it is repeated; undefined takes it down.
   * `isStillSo` is asked at each change of the state, and takes it down as soon as its facts no longer hold.
   */
  notice(code: string, message: string | undefined, isStillSo?: () => boolean): void {
    const isNew = message !== undefined && this.#state.get("notices")?.[code] === undefined;
    if (message !== undefined && isStillSo) this.#conditions.set(code, isStillSo);
    else this.#conditions.delete(code);
    this.showNotice(code, message);
    if (isNew) this.event("warning", code, message);
  }

  /** As `notice`, with nothing logged. */
  showNotice(code: string, message: string | undefined): void {
    const { [code]: before, ...others } = this.#state.get("notices") ?? {};
    if (before !== message)
      this.#state.set("notices", message === undefined ? others : { ...others, [code]: message });
  }

  /** For a part of the program that has met a bug. The notice stands until a restart. */
  failure(part: string, error: unknown): string {
    const advice = 'Restart variobench, and report it with "variobench bug-report".';
    const message = `${part} has failed: ${messageOf(error).replace(/\.?$/, ".")} ${advice}`;
    if (!this.#state.get("notices")?.[SERVICE_FAILED]) this.notice(SERVICE_FAILED, message);
    return message;
  }

  /** Logs each jump of the computer's clock, which explains a gap or an overlap in the records. Returns the way to stop. */
  watchClock(): () => void {
    return onClockStep(this.#clock, (stepMs) => {
      const jump = `${stepMs < 0 ? "back" : "forward"} by ${showDuration(Math.abs(stepMs) / 1000)}`;
      this.event(
        "info",
        CLOCK_STEPPED,
        `The computer's clock jumped ${jump}. Earlier records keep their times.`,
      );
    });
  }

  close(): void {
    this.#cancelRetry?.();
    this.#writePutOff();
    this.#logbook?.close();
  }

  #writeAtRest(): void {
    this.#cancelRetry = undefined;
    if (this.#isMoving()) this.#cancelRetry = this.#clock.setTimer(PUT_OFF_MS, () => this.#writeAtRest());
    else this.#writePutOff();
  }

  #writePutOff(): void {
    for (const write of this.#putOff.splice(0)) this.record(write);
  }
}
