import type { PortInfo } from "../transport/wire.js";
import { VNA_KINDS } from "./vna/kinds.js";

export type PortRole = "vna" | "board" | "gpib";

export const ROLE_NOUNS: Record<PortRole, string> = {
  vna: "NanoVNA",
  board: "Arduino",
  gpib: "GPIB bridge",
};

// Arduino's two vendor ids, and the CH340 and CP2102 of the copies.
const ARDUINO = /^(2341:|2a03:|1a86:7523|1a86:55d|10c4:ea60)/;
// On a Prologix, and on the original Nano.
const FTDI = "0403:6001";

/** The ports whose USB id fits the role, likeliest first. An AR488 is an Arduino, so an id cannot tell it from the board. */
export function portsFitting(role: PortRole, ports: readonly PortInfo[]): string[] {
  const paths = (fits: (usbId: string) => boolean): string[] =>
    ports.filter(({ usbId }) => fits(usbId ?? "")).map(({ path }) => path);
  if (role === "vna") return paths((usbId) => VNA_KINDS.some(({ usbIds }) => usbIds.includes(usbId)));
  const [arduinos, ftdis] = [paths((usbId) => ARDUINO.test(usbId)), paths((usbId) => usbId === FTDI)];
  return role === "board" ? [...arduinos, ...ftdis] : [...ftdis, ...arduinos.reverse()];
}

/** "/dev/ttyACM0 (0483:5740, fits: NanoVNA)" */
export function showPort(port: PortInfo): string {
  const roles = (Object.keys(ROLE_NOUNS) as PortRole[]).filter(
    (role) => portsFitting(role, [port]).length > 0,
  );
  const guess = roles.length > 0 ? `, fits: ${roles.map((role) => ROLE_NOUNS[role]).join(", ")}` : "";
  return `${port.path} (${port.usbId}${guess})`;
}
