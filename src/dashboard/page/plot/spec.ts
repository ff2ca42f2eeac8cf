export type Range = [from: number, to: number];

export interface Trace {
  label: string;
  /** Rising. */
  x: number[];
  /** Null breaks the line. */
  y: (number | null)[];
  /** Makes the trace a band, from here up to `y`. */
  low?: (number | null)[];
  /** Each pen has a colour, and a dash pattern for those who cannot tell it. "past" is grey. */
  pen: number | "past";
  dots?: "alone" | "joined";
}

export interface Scale {
  range?: Range;
  /** For the cursor's readout. */
  show: (value: number) => string;
  /** Ticks are in this many base units. */
  per?: number;
  unit?: string;
}

/** A place on the x axis: a labelled `line`, or a symbol along the top. */
export interface Marker {
  x: number;
  shape: "line" | "triangle" | "cross";
  label?: string;
}

export interface ChartSpec {
  x: Scale & { isTime?: boolean };
  y: Scale & { logTicks?: number[] };
  traces: Trace[];
  /** Shaded, with their edges ruled. */
  spans?: { range: Range; label: string }[];
  markers?: Marker[];
}

const COLOURS = 6;
const DASHES = [[], [7, 4], [2, 3], [10, 3, 2, 3], [14, 4], [4, 3, 4, 8], [2, 7]];

export function styleOf({ pen }: Pick<Trace, "pen">): { colour: string; dash: number[] } {
  return {
    colour: `--pen-${pen === "past" ? pen : pen % COLOURS}`,
    dash: DASHES[(pen === "past" ? 2 : pen) % DASHES.length]!,
  };
}

/** The index of the value nearest to `target`, or -1 if there are none. */
export function nearestIndex(rising: readonly number[], target: number): number {
  const after = rising.findIndex((value) => value >= target);
  if (after <= 0) return after < 0 ? rising.length - 1 : 0;
  return rising[after]! - target < target - rising[after - 1]! ? after : after - 1;
}
