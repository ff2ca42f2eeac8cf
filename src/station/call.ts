/** The caller's side of one request. */
export interface Call {
  signal: AbortSignal;
  progress: (message: string) => void;
  warn: (message: string) => void;
  /** How often Stop had been pressed when the request came. It starts no job after a later one. */
  stopsBefore?: number;
}

export function completeCall({ signal, progress, warn }: Partial<Call>): Call {
  const ignore = (): void => undefined;
  return {
    signal: signal ?? new AbortController().signal,
    progress: progress ?? ignore,
    warn: warn ?? ignore,
  };
}
