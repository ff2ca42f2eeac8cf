import { evenlySpaced } from "../../src/core/numbers.js";
import type { Complex } from "../../src/rf/complex.js";
import type { Sweep } from "../../src/rf/sweep.js";
import { Random } from "../../src/simulator/random.js";

/** S11 against 50 ohms of a resistor, a capacitor and a coil in series, by arithmetic that the product does not share. */
export function seriesS11(ohms: number, capacitanceF: number, inductanceH = 0) {
  return (frequencyHz: number): Complex => {
    const omega = 2 * Math.PI * frequencyHz;
    const x = omega * inductanceH - 1 / (omega * capacitanceF);
    const size = (ohms + 50) ** 2 + x ** 2;
    return { re: (ohms ** 2 - 2500 + x ** 2) / size, im: (100 * x) / size };
  };
}

export function sweepOf(
  s11At: (frequencyHz: number) => Complex,
  { startHz = 440e3, stopHz = 510e3, points = 201, noise = 0, random = new Random(1) } = {},
): Sweep {
  return {
    referenceOhms: 50,
    points: evenlySpaced(startHz, stopHz, points).map((frequencyHz) => {
      const { re, im } = s11At(frequencyHz);
      return { frequencyHz, s11: { re: re + random.gaussian(noise), im: im + random.gaussian(noise) } };
    }),
  };
}
