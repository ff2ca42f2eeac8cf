import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { run } from "./run.js";

const DEMO_TIMEOUT_MS = 120_000;

/** `command` is the program and its first arguments. The simulated tune runs the shipped firmware image. */
export async function tryCommand([program, ...first], { cwd, env }) {
  const dataDir = ["--data-dir", mkdtempSync(join(cwd, "data-"))];
  const json = async (...args) =>
    JSON.parse(await run(program, [...first, ...args, "--json", ...dataDir], { cwd, env }));

  const tune = await json("tune", "--simulate", "--speed", "1000");
  assert.equal(tune.outcome, "tuned");
  assert.ok(tune.swr < 1.5, `SWR ${tune.swr}`);

  // The simulator does not load serialport's native part. Opening a missing port does.
  const sweep = ["sweep", "--port", join(cwd, "no-such-port"), "--start", "470kHz", "--stop", "480kHz"];
  await assert.rejects(json(...sweep), /port-not-found/);

  const demo = spawn(program, [...first, "demo", "--http-port", "0", "--json", ...dataDir], {
    cwd,
    env,
    timeout: DEMO_TIMEOUT_MS,
    stdio: ["ignore", "pipe", "pipe"],
  });
  let complaints = "";
  demo.stderr.on("data", (text) => (complaints += text));
  const ended = once(demo, "close");
  try {
    const { value: line = "{}" } = await createInterface(demo.stdout)[Symbol.asyncIterator]().next();
    const { url } = JSON.parse(line);
    assert.ok(url, `demo did not start: ${complaints}`);
    await tryPage(url);
  } finally {
    demo.kill();
    await ended;
  }
}

async function tryPage(url) {
  const get = async (address) => {
    const response = await fetch(address);
    assert.equal(response.status, 200, String(address));
    return response.text();
  };
  const parts = [...(await get(url)).matchAll(/(?:src|href)="([^":]+\.(?:js|css)[^"]*)"/g)].map(
    ([, path]) => path,
  );
  assert.ok(
    parts.some((path) => path.includes(".js")),
    "the page names no script",
  );
  for (const path of parts) assert.notEqual(await get(new URL(path, url)), "", path);
}
