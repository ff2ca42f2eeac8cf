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
import { type ResonatorGuess, guessResonators } from "./resonance-guess.js";
import { type Resonance, resonanceOf } from "./resonance-judge.js";
import { type PoleResonator, detuningOf, modelS11, poleModel } from "./resonance-model.js";
import { type Sample, errorsOf, fitResonator, noiseOf, residualsOf } from "./resonator-fit.js";
import type { Sweep, SweepPoint } from "./sweep.js";

export type { Resonance };

const LEAST_POINTS = 7;
const MOST_POINTS = 4000;
const MOST_FITS = 6;
const WILD_SIGMAS = 6;

/** The best-matched resonance within the sweep, found far finer than the point spacing. Undefined if there is none. */
export function findResonance(sweep: Sweep): Resonance | undefined {
  const points = thinned(
    sweep.points.filter(({ frequencyHz, s11 }) => frequencyHz > 0 && magnitude(s11) < 100),
  );
  if (points.length < LEAST_POINTS) return undefined;
  return bestResonance(points) ?? behindLongLine(points);
}

/** A long feedline rotates S11 faster than the resonance does, and hides it until that rotation is taken out. */
function behindLongLine(points: SweepPoint[]): Resonance | undefined {
  const radPerHz = medianPhaseSlope(
    points.map(({ frequencyHz, s11 }) => [frequencyHz, s11]),
    1,
  );
  const rotated = (s11: Complex, frequencyHz: number, sense: number): Complex =>
    multiply(s11, polar(1, sense * radPerHz * frequencyHz));
  const found = bestResonance(
    points.map(({ frequencyHz, s11 }) => ({ frequencyHz, s11: rotated(s11, frequencyHz, -1) })),
  );
  const s11At = (frequencyHz: number): Complex | undefined => {
    const s11 = found?.s11At(frequencyHz);
    return s11 && rotated(s11, frequencyHz, 1);
  };
  const reactanceShareAt = (frequencyHz: number, s11: Complex): number =>
    found!.reactanceShareAt(frequencyHz, rotated(s11, frequencyHz, -1));
  return found && { ...found, s11At, reactanceShareAt };
}

/** The typical slope of the phase, between values `lag` apart. */
function medianPhaseSlope(values: [at: number, value: Complex][], lag: number): number {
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
    const resonance = fitAround(points, guess);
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

function fitAround(points: SweepPoint[], guess: ResonatorGuess): Resonance | undefined {
  const all = points.map(({ frequencyHz, s11 }): Sample => ({ frequencyHz, response: s11 }));
  const distanceOf = ({ frequencyHz }: Sample): number => Math.abs(detuningOf(guess, frequencyHz));
  const distances = Float64Array.from(all, distanceOf).sort();
  const nearest = distances[Math.min(distances.length - 1, 15)]!;
  // A window that holds a second resonance, or too much of a long feedline's phase rotation, is tried again narrower.
  const halfSpans = [
    Math.max(0.15, 2 * guess.halfWidth),
    Math.min(0.3, 8 * guess.halfWidth),
    1.5 * guess.halfWidth,
  ];
  let best: Resonance | undefined;
  let triedCount = Infinity;
  for (const halfSpan of halfSpans) {
    const samples = all.filter((sample) => distanceOf(sample) <= Math.max(halfSpan, nearest));
    if (samples.length >= triedCount) continue;
    triedCount = samples.length;
    const start = startingResonator(samples, guess);
    const model = poleModel(start.delayRad);
    // A wide tolerance at first keeps the few points on the resonance from being taken for wild ones.
    const resonator = fitResonator(model, samples, start, (0.2 * magnitude(start.residue)) / start.pole.im);
    const errors = errorsOf(model, resonator, samples);
    const noise = noiseOf(model, errors);
    const kept = samples.filter((_, index) => errors[index]! < WILD_SIGMAS * noise);
    const resonance = resonanceOf(resonator, noise, samples, kept);
    if (!resonance) continue;
    best = resonance;
    if (kept.length > 0.8 * samples.length && isOnlyNoise(residualsOf(model, resonator, kept), noise)) break;
  }
  return best;
}

function startingResonator(samples: Sample[], guess: ResonatorGuess): PoleResonator {
  const undelayed: PoleResonator = {
    centreHz: guess.centreHz,
    pole: complex(0, guess.halfWidth),
    residue: guess.residue,
    background: [guess.background, ZERO, ZERO],
    delayRad: 0,
  };
  const unexplained = samples.map(({ frequencyHz, response }): [number, Complex] => {
    const detuning = detuningOf(guess, frequencyHz);
    return [detuning, divide(response, modelS11(undelayed, detuning))];
  });
  return { ...undelayed, delayRad: -medianPhaseSlope(unexplained, Math.ceil(samples.length / 20)) };
}

/** Noise differs from point to point; a model's error runs on from one to the next. */
function isOnlyNoise(residuals: Complex[], noise: number): boolean {
  const jumps = residuals.slice(1).map((residual, index) => magnitude(subtract(residual, residuals[index]!)));
  return noise < 5e-4 || median(jumps) > noise;
}
