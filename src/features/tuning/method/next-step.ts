// What to do next, from what is known now. Nothing here measures, moves or remembers.
import type { DeviceError } from "../../../core/errors.js";
import { minimumBy, radians } from "../../../core/numbers.js";
import { aimFor, modestly, probeFor, safely } from "./aim.js";
import { faultChance, isShownSound, likeliestFault, shaftFault } from "./diagnosis.js";
import type { Actuator, Turn } from "./drives/actuator.js";
import type { Estimate } from "./estimate/estimate.js";
import { angleOf, changeBetween, curveAt, roomDeg, turnsDeg } from "./estimate/hypothesis.js";
import { levelAt } from "./estimate/rivals.js";
import { isStretched, isUnconfirmed } from "./estimate/sweep-faults.js";
import { durationMsOf } from "./estimate/wind.js";
import { byStop, movesIn, sweepsIn } from "./log.js";
import { type Judgement, judge, toleranceFor } from "./tolerance.js";

export type Ending =
  | { end: "matched" | "best-step" | "gusty" | "unsettled" | "too-noisy" }
  /** Both are in ln L: what the shaft's best angle lacks, and the width of the variometer's range. */
  | { end: "out-of-reach"; shortfall: number; span: number }
  | { end: "fault"; error: DeviceError };

export type Measure = { measure: "sweep" | "dwell" | "spot" };
export type Step = Measure | { home: true } | { turn: Turn } | Ending;

export interface Goal {
  /** The ln(LC) of the match. */
  level: number;
  /** Nobody asked for this tune, so it must not wear the drive for a gust, or to prove what is known. */
  isAutomatic?: boolean;
}

export interface Budget {
  nowMs: number;
  /** How long the tune has taken, without the waits for a gap. */
  workedMs: number;
  /** How long it takes from the end of a move to the end of the sweep after it. */
  verifyMs: number;
  /** The moves made since time or moves ran out. Undefined until then. */
  overtimeMoves?: number;
}

/** Slow gusts are watched for so long, and the last move for them begins by then, so that a tune ends within 45 s. */
const GUSTS = { watchMs: 30_000, lastMoveMs: 38_000 };
/** A slow gust can pass for still air in one dwell, so it watches this long after a measurement that was not foretold. */
const SURPRISE_WATCH = { ms: 4000, dwells: 6 };
/** So does a tune that drags on, as slow gusts can pass for an erratic motor. */
const MOVES_BETWEEN_WATCHES = 8;
/** Each move is another chance for a gust to pass for the match. After this many, one slow sweep is not enough. */
const MOST_UNWATCHED_MOVES = 2;
/** An unattended station leaves alone an offset under this share of the sway, and a match that is less likely than this. */
const LEFT_ALONE = { swayShare: 0.6, hope: 0.1 };
const MOST_OVERTIME_MOVES = 2;

export function nextStep(estimate: Estimate, goal: Goal, budget: Budget, actuator: Actuator): Step {
  const isDragging = estimate.moves > 0 && estimate.moves % MOVES_BETWEEN_WATCHES === 0;
  const step =
    measurementOwed(estimate, budget, isDragging) ??
    faultFound(estimate, actuator) ??
    towardsMatch(estimate, goal, budget, actuator);
  if ("end" in step) return step;
  const allowed = budget.overtimeMoves === undefined ? step : giveUp(estimate, goal, budget);
  return "turn" in allowed ? { turn: safely(allowed.turn, estimate, actuator) } : allowed;
}

/** Wind, rain, a bad contact and a second resonance can all mislead one measurement. Another must come before any move. */
export function measurementOwed(estimate: Estimate, budget: Budget, isDragging = false): Measure | undefined {
  const { wind, log, prior, response, hasBadContact, hasSecondResonance } = estimate;
  const here = byStop(log).at(-1)!;
  const latest = here.findLast((entry) => "atMs" in entry)!;
  const [sweeps, dwells] = [sweepsIn(here), here.filter((entry) => "dwelt" in entry).length];
  if (hasSecondResonance) return "spot" in latest ? undefined : { measure: "spot" };
  if (hasBadContact && isUnconfirmed(log)) return { measure: "sweep" };
  if ("dwelt" in latest && latest.dwelt.isOffCircle) return { measure: "sweep" };
  if (wind.kind === "unresolved") return { measure: "dwell" };

  const isSurprise = estimate.isSurprise || isDragging || (estimate.wasTested && faultChance(estimate) > 0.5);
  if (wind.sway > 0) {
    // Gusts hide the small changes that tell a flat curve from a stall.
    const isHidden = response.stillMoves > 0 && response.followedDeg === 0 && !prior.isTaught;
    return (isHidden || isSurprise) && dwells === 0 && mayWatch(estimate, budget)
      ? { measure: "dwell" }
      : undefined;
  }
  const isBent = sweeps[0]!.misfit > 0 || isStretched(sweeps[0]!, sweepsIn(log).at(-1 - sweeps.length));
  const isOdd = isSurprise || isBent || here.some((entry) => wind.passing.has(entry));
  if (!isOdd || hasBadContact) return undefined;
  const hasWatched = isSurprise
    ? durationMsOf(here) > SURPRISE_WATCH.ms || dwells >= SURPRISE_WATCH.dwells
    : dwells > 0;
  if (!hasWatched) return { measure: "dwell" };
  // The air is still, so a second sweep checks the first.
  return sweeps.length < 2 ? { measure: "sweep" } : undefined;
}

function faultFound(estimate: Estimate, actuator: Actuator): Ending | undefined {
  const error = shaftFault(estimate, actuator);
  return error && { end: "fault", error };
}

function towardsMatch(estimate: Estimate, goal: Goal, budget: Budget, actuator: Actuator): Step {
  const { wind, moves, isWatched, prior } = estimate;
  const level = levelAt(estimate, budget.nowMs);
  const offset = { value: Math.abs(goal.level - level.value), sigma: level.sigma };
  const judgement = judge(estimate, offset, actuator);
  const isWithinSway =
    goal.isAutomatic && moves === 0 && isWatched && offset.value < LEFT_ALONE.swayShare * wind.sway;
  if (judgement.isMatched || isWithinSway) return confirmed(estimate, { end: "matched" });

  // The one rule for wind and noise: measure more when they are what keeps the verdict in doubt.
  const isInDoubt = !judgement.isKnown && offset.value < 3 * offset.sigma;
  // Without a curve, nothing would show up a gust in the first moves.
  const isBlind = !isWatched && (goal.isAutomatic || !prior.canAim);
  if ((isInDoubt || isBlind) && mayWatch(estimate, budget)) return closerMeasurement(estimate);
  const isLate = budget.workedMs > GUSTS.lastMoveMs || budget.overtimeMoves !== undefined;
  if (isInDoubt && (isLate || offset.value < Math.max(judgement.within, offset.sigma / 2)))
    return confirmed(estimate, { end: "gusty" });
  return actuator.home ? { home: true } : turnToMatch(estimate, goal, budget, actuator, judgement);
}

function turnToMatch(
  estimate: Estimate,
  goal: Goal,
  budget: Budget,
  actuator: Actuator,
  { within, step }: Judgement,
): Step {
  const wantedIn = (afterMs: number): number => goal.level - levelAt(estimate, budget.nowMs + afterMs).value;
  const leastHope = goal.isAutomatic && estimate.moves === 0 ? LEFT_ALONE.hope : undefined;
  const wanted = wantedIn(0);
  const now = aimFor(estimate.sound, wanted, leastHope);
  if (Math.abs(wanted) < step && now.hasHope && actuator.isNearest(now.turn))
    return confirmed(estimate, { end: "best-step" });
  // A resonance that drifts is met where it will be when the move has been verified.
  const wantedThen = wantedIn(actuator.timeMs(now.turn) + budget.verifyMs);
  const { turn, hasHope } =
    Math.abs(wantedThen - wanted) > within / 10 ? aimFor(estimate.sound, wantedThen, leastHope) : now;
  if (hasHope) return { turn: modestly(turn, estimate, actuator) };
  const ending = outOfReach(estimate, turn, wanted, actuator);
  return ending ? confirmed(estimate, ending) : { turn };
}

/** No verdict is given until a gust, a bad contact and a faulty shaft have been ruled out as its cause. */
function confirmed(estimate: Estimate, ending: Ending): Step {
  const { log, sweep, moves, isWatched, hasSecondResonance } = estimate;
  const isCalmShown = sweep.isSlow && moves <= MOST_UNWATCHED_MOVES && ending.end === "matched";
  if (!isWatched && !isCalmShown) return { measure: "dwell" };
  if (!hasSecondResonance && isUnconfirmed(log)) return { measure: "sweep" };
  // A stall looks just like the flat end of a curve.
  const isInDoubt = faultChance(estimate) > 0.5 || (ending.end === "out-of-reach" && !isShownSound(estimate));
  return isInDoubt ? { turn: probeFor(estimate) } : ending;
}

/** Undefined while it is still worth turning to the place that comes nearest. */
function outOfReach(
  { moves, log, stops }: Estimate,
  nearest: Turn,
  wanted: number,
  actuator: Actuator,
): Ending | undefined {
  const { hypothesis: curve, byDeg } = nearest;
  const anglesDeg = turnsDeg(curve).map((deg) => angleOf(curve) + deg);
  const extremeDeg = (sign: number): number => minimumBy(anglesDeg, (deg) => -sign * curveAt(curve, deg))!;
  const range = curve.state.uncertain(changeBetween(curve, extremeDeg(-1), extremeDeg(1)));
  const span = Math.max(0, range.value - range.sigma);
  const gain = changeBetween(curve, angleOf(curve), extremeDeg(Math.sign(wanted))).value;
  const shortfall = wanted - gain;

  const room = roomDeg(curve, byDeg);
  // A shaft that an earlier tune left at the end is not moved again for a slightly different estimate.
  const isAtEnd =
    room.value < (moves === 0 ? 4 : 2) * room.sigma ||
    Math.abs(byDeg) <= actuator.smallestStepDeg ||
    actuator.isNearest(nearest);
  const isFarOut = moves === 0 && Math.abs(shortfall) > span;
  const gainsLittle = Math.abs(gain) < Math.max(0.01 * Math.abs(wanted), stops.at(-1)!.level.sigma);
  if (!isAtEnd && !isFarOut && !gainsLittle) return undefined;
  // A limit switch where the curve still has half its slope is out of place, or its wire is broken.
  const limit = movesIn(log).findLast(({ met }) => met)?.met;
  const isSteep = Math.abs(Math.sin(radians(angleOf(curve)))) > 0.5;
  return limit && isSteep ? { end: "fault", error: limit.error } : { end: "out-of-reach", shortfall, span };
}

/** Out of time or moves, it goes back to the best place that it has seen. */
function giveUp(estimate: Estimate, goal: Goal, { overtimeMoves = 0, nowMs }: Budget): Step {
  if (faultChance(estimate) > 0.5) return { end: "fault", error: likeliestFault(estimate) };
  const level = levelAt(estimate, nowMs);
  const offsetOf = ({ value }: typeof level): number => Math.abs(goal.level - value);
  const best =
    minimumBy(
      estimate.stops.map((stop) => stop.level),
      (each) => offsetOf(each) + each.sigma,
    ) ?? level;
  const isWorse = offsetOf(level) > offsetOf(best) + best.sigma + toleranceFor(estimate) / 4;
  if (isWorse && estimate.moves > 0 && overtimeMoves < MOST_OVERTIME_MOVES)
    return aimFor(estimate.sound, best.value - level.value);
  return { end: estimate.wind.sway === 0 && offsetOf(level) < 3 * level.sigma ? "too-noisy" : "unsettled" };
}

function mayWatch({ wind }: Estimate, { workedMs, overtimeMoves }: Budget): boolean {
  return wind.kind === "slow" ? workedMs < GUSTS.watchMs : wind.sway === 0 || overtimeMoves === undefined;
}

function closerMeasurement({ hasSecondResonance, hasBadContact, wind }: Estimate): Measure {
  if (hasSecondResonance) return { measure: "spot" };
  return { measure: hasBadContact && wind.sway === 0 ? "sweep" : "dwell" };
}
