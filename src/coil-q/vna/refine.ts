import { median, sum } from "../../core/numbers.js";
import { subtract } from "../../rf/complex.js";
import { LeastSquares } from "../../rf/least-squares.js";
import type { Fixture, Sample } from "./fixture.js";
import { type Resonator, loadedHalfWidthHz, missesOf, responseAt } from "./resonator.js";

export interface Fit {
  resonator: Resonator;
  /** The samples that were not wild. */
  kept: Sample[];
  /** Standard deviation of each part of the response about the fit. */
  scatter: number;
  /** The standard deviation of a function of the unknowns, given its slope against each. */
  deviationOf(slopes: Partial<Resonator>): number;
}

type Unknown = keyof Resonator;

// A narrow sweep says nothing of these, and needs nothing of them.
const BELIEFS: Partial<Record<Unknown, [value: number, sigma: number]>> = {
  lagRad: [0, 1],
  lossExponent: [0.5, 1],
  selfCapacitanceShare: [0, 0.2],
};
const ALWAYS: Unknown[] = [
  "resistanceOhms",
  "reactanceOhms",
  "frequencyHz",
  ...(Object.keys(BELIEFS) as Unknown[]),
];
const MOST_STEPS = 40;
const RAYLEIGH_MEDIAN = Math.sqrt(2 * Math.LN2);
const WILD_SIGMAS = 4.5;
// Under any VNA's noise. It keeps a computed sweep's rounding from counting as wild.
const LEAST_WILD_MISS = 3e-4;
const LEAST_SCATTER = 1e-7;

/**
 * Fits the impedance through the fixture to the S-parameter itself, where the noise is even. That is
 * the proper weighting: converted to ohms, a point far from resonance is thousands of times noisier.
 */
export function refine(
  fixture: Fixture,
  samples: readonly Sample[],
  start: Resonator,
  fitsGain = false,
): Fit | undefined {
  const unknowns: Unknown[] = fitsGain ? [...ALWAYS, "gain"] : ALWAYS;
  const rough = descend(fixture, samples, start, unknowns, true);
  // The fit has taken up some of the noise, which matters in a short sweep.
  const freedom = (count: number): number => Math.max(1, 2 * count - unknowns.length + 1.5);
  const misses = missesOf(fixture, rough, samples);
  const sigma = (median(misses) / RAYLEIGH_MEDIAN) * ((2 * samples.length) / freedom(samples.length));
  const kept = samples.filter((_, index) => misses[index]! <= Math.max(WILD_SIGMAS * sigma, LEAST_WILD_MISS));

  const resonator = descend(fixture, kept, rough, unknowns, false);
  const squares = sum(missesOf(fixture, resonator, kept).map((miss) => miss ** 2));
  const scatter = Math.max(LEAST_SCATTER, Math.sqrt(squares / freedom(kept.length)));
  const covariance = linearise(fixture, kept, resonator, unknowns, () => 1 / scatter ** 2).covariance();
  if (!covariance) return undefined;
  const deviationOf = (slopes: Partial<Resonator>): number => {
    const gradient = unknowns.map((unknown) => slopes[unknown] ?? 0);
    return Math.sqrt(
      sum(covariance.flatMap((row, i) => row.map((cell, j) => cell * gradient[i]! * gradient[j]!))),
    );
  };
  return { resonator, kept, scatter, deviationOf };
}

/** Levenberg-Marquardt. With `tolerant`, a Cauchy loss lets wild points pull only a little. */
function descend(
  fixture: Fixture,
  samples: readonly Sample[],
  start: Resonator,
  unknowns: Unknown[],
  tolerant: boolean,
): Resonator {
  let resonator = start;
  let misses = missesOf(fixture, resonator, samples);
  for (let step = 0; step < MOST_STEPS; step++) {
    const variance = Math.max(LEAST_SCATTER, median(misses) / RAYLEIGH_MEDIAN) ** 2;
    const knee = Math.max(9 * variance, LEAST_WILD_MISS ** 2);
    const loss = (miss: number): number =>
      (tolerant ? knee * Math.log1p(miss ** 2 / knee) : miss ** 2) / variance;
    const weight = (index: number): number => 1 / variance / (tolerant ? 1 + misses[index]! ** 2 / knee : 1);
    const cost = sum(misses.map(loss)) + disbelief(resonator);
    const equations = linearise(fixture, samples, resonator, unknowns, weight);

    let gained = 0;
    for (const damping of [0, 1e-6, 1e-4, 1e-2, 1, 100]) {
      const change = equations.solve(damping);
      if (!change) continue;
      const trial = { ...resonator };
      unknowns.forEach((unknown, index) => (trial[unknown] += change[index]!));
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

function disbelief(resonator: Resonator): number {
  return sum(
    Object.entries(BELIEFS).map(
      ([key, [value, sigma]]) => ((resonator[key as Unknown] - value) / sigma) ** 2,
    ),
  );
}

/** The equations for a change in each unknown. */
function linearise(
  fixture: Fixture,
  samples: readonly Sample[],
  resonator: Resonator,
  unknowns: Unknown[],
  weight: (index: number) => number,
): LeastSquares {
  const scales: Partial<Resonator> = {
    resistanceOhms: fixture.loadOhms,
    reactanceOhms: resonator.reactanceOhms,
    frequencyHz: loadedHalfWidthHz(fixture, resonator),
  };
  const nudges = unknowns.map((unknown) => {
    const size = 1e-6 * (scales[unknown] ?? 1);
    return { size, nudged: { ...resonator, [unknown]: resonator[unknown] + size } };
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
  unknowns.forEach((unknown, index) => {
    const belief = BELIEFS[unknown];
    if (belief) equations.addPrior(index, belief[0] - resonator[unknown], belief[1]);
  });
  return equations;
}
