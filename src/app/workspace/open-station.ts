import { existsSync, realpathSync } from "node:fs";
import { extname } from "node:path";
import { VariobenchError } from "../../core/errors.js";
import type { StationClient } from "../../station/client.js";
import type { StationConfig } from "../../station/file/schema.js";
import type { Station } from "../../station/station.js";
import { simulatorStore } from "../../storage/store.js";
import { systemHost } from "../../transport/system.js";
import type { StationOptions, WorkspaceParts } from "../../ui/terminal/context.js";
import { FEATURES, builtInConfig, stationFile } from "../features.js";
import { type Owner, addressesOf, announce, digestOf, findOwners, holdsAny } from "./owners.js";
import { callStopLines } from "./stop-line.js";

// One folder up in the source, and from this file's chunk in the bundle too.
const QUERY_WORKER = new URL(`../query-worker${extname(import.meta.url)}`, import.meta.url);

// Quick enough not to keep anyone waiting, slow enough to watch and to interrupt.
const ONE_JOB_SPEED = 10;

export async function reachStation(
  workspace: WorkspaceParts,
  options: StationOptions,
): Promise<StationClient> {
  const found = options.onAir && isBuiltIn(workspace) ? builtInConfig({ withSenseHead: true }) : undefined;
  const config = withVnaPort(found ?? (await workspace.configIfAny()), options.vnaPort);
  const owners = await findOwners(workspace, config && addressesOf(config));
  const server = owners.find((owner) => owner.serves);
  if (server) {
    workspace.progress(`Going through the variobench that is serving at ${server.url}`);
    if (
      config &&
      !isBuiltIn(workspace) &&
      options.vnaPort === undefined &&
      digestOf(config) !== server.configDigest
    ) {
      workspace.warn(
        "It was started with other settings than this station file's, and keeps to those until it is restarted.",
      );
    }
    if (workspace.options.trace !== undefined)
      workspace.warn("Nothing is traced here: start serve with --trace.");
    return server.station;
  }
  refuseIfHeld(owners);
  await refuseIfServedUnannounced(workspace, config && addressesOf(config));
  const ownConfig = config ?? (options.fileOptional ? stationFile.parse("") : await workspace.config());
  const station = await openOwnStation(workspace, ownConfig, options);
  if (!workspace.options.simulate && addressesOf(ownConfig).length > 0)
    await listenForStop(workspace, station);
  return station;
}

export function isBuiltIn({ options, stationPath }: WorkspaceParts): boolean {
  return options.simulate === true && stationPath === undefined;
}

/** A serial port has its own lock, but a serial server or rotctld takes all comers. */
export function refuseIfHeld(owners: readonly Owner[]): void {
  const isHolding = ({ station: { state }, serves }: Owner): boolean =>
    serves ||
    state.get("qLog")?.status === "running" ||
    Object.values(state.get("devices") ?? {}).some((device) => device.state === "ready");
  const holder = owners.find(isHolding);
  if (!holder) return;
  const doing = holder.serves
    ? `serving at ${holder.url}`
    : `running ${holder.station.state.get("job")?.name ?? "a command"}`;
  const advice = holder.serves
    ? "End it first."
    : 'End it first, or run "variobench serve", which lets commands take turns.';
  throw new VariobenchError(
    "busy",
    `Another variobench (process ${holder.pid}) holds the devices: it is ${doing}. ${advice}`,
  );
}

/** A server that could write no note still answers on its stop line. */
async function refuseIfServedUnannounced(
  workspace: WorkspaceParts,
  addresses: string[] | undefined,
): Promise<void> {
  const lines = await Promise.allSettled(callStopLines(workspace));
  for (const line of lines.map((settled) => settled.status === "fulfilled" && settled.value)) {
    if (!line || !line.serves || !holdsAny(line, addresses)) continue;
    throw new VariobenchError(
      "busy",
      `Another variobench (process ${line.pid}) holds the devices, and has left no note of how to reach it. ` +
        "Use its dashboard, or free some space on the disk and restart it.",
    );
  }
}

function withVnaPort(
  config: StationConfig | undefined,
  vnaPort: string | undefined,
): StationConfig | undefined {
  if (vnaPort === undefined || isSamePort(vnaPort, config?.vna?.port)) return config;
  // Another instrument: the station's relay, feed and calibration have nothing to do with it.
  const alone = stationFile.parse(`vna.port = ${JSON.stringify(vnaPort)}`, "--port");
  return { ...alone, frequencyHz: config?.frequencyHz };
}

/** A lasting name is a link to the port's short one. */
function isSamePort(one: string, other: string | undefined): boolean {
  const resolved = (name: string): string =>
    name.startsWith("/") && existsSync(name) ? realpathSync(name) : name;
  return other !== undefined && resolved(one) === resolved(other);
}

async function listenForStop(workspace: WorkspaceParts, station: Station): Promise<void> {
  const { newToken } = await import("../server/gatekeeper.js");
  const { startServer } = await import("../server/server.js");
  const token = newToken();
  const server = await startServer(station, { port: 0, token });
  // The station closes first, so that a Stop in hand gets its answer.
  workspace.defer(() => station.close().finally(() => server.close()));
  await announce(workspace, station.config, { serves: false, url: server.url, token }, station);
}

/** A station in this process, closed when the command ends. */
export async function openOwnStation(
  workspace: WorkspaceParts,
  config: StationConfig,
  { realTime, withPast, onAir }: StationOptions = {},
): Promise<Station> {
  const { dataFolder, options } = workspace;
  const speed = options.speed ?? (realTime ? 1 : ONE_JOB_SPEED);
  const simulator = options.simulate ? await import("../../simulator/world.js") : undefined;
  const world = simulator && new simulator.World(config, { speed, onAir });
  workspace.defer(() => world?.dispose());
  const stationSetup = (await world?.stationSetup()) ?? { host: systemHost };
  const { Station } = await import("../../station/station.js");
  const store = await dataFolder.store();
  const station = new Station({
    features: FEATURES,
    config,
    store,
    openLogbook: await dataFolder.logbookOpener(),
    queryWorker: { url: QUERY_WORKER, data: dataFolder.path },
    ...stationSetup,
    runStateStore:
      "runStateStore" in stationSetup ? simulatorStore(stationSetup.runStateStore, store) : store,
    host: await workspace.traced(stationSetup.host),
  });
  workspace.defer(() => station.close());
  if (world && withPast) {
    const { fillDemo } = await import("../demo/fill-demo.js");
    station.journal.record((logbook) => fillDemo(logbook, world));
  }
  return station;
}
