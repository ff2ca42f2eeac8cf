import { sum } from "../../core/numbers.js";
import { type MoveCount, automaticMoves } from "../../logbook/tunes.js";
import { type Look, NO_RESONANCE } from "../../tuning/look.js";
import type { Reading } from "../../tuning/reading.js";
import { needsRetune, nextCheckInMs, swrRise } from "../../tuning/retune-policy.js";
import { DAY_MS } from "../../tuning/trend.js";
import { isSuccess } from "../../tuning/tune-result.js";
import type { Job } from "../job.js";
import type { Station } from "../station.js";
import { checkAntenna, logWeather } from "./check-antenna.js";
import { tuneAntenna } from "./tune-antenna.js";

export interface CheckOutcome {
  nextInMs: number;
  /** Why it must not go on without a person. */
  giveUp?: string;
}

// A lost device is not among these: it comes back by itself.
const MECHANICAL_FAULTS = [
  "stalled",
  "wrong-way",
  "slipped",
  "limit-switch",
  "home-not-found",
  "position-lost",
];
const MOST_FAILED_TUNES = 3;
const HELD_RETRY_MS = 60_000;
const NOTICEABLE_SWR_RISE = 0.1;

/** One unattended check, with a retune where that is worth a move. */
export class AutoCheck {
  readonly #station: Station;
  #moves: MoveCount[];
  #last: { reading: Reading; atMs: number } | undefined;
  #failedTunes = 0;
  /** The way the tap must go, while the shaft is at the end of its range. */
  #outOfRangeSign = 0;

  constructor(station: Station) {
    this.#station = station;
    this.#moves =
      station.journal.recall((logbook) => automaticMoves(logbook, station.clock.nowMs() - DAY_MS)) ?? [];
  }

  get movesToday(): number {
    const sinceMs = this.#station.clock.nowMs() - DAY_MS;
    this.#moves = this.#moves.filter(({ timeMs }) => timeMs > sinceMs);
    return sum(this.#moves.map(({ moves }) => moves));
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
  }

  async run(job: Job): Promise<CheckOutcome> {
    const { config, clock, journal } = this.#station;
    const { intervalS, retuneAboveSwr } = config.auto;
    const onBench = this.#benchWork();
    journal.notice("auto-held", onBench && `Automatic retuning waits until ${onBench} has ended.`);
    if (onBench) return { nextInMs: Math.min(1000 * intervalS, HELD_RETRY_MS) };
    const { look, reading } = await checkAntenna(this.#station, job);
    journal.notice("no-resonance", reading ? undefined : NO_RESONANCE);
    if (!reading) return { nextInMs: 1000 * intervalS };

    const [last, atMs] = [this.#last, clock.monotonicMs()];
    this.#last = { reading, atMs };
    const swrRisePerMs = last
      ? swrRise(reading.resonanceHz / last.reading.resonanceHz - 1, reading.loadedQ) / (atMs - last.atMs)
      : 0;
    const retuned = this.#isWorthAMove(reading) ? await this.#retune(job, look) : {};
    if (!job.signal.aborted) await logWeather(this.#station, job);
    return { nextInMs: nextCheckInMs(1000 * intervalS, retuneAboveSwr, swrRisePerMs), ...retuned };
  }

  /** What is on the VNA in place of the antenna, and would be taken for it. */
  #benchWork(): string | undefined {
    const { state } = this.#station;
    const qLog = state.get("qLog");
    if (qLog?.status === "running" && qLog.usesVna) return "the Q log";
    return state.get("calibration") ? "the calibration" : undefined;
  }

  #isWorthAMove(reading: Reading): boolean {
    const { config, journal, state } = this.#station;
    const { retuneAboveSwr, movesPerDay } = config.auto;
    // Someone may have moved the shaft away from the end meanwhile.
    const isStillAtEnd = state.get("shaft")?.angleDeg === state.get("lastTune")?.angleDeg;
    const isStillOut =
      isStillAtEnd && Math.sign(reading.resonanceHz - reading.frequencyHz) === this.#outOfRangeSign;
    if (!isStillOut) this.#outOfRangeSign = 0;
    const isWanted = needsRetune(reading, retuneAboveSwr) && !isStillOut;
    const isCapped = isWanted && this.movesToday >= movesPerDay;
    const capped = `The antenna is off tune, but the shaft has made its ${movesPerDay} moves for the day (auto.moves_per_day).`;
    journal.notice("daily-cap", isCapped ? capped : undefined);
    return isWanted && !isCapped;
  }

  async #retune(job: Job, look: Look): Promise<Partial<CheckOutcome>> {
    const { clock } = this.#station;
    const { outcome, moves, reading, tap, error, message } = await tuneAntenna(this.#station, job, look);
    this.#moves.push({ timeMs: clock.nowMs(), moves });
    this.#last = reading ? { reading, atMs: clock.monotonicMs() } : undefined;
    // Far out of range the shaft stays where it is, and must be free to move once the antenna comes nearer.
    const isAtEnd = tap && Math.abs(tap.leastChangeH) < Math.abs(tap.centringChangeH) / 2;
    this.#outOfRangeSign = isAtEnd ? Math.sign(tap.leastChangeH) : 0;
    if (isSuccess(outcome)) this.#failedTunes = 0;
    // The transmitter cut it short, so it goes on in the next gap.
    if (outcome === "blocked") return { nextInMs: 0 };
    if (outcome !== "fault") return {};
    const needsAPerson =
      MECHANICAL_FAULTS.includes(error!.code) || (moves > 0 && ++this.#failedTunes >= MOST_FAILED_TUNES);
    return needsAPerson ? { giveUp: message } : {};
  }
}
