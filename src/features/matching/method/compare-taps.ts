// What sweeps say of the transformer's taps. A tap is given by its place in the station file's list.
import { minimumBy } from "../../../core/numbers.js";
import type { Resonance } from "../../../rf/resonance.js";

export type Look = Pick<Resonance, "frequencyHz" | "loadedQ" | "resistanceRatio">;

/** A change of tap must improve the SWR by this factor, or the relays would hunt where two taps match alike. */
const WORTH_A_CHANGE = 1.05;
/** A winding may be this far from its declared ratio. Further off, it is another tap. */
const MOST_RATIO_ERROR = 1.3;
/** Weather changes an antenna's capacitance by less than this factor. */
const MOST_WEATHER = 1.1;

/** The factor, 1 or more, between two values. Between a resistance and a tap it is the SWR at resonance. */
export function factorBetween(a: number, b: number): number {
  return Math.max(a / b, b / a);
}

export function showTap(ohms: number): string {
  return `the ${Number(ohms.toPrecision(3))} Ω tap`;
}

/** The best of the `usable` taps and the factor by which it improves the SWR, unless that is not worth a change. */
export function betterTap(
  tapsOhms: readonly number[],
  inUse: number,
  { resistanceRatio }: Pick<Look, "resistanceRatio">,
  usable: Iterable<number> = tapsOhms.keys(),
): { tap: number; gain: number } | undefined {
  const swrOn = (tap: number): number => factorBetween(resistanceRatio * tapsOhms[inUse]!, tapsOhms[tap]!);
  const tap = minimumBy(usable, swrOn) ?? inUse;
  const gain = swrOn(inUse) / swrOn(tap);
  return gain >= WORTH_A_CHANGE ? { tap, gain } : undefined;
}

/** The reactance of the antenna's capacitance, as a multiple of the resistance that the tap matches. */
function reactanceRatio({ loadedQ, resistanceRatio }: Look): number {
  return loadedQ * (1 + resistanceRatio);
}

/**
 * The tap on which `now` was seen, given a look on a known tap. Neither new loss nor the variometer changes the
 * antenna's capacitance, so that serves as a yardstick. Undefined if no tap fits.
 */
export function tapSeen(
  tapsOhms: readonly number[],
  known: { tap: number; look: Look },
  now: Look,
): number | undefined {
  const yardstick = (look: Look): number => reactanceRatio(look) * look.frequencyHz;
  const seenOhms = (tapsOhms[known.tap]! * yardstick(known.look)) / yardstick(now);
  const misfit = (tap: number): number => factorBetween(seenOhms, tapsOhms[tap]!);
  if (misfit(known.tap) < MOST_WEATHER) return known.tap;
  const tap = minimumBy(tapsOhms.keys(), misfit)!;
  return misfit(tap) < MOST_RATIO_ERROR ? tap : undefined;
}

/** What a change of tap did, with the shaft and the weather the same: the factor in ohms, and the reactance added. */
export function changeBetween(
  before: Look,
  after: Look,
  beforeOhms: number,
): { factor: number; addedOhms: number } {
  return {
    factor: before.resistanceRatio / after.resistanceRatio,
    addedOhms: 2 * beforeOhms * reactanceRatio(before) * (1 - after.frequencyHz / before.frequencyHz),
  };
}

/** True if the sweeps round a switching show the tap `to`, and not one that a stuck relay would give. */
export function hasSwitched(
  tapsOhms: readonly number[],
  from: number,
  to: number,
  before: Look,
  after: Look,
): boolean {
  const seenOhms = tapsOhms[from]! * changeBetween(before, after, tapsOhms[from]!).factor;
  const misfit = (tap: number): number => factorBetween(seenOhms, tapsOhms[tap] ?? Infinity);
  // Each of the two relays is one bit of the tap's place.
  const ifStuck = [1, 2, 3].map((stuckBits) => (to & ~stuckBits) | (from & stuckBits));
  return minimumBy([to, ...ifStuck], misfit) === to && misfit(to) < MOST_RATIO_ERROR;
}
