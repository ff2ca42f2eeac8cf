import type { z } from "zod";
import type { Station } from "./station.js";

/** The caller's side of one request. */
export interface Call {
  signal: AbortSignal;
  progress: (message: string) => void;
  warn: (message: string) => void;
}

export function completeCall({ signal, progress, warn }: Partial<Call>): Call {
  const ignore = (): void => undefined;
  return {
    signal: signal ?? new AbortController().signal,
    progress: progress ?? ignore,
    warn: warn ?? ignore,
  };
}

/** Something that the command line, the page and other programs can all ask of a station. JSON in, JSON out. */
export interface Operation<Params extends z.ZodType = z.ZodType, Result = unknown> {
  params: Params;
  run(station: Station, params: z.output<Params>, call: Call): Result | Promise<Result>;
}

export function operation<Params extends z.ZodType, Result extends object>(
  params: Params,
  run: (station: Station, params: z.output<Params>, call: Call) => Result | Promise<Result>,
): Operation<Params, Result> {
  return { params, run };
}
