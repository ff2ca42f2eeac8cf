// Wind is a variance. A sweep catches the wire wherever it happens to be, so its level is uncertain by the whole
// sway. Dwells follow the wire, and their mean gets better with every swing that they see.
import { mean, sum } from "../../../../core/numbers.js";
import type { Uncertain } from "../../../../devices/drives/timed-motor.js";
import { type Dwelt, type Entry, leavesStop, splitAt } from "../log.js";

type Middle = { level: Uncertain; atMs: number };

export interface Wind {
  /** The rms by which it moves the level. Zero in calm air. */
  sway: number;
  /** The rms of a sway that is too slight to count as wind, but more than the noise of a good measurement. */
  breeze: number;
  /** "unresolved" until the wire has been followed for long enough to tell quick swings from slow gusts. */
  kind: "calm" | "unresolved" | "quick" | "slow";
  /** Dwells that measure no level, as the weather was changing once and for all. */
  passing: Set<Entry>;
  /** The middle of the sway, under the last of the dwells that show it. */
  middles: Map<Entry, Middle>;
}

type Dwell = Entry & { dwelt: Dwelt; atMs: number };

/** Less movement than this, in ln(LC), costs even the sharpest antenna under 2% of SWR. */
const LEAST_SWAY = 4e-5;
/** Faster than this, 0.4% of the frequency in a minute, is no drift. */
const MOST_DRIFT_PER_S = 1.3e-4;
/** Two periods. */
const LEAST_SWINGS = 4;
/** A hanging wire swings from side to side in less than this. What is slower is the wind itself, rising and falling. */
const SLOWEST_SWING_MS = 2000;

/** A shower moves the resonance one way, and leaves it still for longer than the crest of any gust. */
const SETTLED = { ms: 5000, dwells: 8 };
/** Quick wind is averaged in parts of this length, so that drift can still show between them. */
const PART_MS = 5500;

/** `rememberedSway` is what the last tune found. It stands until a dwell shows otherwise. */
export function windIn(log: readonly Entry[], rememberedSway: number): Wind {
  const watches = splitAt(log, (entry) => "paused" in entry || leavesStop(entry))
    .map((entries) => entries.filter(isUsable))
    .filter((watch) => watch.length > 0);
  const dwells = watches.flat();
  const isMoving = dwells.map((dwell) => {
    const [before, after] = [-1, 1].map((side) => log[log.indexOf(dwell) + side]);
    return showsMovement(dwell, isUsable(before) ? before : undefined, isUsable(after) ? after : undefined);
  });
  const passing = dwells.slice(isMoving.indexOf(true), isMoving.lastIndexOf(true) + 1);
  const since = dwells.slice(isMoving.lastIndexOf(true) + 1);
  const hasSettled = durationMsOf(since) > SETTLED.ms || since.length >= SETTLED.dwells;
  if (passing.length > 0 && !(hasSettled && goesOneWay(pathOf(passing))))
    return blowing(watches, rememberedSway);
  const middles = new Map(
    dwells.filter((each) => !passing.includes(each)).map((each) => [each, stillLevel(each)]),
  );
  const sway = dwells.length > 0 ? 0 : rememberedSway;
  const breeze = breezeIn(watches.map((watch) => watch.filter((each) => middles.has(each))));
  return { sway, breeze, kind: sway > 0 ? "quick" : "calm", passing: new Set(passing), middles };
}

/** A watch is all the dwells at one stop, in one gap between transmissions. */
function blowing(watches: Dwell[][], rememberedSway: number): Wind {
  const [dwells, paths] = [watches.flat(), watches.map(pathOf)];
  const swings = sum(paths.map(swingsIn));
  const isSlow = durationMsOf(dwells) > Math.max(LEAST_SWINGS, swings) * SLOWEST_SWING_MS;
  const kind = isSlow ? "slow" : swings < LEAST_SWINGS ? "unresolved" : "quick";
  const variance = rms(paths.flatMap(residualsOf)) ** 2 - mean(dwells.map(({ dwelt }) => dwelt.noise ** 2));
  const seen = Math.sqrt(Math.max(LEAST_SWAY ** 2, variance));
  // A wire's modes beat, so that a few seconds can show half or twice its sway. The last tune counts as one more part.
  const isAsBefore = seen < 3 * rememberedSway && rememberedSway < 3 * seen;
  const rememberedShare = isAsBefore ? PART_MS / (PART_MS + durationMsOf(dwells)) : 0;
  const steady = Math.sqrt(rememberedShare * rememberedSway ** 2 + (1 - rememberedShare) * seen ** 2);
  // Part of a swing shows only part of the sway.
  const sway = kind === "quick" ? steady : Math.max(seen * (1 + 1 / (1 + swings)), rememberedSway);

  const parts = kind === "quick" ? watches.flatMap(inParts) : watches;
  // The error of a mean is the running sum of the sway, at the two ends of the path, over the path's length.
  const runningSum = rms(parts.flatMap((part) => residualsOf(runningSums(residualsOf(pathOf(part))))));
  const middles = parts.map((part): [Entry, Middle] => {
    const path = pathOf(part);
    // A short watch cannot show the running sum of the slowest mode, which may hold a third of the sway's power.
    const bySlowMode = (sway * Math.sqrt(2 / 3) * SLOWEST_SWING_MS) / (Math.PI * durationMsOf(part));
    const bySway =
      kind === "quick"
        ? Math.min(sway, Math.max((2 * runningSum) / path.length, bySlowMode))
        : sway / Math.sqrt(1 + swingsIn(path));
    const { noise, sigma } = part.at(-1)!.dwelt;
    const atMs = mean(part.map((each) => each.atMs));
    return [
      part.at(-1)!,
      {
        level: { value: mean(path), sigma: Math.hypot(bySway, sigma, noise / Math.sqrt(path.length)) },
        atMs,
      },
    ];
  });
  return { sway, breeze: 0, kind, passing: new Set(), middles: new Map(middles) };
}

/** Second differences of the dwells' means leave out drift, and have six times the variance. */
function breezeIn(watches: Dwell[][]): number {
  const bends = watches.flatMap((watch) => {
    const means = watch.map(({ dwelt }) => mean(dwelt.path));
    return means.slice(2).map((each, index) => each - 2 * means[index + 1]! + means[index]!);
  });
  // A dwell's mean hides about half of it.
  return bends.length > 0 ? Math.min((2 * rms(bends)) / Math.sqrt(6), 2 * LEAST_SWAY) : 0;
}

function isUsable(entry: Entry | undefined): entry is Dwell {
  return entry !== undefined && "dwelt" in entry && !entry.dwelt.isOffCircle;
}

function pathOf(dwells: Dwell[]): number[] {
  return dwells.flatMap(({ dwelt }) => dwelt.path);
}

function inParts(watch: Dwell[]): Dwell[][] {
  const parts: Dwell[][] = [[]];
  for (const dwell of watch) {
    if (durationMsOf(parts.at(-1)!) > PART_MS) parts.push([]);
    parts.at(-1)!.push(dwell);
  }
  return parts;
}

function goesOneWay(path: number[]): boolean {
  return Math.abs(path.at(-1)! - path[0]!) > 0.7 * (Math.max(...path) - Math.min(...path));
}

function stillLevel({ dwelt: { path, noise, sigma }, atMs }: Dwell): Middle {
  return { level: { value: mean(path), sigma: Math.hypot(sigma, noise / Math.sqrt(path.length)) }, atMs };
}

export function durationMsOf(entries: readonly Entry[]): number {
  return sum(entries.map((entry) => ("dwelt" in entry ? entry.dwelt.durationMs : 0)));
}

/** `before` and `after` are the dwells that it directly follows and precedes. */
function showsMovement({ dwelt, atMs }: Dwell, before: Dwell | undefined, after: Dwell | undefined): boolean {
  const { path, noise, mostRise } = dwelt;
  const isStill = (levels: number[], noises: number, rise: number): boolean =>
    rms(lessRise(levels, rise)) < Math.hypot(1.5 * noises * noise, LEAST_SWAY);
  const hasShifted = (other: Dwell): boolean =>
    Math.abs(mean(path) - mean(other.dwelt.path)) >
    (MOST_DRIFT_PER_S * Math.abs(atMs - other.atMs)) / 1000 + noise + LEAST_SWAY;
  // A bend that comes again in the next dwell is in the antenna's response, and no movement.
  const isRepeated = (other?: Dwell): boolean =>
    other?.dwelt.path.length === path.length &&
    !hasShifted(other) &&
    isStill(
      path.map((level, at) => level - other.dwelt.path[at]!),
      Math.SQRT2,
      0,
    );
  if (before?.dwelt.path.length === path.length && hasShifted(before)) return true;
  return (
    !isStill(path, 1, mostRise + (MOST_DRIFT_PER_S * dwelt.durationMs) / 1000) &&
    !isRepeated(before) &&
    !isRepeated(after)
  );
}

/** The residuals about the best straight line that rises or falls by no more than this. */
function lessRise(path: number[], mostRise: number): number[] {
  const places = path.map((_, index) => (index + 0.5) / path.length - 0.5);
  const residuals = residualsOf(path);
  const rise =
    sum(residuals.map((residual, index) => residual * places[index]!)) / sum(places.map((at) => at ** 2));
  const allowed = Math.sign(rise) * Math.min(Math.abs(rise), mostRise);
  return residuals.map((residual, index) => residual - allowed * places[index]!);
}

/** How often the path went from one side of its mean to the other, by half of its rms or more. */
function swingsIn(path: number[]): number {
  const residuals = residualsOf(path);
  const least = rms(residuals) / 2;
  const sides = residuals.filter((residual) => Math.abs(residual) > least).map(Math.sign);
  return sides.filter((side, index) => index > 0 && side !== sides[index - 1]).length;
}

function residualsOf(values: number[]): number[] {
  const middle = mean(values);
  return values.map((value) => value - middle);
}

function runningSums(values: number[]): number[] {
  let total = 0;
  return values.map((value) => (total += value));
}

function rms(values: number[]): number {
  return Math.sqrt(mean(values.map((value) => value ** 2)));
}
