// The arithmetic of a Kalman filter. Nothing here knows of antennas.
import type { Uncertain } from "../../../../devices/drives/timed-motor.js";

/** A function of the unknowns, as its value at their mean and its slope against each that it depends on. */
export interface Linear {
  value: number;
  slopes: [unknown: number, slope: number][];
}

/** Unknowns that are jointly normal. Its methods change it in place. */
export class Gaussian {
  private constructor(
    readonly mean: number[],
    /** Row after row. */
    private readonly covariance: number[],
  ) {}

  static independent(unknowns: readonly Uncertain[]): Gaussian {
    const state = new Gaussian(
      unknowns.map(({ value }) => value),
      new Array<number>(unknowns.length ** 2).fill(0),
    );
    unknowns.forEach(({ sigma }, unknown) => state.widen(unknown, sigma));
    return state;
  }

  copy(): Gaussian {
    return new Gaussian(this.mean.slice(), this.covariance.slice());
  }

  at(unknown: number): Uncertain {
    return this.uncertain(this.sum([unknown, 1]));
  }

  /** A weighted sum of unknowns. */
  sum(...slopes: Linear["slopes"]): Linear {
    return {
      value: slopes.reduce((total, [unknown, slope]) => total + slope * this.mean[unknown]!, 0),
      slopes,
    };
  }

  uncertain({ value, slopes }: Linear): Uncertain {
    const size = this.mean.length;
    let variance = 0;
    for (const row of slopes)
      for (const column of slopes)
        variance += row[1] * column[1] * this.covariance[row[0] * size + column[0]]!;
    return { value, sigma: Math.sqrt(Math.max(0, variance)) };
  }

  /** Adds independent noise to one unknown. */
  widen(unknown: number, sigma: number): void {
    this.covariance[unknown * (this.mean.length + 1)]! += sigma ** 2;
  }

  /** Lets these unknowns be wrong by one common factor. */
  widenScale(unknowns: readonly number[], share: number): void {
    const { mean } = this;
    for (const row of unknowns)
      for (const column of unknowns)
        this.covariance[row * mean.length + column]! += share ** 2 * mean[row]! * mean[column]!;
  }

  /** The prediction step: one unknown becomes a function of them all, plus noise. */
  assign(unknown: number, linear: Linear, noiseSigma = 0): void {
    const size = this.mean.length;
    const { withEach, variance } = this.covariancesOf(linear);
    withEach[unknown] = variance + noiseSigma ** 2;
    for (let other = 0; other < size; other++)
      this.covariance[unknown * size + other] = this.covariance[other * size + unknown] = withEach[other]!;
    this.mean[unknown] = linear.value;
  }

  /** Forgets all that was known of one unknown. */
  reset(unknown: number, { value, sigma }: Uncertain): void {
    this.assign(unknown, { value, slopes: [] }, sigma);
  }

  /** The update step: takes in a measurement of that function. Returns its log likelihood, less a constant. */
  observe(linear: Linear, measured: Uncertain): number {
    const size = this.mean.length;
    const { withEach, variance } = this.covariancesOf(linear);
    const [residual, totalVariance] = [measured.value - linear.value, variance + measured.sigma ** 2];
    for (let row = 0; row < size; row++) {
      const gain = withEach[row]! / totalVariance;
      if (gain === 0) continue;
      this.mean[row]! += gain * residual;
      for (let column = 0; column < size; column++)
        this.covariance[row * size + column]! -= gain * withEach[column]!;
    }
    return -(residual ** 2 / totalVariance + Math.log(totalVariance)) / 2;
  }

  private covariancesOf({ slopes }: Linear): { withEach: number[]; variance: number } {
    const size = this.mean.length;
    const withEach = new Array<number>(size).fill(0);
    for (const [unknown, slope] of slopes)
      for (let other = 0; other < size; other++)
        withEach[other]! += slope * this.covariance[unknown * size + other]!;
    const variance = slopes.reduce((total, [unknown, slope]) => total + slope * withEach[unknown]!, 0);
    return { withEach, variance: Math.max(0, variance) };
  }
}

/** The chance that a normal variable lies less than so many standard deviations above its mean. Good to 0.0003. */
export function chanceBelow(sigmas: number): number {
  return 1 / (1 + Math.exp(-1.5976 * sigmas * (1 + 0.04417 * sigmas ** 2)));
}

/** max(0, x) for a normal x: its mean, its mean slope against x, and the scatter that this slope leaves out. */
export function positivePart({ value, sigma }: Uncertain): { value: number; slope: number; scatter: number } {
  const sigmas = value / Math.max(sigma, 1e-9);
  if (Math.abs(sigmas) > 3) return { value: Math.max(0, value), slope: Number(value > 0), scatter: 0 };
  const [slope, density] = [chanceBelow(sigmas), Math.exp(-(sigmas ** 2) / 2) / Math.sqrt(2 * Math.PI)];
  const mean = sigmas * slope + density;
  const variance = (sigmas ** 2 + 1) * slope + sigmas * density - mean ** 2;
  return { value: sigma * mean, slope, scatter: sigma * Math.sqrt(Math.max(0, variance - slope ** 2)) };
}
