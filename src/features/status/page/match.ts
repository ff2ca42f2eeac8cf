import { showFrequency } from "../../../core/display.js";
import type { StationState } from "../../../station/state.js";
import type { Basis } from "../../../storage/logbook/checks.js";
import type { Seen } from "../../../ui/page/link/use-station.js";
import type { AirReading } from "../../on-air/page/index.js";

/** What is last known of the antenna at the operating frequency. */
export interface Match {
  timeMs: number;
  frequencyHz?: number;
  swr: number;
  bestSwr?: number;
  resonanceHz?: number;
  resistanceOhms?: number | null;
  reactanceOhms?: number | null;
  basis?: { resistanceOhms: Basis | null };
  matchAdvice?: string | null;
  /** The sense head measured it under power, so it says nothing of the resonance. */
  isOnAir?: true;
  /** Why it may no longer hold. */
  stale?: string;
}

export const GOOD_SWR = 1.5;

const OLD_MS = 15 * 60_000;
const OVERDUE_MS = 5 * 60_000;
const CLOCK_DOUBT_MS = 60_000;
/** The sense head gives ten readings a second. */
const AIR_SILENCE_MS = 5000;
const LEAST_MOVE_DEG = 0.05;

/** By the VNA. */
export function sweptMatch(seen: Seen): Match | undefined {
  const { antenna, sweep, job } = seen.state;
  // A tune reports on the antenna only at its end. Until then its sweeps speak for it.
  const isMidway = sweep && ["tune", "learn"].includes(sweep.label) && sweep.timeMs > (antenna?.timeMs ?? 0);
  const midway = isMidway && fromSweep(sweep);
  if (midway) return dated(midway, !job, seen);
  if (!antenna) return undefined;
  const { reading, timeMs, swr, angleDeg } = antenna;
  return dated({ ...reading, timeMs, swr }, hasMovedFrom(angleDeg, seen), seen);
}

/** By the VNA or the sense head, whichever looked last. */
export function latestMatch(seen: Seen): Match | undefined {
  const { senseHead, transmission, target } = seen.state;
  const [swept, air] = [sweptMatch(seen), liveReading(seen)];
  // A head that no sweep has confirmed is believed only when it brings bad news.
  const isBelieved = (swr: number): boolean =>
    senseHead?.isProven || swr > Math.max(GOOD_SWR, swept?.swr ?? 0);
  if (air?.swr && isBelieved(air.swr)) {
    const frequencyHz = target?.frequencyHz ?? undefined;
    return { timeMs: air.timeMs, frequencyHz, swr: air.swr, isOnAir: true };
  }
  if (!transmission) return swept;
  const { frequencyHz, endSwr: swr, trip, fault, angleDeg } = transmission;
  const timeMs = transmission.timeMs + 1000 * transmission.durationS;
  if (swept && swept.timeMs >= timeMs) return swept;
  if (trip) return swept && { ...swept, stale: "The transmitter has tripped since." };
  if (swr === null || fault || !isBelieved(swr)) return swept;
  return dated({ timeMs, frequencyHz, swr, isOnAir: true }, hasMovedFrom(angleDeg, seen), seen);
}

/** The sense head's reading, while there is RF. */
export function liveReading({ state: { air }, isLive, nowMs }: Seen): AirReading | null {
  return isLive && air && Math.abs(nowMs - air.timeMs) < AIR_SILENCE_MS ? air : null;
}

function hasMovedFrom(thenDeg: number | null, { state }: Seen): boolean {
  const nowDeg = state.shaft?.angleDeg ?? null;
  return thenDeg === null || nowDeg === null
    ? thenDeg !== nowDeg
    : Math.abs(nowDeg - thenDeg) > LEAST_MOVE_DEG;
}

function dated(match: Match, hasMoved: boolean, { state, isLive, nowMs }: Seen): Match {
  const { antenna, target, taps } = state;
  const targetHz = target?.frequencyHz;
  const isOld =
    nowMs > Math.max(match.timeMs + OLD_MS, (state.auto?.nextCheckMs ?? 0) + OVERDUE_MS) ||
    nowMs > match.timeMs + 4 * OLD_MS;
  const reasons = [
    !isLive && "No link to the station.",
    hasMoved && "The shaft has moved since.",
    match.frequencyHz &&
      targetHz &&
      match.frequencyHz !== targetHz &&
      `The frequency is now ${showFrequency(targetHz)}.`,
    antenna && target?.profile && antenna.profile !== target.profile && "The profile has changed since.",
    antenna && taps && antenna.tapOhms !== taps.tapOhms && "The tap has changed since.",
    match.timeMs > nowMs + CLOCK_DOUBT_MS &&
      "The computer's clock was set back since, so its age is not known.",
    isOld && "The weather may have changed since.",
  ];
  return { ...match, stale: reasons.find((reason) => typeof reason === "string") };
}

function fromSweep({
  timeMs,
  report: { operating, resonance, impedanceRatio },
}: StationState["sweep"]): Match | undefined {
  if (!operating) return undefined;
  const { frequencyHz, swr } = operating;
  const feedpointZ = impedanceRatio ? operating.feedpointZ : undefined;
  return {
    timeMs,
    frequencyHz,
    swr,
    bestSwr: resonance?.swr,
    resonanceHz: resonance?.frequencyHz,
    resistanceOhms: feedpointZ?.re,
    reactanceOhms: feedpointZ?.im,
    basis: { resistanceOhms: feedpointZ ? "declared" : null },
  };
}
