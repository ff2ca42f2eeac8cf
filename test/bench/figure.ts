/** One line of a benchmark's result. */
export interface Figure {
  name: string;
  /** As it should be read, with its unit. */
  measured: string;
  /** Left out for a figure that is only reported. */
  target?: { text: string; met: boolean };
}
