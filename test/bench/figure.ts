/** One line of a benchmark's result. */
export interface Figure {
  name: string;
  /** As it should be read, with its unit. */
  measured: string;
  /** Left out for a figure that is only reported. */
  target?: { text: string; met: boolean };
}

export function figure(name: string, measured: string | number, target?: string, met = false): Figure {
  return {
    name,
    measured: String(measured),
    target: target === undefined ? undefined : { text: target, met },
  };
}

export const percent = (share: number) => `${Number((100 * share).toFixed(2))}%`;

export const none = (name: string, failures: boolean[]) =>
  figure(name, `${failures.filter(Boolean).length} of ${failures.length}`, "none", !failures.includes(true));
