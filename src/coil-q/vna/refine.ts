import { sum } from "../../core/numbers.js";
import { LEAST_NOISE, LEAST_WILD_MISS, type Unknown, descend, linearise, noiseOf } from "./descend.js";
import type { Fixture, Sample } from "./fixture.js";
import { type Resonator, missesOf } from "./resonator.js";

export interface Fit {
  resonator: Resonator;
  /** The samples that were not wild. */
  kept: Sample[];
  /** Standard deviation of each part of the response about the fit. */
  scatter: number;
  /** The standard deviation of a function of the unknowns, given its slope against each. */
  deviationOf(slopes: Partial<Resonator>): number;
}

export interface Freedoms {
  fitsGain?: boolean;
  /** How much lag the leads may be expected to have. */
  lagSigmaRad?: number;
}

const WILD_SIGMAS = 4.5;

/**
 * Fits the impedance through the fixture to the S-parameter itself, where the noise is even. That is
 * the proper weighting: converted to ohms, a point far from resonance is thousands of times noisier.
 */
export function refine(
  fixture: Fixture,
  samples: readonly Sample[],
  start: Resonator,
  { fitsGain = false, lagSigmaRad = 1 }: Freedoms = {},
): Fit | undefined {
  const unknowns: Unknown[] = [
    { name: "resistanceOhms" },
    { name: "reactanceOhms" },
    { name: "frequencyHz" },
    { name: "lagRad", belief: { value: 0, sigma: lagSigmaRad } },
    { name: "lossExponent", belief: { value: 0.5, sigma: 1 } },
    { name: "selfCapacitanceShare", belief: { value: 0, sigma: 0.2 } },
    ...(fitsGain ? [{ name: "gain" } as const] : []),
  ];
  const rough = descend({ fixture, samples, unknowns }, start, true);
  // The fit takes up some of the noise, which matters in a short sweep. An unknown with a belief counts half.
  const freedom = (count: number): number => Math.max(1, 2 * count - unknowns.length + 1.5);
  const misses = missesOf(fixture, rough, samples);
  const noise = (noiseOf(misses) * 2 * samples.length) / freedom(samples.length);
  const kept = samples.filter((_, index) => misses[index]! <= Math.max(WILD_SIGMAS * noise, LEAST_WILD_MISS));

  const problem = { fixture, samples: kept, unknowns };
  const resonator = descend(problem, rough, false);
  const squares = sum(missesOf(fixture, resonator, kept).map((miss) => miss ** 2));
  const scatter = Math.max(LEAST_NOISE, Math.sqrt(squares / freedom(kept.length)));
  const covariance = linearise(problem, resonator, () => 1 / scatter ** 2).covariance();
  if (!covariance) return undefined;
  const deviationOf = (slopes: Partial<Resonator>): number => {
    const gradient = unknowns.map(({ name }) => slopes[name] ?? 0);
    return Math.sqrt(
      sum(covariance.flatMap((row, i) => row.map((cell, j) => cell * gradient[i]! * gradient[j]!))),
    );
  };
  return { resonator, kept, scatter, deviationOf };
}
