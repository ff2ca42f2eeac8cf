import { evenlySpaced, mean, minimumBy, sum } from "../../core/numbers.js";
import { LeastSquares } from "../../rf/least-squares.js";
import { studentFactor } from "../student.js";
import type { Reading } from "./conditions.js";
import { dryingSpells } from "./drying-spells.js";

/** One recovery: the water's share of the loss, 1/Q − 1/finalQ, falls by e in each time constant. */
export interface Drying {
  fromMs: number;
  toMs: number;
  condition: string | null;
  timeConstantS: number;
  timeConstantUncertainty95S: number;
  startQ: number;
  finalQ: number;
}

const FEWEST_READINGS = 5;
// The 95% interval, as a share of the time constant, beyond which it is not worth stating.
const VAGUEST = 0.5;

export function findDryings(readings: readonly Reading[]): Drying[] {
  const fitted = (heedsMarks: boolean): Drying[] =>
    dryingSpells(readings, heedsMarks).flatMap(
      (spell) => (spell.length >= FEWEST_READINGS && fitDrying(spell)) || [],
    );
  // Some people describe the coil afresh at each reading.
  const marked = fitted(true);
  return marked.length > 0 ? marked : fitted(false);
}

export function qDuring({ fromMs, startQ, finalQ, timeConstantS }: Drying, timeMs: number): number {
  return 1 / (1 / finalQ + (1 / startQ - 1 / finalQ) * Math.exp((fromMs - timeMs) / 1000 / timeConstantS));
}

function fitDrying(spell: readonly Reading[]): Drying | undefined {
  const { timeMs: fromMs, condition } = spell[0]!;
  const toMs = spell.at(-1)!.timeMs;
  const timesS = spell.map(({ timeMs }) => (timeMs - fromMs) / 1000);
  const losses = spell.map(({ q }) => 1 / q);
  const meanLoss = mean(losses);

  // For a given time constant the rest is a straight line.
  const fitAt = (logTime: number): { logTime: number; dry: number; water: number; squares: number } => {
    const decays = timesS.map((timeS) => Math.exp(-timeS / Math.exp(logTime)));
    const meanDecay = mean(decays);
    const water =
      sum(decays.map((decay, i) => (decay - meanDecay) * losses[i]!)) /
      sum(decays.map((decay) => (decay - meanDecay) ** 2));
    const dry = meanLoss - water * meanDecay;
    return {
      logTime,
      dry,
      water,
      squares: sum(decays.map((decay, i) => (losses[i]! - dry - water * decay) ** 2)),
    };
  };
  let best = fitAt(Math.log(timesS.at(-1)! / 20));
  for (let reach = 6; reach > 1e-3; reach /= 4) {
    best = minimumBy(
      evenlySpaced(best.logTime - reach, best.logTime + reach, 9).map(fitAt),
      ({ squares }) => squares,
    )!;
  }

  const { logTime, dry, water, squares } = best;
  const timeConstantS = Math.exp(logTime);
  const equations = new LeastSquares(3);
  for (const timeS of timesS) {
    const decay = Math.exp(-timeS / timeConstantS);
    equations.add([1, decay, (decay * timeS) / timeConstantS], 0);
  }
  const freedom = spell.length - 3;
  const deviation = Math.sqrt(((equations.covariance()?.[2]?.[2] ?? NaN) * squares) / freedom) / water;
  const share = studentFactor(freedom) * deviation;
  if (!(water > 0 && dry > 0 && share < VAGUEST)) return undefined;
  const timeConstantUncertainty95S = share * timeConstantS;
  return {
    fromMs,
    toMs,
    condition,
    timeConstantS,
    timeConstantUncertainty95S,
    startQ: 1 / (dry + water),
    finalQ: 1 / dry,
  };
}
