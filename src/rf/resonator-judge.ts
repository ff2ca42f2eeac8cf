import { lowestBetween } from "../core/numbers.js";
import { type Complex, add, complex, magnitude, multiply, polar } from "./complex.js";
import { swrOf } from "./reflection.js";
import { type ResonatorFit, type Sample, backgroundAt, modelS11, resonantPartAt } from "./resonator-fit.js";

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

// Where |S11| stays above a poor match, it must dip this far to be more than a cable's ripple.
const POOR_MATCH = 0.7;
const LEAST_DIP = 0.03;

/** What a fit says of the antenna. Undefined unless the points bear out a real dip within their span. */
export function resonanceOf(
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
