import { type Complex, ONE, add, complex, divide, magnitude, scale, subtract } from "./complex.js";

/** SWR is reported as this where |S11| is near or over 1, as it often is at LF. */
const HIGHEST_SWR = 999;

// Stands for an open circuit, because JSON has no infinity.
const OPEN_CIRCUIT_OHMS = 1e12;

export function swrOf(s11: Complex): number {
  const reflected = magnitude(s11);
  return reflected >= 1 ? HIGHEST_SWR : Math.min(HIGHEST_SWR, (1 + reflected) / (1 - reflected));
}

export function impedanceOf(s11: Complex, referenceOhms: number): Complex {
  const gap = subtract(ONE, s11);
  if (magnitude(gap) < (2 * referenceOhms) / OPEN_CIRCUIT_OHMS) return complex(OPEN_CIRCUIT_OHMS);
  return scale(divide(add(ONE, s11), gap), referenceOhms);
}

export function reflectionOf(impedanceOhms: Complex, referenceOhms: number): Complex {
  const reference = complex(referenceOhms);
  return divide(subtract(impedanceOhms, reference), add(impedanceOhms, reference));
}
