import { InputError, codeOf, hasTrait, messageOf } from "../../core/errors.js";
import type { StationConfig } from "../../station/file/schema.js";
import { LONGEST_WAIT_MS } from "../../station/interlock/antenna-access.js";
import type { Job } from "../../station/job.js";
import { CLOCK_STEPPED } from "../../station/journal.js";
import type { Parts } from "../../station/parts.js";
import { StandingWork } from "../../station/standing-work.js";
import { AutoCheck, type CheckOutcome, type StandIn } from "./auto-check.js";
import { SavedSwitch, type Switch } from "./auto-switch.js";

type UsedParts = Parts<
  | "config"
  | "clock"
  | "store"
  | "runStateStore"
  | "state"
  | "journal"
  | "holds"
  | "interlock"
  | "target"
  | "stopped"
  | "runJob"
  | "service"
  | "showSweep"
>;

export interface AutoStatus extends Switch {
  /** Why this station cannot run by itself. */
  unavailable: string | null;
  nextCheckMs: number | null;
  /** In the last 24 hours. */
  moves: number;
  movesPerDay: number;
}

declare module "../../station/state.js" {
  interface StationState {
    auto: AutoStatus;
  }
}

/** One wait and the check after it. `dueMs` is on the steady clock, and null once the wait is over. */
interface Round {
  abort: AbortController;
  cancelWait: () => void;
  dueMs: number | null;
}

const CANNOT_CHECK = "The antenna cannot be checked.";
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
    (frequencyHz ?? profiles[0]?.frequencyHz) === undefined && "a frequency",
  ].filter((need) => need !== false);
  return missing.length === 0 ? null : `Automatic retuning needs ${missing.join(" and ")}.`;
}

/** Checks the antenna on an interval, and retunes it when that is worth a move. */
export class AutoRetune {
  /** For a feature that can see the antenna without the VNA. */
  standIn: StandIn | undefined;
  readonly #station: UsedParts;
  readonly #unavailable: string | null;
  #switch: Switch = { enabled: false, offBecause: null };
  readonly #saved: SavedSwitch;
  /** The latest save of the switch. It resolves with a warning if that failed. */
  #saving: Promise<string | undefined> | undefined;
  #round: Round | undefined;
  #isSameBand = (): boolean => true;
  readonly #check: AutoCheck;

  constructor(station: UsedParts) {
    this.#station = station;
    this.#saved = new SavedSwitch(station.runStateStore);
    this.#check = new AutoCheck(station);
    this.#unavailable = whyNotAutomatic(station.config);
  }

  /** Takes up where the last run left off. */
  async start(byDefault: boolean): Promise<void> {
    const { config, journal, stopped, state } = this.#station;
    if (config.auto.enabled && this.#unavailable)
      throw new InputError("auto-refused", `auto.enabled = true: ${this.#unavailable}`);
    let isStarting = true;
    this.#isSameBand = this.#station.target.isUnchanged();
    stopped.add(() => void ((isStarting || this.#switch.enabled) && this.set(false, "Stop was pressed.")));
    state.changed.add((change) => change.topic === "target" && this.#retarget(change.data.frequencyHz!));
    // The next check is shown as a time of day.
    journal.happened.add(({ code }) => code === CLOCK_STEPPED && this.#show());
    const isAllowed = !this.#unavailable && config.auto.enabled !== false;
    const position = isAllowed ? await this.#saved.load(config.auto.enabled ?? byDefault) : this.#switch;
    isStarting = false;
    // Whoever worked the switch while the disk was being read has the last word.
    if (!this.#saving) this.#apply(position, false);
  }

  async set(enabled: boolean, offBecause: string | null = null): Promise<AutoStatus> {
    if (enabled && this.#unavailable) throw new InputError("auto-refused", this.#unavailable);
    const { journal } = this.#station;
    this.#check.startAfresh();
    this.#apply({ enabled, offBecause });
    if (!offBecause)
      journal.event("info", "auto", `Automatic retuning was switched ${enabled ? "on" : "off"}.`);
    this.#saving = this.#saved.save(this.#switch);
    journal.notice("auto-unsaved", await this.#saving);
    return this.#show();
  }

  /** Makes the next check in the first gap, if the switch is on. A check under way is given up. */
  checkSoon(): void {
    if (this.#round) this.#checkAfter(0);
  }

  /** While it is set, the next check that finds the antenna in tune proves that with a tune. */
  noteFailedTune(hasFailed: boolean): void {
    this.#check.hasFailedTune = hasFailed;
  }

  /** Resolves once the disk has answered, with a warning if the switch's position could not be saved. */
  async unsavedWarning(): Promise<string | undefined> {
    return this.#saving;
  }

  async close(): Promise<void> {
    this.#endRound();
    // The disk may have recovered since it refused the switch.
    if (await this.unsavedWarning()) await this.#saved.save(this.#switch);
  }

  /** Checks soon, if the operating frequency has moved enough to matter or has come from another band. */
  #retarget(frequencyHz: number): void {
    const isFar = !this.#isSameBand() || this.#check.isStaleFor(frequencyHz);
    this.#isSameBand = this.#station.target.isUnchanged();
    if (typeof this.#round?.dueMs === "number" && isFar) this.#checkAfter(0);
  }

  /** With `isNews` false, a Stop from an earlier run is shown and not logged again. */
  #apply(position: Switch, isNews = true): void {
    this.#switch = position;
    const { offBecause } = position;
    const message = offBecause
      ? `Automatic retuning is off until it is switched on again. ${offBecause}`
      : undefined;
    this.#station.journal[isNews ? "notice" : "showNotice"]("auto-off", message);
    if (!position.enabled) this.#endRound();
    else if (!this.#round) this.#checkAfter(0);
    this.#show();
  }

  /** A condition for a notice about a check, which ends with the switch, or with anyone's next measurement. */
  #isLatestCheck(): () => boolean {
    const { state } = this.#station;
    const antenna = state.get("antenna");
    return () => this.#switch.enabled && state.get("antenna") === antenna;
  }

  #endRound(): void {
    this.#round?.cancelWait();
    this.#round?.abort.abort();
    this.#round = undefined;
  }

  #checkAfter(delayMs: number): void {
    const { clock, interlock, journal, target } = this.#station;
    this.#endRound();
    const abort = new AbortController();
    const run = async (): Promise<void> => {
      round.dueMs = null;
      // Waiting outside the job leaves the devices free for others meanwhile.
      await interlock.until(() => !interlock.status.transmitting, LONGEST_WAIT_MS, abort.signal);
      const { transmitting, reason } = interlock.status;
      if (transmitting)
        journal.notice(
          "check-failed",
          `${CANNOT_CHECK} ${reason} That has lasted over half an hour.`,
          this.#isLatestCheck(),
        );
      const aimedHz = target.frequencyHz;
      const nextMs = transmitting ? 0 : await this.#checkOnce(abort.signal);
      // The operating frequency may have moved during the check.
      if (this.#round === round) this.#checkAfter(target.frequencyHz === aimedHz ? nextMs : 0);
    };
    const switchOff = async (error: unknown): Promise<void> => {
      if (!abort.signal.aborted) await this.set(false, journal.failure("Automatic retuning", error));
    };
    const cancelWait = clock.setTimer(delayMs, () => void run().catch(switchOff));
    const round: Round = { abort, cancelWait, dueMs: clock.monotonicMs() + delayMs };
    this.#round = round;
    this.#show();
  }

  /** Resolves with the time to the next check. */
  async #checkOnce(signal: AbortSignal): Promise<number> {
    const { journal, config, interlock } = this.#station;
    const warnings = new Set<string>();
    const call = { signal, warn: (message: string) => void warnings.add(message) };
    const check = (job: Job): Promise<CheckOutcome> => this.#check.run(job, this.standIn);
    try {
      const { nextInMs, giveUp } = await this.#station.runJob("check", call, check, {
        waitsForGap: true,
        isAutomatic: true,
      });
      // The logbook's troubles have notices of their own.
      const noticed = Object.entries(this.#station.state.get("notices")!).flatMap(([code, message]) =>
        code === "check-warning" ? [] : message,
      );
      const others = [...warnings].filter((message) => !noticed.includes(message));
      journal.notice("check-warning", others.join(" ") || undefined, this.#isLatestCheck());
      journal.notice("check-failed", undefined);
      if (giveUp) await this.set(false, giveUp);
      return this.#beforeSlot(nextInMs);
    } catch (error) {
      // A hold has a notice of its own.
      if (this.#station.state.get("holds")!.some(({ code }) => code === codeOf(error)))
        return this.#beforeSlot(1000 * config.auto.intervalS);
      // A setting or a missing position will not mend itself.
      if (error instanceof InputError) await this.set(false, error.message);
      else if (!hasTrait(error, "notNow") || hasTrait(error, "worthReporting")) {
        journal.notice("check-failed", `${CANNOT_CHECK} ${messageOf(error)}`, this.#isLatestCheck());
      }
      return interlock.status.transmitting ? 0 : Math.min(RETRY_MS, 1000 * config.auto.intervalS);
    }
  }

  /** Brings a check forward to just before a slot, where it does the next transmission most good. */
  #beforeSlot(delayMs: number): number {
    const { slots } = this.#station.interlock;
    if (!slots) return delayMs;
    const earlierMs = delayMs - ((this.#station.clock.nowMs() + delayMs + BEFORE_SLOT_MS) % slots.periodMs);
    return earlierMs > BEFORE_SLOT_MS ? earlierMs : Math.min(earlierMs + slots.periodMs, 2 * delayMs);
  }

  #show(): AutoStatus {
    const { clock } = this.#station;
    const dueMs = this.#round?.dueMs ?? null;
    const status = {
      ...this.#switch,
      unavailable: this.#unavailable,
      nextCheckMs: dueMs === null ? null : Math.round(clock.nowMs() + dueMs - clock.monotonicMs()),
      moves: this.#check.movesToday,
      movesPerDay: this.#station.config.auto.movesPerDay,
    };
    this.#station.service(StandingWork).isRetuning = status.enabled;
    this.#station.state.set("auto", status);
    return status;
  }
}
