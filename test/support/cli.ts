import { spawn } from "node:child_process";
import { PassThrough, Readable } from "node:stream";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { runCli } from "../../src/app/cli/main.js";
import { scratchFolder } from "./scratch.js";

interface RunOptions {
  /** What the user types. */
  input?: string | Readable;
  signal?: AbortSignal;
  /** Told each piece of either output as it comes. */
  onOutput?: (text: string) => void;
}

const withDataDir = (args: string[]) =>
  args.includes("--data-dir") ? args : [...args, "--data-dir", scratchFolder()];

/** Runs a command in this process, in a scratch data folder unless one is named. */
export async function variobench(args: string[], { input = "", signal, onOutput }: RunOptions = {}) {
  const output = { stdout: "", stderr: "" };
  const collect = (name: keyof typeof output) => ({
    write(text: string) {
      output[name] += text;
      onOutput?.(text);
    },
  });
  const stdin = typeof input === "string" ? new PassThrough().end(input) : input;
  const streams = { stdin, stdout: collect("stdout"), stderr: collect("stderr") };
  const exitCode = await runCli(withDataDir(args), streams, signal ?? new AbortController().signal);
  return { exitCode, ...output, json: args.includes("--json") ? JSON.parse(output.stdout) : undefined };
}

/** Starts the command as a process of its own, for signals and for two terminals at once. */
export function spawnVariobench(args: string[], env = {}) {
  const bin = fileURLToPath(new URL("../../src/app/cli/bin.ts", import.meta.url));
  const child = spawn(process.execPath, ["--import", "tsx", bin, ...withDataDir(args)], {
    env: { ...process.env, ...env },
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (chunk) => (output.stdout += chunk));
  child.stderr.on("data", (chunk) => (output.stderr += chunk));
  const exited = new Promise<number | null>((resolve) => child.on("close", resolve));
  /** Resolves with the match once either output holds one. */
  const printed = (pattern: RegExp) =>
    new Promise<RegExpExecArray>((resolve, reject) => {
      const check = () => {
        const match = pattern.exec(output.stdout + output.stderr);
        if (match) resolve(match);
      };
      check();
      child.stdout.on("data", check);
      child.stderr.on("data", check);
      void exited.then(() =>
        reject(new Error(`ended without ${pattern}:\n${output.stdout}${output.stderr}`)),
      );
    });
  return { child, output, exited, printed };
}
