import { type RemoteInfo, createSocket } from "node:dgram";
import { once } from "node:events";
import { DeviceError, codeOf, messageOf } from "../core/errors.js";
import { parseHostAndPort } from "./tcp.js";
import type { ConnectOptions, Wire, WireEvents } from "./wire.js";

const MULTICAST = /^2(2[4-9]|3\d)\./;

/** Listens on `udp://host:port`. Each `data` event is one datagram; a write answers the latest sender. */
export async function listenUdp(
  address: string,
  events: WireEvents,
  { signal }: ConnectOptions,
): Promise<Wire> {
  const { host, port } = parseHostAndPort(address);
  const isGroup = MULTICAST.test(host);
  // Sharing a plain port would let another listener take the datagrams unseen.
  const socket = createSocket({ type: host.includes(":") ? "udp6" : "udp4", reuseAddr: isGroup });
  try {
    socket.bind(port, isGroup && process.platform === "win32" ? undefined : host);
    await once(socket, "listening", { signal });
    // WSJT-X sends to a group on the loopback interface unless told otherwise.
    if (isGroup) socket.addMembership(host, "127.0.0.1");
  } catch (error) {
    socket.close();
    signal?.throwIfAborted();
    if (codeOf(error) !== "EADDRINUSE")
      throw new DeviceError("port-failed", `Cannot listen on ${address}: ${messageOf(error)}`);
    const advice = "To share it, give every program the same multicast address, such as 224.0.0.1";
    throw new DeviceError("port-busy", `Another program is listening on ${address}. ${advice}.`);
  }

  let sender: RemoteInfo | undefined;
  let closing: Promise<void> | undefined;
  socket.on("message", (bytes, from) => {
    sender = from;
    events.data(bytes);
  });
  socket.on("error", (error) => events.lost(error.message));
  return {
    write: (bytes) =>
      new Promise((resolve, reject) => {
        if (!sender) return resolve();
        socket.send(bytes, sender.port, sender.address, (error) => (error ? reject(error) : resolve()));
      }),
    close: () => (closing ??= new Promise((resolve) => socket.close(resolve))),
  };
}
