import { median, minimumBy } from "../core/numbers.js";
import {
  type Complex,
  ZERO,
  complex,
  conjugate,
  divide,
  magnitude,
  multiply,
  phaseRad,
  polar,
  subtract,
} from "./complex.js";
import {
  type ResonatorFit,
  type ResonatorModel,
  type Sample,
  fitResonator,
  modelS11,
} from "./resonator-fit.js";
import { type ResonatorGuess, guessResonators } from "./resonator-guess.js";
import { type Resonance, resonanceOf } from "./resonator-judge.js";
import type { Sweep, SweepPoint } from "./sweep.js";

export type { Resonance };

const LEAST_POINTS = 7;
const MOST_POINTS = 4000;
const MOST_FITS = 6;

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
    const resonance = fit && resonanceOf(fit, samples, guess.centreHz, detuningOf);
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
