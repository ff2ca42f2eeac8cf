import type { PortInfo } from "../transport/wire.js";
import { VNA_KINDS } from "./vna/kinds.js";

export type PortRole = "vna" | "board" | "gpib";

export const ROLE_NOUNS: Record<PortRole, string> = {
  vna: "NanoVNA",
  board: "Arduino",
  gpib: "GPIB bridge",
};

type Fits = (port: PortInfo) => boolean;

const isVna: Fits = ({ usbId = "" }) => VNA_KINDS.some(({ usbIds }) => usbIds.includes(usbId));
const isArduino: Fits = ({ usbId = "" }) => /^(2341|2a03):/.test(usbId);
const isPrologix: Fits = ({ description = "" }) => /Prologix/i.test(description);
// The CH340 and CP2102 of Arduino copies, and the FTDI of a Prologix and the original Nano. Radios use all three.
const isCopyChip: Fits = ({ usbId = "" }) => /^(1a86:7523|1a86:55d|10c4:ea60)/.test(usbId);
const isFtdi: Fits = (port) => port.usbId === "0403:6001" && !isPrologix(port);

/** Likeliest first. An AR488 is an Arduino, so an id cannot tell it from the board. */
const FITS: Record<PortRole, Fits[]> = {
  vna: [isVna],
  board: [isArduino, isCopyChip, isFtdi],
  gpib: [isPrologix, isFtdi, isCopyChip, isArduino],
};

// The names of USB serial chips and of built-in serial ports.
const GENERAL_PORT = /tty(USB|S|AMA)\d|usbserial|^\/dev\/serial|^COM\d/i;

/** Opening a port raises DTR and RTS, which keys some radios. Only a USB id of a device's own rules a radio out. */
export function mayBeRadio(port: PortInfo): boolean {
  return port.usbId
    ? ![isVna, isArduino, isPrologix].some((fits) => fits(port))
    : GENERAL_PORT.test(port.path);
}

/** The ports whose USB id fits the role, likeliest first. */
export function portsFitting(role: PortRole, ports: readonly PortInfo[]): PortInfo[] {
  return FITS[role].flatMap((fits) => ports.filter(fits));
}

/** "/dev/ttyACM0 (0483:5740, fits: NanoVNA)", and its lasting name if it has one. */
export function showPort(port: PortInfo): string {
  const nouns = (Object.keys(ROLE_NOUNS) as PortRole[])
    .filter((role) => portsFitting(role, [port]).length > 0)
    .map((role) => ROLE_NOUNS[role]);
  const fits = nouns.length > 0 ? `, fits: ${nouns.join(", ")}` : "";
  const caution = mayBeRadio(port) ? "; may be a radio's" : "";
  return `${port.path} (${port.usbId}${fits}${caution})${port.lastingPath ? ` is ${port.lastingPath}` : ""}`;
}
