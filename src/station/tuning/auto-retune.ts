import { z } from "zod";
import { InputError, codeOf, messageOf } from "../../core/errors.js";
import { sum } from "../../core/numbers.js";
import type { DocumentKind } from "../../formats/store.js";
import { type MoveCount, automaticMoves } from "../../logbook/tunes.js";
import { type Look, NO_RESONANCE } from "../../tuning/look.js";
import type { Reading } from "../../tuning/reading.js";
import { needsRetune, nextCheckInMs, swrRise } from "../../tuning/retune-policy.js";
import { DAY_MS } from "../../tuning/trend.js";
import { isBlockingCode, isSuccess } from "../../tuning/tune-result.js";
import type { StationConfig } from "../file/schema.js";
import type { Job } from "../job.js";
import type { Station } from "../station.js";
import { checkAntenna, logWeather } from "./check-antenna.js";
import { tuneAntenna } from "./tune-antenna.js";

export interface AutoStatus {
  enabled: boolean;
  /** Why this station cannot run by itself. */
  unavailable: string | null;
  /** Why it switched itself off. */
  offBecause: string | null;
  nextCheckMs: number | null;
  /** In the last 24 hours. */
  moves: number;
  movesPerDay: number;
}

declare module "../state.js" {
  interface StationState {
    auto: AutoStatus;
  }
}

/** One wait and the check after it. `dueMs` is null once the wait is over. */
interface Round {
  abort: AbortController;
  cancelWait: () => void;
  dueMs: number | null;
}

type Switch = Pick<AutoStatus, "enabled" | "offBecause">;

/** Kept, so that a power cut does not start a motor that someone stopped. */
export const AUTO_SWITCH: DocumentKind<Switch> = {
  folder: "switches",
  formatVersion: 1,
  schema: z.object({ enabled: z.boolean(), offBecause: z.string().nullable() }),
};

// After these the mechanism needs a person. A lost device does not: it comes back by itself.
const MECHANICAL_FAULTS = [
  "stalled",
  "wrong-way",
  "slipped",
  "limit-switch",
  "home-not-found",
  "position-lost",
];
const MOST_FAILED_TUNES = 3;
const RETRY_MS = 15_000;
// Early enough in a quiet slot for a whole retune before the next begins.
const BEFORE_SLOT_MS = 25_000;

export function whyNotAutomatic({
  vna,
  drive,
  profiles,
  interlock,
  frequencyHz,
}: StationConfig): string | null {
  const missing = [
    vna?.switching !== "relay" && 'a changeover relay (vna.switching = "relay")',
    !interlock.pttPin && !interlock.wsjtx && !interlock.rigctld && "a PTT source in [interlock]",
    !drive && "a [drive]",
    profiles.length === 0 && "a [variometer]",
    (frequencyHz ?? profiles[0]?.frequencyHz) === undefined && "a frequency",
  ].filter((need) => need !== false);
  return missing.length === 0 ? null : `Automatic retuning needs ${missing.join(" and ")}.`;
}

/** Checks the antenna on an interval, and retunes it when that is worth a move. */
export class AutoRetune {
  readonly #station: Station;
  readonly #unavailable: string | null;
  #switch: Switch = { enabled: false, offBecause: null };
  #round: Round | undefined;
  #moves: MoveCount[] = [];
  #last: { reading: Reading; atMs: number } | undefined;
  #failedTunes = 0;
  /** The way the tap must go, while the shaft is at the end of its range. */
  #outOfRangeSign = 0;

  constructor(station: Station) {
    this.#station = station;
    this.#unavailable = whyNotAutomatic(station.config);
  }

  /** Takes up where the last run left off. */
  async start(byDefault: boolean): Promise<void> {
    const { config, presentState, journal, clock, stopped, state } = this.#station;
    if (config.auto.enabled && this.#unavailable)
      throw new InputError("auto-refused", `auto.enabled = true: ${this.#unavailable}`);
    const kept = await presentState
      .read(AUTO_SWITCH, "auto")
      .catch((error: unknown): Switch => ({ enabled: false, offBecause: messageOf(error) }));
    this.#moves = journal.recall((logbook) => automaticMoves(logbook, clock.nowMs() - DAY_MS)) ?? [];
    stopped.add(() => void (this.#switch.enabled && this.set(false, "Stop was pressed.")));
    state.changed.add((change) => change.topic === "target" && this.#retarget(change.data.frequencyHz!));
    const allowed = !this.#unavailable && config.auto.enabled !== false;
    this.#apply(
      allowed ? (kept ?? { enabled: config.auto.enabled ?? byDefault, offBecause: null }) : this.#switch,
    );
  }

  async set(enabled: boolean, offBecause: string | null = null): Promise<AutoStatus> {
    if (enabled && this.#unavailable) throw new InputError("auto-refused", this.#unavailable);
    const { journal, presentState } = this.#station;
    this.#failedTunes = this.#outOfRangeSign = 0;
    this.#apply({ enabled, offBecause });
    if (!offBecause)
      journal.event("info", "auto", `Automatic retuning was switched ${enabled ? "on" : "off"}.`);
    await presentState
      .write(AUTO_SWITCH, "auto", this.#switch)
      .catch((error: unknown) => journal.event("warning", "auto", messageOf(error)));
    return this.#show();
  }

  close(): void {
    this.#endRound();
  }

  /** Looks soon, if the operating frequency has moved enough to matter. */
  #retarget(frequencyHz: number): void {
    const reading = this.#last?.reading;
    if (!reading || swrRise(frequencyHz / reading.frequencyHz - 1, reading.loadedQ) < 0.1) return;
    this.#outOfRangeSign = 0;
    if (this.#round?.dueMs) this.#checkAfter(0);
  }

  #apply(position: Switch): void {
    this.#switch = position;
    const { offBecause } = position;
    this.#station.journal.notice(
      "auto-off",
      offBecause ? `Automatic retuning is off until it is switched on again. ${offBecause}` : undefined,
    );
    if (!position.enabled) this.#endRound();
    else if (!this.#round) this.#checkAfter(0);
    this.#show();
  }

  #endRound(): void {
    this.#round?.cancelWait();
    this.#round?.abort.abort();
    this.#round = undefined;
  }

  #checkAfter(delayMs: number): void {
    const { clock, interlock } = this.#station;
    this.#endRound();
    const abort = new AbortController();
    const run = async (): Promise<void> => {
      round.dueMs = null;
      // Waiting outside the job leaves the devices free for others meanwhile.
      await interlock.until(() => !interlock.status.transmitting, Infinity, abort.signal);
      const nextMs = await this.#checkOnce(abort.signal);
      if (this.#round === round) this.#checkAfter(nextMs);
    };
    const cancelWait = clock.setTimer(delayMs, () => void run().catch(() => undefined));
    const round: Round = { abort, cancelWait, dueMs: clock.nowMs() + delayMs };
    this.#round = round;
    this.#show();
  }

  /** Resolves with the time to the next check. */
  async #checkOnce(signal: AbortSignal): Promise<number> {
    const { journal, config, interlock } = this.#station;
    const warn = (message: string): void =>
      journal.notice(`auto: ${message.replace(/[\d.]+/g, "")}`, message);
    try {
      const nextMs = await this.#station.runJob(
        "check",
        { signal, warn },
        (job) => this.#checkAndRetune(job),
        { patient: true },
      );
      journal.notice("check-failed", undefined);
      return this.#beforeSlot(nextMs);
    } catch (error) {
      const isBlocked = signal.aborted || isBlockingCode(codeOf(error));
      if (!isBlocked || codeOf(error) === "interlock-unknown")
        journal.notice("check-failed", `The antenna cannot be checked. ${messageOf(error)}`);
      return interlock.status.transmitting ? 0 : Math.min(RETRY_MS, 1000 * config.auto.intervalS);
    }
  }

  async #checkAndRetune(job: Job): Promise<number> {
    const { config, clock, journal } = this.#station;
    const { intervalS, retuneAboveSwr } = config.auto;
    const { look, reading } = await checkAntenna(this.#station, job);
    journal.notice("no-resonance", reading ? undefined : NO_RESONANCE);
    if (!reading) return 1000 * intervalS;

    const last = this.#last;
    this.#last = { reading, atMs: clock.monotonicMs() };
    const shift = last ? reading.resonanceHz / last.reading.resonanceHz - 1 : 0;
    const swrRisePerMs = last ? swrRise(shift, reading.loadedQ) / (this.#last.atMs - last.atMs) : 0;
    const wasInterrupted = this.#isWorthAMove(reading) && (await this.#retune(job, look));
    if (wasInterrupted) return 0;
    await logWeather(this.#station, job);
    return nextCheckInMs(1000 * intervalS, retuneAboveSwr, swrRisePerMs);
  }

  #isWorthAMove(reading: Reading): boolean {
    const { config, journal } = this.#station;
    const { retuneAboveSwr, movesPerDay } = config.auto;
    const isStillOut = Math.sign(reading.resonanceHz - reading.frequencyHz) === this.#outOfRangeSign;
    if (!isStillOut) this.#outOfRangeSign = 0;
    const isWanted = needsRetune(reading, retuneAboveSwr) && !isStillOut;
    const isCapped = isWanted && this.#movesToday() >= movesPerDay;
    const capped = `The antenna is off tune, but the shaft has made its ${movesPerDay} moves for the day (auto.moves_per_day).`;
    journal.notice("daily-cap", isCapped ? capped : undefined);
    return isWanted && !isCapped;
  }

  /** True if the transmitter cut it short, so that it should go on in the next gap. */
  async #retune(job: Job, look: Look): Promise<boolean> {
    const { clock } = this.#station;
    const { outcome, moves, reading, tap, error, message } = await tuneAntenna(this.#station, job, look);
    this.#moves.push({ timeMs: clock.nowMs(), moves });
    this.#last = reading ? { reading, atMs: clock.monotonicMs() } : undefined;
    this.#outOfRangeSign = Math.sign(tap?.leastChangeH ?? 0);
    if (isSuccess(outcome)) this.#failedTunes = 0;
    if (
      outcome === "fault" &&
      (MECHANICAL_FAULTS.includes(error!.code) || (moves > 0 && ++this.#failedTunes >= MOST_FAILED_TUNES))
    ) {
      await this.set(false, message);
    }
    return outcome === "blocked";
  }

  /** Brings a check forward to just before a slot, where it does the next transmission most good. */
  #beforeSlot(delayMs: number): number {
    const { slots } = this.#station.interlock;
    if (!slots) return delayMs;
    const earlierMs = delayMs - ((this.#station.clock.nowMs() + delayMs + BEFORE_SLOT_MS) % slots.periodMs);
    return earlierMs > BEFORE_SLOT_MS ? earlierMs : Math.min(earlierMs + slots.periodMs, 2 * delayMs);
  }

  #movesToday(): number {
    const sinceMs = this.#station.clock.nowMs() - DAY_MS;
    this.#moves = this.#moves.filter(({ timeMs }) => timeMs > sinceMs);
    return sum(this.#moves.map(({ moves }) => moves));
  }

  #show(): AutoStatus {
    const status = {
      ...this.#switch,
      unavailable: this.#unavailable,
      nextCheckMs: this.#round?.dueMs ?? null,
      moves: this.#movesToday(),
      movesPerDay: this.#station.config.auto.movesPerDay,
    };
    this.#station.state.set("auto", status);
    return status;
  }
}
