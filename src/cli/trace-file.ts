import { closeSync, openSync, writeSync } from "node:fs";
import { InputError } from "../core/errors.js";
import { fileErrorCause } from "../formats/files.js";
import { tracingHost } from "../transport/trace.js";
import type { Host } from "../transport/wire.js";
import type { CliContext } from "./context.js";

/** Each line is written at once, so that a trace of a crash is whole. */
export function traceToFile(context: CliContext, host: Host, path: string): Host {
  let file: number | undefined;
  try {
    file = openSync(path, "w");
  } catch (error) {
    throw new InputError("file-unwritable", `Cannot write the trace ${path}: ${fileErrorCause(error)}`);
  }
  const close = (): void => {
    if (file !== undefined) closeSync(file);
    file = undefined;
  };
  context.defer(close);
  return tracingHost(host, (line) => {
    try {
      if (file !== undefined) writeSync(file, `${line}\n`);
    } catch (error) {
      close();
      context.warn(`The trace ${path} ends here: ${fileErrorCause(error)}`);
    }
  });
}
