import { once } from "node:events";
import { type AddressInfo, type Socket, createServer } from "node:net";
import { VariobenchError, messageOf } from "../core/errors.js";
import type { SimulatedDevice } from "./ports.js";

export interface ServedDevice {
  /** `tcp://127.0.0.1:port` */
  address: string;
  close(): Promise<void>;
}

/** Serves a device on loopback as a serial server would: one client at a time, the newest winning. */
export async function serveOnTcp(device: SimulatedDevice, port = 0): Promise<ServedDevice> {
  let dropClient: (() => void) | undefined;
  const server = createServer({ noDelay: true }, (socket: Socket) => {
    dropClient?.();
    const connection = device.connect(
      (bytes) => void (socket.writable && socket.write(bytes)),
      () => socket.destroySoon(),
    );
    const drop = (): void => {
      if (dropClient !== drop) return;
      dropClient = undefined;
      socket.destroy();
      connection.close();
    };
    dropClient = drop;
    socket.on("data", (bytes: Buffer) => connection.receive(bytes));
    socket.on("error", drop).on("close", drop);
  });
  await once(server.listen(port, "127.0.0.1"), "listening").catch((error: unknown) => {
    throw new VariobenchError("port-busy", `Cannot listen on 127.0.0.1:${port}: ${messageOf(error)}`);
  });
  return {
    address: `tcp://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close() {
      dropClient?.();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}
