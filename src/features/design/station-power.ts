// The power and the legal limit that the station file gives for one frequency and profile.
// The bands' limits differ fivefold, so a figure that was written for one band must never serve the other unasked.
import { minimumBy } from "../../core/numbers.js";
import { estimateAnyLength } from "../../models/antenna/closed-form.js";
import { type Limit, ownLimit, showBand, usLimit } from "../../models/limits.js";
import { BANDS, type Band, bandOf } from "../../rf/bands.js";
import { DEFAULT_PROFILE, type Profile, SAME_BAND } from "../../station/file/rf-path.js";
import type { StationConfig } from "../../station/file/schema.js";
import type { LiveState } from "../../station/state.js";

type PowerConfig = Pick<StationConfig, "frequencyHz" | "profiles" | "antenna">;

export interface StationPower {
  /** The transmitter's. */
  powerW: number;
  /** Undefined outside both bands, unless the file sets one. */
  limit: Limit | undefined;
}

/** `profile` is the one in use. It counts only if it serves this frequency. Undefined with no `[antenna]`. */
export function stationPowerAt(
  config: PowerConfig,
  frequencyHz: number,
  profile?: Profile,
): StationPower | undefined {
  if (!config.antenna) return undefined;
  const onBand = profilesNear(config, frequencyHz);
  const serving = profile && (!profile.frequencyHz || onBand.includes(profile)) ? profile : onBand[0];
  return { powerW: serving?.powerW ?? config.antenna.powerW, limit: limitAt(config, frequencyHz, serving) };
}

function limitAt(config: PowerConfig, frequencyHz: number, profile?: Profile): Limit | undefined {
  const setUnder = (section: string, eirpW: number): Limit =>
    ownLimit(frequencyHz, eirpW, `set under [${section}]`);
  const [section, eirpW] = profile?.limitEirpW
    ? [`profiles.${profile.name}`, profile.limitEirpW]
    : ["antenna", config.antenna?.limitEirpW];
  const isForThisBand = (profile?.limitEirpW && profile.frequencyHz) || !isOnBothBands(config, frequencyHz);
  if (eirpW && isForThisBand) return setUnder(section, eirpW);

  // The law goes by band, so a limit that was set for another of the coil's taps holds for this one too.
  const other = lowestLimited(config, frequencyHz);
  if (other && !profile?.limitEirpW) return setUnder(`profiles.${other.name}`, other.limitEirpW!);
  if (!eirpW) return usLimit(bandOf(frequencyHz), "none is set");

  const usual = usLimit(bandNear(frequencyHz), `the limit under [${section}] names no band`);
  const lower = usual && usual.eirpW < eirpW ? usual : setUnder(section, eirpW);
  return { ...lower, warning: askForLimits(config, section, eirpW) };
}

/** The shared limit is taken to be meant for the band that the station starts on, if it is no more than usual there. */
function askForLimits(config: PowerConfig, section: string, sharedEirpW: number): string | undefined {
  const firstBand = bandNear(config.frequencyHz ?? config.profiles[0]?.frequencyHz);
  const wanted = BANDS.filter(
    (band) =>
      !lowestLimited(config, band.lowHz) && (band !== firstBand || sharedEirpW > usLimit(band, "")!.eirpW),
  ).map((band) => {
    const named = profilesNear(config, band.lowHz).find(({ name }) => name !== DEFAULT_PROFILE);
    const frequency = named ? "" : `, with frequency = "${WSPR_KHZ[band.name]} kHz"`;
    return `For ${showBand(band.name)}, add eirp_limit or erp_limit under [profiles.${named?.name ?? band.name}]${frequency}.`;
  });
  const why = `The limit under [${section}] names no band, and the station uses both, so each has the lower of that and its US limit.`;
  return wanted.length > 0 ? [why, ...wanted].join(" ") : undefined;
}

const WSPR_KHZ = { "2200m": 137.5, "630m": 475.7 };

/**
 * The model's, unless the file states one. That is some twelve times greater on 630 m than on 2200 m, so on a station
 * with both, a stated figure belongs to the band whose model it is nearer to, and the model carries it to the other.
 */
export function radiationOhmsAt(config: PowerConfig, frequencyHz: number): number | undefined {
  const { antenna } = config;
  if (!antenna) return undefined;
  const modelled = (hz: number): number => estimateAnyLength(antenna, hz).radiationOhms;
  const statedOhms = antenna.radiationOhms;
  if (statedOhms === undefined) return modelled(frequencyHz);
  if (!isOnBothBands(config, frequencyHz)) return statedOhms;
  const band = minimumBy(BANDS, ({ lowHz }) => Math.abs(Math.log(statedOhms / modelled(lowHz))))!;
  return band === bandNear(frequencyHz)
    ? statedOhms
    : (statedOhms * modelled(frequencyHz)) / modelled(band.lowHz);
}

/** Tells `changed` when the station goes to another band or profile, which outdates every figure of power. */
export function watchBand(state: LiveState, changed: () => void): () => void {
  const place = (): string => {
    const { frequencyHz, profile } = state.get("target")!;
    return `${bandOf(frequencyHz ?? 0)?.name ?? frequencyHz} ${profile}`;
  };
  let last = place();
  return state.changed.add(({ topic }) => {
    if (topic !== "target" || place() === last) return;
    last = place();
    changed();
  });
}

function isNear(hz: number | undefined, otherHz: number): boolean {
  return hz !== undefined && Math.abs(Math.log(hz / otherHz)) < SAME_BAND;
}

/** A frequency just outside a band, such as a dial's, still says which band is meant. */
function bandNear(frequencyHz: number | undefined): Band | undefined {
  return BANDS.find(({ lowHz }) => isNear(frequencyHz, lowHz));
}

function isOnBothBands({ frequencyHz, profiles }: PowerConfig, presentHz: number): boolean {
  const used = [presentHz, frequencyHz, ...profiles.map((profile) => profile.frequencyHz)].map(bandNear);
  return BANDS.every((band) => used.includes(band));
}

function profilesNear({ profiles }: PowerConfig, frequencyHz: number): Profile[] {
  return profiles.filter((profile) => isNear(profile.frequencyHz, frequencyHz));
}

function lowestLimited(config: PowerConfig, frequencyHz: number): Profile | undefined {
  const limited = profilesNear(config, frequencyHz).filter(({ limitEirpW }) => limitEirpW);
  return minimumBy(limited, ({ limitEirpW }) => limitEirpW!);
}
