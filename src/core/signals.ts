/** Runs `work` with a signal that aborts when any of these does. AbortSignal.any would leave a trace on one that lives long. */
export async function withAnySignal<T>(
  signals: readonly (AbortSignal | undefined)[],
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const sources = signals.filter((signal) => signal !== undefined);
  for (const source of sources) source.throwIfAborted();
  const any = new AbortController();
  const passOn = (): void => any.abort(sources.find(({ aborted }) => aborted)?.reason);
  for (const source of sources) source.addEventListener("abort", passOn);
  try {
    return await work(any.signal);
  } finally {
    for (const source of sources) source.removeEventListener("abort", passOn);
  }
}
