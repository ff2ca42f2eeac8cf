import { type Complex, add, divide, magnitude, multiply, scale, subtract } from "./complex.js";
import type { Sweep, SweepPoint } from "./sweep.js";

// Over a shorter step the chord is as good as the arc, and noise would upset the arc more.
const LONGEST_STRAIGHT_STEP = 0.02;

/** S11 between the points, or undefined outside the sweep. */
export function s11At({ points }: Sweep, frequencyHz: number): Complex | undefined {
  const index = points.findIndex((point) => point.frequencyHz >= frequencyHz);
  const [below, above] = [points[index - 1], points[index]];
  if (above?.frequencyHz === frequencyHz) return above.s11;
  if (!below || !above) return undefined;
  const share = (frequencyHz - below.frequencyHz) / (above.frequencyHz - below.frequencyHz);
  const step = subtract(above.s11, below.s11);
  const straight = add(below.s11, scale(step, share));
  const [before, after] = [points[index - 2], points[index + 1]];
  const third = share < 0.5 ? (before ?? after) : (after ?? before);
  if (!third || magnitude(step) < LONGEST_STRAIGHT_STEP) return straight;
  const curved = alongCircle(below, above, third, frequencyHz);
  return magnitude(curved) <= Math.max(1, magnitude(below.s11), magnitude(above.s11)) + 1e-6
    ? curved
    : straight;
}

/** A resonance traces a circle as a bilinear function of frequency, and such a function keeps cross-ratios. */
function alongCircle(a: SweepPoint, b: SweepPoint, c: SweepPoint, frequencyHz: number): Complex {
  const ratio =
    ((frequencyHz - a.frequencyHz) * (b.frequencyHz - c.frequencyHz)) /
    ((frequencyHz - c.frequencyHz) * (b.frequencyHz - a.frequencyHz));
  const [near, far] = [subtract(b.s11, c.s11), scale(subtract(b.s11, a.s11), ratio)];
  return divide(subtract(multiply(a.s11, near), multiply(c.s11, far)), subtract(near, far));
}
