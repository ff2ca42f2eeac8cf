// Linux numbers ttyUSB and ttyACM in the order that devices appear, so after a restart one may be another's.
import { readdir, realpath } from "node:fs/promises";
import { join } from "node:path";
import type { PortInfo } from "./wire.js";

/** What a station file gives as a port until its owner has chosen one. */
export const UNSET_PORT = "unset";

export interface UsbPort extends PortInfo {
  serialNumber?: string;
  /** Its name under `by-id`. */
  pnpId?: string;
}

// CH340s have no serial number, and most CP2102s leave the factory with 0001.
const SHARED_SERIAL_NUMBER = /^0*1?$/;

/** Adds udev's names: the one by id where that is the device's alone, else the one by USB socket. */
export async function withLastingNames(ports: UsbPort[], folder = "/dev/serial"): Promise<PortInfo[]> {
  const [byId, byPath] = await Promise.all([
    linksIn(join(folder, "by-id")),
    linksIn(join(folder, "by-path")),
  ]);
  return ports.map(({ serialNumber = "", pnpId, ...port }) => {
    const linksOf = (links: Link[]): string[] =>
      links.filter(({ target }) => target === port.path).map(({ name }) => name);
    const hasTwin = ports.some((other) => other.path !== port.path && other.pnpId === pnpId);
    const isOwn = pnpId !== undefined && !hasTwin && !SHARED_SERIAL_NUMBER.test(serialNumber);
    const lastingPath = isOwn ? join(folder, "by-id", pnpId) : linksOf(byPath)[0];
    return lastingPath ? { ...port, lastingPath, links: linksOf([...byId, ...byPath]) } : port;
  });
}

interface Link {
  name: string;
  target: string | undefined;
}

async function linksIn(folder: string): Promise<Link[]> {
  const names = (await readdir(folder).catch(() => [])).sort().map((name) => join(folder, name));
  return Promise.all(
    names.map(async (name) => ({ name, target: await realpath(name).catch(() => undefined) })),
  );
}

/** The name to write in a station file. */
export function lastingName({ path, lastingPath }: PortInfo): string {
  return lastingPath ?? path;
}

/** The listed port that goes by this name, among others. */
export function portNamed(name: string, ports: readonly PortInfo[] = []): PortInfo | undefined {
  return ports.find(({ path, lastingPath, links = [] }) => [path, lastingPath, ...links].includes(name));
}
