import { type Band, bandOf } from "../rf/bands.js";
import { checkPositive, refuse, roughly } from "./checks.js";
import { type DrivenAntenna, EIRP_PER_ERP, estimatePower } from "./power.js";

const US_LIMITS: Record<Band["name"], { eirpW: number; transmitterW: number }> = {
  "2200m": { eirpW: 1, transmitterW: 1500 },
  "630m": { eirpW: 5, transmitterW: 500 },
};
export const US_HEIGHT_LIMIT_M = 60;

/** A legal limit, with the band that it is applied on and where it comes from. */
export interface Limit {
  eirpW: number;
  /** Only the US rules have this cap, and the one on height. */
  transmitterW?: number;
  band: Band["name"] | undefined;
  source: string;
  /** What the owner should check or add. */
  warning?: string;
}

/** A limit as it is shown. All are null where there is none. */
export interface NamedLimit {
  /** Null outside both bands, unless a limit is given. */
  limitEirpW: number | null;
  limitBand: Band["name"] | null;
  /** In words, such as "US rules, as none is set". */
  limitSource: string | null;
}

export interface LimitCheck extends NamedLimit {
  /** The greatest transmitter power within the limit. */
  maxPowerW: number | null;
  /** The RMS base current that gives the limit's EIRP, whatever the losses. */
  maxCurrentA: number | null;
  /** The US cap on transmitter power, where it applies. */
  limitTransmitterW: number | null;
  overLimit: boolean;
  warnings: string[];
}

/** A licence's limit as EIRP, whichever way it is written. */
export function limitAsEirpW(eirpW?: number, erpW?: number): number | undefined {
  if (eirpW !== undefined && erpW !== undefined) refuse("Give the limit as EIRP or as ERP, not both.");
  return erpW === undefined ? eirpW : erpW * EIRP_PER_ERP;
}

export function usLimit(band: Band | undefined, reason: string): Limit | undefined {
  return band && { ...US_LIMITS[band.name], band: band.name, source: `US rules, as ${reason}` };
}

export function ownLimit(frequencyHz: number, eirpW: number, source: string): Limit {
  return { eirpW, band: bandOf(frequencyHz)?.name, source };
}

/** For a limit that was typed beside the frequency. It may have been left there from the other band. */
function givenLimit(frequencyHz: number, eirpW: number | undefined): Limit | undefined {
  if (eirpW === undefined) return usLimit(bandOf(frequencyHz), "none is set");
  const limit = ownLimit(frequencyHz, eirpW, "as given");
  const warning = `The limit given is ${roughly(eirpW)} W EIRP, but on 2200 m it is usually 1 W EIRP or ERP. Check that it is for this band.`;
  return limit.band === "2200m" && eirpW > EIRP_PER_ERP ? { ...limit, warning } : limit;
}

export function namesOf(limit: Limit | undefined): NamedLimit {
  return {
    limitEirpW: limit?.eirpW ?? null,
    limitBand: limit?.band ?? null,
    limitSource: limit?.source ?? null,
  };
}

export const showBand = (name: Band["name"]): string => name.replace("m", " m");

/** Such as "on 630 m (US rules, as none is set)". No limit is shown without it. */
export function showOrigin({ limitBand, limitSource }: NamedLimit): string {
  return `${limitBand ? `on ${showBand(limitBand)}` : "outside both bands"} (${limitSource})`;
}

export function describeLimit(limit: NamedLimit): string | undefined {
  return limit.limitEirpW ? `${roughly(limit.limitEirpW)} W EIRP ${showOrigin(limit)}` : undefined;
}

/**
 * Checks against `own`, which as a number is an EIRP, or else the US limits on EIRP and transmitter power.
 * Where the power was inferred from a measured current (`isByCurrent`), the advice is in amperes.
 */
export function checkLimit(
  antenna: DrivenAntenna & { frequencyHz: number; heightM?: number; isByCurrent?: boolean },
  own?: number | Limit,
): LimitCheck {
  const limit = typeof own === "object" ? own : givenLimit(antenna.frequencyHz, own);
  const names = namesOf(limit);
  if (!limit) {
    const warning = "No power limit was checked: the frequency is in neither band. Set an EIRP or ERP limit.";
    return {
      ...names,
      maxPowerW: null,
      maxCurrentA: null,
      limitTransmitterW: null,
      overLimit: false,
      warnings: [warning],
    };
  }
  const { eirpW: limitEirpW, transmitterW } = limit;
  checkPositive({ limitEirpW });
  const eirpPerWatt = estimatePower({ ...antenna, powerW: 1 }).eirpW;
  const maxPowerW = Math.min(limitEirpW / eirpPerWatt, transmitterW ?? Infinity);
  const overLimit = antenna.powerW > maxPowerW;
  const eirpW = eirpPerWatt * antenna.powerW;
  const maxCurrentA = Math.sqrt(limitEirpW / eirpPerWatt / antenna.totalOhms);
  const warnings: string[] = [];
  if (overLimit) {
    const cause =
      eirpW > limitEirpW
        ? `gives about ${roughly(eirpW)} W EIRP, over the limit of ${describeLimit(names)}`
        : `is over the limit of ${transmitterW} W from the transmitter ${showOrigin(names)}`;
    const [now, most, unit] =
      antenna.isByCurrent && eirpW > limitEirpW
        ? [estimatePower(antenna).currentA, Math.sqrt(maxPowerW / antenna.totalOhms), "A"]
        : [antenna.powerW, maxPowerW, "W"];
    warnings.push(`${roughly(now)} ${unit} ${cause}. Use at most ${roundedDown(most)} ${unit}.`);
  }
  if (transmitterW && (antenna.heightM ?? 0) > US_HEIGHT_LIMIT_M) {
    warnings.push(`The antenna is over the US height limit of ${US_HEIGHT_LIMIT_M} m.`);
  }
  if (limit.warning) warnings.push(limit.warning);
  return {
    ...names,
    maxPowerW,
    maxCurrentA,
    limitTransmitterW: transmitterW ?? null,
    overLimit,
    warnings,
  };
}

/** Rounds down to three figures, so that the figure shown is itself within the limit. */
export function roundedDown(powerW: number): number {
  const nearest = roughly(powerW);
  return nearest <= powerW ? nearest : roughly(nearest - 10 ** (Math.floor(Math.log10(powerW)) - 2));
}
