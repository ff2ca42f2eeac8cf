// The one account of the antenna. Every measurement feeds it, whoever made it, stamped with what it was true of.
import * as z from "zod";
import { showFrequency, showSwr } from "../../core/display.js";
import { swrOf } from "../../rf/reflection.js";
import type { AntennaSweep, Parts } from "../../station/parts.js";
import type { StateChange, StationState } from "../../station/state.js";
import { DEFAULT_CALIBRATION } from "../../storage/calibrations.js";
import { StoredDocument } from "../../storage/document.js";
import type { DocumentKind } from "../../storage/store.js";
import { isResistorIn } from "../matching/index.js";
// For their topics.
import type {} from "../on-air/index.js";
import type {} from "../sweep/index.js";
import { isSuccess } from "../tuning/index.js";
import { GOOD_SWR, type Match, isHeadBelieved } from "./match.js";

type UsedParts = Parts<"config" | "clock" | "state" | "devices" | "target" | "swept" | "runStateStore">;

interface Stamped {
  match: Match;
  profile: string | null;
  tapOhms: number | null;
  /** `AntennaChanges.count` at the time. */
  changes: number;
}

const failedTune = z.object({
  outcome: z.string(),
  code: z.string(),
  message: z.string(),
  frequencyHz: z.number(),
});
export type FailedTune = z.output<typeof failedTune>;

const kept = z.object({
  latest: z
    .object({
      match: z.object({
        ...{ timeMs: z.number(), frequencyHz: z.number(), swr: z.number(), by: z.enum(["vna", "head"]) },
        ...{
          bestSwr: z.number().optional(),
          hasNoResonance: z.boolean().optional(),
          outdated: z.string().optional(),
        },
      }),
      profile: z.string().nullable(),
      tapOhms: z.number().nullable(),
    })
    .optional(),
  failedTune: failedTune.optional(),
});

const KEPT: DocumentKind<z.output<typeof kept>> = {
  folder: "status",
  formatVersion: 1,
  schema: kept,
  outlastsSimulator: true,
};

const OLD_MS = 15 * 60_000;
const OVERDUE_MS = 5 * 60_000;
const CLOCK_DOUBT_MS = 60_000;

export class Account {
  readonly loaded: Promise<void>;
  /** It stands until a later tune succeeds. */
  failedTune: FailedTune | undefined;
  readonly #station: UsedParts;
  readonly #kept: StoredDocument<z.output<typeof kept>>;
  #swept: Stamped | undefined;
  #latest: Stamped | undefined;
  #changesOnAir = 0;
  /** Which of the things that put hands on the antenna were under way. */
  #was = { resistor: false, trip: false, calibration: false };
  #saved: { latest?: Stamped; isVoid: boolean; failedTune?: FailedTune } | undefined;

  constructor(station: UsedParts) {
    this.#station = station;
    this.#kept = new StoredDocument(station.runStateStore, KEPT, "antenna");
    station.swept.add((sweep) => this.#takeSweep(sweep));
    station.state.changed.add((change) => this.#hear(change));
    this.loaded = this.#load();
  }

  /** As it holds at this moment. */
  get now(): StationState["match"] {
    return { latest: this.#judged(this.#latest), swept: this.#judged(this.#swept) };
  }

  /** When the latest measurement becomes too old to trust. Retuning that is about to check again extends that. */
  get oldAtMs(): number | undefined {
    return this.#latest && this.#oldAtMs(this.#latest.match);
  }

  /** For `status` with no `serve`. A job's many sweeps are written once, at its end; that one no longer holds, at once. */
  save(): void {
    const { state } = this.#station;
    const [saved, latest, { failedTune }] = [this.#saved, this.#latest, this];
    if (!saved) return;
    const outdated = latest && this.#lastingChange(latest);
    const isVoided = Boolean(outdated) && !saved.isVoid;
    const isNews = saved.latest !== latest || saved.failedTune !== failedTune;
    if (!isVoided && (!isNews || state.get("job"))) return;
    this.#saved = { latest, isVoid: Boolean(outdated), failedTune };
    const document = { latest: latest && { ...latest, match: { ...latest.match, outdated } }, failedTune };
    // The logbook's notice tells of a disk that takes nothing.
    this.#kept.write(document).catch(() => undefined);
  }

  async close(): Promise<void> {
    await this.loaded;
    this.save();
    await this.#kept.settled();
  }

  async #load(): Promise<void> {
    const stored = await this.#kept.read().catch(() => undefined);
    const latest = stored?.latest && { ...stored.latest, changes: 0 };
    this.#latest ??= latest;
    if (!this.#station.state.get("lastTune")) this.failedTune = stored?.failedTune;
    this.#saved = { latest, isVoid: Boolean(latest?.match.outdated), failedTune: stored?.failedTune };
  }

  #hear({ topic, data }: StateChange): void {
    const { state, devices, target } = this.#station;
    if (topic === "antenna") {
      const { reading, timeMs, swr } = data;
      const frequencyHz =
        reading?.frequencyHz ?? this.#swept?.match.frequencyHz ?? target.requireFrequencyHz();
      const { bestSwr, resonanceHz, resistanceOhms, reactanceOhms, basis, matchAdvice } = reading ?? {};
      const figures = { bestSwr, resonanceHz, resistanceOhms, reactanceOhms, basis, matchAdvice };
      this.#take({ timeMs, frequencyHz, swr, by: "vna", hasNoResonance: !reading, ...figures });
    } else if (topic === "air" && data) {
      this.#changesOnAir = devices.changes.count;
    } else if (topic === "transmission" && data.isOver) {
      const { timeMs, durationS, frequencyHz, endSwr: swr, trip, fault } = data;
      if (
        swr !== null &&
        !trip &&
        !fault &&
        isHeadBelieved(swr, state.get("senseHead")?.isProven, this.now.swept)
      )
        this.#take({ timeMs: timeMs + 1000 * durationS, frequencyHz, swr, by: "head" }, this.#changesOnAir);
    } else if (topic === "lastTune" && data.outcome !== "blocked") {
      const { outcome, error, message, frequencyHz } = data;
      this.failedTune = isSuccess(outcome)
        ? undefined
        : { outcome, code: error?.code ?? outcome, message, frequencyHz };
    } else if (topic === "holds" || topic === "trip" || topic === "calibration") {
      this.#noteHands();
    }
  }

  #noteHands(): void {
    const { state, devices } = this.#station;
    const was = this.#was;
    const is = (this.#was = {
      resistor: isResistorIn(this.#station),
      trip: Boolean(state.get("trip")),
      calibration: Boolean(state.get("calibration")),
    });
    if (is.trip && !was.trip) devices.changes.note("The transmitter has tripped since.");
    if (is.resistor !== was.resistor)
      devices.changes.note("The scale's resistor may have been in the antenna.");
    if (is.calibration !== was.calibration)
      devices.changes.note("The cables were off for a calibration since.");
  }

  #takeSweep({ resonance, report: { operating, impedanceRatio }, calibration }: AntennaSweep): void {
    const { config, clock, target } = this.#station;
    const { frequencyHz } = target;
    // Uncalibrated, it says nothing.
    if (frequencyHz === undefined || calibration === false) return;
    const atTarget = operating?.frequencyHz === frequencyHz ? operating : undefined;
    const fitted = resonance?.s11At(frequencyHz);
    const swr = fitted ? swrOf(fitted) : atTarget?.swr;
    const isOwnCalibration =
      calibration === undefined || calibration === (config.vna?.calibration ?? DEFAULT_CALIBRATION);
    // With no fit, a sharp resonance between two points looks better than it is. Only bad news then counts.
    if (swr === undefined || (swr <= GOOD_SWR && !(fitted && isOwnCalibration))) return;
    const z = impedanceRatio ? atTarget?.feedpointZ : undefined;
    this.#take({
      ...{
        timeMs: clock.nowMs(),
        frequencyHz,
        swr,
        by: "vna",
        bestSwr: resonance?.swr,
        resonanceHz: resonance?.frequencyHz,
      },
      ...{ resistanceOhms: z?.re, reactanceOhms: z?.im, basis: { resistanceOhms: z ? "declared" : null } },
      outdated: isOwnCalibration ? undefined : `A sweep with another calibration showed SWR ${showSwr(swr)}.`,
    });
  }

  #take(match: Match, changes = this.#station.devices.changes.countAtSweep): void {
    const { state, target } = this.#station;
    // A transmission is summed up a little after its end, and a sweep may have come between.
    if (match.by === "head" && this.#swept && this.#swept.match.timeMs > match.timeMs) return;
    this.#latest = {
      match,
      changes,
      profile: target.profile?.name ?? null,
      tapOhms: state.get("taps")?.tapOhms ?? null,
    };
    if (match.by === "vna") this.#swept = this.#latest;
  }

  #judged(stamped: Stamped | undefined): Match | null {
    if (!stamped) return null;
    const { clock, target } = this.#station;
    const { match, profile } = stamped;
    const nowMs = clock.nowMs();
    const outdated = firstOf(
      match.frequencyHz !== target.frequencyHz &&
        `The frequency is now ${showFrequency(target.frequencyHz ?? NaN)}.`,
      profile !== (target.profile?.name ?? null) && "The profile has changed since.",
      this.#lastingChange(stamped),
    );
    const stale = firstOf(
      outdated,
      match.timeMs > nowMs + CLOCK_DOUBT_MS &&
        "The computer's clock was set back since, so its age is not known.",
      nowMs >= this.#oldAtMs(match) && "The weather may have changed since.",
    );
    return { ...match, outdated, stale };
  }

  /** Unlike a change of frequency, these are not undone by setting it back. */
  #lastingChange({ match, tapOhms, changes }: Stamped): string | undefined {
    const { devices, state } = this.#station;
    const taps = state.get("taps");
    return firstOf(
      match.outdated,
      taps && tapOhms !== taps.tapOhms && "The tap has changed since.",
      changes !== devices.changes.count && devices.changes.reason,
    );
  }

  #oldAtMs({ timeMs }: Match): number {
    const overdueAtMs = (this.#station.state.get("auto")?.nextCheckMs ?? 0) + OVERDUE_MS;
    return Math.min(Math.max(timeMs + OLD_MS, overdueAtMs), timeMs + 4 * OLD_MS);
  }
}

function firstOf(...reasons: (string | false | undefined)[]): string | undefined {
  return reasons.find((reason) => typeof reason === "string");
}
