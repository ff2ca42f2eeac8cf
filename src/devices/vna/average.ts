import { mean, median } from "../../core/numbers.js";
import { type Complex, complex, magnitude, subtract } from "../../rf/complex.js";
import type { SweepPoint } from "../../rf/sweep.js";

// A reading is wild if it lies this many times further from the median than is usual. Noise hardly ever does.
const WILD_DISTANCE = 10;

/** The mean of several readings of one frequency. */
export function averagePoints(readings: SweepPoint[]): SweepPoint {
  const first = readings[0]!;
  if (readings.length === 1) return first;
  const point = { frequencyHz: first.frequencyHz, s11: meanWithoutWild(readings.map(({ s11 }) => s11)) };
  return first.s21 ? { ...point, s21: meanWithoutWild(readings.map(({ s21 }) => s21!)) } : point;
}

/** Leaves out a static crash, which a plain mean would only dilute. */
function meanWithoutWild(values: Complex[]): Complex {
  const middle = complex(median(values.map(({ re }) => re)), median(values.map(({ im }) => im)));
  const distances = values.map((value) => magnitude(subtract(value, middle)));
  const limit = WILD_DISTANCE * median(distances);
  const kept = values.filter((_, index) => distances[index]! <= limit);
  return complex(mean(kept.map(({ re }) => re)), mean(kept.map(({ im }) => im)));
}
