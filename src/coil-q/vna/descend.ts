import { median, sum } from "../../core/numbers.js";
import { subtract } from "../../rf/complex.js";
import { LeastSquares } from "../../rf/least-squares.js";
import type { Fixture, Sample } from "./fixture.js";
import { type Resonator, loadedHalfWidthHz, missesOf, responseAt } from "./resonator.js";

export interface Unknown {
  name: keyof Resonator;
  /** What is expected of it where the sweep says little. */
  belief?: { value: number; sigma: number };
}

export interface Problem {
  fixture: Fixture;
  samples: readonly Sample[];
  unknowns: readonly Unknown[];
}

/** Under any VNA's noise. It keeps a computed sweep's rounding from counting as wild. */
export const LEAST_WILD_MISS = 3e-4;
export const LEAST_NOISE = 1e-7;
const MOST_STEPS = 40;

/** The standard deviation of each part of a complex noise, unmoved by wild points. */
export function noiseOf(misses: readonly number[]): number {
  return Math.max(LEAST_NOISE, median(misses) / Math.sqrt(2 * Math.LN2));
}

/** Levenberg-Marquardt. With `tolerant`, a Cauchy loss lets wild points pull only a little. */
export function descend(problem: Problem, start: Resonator, tolerant: boolean): Resonator {
  const { fixture, samples, unknowns } = problem;
  const disbelief = (resonator: Resonator): number =>
    sum(
      unknowns.map(({ name, belief }) =>
        belief ? ((resonator[name] - belief.value) / belief.sigma) ** 2 : 0,
      ),
    );
  let resonator = start;
  let misses = missesOf(fixture, resonator, samples);
  for (let step = 0; step < MOST_STEPS; step++) {
    const variance = noiseOf(misses) ** 2;
    const knee = Math.max(9 * variance, LEAST_WILD_MISS ** 2);
    const loss = (miss: number): number =>
      (tolerant ? knee * Math.log1p(miss ** 2 / knee) : miss ** 2) / variance;
    const weight = (index: number): number => 1 / variance / (tolerant ? 1 + misses[index]! ** 2 / knee : 1);
    const cost = sum(misses.map(loss)) + disbelief(resonator);
    const equations = linearise(problem, resonator, weight);

    let gained = 0;
    for (const damping of [0, 1e-6, 1e-4, 1e-2, 1, 100]) {
      const change = equations.solve(damping);
      if (!change) continue;
      const trial = { ...resonator };
      unknowns.forEach(({ name }, index) => (trial[name] += change[index]!));
      const trialMisses = missesOf(fixture, trial, samples);
      gained = cost - sum(trialMisses.map(loss)) - disbelief(trial);
      if (!(gained > 0)) continue;
      [resonator, misses] = [trial, trialMisses];
      break;
    }
    if (!(gained > 0.01)) break;
  }
  return resonator;
}

/** The equations for a change in each unknown. */
export function linearise(
  { fixture, samples, unknowns }: Problem,
  resonator: Resonator,
  weight: (index: number) => number,
): LeastSquares {
  const scales: Partial<Resonator> = {
    resistanceOhms: fixture.loadOhms,
    reactanceOhms: resonator.reactanceOhms,
    frequencyHz: loadedHalfWidthHz(fixture, resonator),
  };
  const nudges = unknowns.map(({ name }) => {
    const size = 1e-6 * (scales[name] ?? 1);
    return { size, nudged: { ...resonator, [name]: resonator[name] + size } };
  });
  const equations = new LeastSquares(unknowns.length);
  const [realRow, imaginaryRow] = [new Float64Array(unknowns.length), new Float64Array(unknowns.length)];
  samples.forEach(({ frequencyHz, response }, index) => {
    const modelled = responseAt(fixture, resonator, frequencyHz);
    nudges.forEach(({ size, nudged }, column) => {
      const change = subtract(responseAt(fixture, nudged, frequencyHz), modelled);
      realRow[column] = change.re / size;
      imaginaryRow[column] = change.im / size;
    });
    equations.add(realRow, response.re - modelled.re, weight(index));
    equations.add(imaginaryRow, response.im - modelled.im, weight(index));
  });
  unknowns.forEach(({ name, belief }, index) => {
    if (belief) equations.addPrior(index, belief.value - resonator[name], belief.sigma);
  });
  return equations;
}
