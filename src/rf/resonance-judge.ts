import { lowestBetween } from "../core/numbers.js";
import { type Complex, add, complex, divide, magnitude, multiply, polar, subtract } from "./complex.js";
import { swrOf } from "./reflection.js";
import { type PoleResonator, backgroundAt, detuningOf, modelS11, resonantPartAt } from "./resonance-model.js";
import type { Sample } from "./resonator-fit.js";

export interface Resonance {
  /** The frequency of the best match, which is not where X is zero at the near end of a feedline. */
  frequencyHz: number;
  loadedQ: number;
  /** The SWR at the best match. */
  swr: number;
  /** The resonator's resistance over the source's, with the feedline's phase and loss taken out. */
  resistanceRatio: number;
  /** Standard uncertainty of the fitted S11 near the best match. */
  s11Uncertainty: number;
  /** S11 with the noise and the wild points fitted out. Undefined beyond the points that were fitted. */
  s11At(frequencyHz: number): Complex | undefined;
  /**
   * The loop's reactance as a share of its coil's, by one reading of S11. It rests only on the resonance's far
   * skirts, and so holds where a second resonance has bent the middle.
   */
  reactanceShareAt(frequencyHz: number, s11: Complex): number;
}

// Where |S11| stays above a poor match, it must dip this far to be more than a cable's ripple.
const POOR_MATCH = 0.7;
const LEAST_DIP = 0.03;
// A broader dip stores less energy than it loses in a radian. A ferrite choke shows one, and has no resonance.
const LEAST_LOADED_Q = 1;
// Noise on a choke's curve can fit as a faint resonance below this Q.
const BROAD_Q = 5;

/** What a fit says of the antenna. `kept` are the samples that are not wild. Undefined unless they show a real dip. */
export function resonanceOf(
  resonator: PoleResonator,
  noise: number,
  samples: Sample[],
  kept: Sample[],
): Resonance | undefined {
  const detuningAt = ({ frequencyHz }: Sample): number => detuningOf(resonator, frequencyHz);
  const [first, last] = [detuningAt(samples[0]!), detuningAt(samples.at(-1)!)];
  const keptDetunings = kept.map(detuningAt);
  const depthAt = (detuning: number): number => magnitude(modelS11(resonator, detuning));
  const halfWidth = resonator.pole.im;
  const [from, to] = [
    Math.max(first, resonator.pole.re - 4 * halfWidth),
    Math.min(last, resonator.pole.re + 4 * halfWidth),
  ];
  if (!(from < to)) return undefined;
  const bestAt = lowestBetween(depthAt, from, to);
  const depth = depthAt(bestAt);
  const background = backgroundAt(resonator, bestAt);
  const diameter = magnitude(resonator.residue) / halfWidth;

  const onResonance = keptDetunings.filter(
    (detuning) => magnitude(resonantPartAt(resonator, detuning)) > 5 * noise,
  );
  const risesOnBothSides = Math.min(depthAt(from), depthAt(to)) - depth > noise;
  const dip = Math.max(depthAt(from), depthAt(to)) - depth;
  const dipsEnough = dip > Math.max(5 * noise, depth > POOR_MATCH ? LEAST_DIP : 0);
  const isPassive = diameter < 2.5 * magnitude(background);
  const loadedQ = Math.hypot(resonator.pole.re, 1) / (2 * halfWidth);
  if (onResonance.length < 5 || !risesOnBothSides || !dipsEnough || !isPassive || depth >= 1)
    return undefined;
  if (loadedQ < LEAST_LOADED_Q || (loadedQ < BROAD_Q && dip < LEAST_DIP)) return undefined;

  // The circle goes round the origin when the resistance is the lower: a feedline turns it but cannot change that.
  const centre = add(background, multiply(resonator.residue, polar(0.5 / halfWidth, Math.PI / 2)));
  const feedpointSwr = swrOf(complex(depth / Math.min(1, magnitude(background))));
  const effectivePoints = keptDetunings.reduce(
    (total, detuning) => total + 1 / (1 + ((detuning - bestAt) / halfWidth) ** 2) ** 2,
    0,
  );
  return {
    frequencyHz: resonator.centreHz * (bestAt + Math.hypot(bestAt, 1)),
    loadedQ,
    swr: swrOf(complex(depth)),
    resistanceRatio: magnitude(centre) < diameter / 2 ? 1 / feedpointSwr : feedpointSwr,
    s11Uncertainty: (1.5 * noise) / Math.sqrt(effectivePoints),
    s11At(frequencyHz) {
      const detuning = detuningOf(resonator, frequencyHz);
      return detuning >= first && detuning <= last ? modelS11(resonator, detuning) : undefined;
    },
    reactanceShareAt(frequencyHz, s11) {
      const detuning = detuningOf(resonator, frequencyHz);
      // Far off resonance the loop is an open circuit, which shows how the feed turns and shrinks S11.
      const open = multiply(polar(1, -resonator.delayRad * detuning), backgroundAt(resonator, detuning));
      const overSource = divide(add(open, s11), subtract(open, s11));
      return (overSource.im * magnitude(resonator.residue)) / magnitude(open);
    },
  };
}
