export function clamp(value: number, lowest: number, highest: number): number {
  return Math.min(highest, Math.max(lowest, value));
}

export function radians(angleDeg: number): number {
  return (angleDeg * Math.PI) / 180;
}

export function degrees(angleRad: number): number {
  return (angleRad * 180) / Math.PI;
}

/** `count` evenly spaced values, both ends included. */
export function evenlySpaced(first: number, last: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => first + ((last - first) * index) / (count - 1));
}

export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

/** The value that `share` (0 to 1) of the values lie below, interpolated. NaN for no values. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = Float64Array.from(values).sort();
  const position = share * (sorted.length - 1);
  const below = sorted[Math.floor(position)] ?? NaN;
  const above = sorted[Math.ceil(position)] ?? NaN;
  return below === above ? below : below + (above - below) * (position % 1);
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** The item with the lowest cost, or undefined for no items. */
export function minimumBy<T>(items: Iterable<T>, cost: (item: T) => number): T | undefined {
  let best: T | undefined;
  let lowest = Infinity;
  for (const item of items) {
    const value = cost(item);
    if (best === undefined || value < lowest) [best, lowest] = [item, value];
  }
  return best;
}

/** Where a smooth function is lowest, by ever finer grids. */
export function lowestBetween(valueAt: (x: number) => number, from: number, to: number): number {
  let [low, high] = [from, to];
  let best = from;
  for (let round = 0; round < 6; round++) {
    const points = round === 0 ? 61 : 13;
    const step = (high - low) / (points - 1);
    best = minimumBy(evenlySpaced(low, high, points), valueAt)!;
    [low, high] = [Math.max(from, best - step), Math.min(to, best + step)];
  }
  return best;
}
