/** The middles of `count` equal parts of the way from 0 to 1, for integrating. */
export function midpoints(count: number): number[] {
  return Array.from({ length: count }, (_, index) => (index + 0.5) / count);
}
