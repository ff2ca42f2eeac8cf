import { showAngle, showSwr } from "../../core/display.js";
import { HOUR_MS } from "../../core/durations.js";
import { clamp, median } from "../../core/numbers.js";
import type { Job } from "../../station/job.js";
import type { Parts } from "../../station/parts.js";
import { checkAntenna, correctionFor, saveTune } from "../tuning/index.js";
import { AutoRetune } from "../unattended/index.js";
import { AirMonitor } from "./air-monitor.js";
import type { Transmission, Tuning } from "./method/transmission.js";

type UsedParts = Parameters<typeof checkAntenna>[0] & Parts<"service">;

/** The antenna at the end of a transmission. */
interface AirState extends Tuning {
  frequencyHz: number;
  angleDeg: number | null | undefined;
  atMs: number;
  /** What the weather was doing during the transmission. */
  swrRisePerMs: number;
  isDriftingAway: boolean;
  /** The `excessShare` that a move has since taken out. */
  correctedShare?: number;
}

/** A shorter one may be a test, or a word in a contact that is about to go on. */
const LEAST_TRANSMISSION_MS = 10_000;
/** With no transmission for this long, the VNA takes over. */
const LONGEST_BLIND_MS = 40 * 60_000;
/** The VNA still sweeps this often, for the history and to check the head. */
const SWEEP_EVERY_MS = 3 * HOUR_MS;
const TAP_CHECK_EVERY_MS = HOUR_MS / 2;
const LOOK_AHEAD_MS = 20 * 60_000;
/** Checks by the VNA let the SWR rise this many times as far as `retune_above` before they catch it. */
const BETWEEN_CHECKS = 1.6;
const USUAL_DRIFTS = 15;
/** As for a retune by the VNA: a move must gain this much. */
const WORTHWHILE = 1.06;
/** Beyond this the mismatch is too large for one move that nothing verifies. */
const MOST_BLIND_SWR = 2;
/** A correction that leaves this much of the detuning has done no good. */
const IN_VAIN_SHARE = 0.8;

/** While the head's readings are good, automatic retuning goes by them and leaves the VNA's relay alone. */
export class HeadStandIn {
  readonly #station: UsedParts;
  readonly #monitor: AirMonitor;
  #heard: { transmission: Transmission; atMs: number; angleDeg: AirState["angleDeg"] } | undefined;
  #hasNews = false;
  /** What the latest transmission showed, as `#correct` has left it. */
  #latest: AirState | undefined;
  #drifts: number[] = [];

  #sweptAtMs = -Infinity;

  constructor(station: UsedParts) {
    this.#station = station;
    this.#monitor = station.service(AirMonitor);
  }

  start(): void {
    const { state, clock } = this.#station;
    const auto = this.#station.service(AutoRetune);
    auto.standIn = (job, { mayMove, thresholdSwr }) => this.#standIn(job, mayMove, thresholdSwr);
    state.changed.add(({ topic }) => {
      if (topic === "antenna") this.#sweptAtMs = clock.monotonicMs();
      if (topic !== "lastTune") return;
      this.#latest = undefined;
      this.#hasNews = false;
    });
    this.#monitor.heard.add((transmission) => {
      if (transmission.durationMs < LEAST_TRANSMISSION_MS || !this.#monitor.calibrator.isProven) return;
      const isNew = transmission !== this.#heard?.transmission;
      this.#heard = { transmission, atMs: clock.monotonicMs(), angleDeg: state.get("shaft")?.angleDeg };
      this.#hasNews = true;
      if (isNew) auto.checkSoon();
    });
  }

  /** Takes in the latest transmission. Returns what the correction before it had set out to mend, if there was one. */
  #takeNews(): number | undefined {
    if (!this.#hasNews) return undefined;
    this.#hasNews = false;
    const { transmission, atMs, angleDeg } = this.#heard!;
    const { frequencyHz, durationMs, trackedDeg, trip, fault } = transmission;
    const [before, first, last] = [
      this.#latest,
      transmission.tuning("at first"),
      transmission.tuning("lately"),
    ];
    this.#latest = undefined;
    const loadedQ = this.#station.state.get("antenna")?.reading?.loadedQ;
    if (!first || !last || !loadedQ || trip || fault) return undefined;
    const driftPerMs = trackedDeg > 0 ? undefined : (last.excessShare - first.excessShare) / durationMs;
    if (driftPerMs !== undefined) this.#drifts = [driftPerMs, ...this.#drifts].slice(0, USUAL_DRIFTS);
    // Heating repeats in every transmission, and stops with it. What is left over is the weather.
    const weatherPerMs = driftPerMs === undefined ? 0 : driftPerMs - median(this.#drifts);
    const swrRisePerMs = 2 * loadedQ * Math.abs(weatherPerMs);
    const isDriftingAway = weatherPerMs * last.excessShare > 0;
    this.#latest = { ...last, frequencyHz, angleDeg, atMs, swrRisePerMs, isDriftingAway };
    return before?.correctedShare;
  }

  async #standIn(
    job: Job,
    mayMove: boolean,
    thresholdSwr: number,
  ): Promise<{ moves: number; nextInMs: number } | undefined> {
    const { clock, config, state, target } = this.#station;
    const correctedShare = this.#takeNews();
    const latest = this.#latest;
    const isSound =
      latest !== undefined &&
      this.#monitor.calibrator.isProven &&
      !state.get("trip") &&
      latest.frequencyHz === target.frequencyHz &&
      latest.angleDeg === state.get("shaft")?.angleDeg &&
      this.#goodUntilMs(latest) > clock.monotonicMs();
    if (!isSound) return (this.#latest = undefined);
    const { retuneAboveSwr, intervalS } = config.auto;
    const unsweptMs = clock.monotonicMs() - this.#sweptAtMs;
    // Only a check with the VNA can choose a tap.
    if (config.taps && latest.bestSwr > retuneAboveSwr && unsweptMs > TAP_CHECK_EVERY_MS) return undefined;

    // Nothing is seen until the next transmission, so a drift that will soon matter is mended now.
    const comingSwr = latest.swr + (latest.isDriftingAway ? latest.swrRisePerMs * LOOK_AHEAD_MS : 0);
    const needsMove = comingSwr > thresholdSwr && latest.swr > WORTHWHILE * latest.bestSwr;
    // A shaft that slips, or a head that misleads, is for the VNA to find.
    const wasInVain =
      latest.swr > retuneAboveSwr &&
      Math.abs(latest.excessShare) > IN_VAIN_SHARE * Math.abs(correctedShare ?? Infinity);
    const mayCorrect = needsMove && mayMove && !wasInVain && latest.swr < MOST_BLIND_SWR;
    let hasMoved = false;
    if (mayCorrect) hasMoved = await this.#correct(job, latest);
    if (needsMove && !hasMoved && latest.swr > thresholdSwr) return (this.#latest = undefined);
    if (!hasMoved && unsweptMs > SWEEP_EVERY_MS) await checkAntenna(this.#station, job);
    const leftMs = this.#goodUntilMs(this.#latest ?? latest) - clock.monotonicMs();
    return { moves: Number(hasMoved), nextInMs: clamp(leftMs, 0, 1000 * intervalS) };
  }

  /** Until weather that goes on at the same rate would have taken the SWR as far as it gets between two checks by the VNA. */
  #goodUntilMs({ atMs, swr, bestSwr, swrRisePerMs }: AirState): number {
    const allowedRise = BETWEEN_CHECKS * (this.#station.config.auto.retuneAboveSwr - 1);
    return atMs + Math.min(LONGEST_BLIND_MS, Math.max(0.1, allowedRise - (swr / bestSwr - 1)) / swrRisePerMs);
  }

  /** Moves to where the antenna was in tune under power. False if that is not known well enough. */
  async #correct(job: Job, latest: AirState): Promise<boolean> {
    const { clock, journal, target } = this.#station;
    const drive = await job.drive();
    const correction = await correctionFor(this.#station, drive, latest.excessShare);
    if (!correction?.isExact) return false;
    const startAngleDeg = drive.angleDeg ?? null;
    // Half a correction leaves the antenna further off than none, so it all goes in one gap.
    await job.reserve(correction.timeMs);
    if (this.#hasNews) return false;
    this.#latest = undefined;
    const turn = `the shaft ${correction.byDeg > 0 ? "up" : "down"} by ${showAngle(Math.abs(correction.byDeg))}`;
    job.progress(`Turning ${turn}, by the sense head`);
    await correction.make(job.signal);
    const angleDeg = drive.angleDeg ?? null;
    this.#latest = {
      ...latest,
      angleDeg,
      swr: latest.bestSwr,
      excessShare: 0,
      correctedShare: latest.excessShare,
    };
    const message = `Turned ${turn}, as the SWR on the air was ${showSwr(latest.swr)}.`;
    const made = {
      timeMs: clock.nowMs(),
      automatic: true,
      profile: target.requireProfile().name,
      outcome: "tuned",
      message,
    };
    const moved = {
      startSwr: latest.swr,
      swr: null,
      startAngleDeg,
      angleDeg,
      sweeps: 0,
      moves: 1,
      sweepId: null,
    };
    journal.record(
      (logbook) => saveTune(logbook, { ...made, ...moved, frequencyHz: latest.frequencyHz }),
      job.warn,
    );
    journal.event("info", "corrected", message);
    return true;
  }
}
