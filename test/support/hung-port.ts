import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { scratchFolder } from "./scratch.js";

/** In a process with this `env`, these calls on the port stay in the kernel from `hang` until `wake`. */
export function hungPort(path: string, calls: ("drain" | "open" | "write" | "close")[]) {
  const folder = scratchFolder();
  const [library, flag] = [join(folder, "hung-port.so"), join(folder, "hung")];
  const source = fileURLToPath(new URL("hung-port.c", import.meta.url));
  execFileSync("gcc", ["-shared", "-fPIC", "-o", library, source, "-ldl"]);
  return {
    env: { LD_PRELOAD: library, HUNG_PORT: path, HUNG_CALLS: calls.join(), HUNG_WHILE: flag },
    hang: () => writeFileSync(flag, ""),
    wake: () => rmSync(flag),
  };
}
