import { roughly } from "../../../models/checks.js";
import { type NamedLimit, describeLimit, namesOf, roundedDown, showOrigin } from "../../../models/limits.js";
import type { Complex } from "../../../rf/complex.js";
import type { Basis } from "../../../storage/logbook/checks.js";

/** One reading of the sense head. With a `fault`, every figure is null. */
export interface AirReading extends NamedLimit {
  timeMs: number;
  /** Net, at the head: forward less reflected. */
  powerW: number | null;
  forwardW: number | null;
  swr: number | null;
  /** At the head. Null from a coupler. */
  z: Complex | null;
  /** The antenna and its coil in series, beyond the matching network. */
  antennaZ: Complex | null;
  /** Rms, like the voltage. */
  antennaCurrentA: number | null;
  baseVoltageV: number | null;
  /** An estimate, as the radiation resistance is modelled. */
  eirpW: number | null;
  /** The net power at the head that reaches the limit, with the antenna as it is now. */
  maxPowerW: number | null;
  /** What the antenna's figures rest on. They are null without it. */
  basis: Exclude<Basis, "modelled"> | null;
  /** The SWR that the variometer can reach, and the share by which the inductance is too high. Both need a sweep. */
  bestSwr: number | null;
  excessShare: number | null;
  /** The carrier has held its level since the reading before. */
  isSteady: boolean;
  /** A coupler sees nothing reflected, as it also would with a dead detector. */
  isUnconfirmed: boolean;
  fault: HeadFault | null;
}

export const HEAD_FAULTS = {
  clipped:
    "The sense head's voltages are over the board's range. Lower the power, or raise sense_head.max_power.",
  detector:
    "The sense head's voltages fit no antenna: a detector or its wire has failed, or the feedline is open or shorted.",
  "too-weak": "The RF at the sense head is under 2 W, too little to measure.",
};

export type HeadFault = keyof typeof HEAD_FAULTS;

export function blankReading(timeMs: number): AirReading {
  return {
    timeMs,
    ...{ powerW: null, forwardW: null, swr: null, z: null, antennaZ: null },
    ...{ antennaCurrentA: null, baseVoltageV: null, eirpW: null, maxPowerW: null, basis: null },
    ...namesOf(undefined),
    ...{ bestSwr: null, excessShare: null, isSteady: false, isUnconfirmed: false, fault: null },
  };
}

/** The advice leaves a little room, so that noise does not put the advised power over the limit. */
const ADVISED_SHARE = 0.98;

export function overLimitWarning(reading: AirReading): string | undefined {
  const { powerW, eirpW, maxPowerW } = reading;
  if (maxPowerW === null || powerW! <= maxPowerW) return undefined;
  const advisedW = roundedDown(ADVISED_SHARE * maxPowerW);
  const limit =
    eirpW! > reading.limitEirpW!
      ? `of ${describeLimit(reading)}`
      : `for the transmitter ${showOrigin(reading)}`;
  return `${roughly(powerW!)} W on the air gives an estimated ${roughly(eirpW!)} W EIRP, and is over the limit ${limit}. Use at most ${advisedW} W.`;
}
