#!/usr/bin/env node
import { VariobenchError } from "../../core/errors.js";
import { portsInKernelCalls } from "../../transport/kernel-calls.js";
import { runCli } from "./main.js";

// A terminal and npm each pass on one Ctrl-C, so only a later one means "do not wait".
const SECOND_PRESS_MS = 1000;
// The motor and the relay are seen to first. The rest of this is for a slow VNA to get its settings back.
const ORDERLY_END_MS = 9000;
const HUNG_PORT_MS = 1000;
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

// A closed pipe must not end the process while the motor turns.
for (const output of [process.stdout, process.stderr]) output.on("error", () => undefined);

let interruption: { signal: NodeJS.Signals; atMs: number } | undefined;

/** `process.exit` would wait for a thread that is stuck in the kernel. A signal with no handler waits for nothing. */
function endNow(why?: string): void {
  if (why) process.stderr.write(`Warning: ${why}\n`);
  for (const signal of SIGNALS) process.removeAllListeners(signal);
  process.kill(process.pid, interruption?.signal === "SIGINT" ? "SIGINT" : "SIGTERM");
  // The first process of a container is deaf to its own signals.
  process.exit(1);
}

const interrupt = new AbortController();
for (const signal of SIGNALS) {
  process.on(signal, () => {
    interruption ??= { signal, atMs: performance.now() };
    if (performance.now() - interruption.atMs > SECOND_PRESS_MS) endNow();
    setTimeout(endNow, ORDERLY_END_MS, "Something has hung, so variobench ends without it.").unref();
    interrupt.abort(new VariobenchError("stopped", "Interrupted."));
  });
}

process.exitCode = await runCli(process.argv.slice(2), process, interrupt.signal);

setInterval(() => {
  const [hung] = portsInKernelCalls();
  if (hung && process.stdout.writableLength === 0)
    endNow(`The device on ${hung} has hung. Unplug it and plug it in again.`);
}, HUNG_PORT_MS).unref();
