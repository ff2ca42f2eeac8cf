import * as z from "zod";
import { showFrequency } from "../core/display.js";
import { InputError, messageOf, required } from "../core/errors.js";
import { minimumBy } from "../core/numbers.js";
import { bandOf } from "../rf/bands.js";
import { StoredDocument } from "../storage/document.js";
import type { DocumentKind, Store } from "../storage/store.js";
import { type Profile, SAME_BAND } from "./file/rf-path.js";
import type { StationConfig } from "./file/schema.js";
import type { LiveState } from "./state.js";

declare module "./state.js" {
  interface StationState {
    target: {
      frequencyHz: number | null;
      profile: string | null;
      profiles: string[];
      /** It is outside both bands, and may be a slip of the finger. Nothing is done for it until someone tunes. */
      isUnconfirmed?: true;
    };
  }
}

const chosen = z.object({
  frequencyHz: z.number().positive().optional(),
  profile: z.string().optional(),
  isUnconfirmed: z.boolean(),
  /** The station file's frequency and the profile's, when the choice was made. */
  fileHz: z.array(z.number().nullable()),
});

const CHOSEN: DocumentKind<z.output<typeof chosen>> = {
  folder: "targets",
  formatVersion: 1,
  schema: chosen,
  outlastsSimulator: true,
};
/** A little more than either band's width. */
const BAND_SHARE = 0.02;

export interface Aim {
  frequencyHz?: number;
  profile?: string;
}

/** The operating frequency, and the band or tap in use. The owner's choice lasts until the station file's is edited. */
export class Target {
  readonly loaded: Promise<void>;
  readonly #fileHz: number | undefined;
  readonly #profiles: Profile[];
  readonly #state: LiveState;
  readonly #chosen: StoredDocument<z.output<typeof chosen>>;
  #frequencyHz: number | undefined;
  #profile: Profile | undefined;
  #confirmedHz: number | undefined;
  #isStoredOutdated = false;
  #isServing = false;

  constructor(config: StationConfig, state: LiveState, store: Store) {
    this.#fileHz = config.frequencyHz;
    this.#profiles = config.profiles;
    this.#profile = config.profiles[0];
    this.#state = state;
    this.#chosen = new StoredDocument(store, CHOSEN, "operating");
    this.set({ frequencyHz: config.frequencyHz ?? this.#profile?.frequencyHz });
    this.loaded = this.#load();
  }

  get isUnconfirmed(): boolean {
    const hz = this.#frequencyHz;
    if (hz === undefined || bandOf(hz) || hz === this.#confirmedHz) return false;
    // A station file may be for some other band.
    const ofFile = [this.#fileHz, ...this.#profiles.map(({ frequencyHz }) => frequencyHz)];
    return !ofFile.some((fileHz) => fileHz && !bandOf(fileHz) && Math.abs(hz / fileHz - 1) < BAND_SHARE);
  }

  get frequencyHz(): number | undefined {
    return this.#frequencyHz;
  }

  get profile(): Profile | undefined {
    return this.#profile;
  }

  requireFrequencyHz(): number {
    return required(this.#frequencyHz, 'a frequency, such as frequency = "475.7 kHz",');
  }

  requireProfile(): Profile {
    return required(this.#profile, "a [drive] section");
  }

  /** A profile brings its frequency. A frequency in another band brings that band's profile. */
  set({ frequencyHz, profile }: Aim): void {
    const named = profile === undefined ? undefined : this.#named(profile);
    this.#frequencyHz = frequencyHz ?? named?.frequencyHz ?? this.#frequencyHz;
    this.#profile = named ?? this.profileFor(this.#frequencyHz) ?? this.#profile;
    this.#state.set("target", {
      frequencyHz: this.#frequencyHz ?? null,
      profile: this.#profile?.name ?? null,
      profiles: this.#profiles.map(({ name }) => name),
      ...(this.isUnconfirmed && { isUnconfirmed: true }),
    });
  }

  /** For the aim of a tune, which is the owner's word that the frequency is meant. A single command's is not kept. */
  async confirm(aim: Aim, warn: (message: string) => void): Promise<void> {
    const before = this.#state.get("target")!;
    this.#confirmedHz = aim.frequencyHz ?? (aim.profile === undefined ? this.#frequencyHz : undefined);
    this.set(aim);
    const isNews = JSON.stringify(before) !== JSON.stringify(this.#state.get("target"));
    if (isNews && this.#isServing) await this.keep(warn);
  }

  /** A condition for a notice that is true only of the band and profile now in use. */
  isUnchanged(): () => boolean {
    const [frequencyHz = NaN, profile] = [this.#frequencyHz, this.#profile];
    return () => this.#profile === profile && !(Math.abs(this.#frequencyHz! / frequencyHz - 1) > BAND_SHARE);
  }

  /** Makes the present choice outlast a restart. */
  async keep(warn: (message: string) => void): Promise<void> {
    const { frequencyHz, profile, isUnconfirmed } = this;
    const choice = { frequencyHz, profile: profile?.name, isUnconfirmed, fileHz: this.#fileHzOf(profile) };
    await this.#chosen
      .write(choice)
      .catch((error: unknown) => warn(`A restart will lose this frequency and profile. ${messageOf(error)}`));
  }

  /** Only `serve` forgets a choice, as a single command may have been given some other station file. */
  async serve(): Promise<void> {
    this.#isServing = true;
    if (this.#isStoredOutdated) await this.#chosen.remove().catch(() => undefined);
  }

  close(): Promise<void> {
    return this.#chosen.settled();
  }

  /** The profile in use if it serves this frequency, else the nearest that does. */
  profileFor(frequencyHz: number | undefined): Profile | undefined {
    if (frequencyHz === undefined) return undefined;
    const distance = (profile: Profile): number =>
      Math.abs(Math.log((profile.frequencyHz ?? frequencyHz) / frequencyHz));
    const serving = this.#profiles.filter((profile) => distance(profile) < SAME_BAND);
    return serving.find((profile) => profile === this.#profile) ?? minimumBy(serving, distance);
  }

  async #load(): Promise<void> {
    // A choice that cannot be read leaves the station file's, which the page then shows.
    const choice = await this.#chosen.read().catch(() => undefined);
    if (!choice) return;
    const profile = this.#profiles.find(({ name }) => name === choice.profile);
    this.#isStoredOutdated =
      profile?.name !== choice.profile || this.#fileHzOf(profile).join() !== choice.fileHz.join();
    if (this.#isStoredOutdated) return;
    if (!choice.isUnconfirmed) this.#confirmedHz = choice.frequencyHz;
    this.set(choice);
  }

  #fileHzOf(profile: Profile | undefined): (number | null)[] {
    return [this.#fileHz ?? null, profile?.frequencyHz ?? null];
  }

  #named(name: string): Profile {
    const profile = this.#profiles.find((candidate) => candidate.name === name);
    if (profile) return profile;
    const known = this.#profiles.map((candidate) => `"${candidate.name}"`).join(", ") || "none";
    throw new InputError("bad-params", `There is no profile "${name}". The station file has ${known}.`);
  }
}

export function outsideBands(frequencyHz: number): string {
  return `${showFrequency(frequencyHz)} is outside the 2200 m and 630 m bands.`;
}
