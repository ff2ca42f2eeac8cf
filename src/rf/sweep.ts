import type { Complex } from "./complex.js";

export interface SweepPoint {
  frequencyHz: number;
  s11: Complex;
  /** Present only where transmission was measured. */
  s21?: Complex;
}

/** Points rise in frequency; S-parameters are against `referenceOhms`. */
export interface Sweep {
  referenceOhms: number;
  points: SweepPoint[];
}
