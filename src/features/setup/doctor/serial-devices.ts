import { messageOf } from "../../../core/errors.js";
import { boardPortOf } from "../../../devices/drives/kinds.js";
import { type Check, type Finding, attempt, ok, warning } from "../../../devices/finding.js";
import { GpibBridge } from "../../../devices/meters/gpib/bridge.js";
import { type PortRole, showPort } from "../../../devices/port-roles.js";
import type { Job } from "../../../station/job.js";
import type { Parts } from "../../../station/parts.js";
import { isTcpAddress } from "../../../transport/tcp.js";
import type { PortInfo } from "../../../transport/wire.js";
import type { Computer } from "./computer.js";
import { type DevicePort, withPortRemedy } from "./port-remedy.js";
import { findSwaps } from "./swapped-ports.js";

type UsedParts = Parts<"config" | "host" | "state" | "devices">;

const NAMES: Record<PortRole, string> = { vna: "VNA", board: "Board", gpib: "GPIB bridge" };

const LOOKS: Record<PortRole, (station: UsedParts, job: Job) => Promise<Finding>> = {
  async vna(_, job) {
    const { model, firmware, address } = (await job.vna()).identity;
    return ok(`${model}, firmware ${firmware}, on ${address}`);
  },
  board: async ({ config }, job) =>
    ok(`firmware ${(await job.board()).firmwareVersion}, on ${config.board!.port}`),
  async gpib({ config, host, state }, { signal }) {
    const { port, baudRate } = config.gpib!;
    const held = state.get("devices")?.gpib;
    if (held?.state === "ready") return ok(`${held.detail}, on ${port}`);
    const bridge = await GpibBridge.open(host, port, { baudRate, signal });
    await bridge.close();
    return ok(`${bridge.identity.version}, on ${port}`);
  },
};

/** The list of ports, then the VNA, the board and the GPIB bridge, which can be taken for one another. */
export async function checkSerialDevices(station: UsedParts, job: Job, computer: Computer): Promise<Check[]> {
  const ports = portsOf(station);
  const checks: Check[] = [];
  let listed: PortInfo[] | undefined;
  if (ports.some(({ path }) => !isTcpAddress(path))) {
    const finding = await station.host.ports.list().then(
      (all) => ok((listed = all.filter(({ usbId }) => usbId)).map(showPort).join("\n") || "none on USB"),
      (error: unknown) => warning(messageOf(error)),
    );
    checks.push({ id: "ports", name: "Serial ports", ...finding });
  }

  const findings = new Map<DevicePort, Finding>();
  for (const port of ports) {
    job.progress(`Checking: ${NAMES[port.role]}`);
    findings.set(port, await attempt(job.signal, () => LOOKS[port.role](station, job)));
  }
  const swaps = await findSwaps(station, findings, listed, job.signal);
  for (const [port, own] of findings) {
    const finding = swaps.get(port) ?? (await withPortRemedy(own, port, listed, computer));
    checks.push({ id: port.role, name: NAMES[port.role], ...finding });
  }
  return checks;
}

function portsOf({ config: { vna, board, gpib, drive } }: UsedParts): DevicePort[] {
  const places: [PortRole, string, string | undefined][] = [
    ["vna", "vna.port", vna?.port],
    ["board", boardPortOf(drive) ? "drive.port" : "board.port", board?.port],
    ["gpib", "gpib.port", gpib?.port],
  ];
  return places.flatMap(([role, key, path]) => (path === undefined ? [] : [{ role, key, path }]));
}
