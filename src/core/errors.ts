import { type AnyErrorCode, ERROR_TRAITS, type ErrorTrait } from "./error-codes.js";

/** A failure with a stable `code` for programs and a message that tells a person what to do next. */
export class VariobenchError extends Error {
  constructor(
    readonly code: AnyErrorCode,
    message: string,
    options?: ErrorOptions,
  ) {
    super(message, options);
    this.name = new.target.name;
  }
}

/** The caller's input is at fault: an argument, a station file, a data file. Exit status 2. */
export class InputError extends VariobenchError {}

/** A device is absent, silent, or answered wrongly. */
export class DeviceError extends VariobenchError {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function codeOf(error: unknown): AnyErrorCode {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === "string" ? (code as AnyErrorCode) : "internal";
}

/** Like `hasTrait`, it takes anything with a `code`, such as the `error` of a result. */
export function hasCode(error: unknown, ...codes: AnyErrorCode[]): boolean {
  return codes.includes(codeOf(error));
}

const TRAITS = new Map<string, ErrorTrait[]>(Object.entries(ERROR_TRAITS));

export function hasTrait(error: unknown, trait: ErrorTrait): boolean {
  return TRAITS.get(codeOf(error))?.includes(trait) ?? false;
}

export function asError(error: unknown): Error {
  return error instanceof Error ? error : new Error(String(error));
}

/** A part of the station file that a command cannot do without. */
export function required<T>(part: T | undefined, what: string): T {
  if (part !== undefined) return part;
  throw new InputError("not-configured", `This needs ${what} in the station file, which has none.`);
}
