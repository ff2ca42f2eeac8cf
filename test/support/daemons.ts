import { spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { delimiter } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { onTestFinished } from "vitest";

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Starts a real server program that listens on `port`, and ends it with the test. */
export async function startDaemon(program: string, args: string[], port: number) {
  const env = { ...process.env, PATH: [process.env.PATH, "/usr/sbin"].join(delimiter) };
  const child = spawn(program, args, { stdio: "ignore", env });
  const exited = once(child, "exit");
  const stop = async () => void (child.kill("SIGKILL"), await exited);
  onTestFinished(stop);
  for (let tries = 0; tries < 500; tries++) {
    const socket = connect(port, "127.0.0.1");
    const isUp = await once(socket, "connect").then(Boolean, () => false);
    socket.destroy();
    if (isUp) return { address: `127.0.0.1:${port}`, port, stop };
    await Promise.race([delay(30), exited.then(() => Promise.reject(new Error(`${program} ended at once`)))]);
  }
  throw new Error(`${program} did not start`);
}

/** Hamlib's daemon with its dummy model, on loopback only. */
export async function startHamlib(program: "rotctld" | "rigctld", ...args: string[]) {
  const port = await freePort();
  return startDaemon(program, ["-m", "1", "-T", "127.0.0.1", "-t", String(port), ...args], port);
}
