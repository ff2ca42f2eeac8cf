import { execFile } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";

const TIMEOUT_MS = 10 * 60_000;
const COMPILERS = ["cc", "c++", "gcc", "g++", "clang", "clang++", "make", "avr-gcc"];

/** Resolves with standard output. A failure carries both outputs. */
export function run(program, args, options) {
  // On Windows npm and a package's commands are batch files.
  const shell = process.platform === "win32" && !/(\.exe|^git)$/.test(program);
  return new Promise((resolve, reject) => {
    execFile(program, args, { timeout: TIMEOUT_MS, shell, ...options }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
  });
}

/** The environment of a user's computer: no compiler, no outer npm script, and its data in the scratch folder. */
export function usersEnvironment(scratch) {
  const traps = join(scratch, "no-compiler");
  mkdirSync(traps);
  for (const name of COMPILERS) writeFileSync(join(traps, name), "#!/bin/sh\nexit 127\n", { mode: 0o755 });
  const isNpmsOwn = /^npm_(package|lifecycle|config_(local_|global_)?prefix)/i;
  const inherited = Object.entries(process.env).filter(([name]) => !isNpmsOwn.test(name));
  return {
    ...Object.fromEntries(inherited),
    PATH: traps + delimiter + process.env.PATH,
    VARIOBENCH_DATA_DIR: join(scratch, "data"),
    npm_config_audit: "false",
    npm_config_fund: "false",
    npm_config_prefer_offline: "true",
  };
}
