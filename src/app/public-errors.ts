// The error classes as other programs see them: the same classes, but their codes may be any string.
import * as own from "../core/errors.js";

declare class AnyCodeError extends Error {
  readonly code: string;
  constructor(code: string, message: string, options?: ErrorOptions);
}

/** A failure with a stable `code` for programs and a message that tells a person what to do next. */
export const VariobenchError = own.VariobenchError as typeof AnyCodeError;
export type VariobenchError = AnyCodeError;

/** The caller's input is at fault: an argument, a station file, a data file. */
export const InputError = own.InputError as typeof AnyCodeError;
export type InputError = AnyCodeError;

/** A device is absent, silent, or answered wrongly. */
export const DeviceError = own.DeviceError as typeof AnyCodeError;
export type DeviceError = AnyCodeError;
