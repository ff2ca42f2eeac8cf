import * as z from "zod";
import { messageOf } from "../../../core/errors.js";
import type { Tap, TapsStatus } from "../method/taps-status.js";
import { DEFAULT_PROFILE } from "../../../station/file/rf-path.js";
import type { Parts } from "../../../station/parts.js";
import { StoredDocument } from "../../../storage/document.js";
import type { DocumentKind } from "../../../storage/store.js";
import { type Look, betterTap, changeBetween, factorBetween } from "../method/compare-taps.js";

type UsedParts = Parts<"config" | "clock" | "runStateStore" | "state" | "target">;

const positive = z.number().positive();
const place = z.number().int().min(0).max(3);

const band = z.object({
  /** Sweeps give only ratios, so all are measured against this tap's declared ohms. */
  reference: place.optional(),
  measured: z.array(z.object({ ohms: positive, reactanceOhms: z.number() }).nullable()),
  latest: z
    .object({
      tap: place,
      timeMs: z.number(),
      angleDeg: z.number().nullable(),
      look: z.object({ frequencyHz: positive, loadedQ: positive, resistanceRatio: positive }),
    })
    .optional(),
});

const keptTaps = z
  .object({
    declaredOhms: z.array(positive),
    inUse: place,
    wasDeclared: z.boolean(),
    byProfile: z.record(z.string(), band),
  })
  .refine(({ inUse, declaredOhms }) => inUse < declaredOhms.length, "the tap in use is not in the list");

type Band = z.output<typeof band>;
type KeptTaps = z.output<typeof keptTaps>;

const KEPT_TAPS: DocumentKind<KeptTaps> = { folder: "taps", formatVersion: 1, schema: keptTaps };
// A later measurement only nudges a tap's figures, as a gust may have spoilt it.
const WEIGHT_OF_NEW = 0.25;
// Smaller changes of the latest look are not worth a write at every check.
const WORTH_SAVING = 1.02;

/** Which tap is in use and what each has measured, kept between runs. Only for a station with taps. */
export class TapMemory {
  readonly declaredOhms: number[];
  readonly #station: UsedParts;
  readonly #document: StoredDocument<KeptTaps>;
  #kept: KeptTaps;
  #loading: Promise<void> | undefined;
  #saved: Band["latest"];

  constructor(station: UsedParts) {
    this.#station = station;
    this.#document = new StoredDocument(station.runStateStore, KEPT_TAPS, "transformer");
    this.declaredOhms = station.config.taps!.ohms;
    this.#kept = { declaredOhms: this.declaredOhms, inUse: 0, wasDeclared: false, byProfile: {} };
  }

  load(warn: (message: string) => void): Promise<void> {
    return (this.#loading ??= (async () => {
      const kept = await this.#document
        .read()
        .catch((error: unknown) => warn(`${messageOf(error)}. The taps will be measured afresh.`));
      // An edited list may be another transformer, so only the name of the tap in use is taken over.
      if (kept?.declaredOhms.join() === this.declaredOhms.join()) this.#kept = kept;
      else if (kept)
        this.#kept.inUse = Math.max(0, this.declaredOhms.indexOf(kept.declaredOhms[kept.inUse]!));
      this.#show();
    })());
  }

  get inUse(): number {
    return this.#kept.inUse;
  }

  /** The owner has said which tap is in use, and there has been no look since. */
  get wasDeclared(): boolean {
    return this.#kept.wasDeclared;
  }

  /** The last look at the antenna on the profile in use. */
  get latest(): Band["latest"] {
    return this.#band.latest;
  }

  /** The resistance that each tap matches, as well as it is known. One that is not measured is as declared. */
  get tapsOhms(): number[] {
    return this.declaredOhms.map((ohms, tap) => this.#band.measured[tap]?.ohms ?? ohms);
  }

  get status(): TapsStatus {
    const { declaredOhms, inUse, latest } = this;
    const taps = declaredOhms.map((ohms, tap): Tap => {
      const measured = this.#band.measured[tap];
      return { ohms, measuredOhms: measured?.ohms ?? null, reactanceOhms: measured?.reactanceOhms ?? null };
    });
    const better = latest?.tap === inUse ? betterTap(this.tapsOhms, inUse, latest.look) : undefined;
    return {
      switching: this.#station.config.taps!.switching,
      taps,
      tapOhms: declaredOhms[inUse]!,
      advisedTapOhms: better ? declaredOhms[better.tap]! : null,
    };
  }

  /** Notes the tap that is in use now, and how the antenna looks on it if that has been seen. */
  async note(tap: number, look: Look | undefined, warn: (message: string) => void): Promise<void> {
    const { clock, state } = this.#station;
    const isNews = tap !== this.inUse || (look && this.wasDeclared);
    this.#kept.inUse = tap;
    if (look) {
      this.#kept.wasDeclared = false;
      const { frequencyHz, loadedQ, resistanceRatio } = look;
      const angleDeg = state.get("shaft")?.angleDeg ?? null;
      this.#band.latest = {
        tap,
        timeMs: clock.nowMs(),
        angleDeg,
        look: { frequencyHz, loadedQ, resistanceRatio },
      };
    }
    this.#show();
    const [now, saved] = [this.latest, this.#saved];
    const isNewLook =
      look &&
      (saved?.tap !== tap ||
        saved.angleDeg !== now!.angleDeg ||
        factorBetween(look.loadedQ, saved.look.loadedQ) > WORTH_SAVING);
    if (!isNews && !isNewLook) return;
    this.#saved = now;
    await this.#document
      .write(this.#kept)
      .catch((error: unknown) => warn(`The tap in use was not saved. ${messageOf(error)}`));
  }

  /** Takes the owner's word for the tap in use. */
  async declare(tap: number): Promise<void> {
    Object.assign(this.#kept, { inUse: tap, wasDeclared: true });
    this.#show();
    await this.#document.write(this.#kept);
  }

  /** For when sweeps have been put down to a wrong tap. */
  forgetMeasurements(): void {
    this.#kept.byProfile = {};
  }

  /** Takes in two looks that differ only in the tap. The next `note` saves them. */
  learn(from: number, before: Look, to: number, after: Look): void {
    const { measured } = this.#band;
    if (this.#band.reference === undefined) {
      this.#band.reference = from;
      measured[from] = { ohms: this.declaredOhms[from]!, reactanceOhms: 0 };
    }
    const remoteness = (tap: number): number =>
      measured[tap]
        ? factorBetween(this.declaredOhms[tap]!, this.declaredOhms[this.#band.reference!]!)
        : Infinity;
    // The tap nearer the reference is the yardstick, or years of switching would let both wander.
    if (remoteness(to) < remoteness(from)) return this.learn(to, after, from, before);
    const [known, old] = [measured[from], measured[to]];
    if (!known) return;
    const { factor, addedOhms } = changeBetween(before, after, known.ohms);
    const blend = (was: number | undefined, now: number): number =>
      was === undefined ? now : was + WEIGHT_OF_NEW * (now - was);
    measured[to] = {
      ohms: blend(old?.ohms, known.ohms * factor),
      reactanceOhms: blend(old?.reactanceOhms, known.reactanceOhms + addedOhms),
    };
    this.#saved = undefined;
  }

  /** A winding's leakage, and with it its ratio, differs from band to band. */
  get #band(): Band {
    const name = this.#station.target.profile?.name ?? DEFAULT_PROFILE;
    const { byProfile } = this.#kept;
    if (!Object.hasOwn(byProfile, name)) byProfile[name] = { measured: this.declaredOhms.map(() => null) };
    return byProfile[name]!;
  }

  #show(): void {
    const { state } = this.#station;
    const { status } = this;
    if (JSON.stringify(status) !== JSON.stringify(state.get("taps"))) state.set("taps", status);
  }
}
