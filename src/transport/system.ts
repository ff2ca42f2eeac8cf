import { systemClock } from "../core/clock.js";
import { connectSerial, listSerialPorts } from "./serial.js";
import { connectTcp, isTcpAddress } from "./tcp.js";
import { listenUdp } from "./udp.js";
import type { Host } from "./wire.js";

/** This computer's real ports and real time. */
export const systemHost: Host = {
  clock: systemClock,
  ports: {
    connect(address, events, options) {
      if (address.startsWith("udp://")) return listenUdp(address, events, options);
      return (isTcpAddress(address) ? connectTcp : connectSerial)(address, events, options);
    },
    list: listSerialPorts,
  },
};
