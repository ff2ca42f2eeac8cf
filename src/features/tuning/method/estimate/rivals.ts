// Many hypotheses are run through the evidence side by side, and each is weighted by how well it foretold the
// measurements. A faulty shaft, a change of weather and an odd curve are rivals in that one contest.
import { clamp, sum } from "../../../../core/numbers.js";
import type { Uncertain } from "../../../../devices/drives/timed-motor.js";
import type { Move } from "../log.js";
import { type Evidence, JUMP_SIGMA, type Measured } from "./evidence.js";
import { type Hypothesis, type ShaftFault, UNKNOWN, copyOf, measure, passTime } from "./hypothesis.js";
import { move } from "./motion.js";

/** Something that may happen at any step. It starts a rival to the hypothesis that it befalls. */
export interface Mishap {
  chance: number;
  befall(hypothesis: Hypothesis): void;
}

/** What may go wrong with a drive in one move. */
export type DriveMishaps = (hypothesis: Hypothesis, isFirstMove: boolean) => Mishap[];

/** The contest after some of the evidence. */
export interface Stage {
  /** The likeliest first. */
  hypotheses: Hypothesis[];
  /** When the level was last measured. */
  atMs?: number;
  moves: number;
  /** A measurement at this stop was far from what a sound shaft in steady weather would have given. */
  isSurprise: boolean;
  /** A sound shaft would have changed the resonance beyond question in the latest move. */
  wasTested: boolean;
}

/** A fault has had hours to arise before the first move, and seconds before each of the others. */
export const FAULT_CHANCE = { earlier: 0.01, new: 1e-4 };
/** At each measurement. Gusts are far from normal: the next is often much stronger than any seen so far. */
const CHANCE = { drift: 0.03, jump: 3e-4, wildReading: 3e-4, strongGust: 0.3 };
/** In ln(LC). Rain or sun can move the resonance by 0.3% a minute. */
const DRIFT_PER_S = 1e-4;
/** The likeliest are given rivals, until they hold this share of the weight. That, and keeping only so many, bounds the work. */
const PARENTS = { least: 3, most: 12, share: 0.8 };
const KEPT = { sound: 6, most: 54, leastWeight: 1e-6 };
const SURPRISE_SIGMAS = 4;

export function advance(stage: Stage, evidence: Evidence, driveMishaps: DriveMishaps): Stage {
  if ("moved" in evidence) return afterMove(stage, evidence.moved, driveMishaps);
  if ("level" in evidence) return afterMeasurement(stage, evidence);
  const hypotheses = stage.hypotheses.map((each) => copyOf(each));
  for (const { state } of hypotheses) state.widen(UNKNOWN.level, evidence.stepSigma);
  return { ...stage, hypotheses };
}

function afterMove(stage: Stage, moved: Move, driveMishaps: DriveMishaps): Stage {
  const hasTurned = moved.motions.length > 0;
  const hypotheses = withRivals(stage.hypotheses, (each) =>
    hasTurned ? driveMishaps(each, stage.moves === 0) : [],
  );
  for (const each of hypotheses) move(each, moved);
  return {
    hypotheses: normalised(hypotheses),
    atMs: stage.atMs,
    moves: stage.moves + Number(hasTurned),
    isSurprise: false,
    wasTested: chanceThat(soundOf(hypotheses), ({ expectsChange }) => expectsChange) > 0.9,
  };
}

function afterMeasurement(stage: Stage, { level, atMs, isGusty }: Measured): Stage {
  const expected = levelAt({ ...stage, hypotheses: soundOf(stage.hypotheses) }, atMs);
  const isSurprise =
    Math.abs(level.value - expected.value) > SURPRISE_SIGMAS * Math.hypot(level.sigma, expected.sigma);
  const wild = new Set<Hypothesis>();
  const readsWild: Mishap = {
    chance: isGusty ? CHANCE.strongGust : CHANCE.wildReading,
    befall: (each) => wild.add(each),
  };
  const mishapsOf = (each: Hypothesis): Mishap[] =>
    stage.atMs === undefined ? [] : [readsWild, ...weatherChanges(stage, each)];
  // Before any move nothing has told the curves apart, and a change of weather must not seem to.
  const hypotheses = reweighted(withRivals(stage.hypotheses, mishapsOf, stage.moves === 0), (each) => {
    passTime(each, (atMs - (stage.atMs ?? atMs)) / 1000);
    return measure(each, wild.has(each) ? { ...level, sigma: Math.hypot(level.sigma, JUMP_SIGMA) } : level);
  });
  return { ...stage, hypotheses, atMs, isSurprise: isSurprise || stage.isSurprise };
}

function weatherChanges({ hypotheses }: Stage, parent: Hypothesis): Mishap[] {
  const drift = (hypothesis: Hypothesis): void => {
    hypothesis.isDrifting = true;
    hypothesis.state.widen(UNKNOWN.driftPerS, DRIFT_PER_S);
  };
  const jump = (hypothesis: Hypothesis): void => {
    drift(hypothesis);
    hypothesis.hasJumped = true;
    hypothesis.state.widen(UNKNOWN.level, JUMP_SIGMA);
  };
  const kin = hypotheses.filter((each) => each.fault === parent.fault);
  const hasDriftRivals =
    chanceThat(kin, ({ isDrifting }) => isDrifting) > (chanceThat(kin, () => true) * CHANCE.drift) / 3;
  return [
    { chance: CHANCE.jump, befall: jump },
    ...(hasDriftRivals ? [] : [{ chance: CHANCE.drift, befall: drift }]),
  ];
}

export function failing(fault: ShaftFault, isFirstMove: boolean): Mishap {
  return {
    chance: isFirstMove ? FAULT_CHANCE.earlier : FAULT_CHANCE.new,
    befall: (each) => (each.fault = fault),
  };
}

/** Copies of the hypotheses, and rivals to the likeliest few, which stand for all. */
function withRivals(
  hypotheses: Hypothesis[],
  mishapsOf: (hypothesis: Hypothesis) => Mishap[],
  areAllParents = false,
): Hypothesis[] {
  const ranked = hypotheses.toSorted((a, b) => b.weight - a.weight);
  let share = 0;
  const enough = 1 + ranked.findIndex(({ weight }) => (share += weight) > PARENTS.share);
  const count = areAllParents ? ranked.length : clamp(enough, PARENTS.least, PARENTS.most);
  // Drift can make a stalled shaft seem to turn, so that account gets its rivals too.
  const stalled = ranked.find(
    ({ fault, stopDirection }) => fault === "stalled" && stopDirection === undefined,
  );
  const isLeftOut = stalled && ranked.indexOf(stalled) >= count;
  const parents = [...normalised(ranked.slice(0, count)), ...(isLeftOut ? [stalled] : [])];
  const rivals = parents.flatMap((parent) =>
    mishapsOf(parent).map((mishap) => {
      const rival = copyOf(parent, { weight: parent.weight * mishap.chance });
      mishap.befall(rival);
      return rival;
    }),
  );
  return [...hypotheses.map((each) => copyOf(each)), ...rivals];
}

/** Weights the hypotheses by their log likelihoods, and drops those that are ruled out. */
export function reweighted(
  hypotheses: Hypothesis[],
  logLikelihoodOf: (hypothesis: Hypothesis) => number,
): Hypothesis[] {
  const ranked = hypotheses
    .map((each) => ({ each, logWeight: logLikelihoodOf(each) + Math.log(each.weight) }))
    .sort((a, b) => b.logWeight - a.logWeight);
  // The moves are planned by the sound ones, so the best of those are kept however unlikely.
  const sound = ranked.filter(({ each }) => !each.fault).slice(0, KEPT.sound);
  const stillPossible = (some: typeof ranked): typeof ranked =>
    some.filter(({ logWeight }) => logWeight >= some[0]!.logWeight + Math.log(KEPT.leastWeight));
  const kept = new Set([...stillPossible(ranked.slice(0, KEPT.most)), ...stillPossible(sound)]);
  const weightOf = (logWeight: number): number =>
    Math.max(1e-100, Math.exp(logWeight - ranked[0]!.logWeight));
  return normalised([...kept].map(({ each, logWeight }) => ({ ...each, weight: weightOf(logWeight) })));
}

/** The level at a moment, by all the hypotheses. */
export function levelAt({ hypotheses, atMs }: Pick<Stage, "hypotheses" | "atMs">, timeMs: number): Uncertain {
  const seconds = (timeMs - (atMs ?? timeMs)) / 1000;
  return pooled(hypotheses, ({ state }) =>
    state.uncertain(state.sum([UNKNOWN.level, 1], [UNKNOWN.driftPerS, seconds])),
  );
}

/** What the hypotheses say together. Their disagreement counts as uncertainty. */
export function pooled(
  hypotheses: readonly Hypothesis[],
  of: (hypothesis: Hypothesis) => Uncertain,
): Uncertain {
  const all = normalised(hypotheses).map((each) => ({ ...of(each), weight: each.weight }));
  const value = sum(all.map((each) => each.weight * each.value));
  const variance = sum(all.map((each) => each.weight * (each.sigma ** 2 + (each.value - value) ** 2)));
  return { value, sigma: Math.sqrt(variance) };
}

export function chanceThat(
  hypotheses: readonly Hypothesis[],
  test: (hypothesis: Hypothesis) => unknown,
): number {
  return sum(hypotheses.filter(test).map(({ weight }) => weight));
}

/** Those with no fault, as if no fault were possible. */
export function soundOf(hypotheses: readonly Hypothesis[]): Hypothesis[] {
  return normalised(hypotheses.filter(({ fault }) => !fault));
}

export function normalised(hypotheses: readonly Hypothesis[]): Hypothesis[] {
  const total = sum(hypotheses.map(({ weight }) => weight));
  return hypotheses.map((each) => ({ ...each, weight: each.weight / total }));
}

/** The one below which this share of the weight lies. */
export function quantileBy<T extends { weight: number }>(
  all: readonly T[],
  share: number,
  sizeOf: (each: T) => number,
): T {
  let left = share * sum(all.map(({ weight }) => weight));
  const sorted = all.toSorted((a, b) => sizeOf(a) - sizeOf(b) || 0);
  return sorted.find(({ weight }) => (left -= weight) <= 0) ?? sorted.at(-1)!;
}
