// The log as the hypotheses take it in, with wind and spoilt sweeps allowed for.
import type { Uncertain } from "../../../../devices/drives/timed-motor.js";
import { type Entry, type Move, byStop, sweepsIn } from "../log.js";
import { excessResistance } from "./sweep-faults.js";
import type { Wind } from "./wind.js";

export interface Measured {
  level: Uncertain;
  atMs: number;
  isGusty?: boolean;
}

/** `stepSigma` is how far the weather may have moved the level meanwhile. */
export type Evidence = { moved: Move } | Measured | { stepSigma: number };

/** One place where the shaft rested, and the best measurement made there. */
export interface Stop extends Measured {
  /** What brought it there. */
  moved?: Move;
  /** How far the weather may have stepped since the stop before. */
  stepSigma: number;
}

/** How the resonance has answered the moves so far. */
export interface Response {
  /** The motor's travel in the moves that changed the resonance. */
  followedDeg: number;
  /** The latest moves, which did not, and their span. */
  stillMoves: number;
  stillDeg: number;
  /** The standard deviation of the latest change. */
  noise: number;
}

// These three are in ln(LC), and twice the share by which the resonance moves.
/** In settled weather it moves by less than 0.03% a minute. */
export const SETTLED_DRIFT_PER_S = 1e-5;
/** A transmission heats and dries the antenna. */
export const PAUSE_SIGMA = 0.003;
/** A cloudburst wets it all at once. */
export const JUMP_SIGMA = 0.01;
/** No wire out of doors is quite still. On a sharp antenna this is held to a ninth of the tolerance. */
const UNSEEN_BREEZE = { level: 2e-5, bandwidths: 0.002 };
const RESPONSE_SIGMAS = 4;

export const NO_RESPONSE: Response = { followedDeg: 0, stillMoves: 0, stillDeg: 0, noise: 0 };

export function evidenceIn(log: readonly Entry[], wind: Wind): Evidence[] {
  const sweeps = sweepsIn(log);
  const isGusty = wind.kind === "slow" || wind.kind === "unresolved";
  const breeze = Math.max(
    wind.breeze,
    Math.min(UNSEEN_BREEZE.level, UNSEEN_BREEZE.bandwidths / (sweeps[0]?.loadedQ ?? 1)),
  );
  const measured = ({ value, sigma }: Uncertain, atMs: number, moreSigma = 0): Measured => ({
    level: { value, sigma: Math.hypot(sigma, breeze, moreSigma) },
    atMs,
    isGusty,
  });
  const sinceHoming = log.slice(log.findLastIndex((entry) => "homed" in entry) + 1);
  return byStop(sinceHoming).flatMap((stop) => {
    const isWatched = stop.some((entry) => wind.middles.has(entry));
    return stop.flatMap((entry): Evidence[] => {
      if ("moved" in entry) return [entry];
      if ("spot" in entry) return [{ level: entry.spot, atMs: entry.atMs }];
      if ("paused" in entry) return [{ stepSigma: PAUSE_SIGMA }];
      if (wind.passing.has(entry)) return [{ stepSigma: JUMP_SIGMA }];
      const middle = wind.middles.get(entry);
      if (middle) return [measured(middle.level, middle.atMs)];
      // A gust that a sweep caught is part of what the dwells after it saw.
      if (!("swept" in entry) || (isWatched && wind.sway > 0)) return [];
      const { swept, atMs } = entry;
      // A film on a contact pulls the best match aside by up to its share of the bandwidth.
      const byContact = excessResistance({ ...swept, atMs }, sweeps) / swept.loadedQ;
      return [measured(swept.level, atMs, Math.hypot(wind.sway, byContact))];
    });
  });
}

export function stopsIn(evidence: readonly Evidence[]): Stop[] {
  const stops: Stop[] = [];
  let moved: Move | undefined;
  let stepSigma = 0;
  for (const each of evidence) {
    if ("stepSigma" in each) stepSigma = Math.hypot(stepSigma, each.stepSigma);
    else if ("moved" in each) moved = each.moved.motions.length > 0 ? each.moved : moved;
    else {
      const earlier = stops.at(-1)?.moved === moved ? stops.pop() : undefined;
      // A later measurement takes the place of an earlier one, unless it is much worse.
      const best = earlier && stepSigma === 0 && each.level.sigma > 2 * earlier.level.sigma ? earlier : each;
      stops.push({ ...best, moved, stepSigma: Math.hypot(stepSigma, earlier?.stepSigma ?? 0) });
      stepSigma = 0;
    }
  }
  return stops;
}

export function responseIn(stops: readonly Stop[], driftPerS: Uncertain): Response {
  let [followedDeg, noise] = [0, 0];
  let stillAtDeg = [0];
  for (const [index, { moved, level, atMs, stepSigma }] of stops.entries()) {
    const before = stops[index - 1];
    if (!before || !moved) continue;
    const seconds = (atMs - before.atMs) / 1000;
    noise = Math.hypot(level.sigma, before.level.sigma, stepSigma, driftPerS.sigma * seconds);
    const hasFollowed =
      Math.abs(level.value - before.level.value - driftPerS.value * seconds) > RESPONSE_SIGMAS * noise;
    if (hasFollowed) followedDeg += Math.abs(moved.travelDeg);
    stillAtDeg = hasFollowed ? [0] : [...stillAtDeg, stillAtDeg.at(-1)! + moved.travelDeg];
  }
  const stillDeg = Math.max(...stillAtDeg) - Math.min(...stillAtDeg);
  return { followedDeg, stillMoves: stillAtDeg.length - 1, stillDeg, noise };
}
