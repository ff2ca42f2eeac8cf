import { lowestBetween, median, minimumBy } from "../core/numbers.js";
import {
  type Complex,
  ZERO,
  add,
  complex,
  conjugate,
  divide,
  magnitude,
  multiply,
  phaseRad,
  polar,
  subtract,
} from "./complex.js";
import { swrOf } from "./reflection.js";
import {
  type ResonatorFit,
  type ResonatorModel,
  type Sample,
  backgroundAt,
  fitResonator,
  modelS11,
  resonantPartAt,
} from "./resonator-fit.js";
import { type ResonatorGuess, guessResonators } from "./resonator-guess.js";
import type { Sweep, SweepPoint } from "./sweep.js";

export interface Resonance {
  /** Of the best match, which is not where X is zero at the near end of a feedline. */
  frequencyHz: number;
  loadedQ: number;
  /** At that frequency. */
  swr: number;
  /** The resonator's resistance over the source's, with the feedline's phase and loss taken out. */
  resistanceRatio: number;
  /** Standard uncertainty of the fitted S11 near the best match. */
  s11Uncertainty: number;
  /** S11 with the noise and the wild points fitted out. Undefined beyond the points that were fitted. */
  s11At(frequencyHz: number): Complex | undefined;
}

const LEAST_POINTS = 7;
const MOST_POINTS = 4000;
const MOST_FITS = 6;
// Where |S11| stays above a poor match, it must dip this far to be more than a cable's ripple.
const POOR_MATCH = 0.7;
const LEAST_DIP = 0.03;

/** The best-matched resonance within the sweep, found far finer than the point spacing. Undefined if there is none. */
export function findResonance(sweep: Sweep): Resonance | undefined {
  const points = thinned(
    sweep.points.filter(({ frequencyHz, s11 }) => frequencyHz > 0 && magnitude(s11) < 100),
  );
  if (points.length < LEAST_POINTS) return undefined;
  return bestResonance(points) ?? behindLongLine(points);
}

/** A line that turns S11 faster than the resonance does hides it, until that turning is taken out. */
function behindLongLine(points: SweepPoint[]): Resonance | undefined {
  const radPerHz = medianTurn(
    points.map(({ frequencyHz, s11 }) => [frequencyHz, s11]),
    1,
  );
  const turned = (s11: Complex, frequencyHz: number, sense: number): Complex =>
    multiply(s11, polar(1, sense * radPerHz * frequencyHz));
  const found = bestResonance(
    points.map(({ frequencyHz, s11 }) => ({ frequencyHz, s11: turned(s11, frequencyHz, -1) })),
  );
  const s11At = (frequencyHz: number): Complex | undefined => {
    const s11 = found?.s11At(frequencyHz);
    return s11 && turned(s11, frequencyHz, 1);
  };
  return found && { ...found, s11At };
}

/** The typical slope of the phase, between values `lag` apart. */
function medianTurn(values: [at: number, value: Complex][], lag: number): number {
  const slopes = values.slice(lag).map(([at, value], index) => {
    const [earlierAt, earlier] = values[index]!;
    return phaseRad(multiply(value, conjugate(earlier))) / (at - earlierAt);
  });
  return median(slopes.filter(Number.isFinite)) || 0;
}

function bestResonance(points: SweepPoint[]): Resonance | undefined {
  const found: Resonance[] = [];
  let fits = 0;
  let weakestWorthFitting = 0;
  for (const guess of guessResonators(points)) {
    if (guess.strength < weakestWorthFitting || fits === MOST_FITS) break;
    const isKnown = ({ frequencyHz, loadedQ }: Resonance): boolean =>
      Math.abs(guess.centreHz / frequencyHz - 1) < 1 / loadedQ + guess.halfWidth;
    if (found.some(isKnown)) continue;
    fits++;
    const resonance = refine(points, guess);
    if (!resonance) continue;
    found.push(resonance);
    weakestWorthFitting ||= guess.strength / 4;
  }
  return minimumBy(found, ({ swr }) => swr);
}

/** A long file keeps its outline, and all the detail round its deepest dip. */
function thinned(points: SweepPoint[]): SweepPoint[] {
  if (points.length <= MOST_POINTS) return points;
  const stride = Math.ceil(points.length / MOST_POINTS);
  const depthAt = (index: number): number =>
    Math.max(magnitude(points[index]!.s11), magnitude((points[index + 1] ?? points[index - 1]!).s11));
  const deepest = minimumBy(points.keys(), depthAt)!;
  return points.filter(
    (_, index) => index % stride === 0 || Math.abs(index - deepest) < Math.min(300, 4 * stride),
  );
}

function refine(points: SweepPoint[], guess: ResonatorGuess): Resonance | undefined {
  // This detuning makes the reactance of a series circuit exactly linear.
  const detuningOf = (frequencyHz: number): number =>
    (frequencyHz / guess.centreHz - guess.centreHz / frequencyHz) / 2;
  const all = points.map(({ frequencyHz, s11 }): Sample => ({ detuning: detuningOf(frequencyHz), s11 }));
  const distances = Float64Array.from(all, ({ detuning }) => Math.abs(detuning)).sort();
  const nearest = distances[Math.min(distances.length - 1, 15)]!;
  // A window that holds a second resonance, or too much of a long line's turning, is tried again narrower.
  const reaches = [
    Math.max(0.15, 2 * guess.halfWidth),
    Math.min(0.3, 8 * guess.halfWidth),
    1.5 * guess.halfWidth,
  ];
  let best: Resonance | undefined;
  let triedCount = Infinity;
  for (const reach of reaches) {
    const samples = all.filter(({ detuning }) => Math.abs(detuning) <= Math.max(reach, nearest));
    if (samples.length >= triedCount) continue;
    triedCount = samples.length;
    const fit = fitResonator(samples, startingModel(samples, guess));
    const resonance = fit && describe(fit, samples, guess.centreHz, detuningOf);
    if (!resonance) continue;
    best = resonance;
    if (leavesOnlyNoise(fit, samples)) break;
  }
  return best;
}

function startingModel(
  samples: Sample[],
  { halfWidth, residue, background }: ResonatorGuess,
): ResonatorModel {
  const model: ResonatorModel = {
    pole: complex(0, halfWidth),
    residue,
    background: [background, ZERO, ZERO],
    delayRad: 0,
  };
  const unexplained = samples.map(({ detuning, s11 }): [number, Complex] => [
    detuning,
    divide(s11, modelS11(model, detuning)),
  ]);
  return { ...model, delayRad: -medianTurn(unexplained, Math.ceil(samples.length / 20)) };
}

/** Noise differs from point to point; a model's error runs on from one to the next. */
function leavesOnlyNoise({ model, noise, inliers }: ResonatorFit, samples: Sample[]): boolean {
  const misses = inliers.map(({ detuning, s11 }) => subtract(s11, modelS11(model, detuning)));
  const jumps = misses.slice(1).map((miss, index) => magnitude(subtract(miss, misses[index]!)));
  return inliers.length > 0.8 * samples.length && (noise < 5e-4 || median(jumps) > noise);
}

function describe(
  fit: ResonatorFit,
  samples: Sample[],
  centreHz: number,
  detuningOf: (frequencyHz: number) => number,
): Resonance | undefined {
  const { model, noise, inliers } = fit;
  const [first, last] = [samples[0]!.detuning, samples.at(-1)!.detuning];
  const depthAt = (detuning: number): number => magnitude(modelS11(model, detuning));
  const halfWidth = model.pole.im;
  const [from, to] = [
    Math.max(first, model.pole.re - 4 * halfWidth),
    Math.min(last, model.pole.re + 4 * halfWidth),
  ];
  if (!(from < to)) return undefined;
  const bestAt = lowestBetween(depthAt, from, to);
  const depth = depthAt(bestAt);
  const background = backgroundAt(model, bestAt);
  const diameter = magnitude(model.residue) / halfWidth;

  const witnesses = inliers.filter(({ detuning }) => magnitude(resonantPartAt(model, detuning)) > 5 * noise);
  const risesOnBothSides = Math.min(depthAt(from), depthAt(to)) - depth > noise;
  const dip = Math.max(depthAt(from), depthAt(to)) - depth;
  const dipsEnough = dip > Math.max(5 * noise, depth > POOR_MATCH ? LEAST_DIP : 0);
  const isPassive = diameter < 2.5 * magnitude(background);
  if (witnesses.length < 5 || !risesOnBothSides || !dipsEnough || !isPassive || depth >= 1) return undefined;

  // The circle goes round the origin when the resistance is the lower: a feedline turns it but cannot change that.
  const centre = add(background, multiply(model.residue, polar(0.5 / halfWidth, Math.PI / 2)));
  const feedpointSwr = swrOf(complex(depth / Math.min(1, magnitude(background))));
  const information = inliers.reduce(
    (total, { detuning }) => total + 1 / (1 + ((detuning - bestAt) / halfWidth) ** 2) ** 2,
    0,
  );
  return {
    frequencyHz: centreHz * (bestAt + Math.hypot(bestAt, 1)),
    loadedQ: Math.hypot(model.pole.re, 1) / (2 * halfWidth),
    swr: swrOf(complex(depth)),
    resistanceRatio: magnitude(centre) < diameter / 2 ? 1 / feedpointSwr : feedpointSwr,
    s11Uncertainty: (1.5 * noise) / Math.sqrt(information),
    s11At(frequencyHz) {
      const detuning = detuningOf(frequencyHz);
      return detuning >= first && detuning <= last ? modelS11(model, detuning) : undefined;
    },
  };
}
