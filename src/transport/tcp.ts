import { Socket } from "node:net";
import { systemClock, waitFor } from "../core/clock.js";
import { DeviceError, InputError, codeOf, messageOf } from "../core/errors.js";
import type { ConnectOptions, Wire, WireEvents } from "./wire.js";

const CONNECT_TIMEOUT_MS = 5000;
const KEEP_ALIVE_MS = 5000;

export function isTcpAddress(address: string): boolean {
  return /^tcp:\/\//i.test(address);
}

/** A station file may give `host:port` with or without a scheme. */
export function withScheme(scheme: "tcp" | "udp", address: string): string {
  return `${scheme}://${address.replace(/^\w+:\/\//, "")}`;
}

/** Reads `host:port` or `[ipv6]:port`, with or without a scheme. */
export function parseHostAndPort(address: string): { host: string; port: number } {
  const match = /^(?:[a-z]+:\/\/)?(?:\[([^\]]+)\]|([^\s:/]+)):(\d{1,5})\/?$/i.exec(address);
  const port = Number(match?.[3]);
  if (!match || port < 1 || port > 65_535) {
    throw new InputError(
      "bad-address",
      `"${address}" is not an address: expected host:port, with a port from 1 to 65535`,
    );
  }
  return { host: match[1] ?? match[2]!, port };
}

export async function connectTcp(
  address: string,
  events: WireEvents,
  { signal }: ConnectOptions,
): Promise<Wire> {
  const target = parseHostAndPort(address);
  const socket = new Socket().setNoDelay(true).setKeepAlive(true, KEEP_ALIVE_MS);
  const unreachable = (cause: string): Error =>
    new DeviceError("port-not-found", `Cannot reach ${address}: ${cause}`);
  try {
    await waitFor<void>(
      systemClock,
      { timeoutMs: CONNECT_TIMEOUT_MS, signal },
      () => unreachable("no answer. Check the address and the network."),
      (resolve, reject) => {
        socket.on("error", (error) => {
          const refused = codeOf(error) === "ECONNREFUSED";
          reject(
            unreachable(refused ? "nothing is listening there. Is the server running?" : messageOf(error)),
          );
        });
        socket.connect(target, resolve);
      },
    );
  } catch (error) {
    socket.destroy();
    throw error;
  }

  let closedByUs = false;
  socket.on("data", (bytes: Buffer) => events.data(bytes));
  socket.on("close", () => closedByUs || events.lost("the connection closed"));
  return {
    write: (bytes) =>
      new Promise((resolve, reject) => socket.write(bytes, (error) => (error ? reject(error) : resolve()))),
    close() {
      closedByUs = true;
      socket.destroy();
      return Promise.resolve();
    },
  };
}
