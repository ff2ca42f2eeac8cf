// Two things spoil sweeps with no fault in the shaft: a bad contact, and a second resonance.
import { sum } from "../../../../core/numbers.js";
import {
  type Complex,
  ONE,
  add,
  complex,
  divide,
  magnitude,
  multiply,
  scale,
  subtract,
} from "../../../../rf/complex.js";
import { type Circle, type Entry, type Swept, byStop, sweepsIn } from "../log.js";

type Sweep = Swept & { atMs: number };

/** Resistances are shares of the feedline's 50 ohms. Less than this is under 3% of SWR. */
const LEAST_DISAGREEMENT = 0.03;
/** The network changes with frequency. This is by how many times the change of ln(LC): usually, and behind a long feedline. */
const BY_FREQUENCY = { usual: 1.5, most: 8 };
/** Resonances more than 1.5% apart are not compared. */
const MOST_APART = 0.03;
/** Rain and sun change the loss by less than 10% a minute. */
const BY_WEATHER_PER_MS = 0.1 / 60_000;
/** A misfit in S11 over this is more than a VNA's own. */
const TELLING_MISFIT = 0.002;

/** The bilinear map that takes the circle's three points to -1, 0 and 1. Off the circle it is not real. */
export function placeOn({ below, centre, above }: Circle, s11: Complex): Complex {
  const ratio = divide(
    multiply(subtract(s11, centre), subtract(above, below)),
    multiply(subtract(s11, below), subtract(above, centre)),
  );
  const place = divide(ratio, subtract(complex(2), ratio));
  return Number.isNaN(place.re) ? complex(-1) : place;
}

/** How far outside or inside the circle a reading lies, in S11, and how that changes with resistance in series at the VNA. */
export function distanceFrom(circle: Circle, s11: Complex): { distance: number; perResistance: number } {
  const tiny = 1e-6;
  const place = placeOn(circle, s11);
  const slope = scale(subtract(placeOn(circle, add(s11, complex(tiny))), place), 1 / tiny);
  const byResistance = scale(multiply(subtract(ONE, s11), subtract(ONE, s11)), 1 / 2);
  return {
    distance: place.im / magnitude(slope),
    perResistance: multiply(slope, byResistance).im / magnitude(slope),
  };
}

/** The resistance in series at the VNA that one sweep has more than another. Zero if that could have another cause. */
function excessOver(sweep: Sweep, other: Sweep, byFrequency: number): number {
  const apart = Math.abs(sweep.level.value - other.level.value);
  if (apart > MOST_APART) return 0;
  const { below, centre, above } = sweep.circle;
  const distances = [below, centre, above].map((s11) => distanceFrom(other.circle, s11));
  const weight = sum(distances.map(({ perResistance }) => perResistance ** 2));
  const excess = sum(distances.map(({ distance, perResistance }) => distance * perResistance)) / weight;
  const allowed =
    LEAST_DISAGREEMENT +
    byFrequency * apart +
    BY_WEATHER_PER_MS * Math.abs(sweep.atMs - other.atMs) +
    (5 * Math.hypot(sweep.circle.sigma, other.circle.sigma)) / Math.sqrt(weight);
  return excess > allowed ? excess : 0;
}

/** A film on a contact only ever adds resistance, so the sweep that shows least is the true one. */
export function excessResistance(sweep: Sweep, all: readonly Sweep[]): number {
  return Math.max(0, ...all.map((other) => excessOver(sweep, other, BY_FREQUENCY.most)));
}

/** Rain adds resistance too, but it does not go again within seconds. */
export function showBadContact(sweeps: readonly Sweep[]): boolean {
  return sweeps.some((sweep, index) => excessResistance(sweep, sweeps.slice(index + 1)) > 0);
}

/** True if the latest sweep may have gone through a film, and no repeat of it has agreed. */
export function isUnconfirmed(log: readonly Entry[]): boolean {
  const [all, here] = [sweepsIn(log), sweepsIn(byStop(log).at(-1)!)];
  const latest = all.at(-1)!;
  const isHigher = (others: readonly Sweep[], byFrequency: number): boolean =>
    others.some((other) => excessOver(latest, other, byFrequency) > 0);
  const agreeing = here.filter(
    (other) => excessOver(latest, other, 0) + excessOver(other, latest, 0) === 0,
  ).length;
  // Three that agree outweigh a lower one from before.
  if (isHigher(all, BY_FREQUENCY.most)) return agreeing < 3;
  return agreeing < 2 && (showBadContact(all) || isHigher(all, BY_FREQUENCY.usual));
}

/** A resonance that moves during a slow sweep seems wider or narrower than it was. */
export function isStretched(sweep: Swept, before: Swept | undefined): boolean {
  if (!before || !sweep.isSlow) return false;
  const allowed =
    LEAST_DISAGREEMENT +
    Math.abs(sweep.level.value - before.level.value) +
    10 * Math.hypot(sweep.circle.sigma, before.circle.sigma);
  return Math.abs(Math.log(sweep.loadedQ / before.loadedQ)) > allowed;
}

/** Wind bends a sweep too, so this holds only in air that dwells have shown to be still. */
export function showSecondResonance(sweeps: readonly Sweep[]): boolean {
  const misfits = sweeps.map(({ misfit }) => misfit).filter((misfit) => misfit > 0);
  return misfits.length >= 2 && Math.max(...misfits) > TELLING_MISFIT;
}
