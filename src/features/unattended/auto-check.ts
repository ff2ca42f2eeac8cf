import { HOUR_MS } from "../../core/durations.js";
import { hasCode, hasTrait } from "../../core/errors.js";
import { hasHomeSwitch } from "../../devices/drives/kinds.js";
import type { Job } from "../../station/job.js";
import type { Parts } from "../../station/parts.js";
import { StandingWork } from "../../station/standing-work.js";
import { TapChooser, isOwnAntenna } from "../matching/index.js";
import { type Measurement, NO_RESONANCE, type Reading } from "../matching/method/index.js";
import { automaticMoves, checkAntenna, isSuccess, tuneAntenna } from "../tuning/index.js";
import { DailyMoves } from "./daily-moves.js";
import { needsRetune, nextCheckInMs, rationedThreshold, swrRise } from "./method/retune-policy.js";
import { Trends } from "./trends.js";

type UsedParts = Parts<
  "config" | "clock" | "store" | "state" | "journal" | "holds" | "target" | "service" | "showSweep"
>;

export interface CheckOutcome {
  nextInMs: number;
  /** Why it must not go on without a person. */
  giveUp?: string;
}

/** Looks after the antenna in place of a check with the VNA. Undefined leaves this round to the VNA. */
export type StandIn = (
  job: Job,
  allowed: { mayMove: boolean; thresholdSwr: number },
) => Promise<{ moves: number; nextInMs: number } | undefined>;

const MOST_FAILED_TUNES = 3;
const FAULT_RETRY_MS = 60_000;
const HELD_RETRY_MS = 60_000;
/** After this a pause may have been forgotten, and is alerted. */
const LONG_PAUSE_MS = HOUR_MS;
const NOTICEABLE_SWR_RISE = 0.1;

/** One unattended check, with a retune where that is worth a move. */
export class AutoCheck {
  hasFailedTune = false;
  readonly #station: UsedParts;
  readonly #moves: DailyMoves;
  #last: { reading: Reading; atMs: number } | undefined;
  #pausedAtMs: number | undefined;
  /** Retuning was off or paused, so someone may have been at the antenna. */
  #isSweepDue = false;
  #failedTunes = 0;
  /** The way the tap must go, while the shaft is at the end of its range. */
  #outOfRangeSign = 0;

  constructor(station: UsedParts) {
    this.#station = station;
    const { journal, clock, config } = station;
    // Each tune has a move or more, so as many tunes as the cap allows moves are enough to reach it.
    const logged = journal.recall((logbook) => automaticMoves(logbook, config.auto.movesPerDay));
    this.#moves = new DailyMoves(clock, logged ?? []);
  }

  get movesToday(): number {
    return this.#moves.count;
  }

  /** True if this frequency is far enough from the last one checked to matter. */
  isStaleFor(frequencyHz: number): boolean {
    const reading = this.#last?.reading;
    return (
      reading !== undefined &&
      swrRise(frequencyHz / reading.frequencyHz - 1, reading.loadedQ) > NOTICEABLE_SWR_RISE
    );
  }

  /** Forgets earlier failures. */
  startAfresh(): void {
    this.#failedTunes = this.#outOfRangeSign = 0;
    this.#isSweepDue = true;
  }

  async run(job: Job, standIn?: StandIn): Promise<CheckOutcome> {
    const { config, clock, journal, state, target } = this.#station;
    const { intervalS, retuneAboveSwr, movesPerDay } = config.auto;
    if (target.isUnconfirmed) return { nextInMs: 1000 * intervalS };
    if (this.#isPaused()) return { nextInMs: Math.min(1000 * intervalS, HELD_RETRY_MS) };
    const thresholdSwr = rationedThreshold(retuneAboveSwr, this.movesToday / movesPerDay);
    // Only a sweep can end a hold, or show a failed tune mended, or the antenna sound after a person's work.
    const needsSweep = state.get("holds")!.length > 0 || this.hasFailedTune || this.#isSweepDue;
    const stoodIn = needsSweep
      ? undefined
      : await standIn?.(job, { mayMove: this.movesToday < movesPerDay, thresholdSwr });
    if (stoodIn) {
      if (stoodIn.moves > 0) this.#moves.add(stoodIn.moves);
      this.#last = undefined;
      await this.#station.service(Trends).logWeather(job);
      return { nextInMs: stoodIn.nextInMs };
    }
    const first = await checkAntenna(this.#station, job);
    this.#isSweepDue = false;
    const hasNewTap =
      config.taps &&
      isOwnAntenna(this.#station, first.look.resonance) &&
      (await this.#station.service(TapChooser).afterCheck(job)).hasSwitched;
    const { look, reading } = hasNewTap ? await checkAntenna(this.#station, job) : first;
    // The step that a tap makes in the resonance is no drift.
    if (hasNewTap) this.#last = undefined;
    const isSameBand = target.isUnchanged();
    journal.notice(
      "no-resonance",
      reading ? undefined : NO_RESONANCE,
      () => isSameBand() && !state.get("antenna")?.reading,
    );
    if (!reading) return { nextInMs: 1000 * intervalS };

    const [last, atMs] = [this.#last, clock.monotonicMs()];
    this.#last = { reading, atMs };
    const swrRisePerMs = last
      ? swrRise(reading.resonanceHz / last.reading.resonanceHz - 1, reading.loadedQ) / (atMs - last.atMs)
      : 0;
    // Only a tune that succeeds ends the notice of one that failed, and in tune it costs no move.
    const isProof =
      this.hasFailedTune && !needsRetune(reading, retuneAboveSwr) && this.movesToday < movesPerDay;
    const isDue = this.#isWorthAMove(reading, hasNewTap ? 1 : thresholdSwr) || isProof;
    const retuned = isDue && !target.isUnconfirmed ? await this.#retune(job, look) : {};
    if (!job.signal.aborted) await this.#station.service(Trends).logWeather(job);
    return { nextInMs: nextCheckInMs(1000 * intervalS, retuneAboveSwr, swrRisePerMs), ...retuned };
  }

  #isPaused(): boolean {
    const { clock, journal } = this.#station;
    const work = this.#benchWork();
    if (work) this.#isSweepDue = true;
    this.#pausedAtMs = work ? (this.#pausedAtMs ?? clock.monotonicMs()) : undefined;
    const isStillPaused = (): boolean =>
      this.#benchWork() === work && this.#station.state.get("auto")?.enabled !== false;
    const isLong = work && clock.monotonicMs() - this.#pausedAtMs! > LONG_PAUSE_MS;
    journal.notice(
      "auto-held",
      work && !isLong ? `Automatic retuning waits until ${work} has ended.` : undefined,
      isStillPaused,
    );
    journal.notice(
      "auto-held-long",
      isLong ? `The antenna has not been checked for over an hour, because of ${work}.` : undefined,
      isStillPaused,
    );
    return work !== undefined;
  }

  /** A person's work that a check would mistake for the antenna. */
  #benchWork(): string | undefined {
    if (this.#station.holds.refusalOf("automatic-work")) return "the hold on the transmitter";
    return this.#station.service(StandingWork).offAntenna;
  }

  #isWorthAMove(reading: Reading, retuneAboveSwr: number): boolean {
    const { config, journal, state } = this.#station;
    const { movesPerDay } = config.auto;
    // Someone may have moved the shaft away from the end meanwhile.
    const isStillAtEnd = state.get("shaft")?.angleDeg === state.get("lastTune")?.angleDeg;
    const isStillOut =
      isStillAtEnd && Math.sign(reading.resonanceHz - reading.frequencyHz) === this.#outOfRangeSign;
    if (!isStillOut) this.#outOfRangeSign = 0;
    const isWanted = needsRetune(reading, retuneAboveSwr) && !isStillOut;
    const isCapped = isWanted && this.movesToday >= movesPerDay;
    const capped = `The antenna is off tune, but the shaft has made its ${movesPerDay} moves for the day (auto.moves_per_day).`;
    const isStillOff = (): boolean => needsRetune(state.get("antenna")?.reading ?? reading, retuneAboveSwr);
    journal.notice("daily-cap", isCapped ? capped : undefined, isStillOff);
    return isWanted && !isCapped;
  }

  async #retune(job: Job, look: Measurement): Promise<Partial<CheckOutcome>> {
    const { clock, config, state } = this.#station;
    const { outcome, moves, reading, tap, error, message, before } = await tuneAntenna(
      this.#station,
      job,
      look,
    );
    this.#moves.add(moves);
    this.#last = reading ? { reading, atMs: clock.monotonicMs() } : undefined;
    // Far out of range the shaft stays where it is, and must be free to move once the antenna comes nearer.
    const isAtEnd = tap && Math.abs(tap.leastChangeShare) < Math.abs(tap.centringChangeShare) / 2;
    this.#outOfRangeSign = isAtEnd ? Math.sign(tap.leastChangeShare) : 0;
    if (isSuccess(outcome)) this.#failedTunes = 0;
    // The transmitter cut it short, so it goes on in the next gap.
    if (outcome === "blocked") return { nextInMs: 0 };
    if (outcome !== "fault") return {};
    const isShaftFault = hasTrait(error, "mendedByHoming");
    const canHome = hasHomeSwitch(config.drive) || state.get("shaft")?.isTimed;
    const metLimitThoughHoming = hasCode(error, "limit-switch") && before?.angleDeg === null;
    if (hasTrait(error, "lasting") || metLimitThoughHoming || (isShaftFault && !canHome))
      return { giveUp: message };
    // A lost device or a full disk costs the shaft nothing, and may mend at any time.
    // The daily cap limits the moves that they waste.
    if (hasTrait(error, "lostLink") || (moves === 0 && !isShaftFault)) return {};
    if (++this.#failedTunes >= MOST_FAILED_TUNES) return { giveUp: message };
    return isShaftFault ? { nextInMs: Math.min(FAULT_RETRY_MS, 1000 * config.auto.intervalS) } : {};
  }
}
