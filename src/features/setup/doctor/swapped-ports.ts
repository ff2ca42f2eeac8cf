import { hasTrait } from "../../../core/errors.js";
import { checkFirmware } from "../../../devices/board/flash.js";
import { type Finding, failed } from "../../../devices/finding.js";
import { GpibBridge } from "../../../devices/meters/gpib/bridge.js";
import { type PortRole, ROLE_NOUNS, mayBeRadio } from "../../../devices/port-roles.js";
import { VNA_KINDS } from "../../../devices/vna/kinds.js";
import type { Parts } from "../../../station/parts.js";
import { lastingName, portNamed } from "../../../transport/port-names.js";
import type { Host, PortInfo } from "../../../transport/wire.js";
import type { DevicePort } from "./port-remedy.js";

const GREET: Record<PortRole, (host: Host, path: string, signal: AbortSignal) => Promise<unknown>> = {
  vna: async (host, path, signal) => (await VNA_KINDS[0].open(host, path, { signal })).close(),
  board: checkFirmware,
  gpib: async (host, path, signal) => (await GpibBridge.open(host, path, { signal })).close(),
};

/**
 * Asks for each missing device on the station file's ports that made no sense, and on no others.
 * One that may be a radio's is left alone, unless a device of ours has answered there before.
 * The new findings replace the drivers', whose advice to flash would erase an AR488.
 */
export async function findSwaps(
  { host, devices }: Parts<"host" | "devices">,
  findings: ReadonlyMap<DevicePort, Finding>,
  listed: readonly PortInfo[] | undefined,
  signal: AbortSignal,
): Promise<Map<DevicePort, Finding>> {
  const missing = [...findings.keys()].filter((port) => findings.get(port)!.status === "failed");
  const strange = missing.filter((port) => hasTrait(findings.get(port), "wrongAnswer"));
  const swaps = new Map<DevicePort, Finding>();
  for (const wanted of missing) {
    for (const place of strange.filter((other) => other !== wanted)) {
      const port = portNamed(place.path, listed) ?? place;
      if (mayBeRadio(port) && !(await devices.ports.hasAnswered(place.path))) continue;
      const answers = await GREET[wanted.role](host, place.path, signal).then(
        () => true,
        () => false,
      );
      signal.throwIfAborted();
      if (!answers) continue;
      const detail = `The ${ROLE_NOUNS[wanted.role]} answers on ${place.path}, which the station file gives as ${place.key}.`;
      swaps.set(
        wanted,
        failed("ports-swapped", detail, `Set ${wanted.key} = ${JSON.stringify(lastingName(port))}.`),
      );
      if (!swaps.has(place))
        swaps.set(
          place,
          failed("ports-swapped", detail, `Give ${place.key} the ${ROLE_NOUNS[place.role]}'s port.`),
        );
      break;
    }
  }
  return swaps;
}
