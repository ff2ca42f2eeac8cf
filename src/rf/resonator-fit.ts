// Seen through any linear network, one resonance is a pole on a smooth background:
//   S11 = exp(-j·delay·u) · (residue / (u - pole) + a + b·u + c·u²)
// where u is the detuning. With delay, b and c at zero this is the bilinear function of a bare resonator.
import { median } from "../core/numbers.js";
import {
  type Complex,
  add,
  complex,
  divide,
  magnitude,
  multiply,
  polar,
  reciprocal,
  scale,
  subtract,
} from "./complex.js";
import { LeastSquares } from "./least-squares.js";

export interface ResonatorModel {
  pole: Complex;
  residue: Complex;
  /** Coefficients of 1, u and u². */
  background: [Complex, Complex, Complex];
  delayRad: number;
}

export interface Sample {
  detuning: number;
  s11: Complex;
}

export interface ResonatorFit {
  model: ResonatorModel;
  /** Standard deviation of each part of S11. */
  noise: number;
  inliers: Sample[];
}

const UNKNOWNS = 11;
const [SLOPE, CURVATURE, DELAY] = [6, 8, 10];
// A broad resonance looks much like a background; these keep the background from explaining it away.
const SLOPE_SIGMA = 0.3;
const CURVATURE_SIGMA = 1;
const DELAY_SIGMA_RAD = 5;
// Below this, what is left is the model's error and not noise.
const LEAST_NOISE = 1e-4;
const MEDIAN_OF_RAYLEIGH = 1.1774;
const OUTLIER_SIGMAS = 6;
const MOST_ROUNDS = 40;

export function backgroundAt({ background: [a, b, c] }: ResonatorModel, detuning: number): Complex {
  return add(a, scale(add(b, scale(c, detuning)), detuning));
}

export function resonantPartAt({ pole, residue }: ResonatorModel, detuning: number): Complex {
  return divide(residue, complex(detuning - pole.re, -pole.im));
}

export function modelS11(model: ResonatorModel, detuning: number): Complex {
  const unrotated = add(resonantPartAt(model, detuning), backgroundAt(model, detuning));
  return multiply(polar(1, -model.delayRad * detuning), unrotated);
}

/** Gauss-Newton from a rough model. Wild points lose their weight gradually, as the fit closes in. */
export function fitResonator(samples: Sample[], start: ResonatorModel): ResonatorFit | undefined {
  let model = start;
  let settled = false;
  // Starting wide keeps the few points on the resonance from being taken for wild ones.
  let tolerance = (0.2 * magnitude(start.residue)) / start.pole.im;
  for (let round = 0; ; round++) {
    const misses = samples.map(({ detuning, s11 }) => magnitude(subtract(s11, modelS11(model, detuning))));
    const noise = Math.max(LEAST_NOISE, median(misses) / MEDIAN_OF_RAYLEIGH);
    const closedIn = tolerance <= 3 * noise;
    if ((settled && closedIn) || round === MOST_ROUNDS) {
      return { model, noise, inliers: samples.filter((_, index) => misses[index]! < OUTLIER_SIGMAS * noise) };
    }
    const width = Math.max(tolerance, 3 * noise);
    const weights = misses.map((miss) => 1 / (noise * (1 + (miss / width) ** 2)) ** 2);
    const step = solveStep(samples, weights, model, start.delayRad);
    if (!step) return undefined;
    // The pole may not leap further than its own width, which also keeps it on the passive side.
    const poleShift = Math.hypot(step[0]!, step[1]!) / model.pole.im;
    model = advance(model, step, Math.min(1, 0.7 / poleShift));
    settled = closedIn && poleShift < 0.1 * noise;
    tolerance /= 3;
  }
}

function solveStep(
  samples: Sample[],
  weights: number[],
  model: ResonatorModel,
  startDelayRad: number,
): number[] | undefined {
  const problem = new LeastSquares(UNKNOWNS);
  const [realRow, imaginaryRow] = [new Float64Array(UNKNOWNS), new Float64Array(UNKNOWNS)];
  const setComplex = (column: number, { re, im }: Complex): void => {
    realRow[column] = imaginaryRow[column + 1] = re;
    imaginaryRow[column] = im;
    realRow[column + 1] = -im;
  };
  samples.forEach(({ detuning, s11 }, index) => {
    const nearness = reciprocal(complex(detuning - model.pole.re, -model.pole.im));
    const resonant = multiply(model.residue, nearness);
    const predicted = add(resonant, backgroundAt(model, detuning));
    const miss = subtract(multiply(s11, polar(1, model.delayRad * detuning)), predicted);
    setComplex(0, multiply(resonant, nearness));
    setComplex(2, nearness);
    setComplex(4, complex(1));
    setComplex(SLOPE, complex(detuning));
    setComplex(CURVATURE, complex(detuning ** 2));
    realRow[DELAY] = detuning * predicted.im;
    imaginaryRow[DELAY] = -detuning * predicted.re;
    problem.add(realRow, miss.re, weights[index]);
    problem.add(imaginaryRow, miss.im, weights[index]);
  });
  const pullToZero = (column: number, { re, im }: Complex, sigma: number): void => {
    problem.addPrior(column, -re, sigma);
    problem.addPrior(column + 1, -im, sigma);
  };
  pullToZero(SLOPE, model.background[1], SLOPE_SIGMA);
  pullToZero(CURVATURE, model.background[2], CURVATURE_SIGMA);
  problem.addPrior(DELAY, startDelayRad - model.delayRad, DELAY_SIGMA_RAD + Math.abs(startDelayRad));
  return problem.solve();
}

function advance(model: ResonatorModel, step: number[], share: number): ResonatorModel {
  const moved = (value: Complex, column: number): Complex =>
    add(value, scale(complex(step[column]!, step[column + 1]), share));
  const [a, b, c] = model.background;
  return {
    pole: moved(model.pole, 0),
    residue: moved(model.residue, 2),
    background: [moved(a, 4), moved(b, SLOPE), moved(c, CURVATURE)],
    delayRad: model.delayRad + share * step[DELAY]!,
  };
}
