import { mean, median } from "../../core/numbers.js";
import { type Complex, complex, magnitude, subtract } from "../../rf/complex.js";
import type { SweepPoint } from "../../rf/sweep.js";

// In median distances from the middle reading. Noise hardly ever reaches it.
const WILD_DISTANCE = 10;

/** The mean of several readings of one frequency. */
export function averagePoints(readings: SweepPoint[]): SweepPoint {
  const first = readings[0]!;
  if (readings.length === 1) return first;
  const point = { frequencyHz: first.frequencyHz, s11: calmMean(readings.map(({ s11 }) => s11)) };
  return first.s21 ? { ...point, s21: calmMean(readings.map(({ s21 }) => s21!)) } : point;
}

/** Leaves out a static crash, which a plain mean would only dilute. */
function calmMean(values: Complex[]): Complex {
  const middle = complex(median(values.map(({ re }) => re)), median(values.map(({ im }) => im)));
  const distances = values.map((value) => magnitude(subtract(value, middle)));
  const limit = WILD_DISTANCE * median(distances);
  const calm = values.filter((_, index) => distances[index]! <= limit);
  return complex(mean(calm.map(({ re }) => re)), mean(calm.map(({ im }) => im)));
}
