import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import type { SimulatedDevice } from "../../src/simulator/ports.js";
import { serveOnTcp } from "../../src/simulator/tcp-server.js";

/** Puts a simulated device behind a real pseudo-terminal. `close` is like pulling the plug. */
export async function serveOnPty(device: SimulatedDevice) {
  const served = await serveOnTcp(device);
  const folder = mkdtempSync(join(tmpdir(), "variobench-pty-"));
  const path = join(folder, "tty");
  const socat = spawn("socat", [
    `pty,rawer,link=${path}`,
    `tcp:${served.address.slice("tcp://".length)},nodelay`,
  ]);
  const exited = once(socat, "exit");
  for (let tries = 0; !existsSync(path); tries++) {
    if (tries > 1000) throw new Error("socat made no pty");
    await delay(10);
  }
  return {
    path,
    async close() {
      socat.kill("SIGKILL");
      await exited;
      await served.close();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
