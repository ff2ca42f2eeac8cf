import { spawn } from "node:child_process";
import { readFile } from "node:fs/promises";
import { networkInterfaces } from "node:os";
import { join } from "node:path";
import { codeOf } from "../../core/errors.js";
import type { Station } from "../../station/station.js";
import { writeFileSafely } from "../../storage/files.js";
import type { CliContext } from "../../ui/terminal/context.js";
import { builtInConfig } from "../features.js";
import { isLoopback, newToken } from "../server/gatekeeper.js";
import { type RunningServer, startServer } from "../server/server.js";
import { isBuiltIn, openOwnStation, refuseIfHeld } from "../workspace/open-station.js";
import { addressesOf, announce, findOwners } from "../workspace/owners.js";
import { type ServeOptions, USUAL_HTTP_PORT } from "./serve-options.js";

const SHORTEST_TOKEN = 16;

/** Runs until Ctrl-C or SIGTERM. */
export async function serveStation(
  context: CliContext,
  options: ServeOptions,
  { isDemo = false } = {},
): Promise<void> {
  const config =
    isDemo && isBuiltIn(context) ? builtInConfig({ withSenseHead: true }) : await context.config();
  if (!context.options.simulate) refuseIfHeld(await findOwners(context, addressesOf(config)));
  const station = await openOwnStation(context, config, { realTime: true, withPast: isDemo });
  const { hostNames } = config.dashboard;
  const host = options.host ?? config.dashboard.host ?? "127.0.0.1";
  // A name in the list means a proxy in front, which opens it to others just as an address does.
  const token = isLoopback(host) && hostNames.length === 0 ? undefined : await tokenOf(context);
  const chosenPort = options.httpPort ?? config.dashboard.port;
  const listen = (port: number): Promise<RunningServer> =>
    startServer(station, { host, port, token, hostNames });
  const server = await listen(chosenPort ?? USUAL_HTTP_PORT).catch((error: unknown) => {
    if (isDemo && chosenPort === undefined && codeOf(error) === "http-port-busy") return listen(0);
    throw error;
  });
  // The relay and the motor come first, and running requests get their answers.
  context.defer(() => station.close().finally(() => server.close()));

  reportEvents(context, station);
  context.defer(station.journal.watchClock());
  await station.serve({ isDemo });
  await announce(context, config, { serves: true, url: server.url, token }, station);
  // Simulated readings must not pass for a real site's.
  if (config.mqtt) {
    const site = context.options.simulate ? `${config.mqtt.site} simulated` : config.mqtt.site;
    const publisher = (await import("../mqtt/publisher.js")).publishToMqtt(station, {
      ...config.mqtt,
      site,
    });
    context.defer(() => publisher.close());
  }

  const urls = [server.url, ...urlsOnNetwork(host, server.port)].map((url) =>
    token ? `${url}?token=${token}` : url,
  );
  const auto = station.state.get("auto")!;
  const lines = [
    ...urls.map((url) => `Dashboard: ${url}`),
    ...(context.options.simulate ? ["The station is simulated: no hardware is touched."] : []),
    auto.unavailable ?? `Automatic retuning is ${auto.enabled ? "on" : "off"}.`,
    ...station.state.get("holds")!.map(({ message }) => message),
    "Press Ctrl-C to end.",
  ];
  context.print({
    json: { url: urls[0], httpPort: server.port, automatic: auto.enabled },
    text: lines.join("\n"),
  });
  if (options.open) openInBrowser(urls[0]!);
  if (isDemo) station.call("check", {}).catch(() => undefined);
  await context.interrupted();
  // The halt must not wait behind the goodbye to a broker, or behind the disk.
  station.close().catch(() => undefined);
}

/** Made once and kept, so that a phone's bookmark lasts. */
async function tokenOf(context: CliContext): Promise<string> {
  const path = join(context.dataFolder.path, "token");
  const kept = (await readFile(path, "utf8").catch(() => "")).trim();
  if (kept.length >= SHORTEST_TOKEN && /^[\w-]+$/.test(kept)) return kept;
  const token = newToken();
  await writeFileSafely(path, `${token}\n`, 0o600);
  return token;
}

function urlsOnNetwork(host: string, port: number): string[] {
  if (host !== "0.0.0.0" && host !== "::") return [];
  const addresses = Object.values(networkInterfaces()).flatMap((list) => list ?? []);
  return addresses
    .filter(({ family, internal }) => family === "IPv4" && !internal)
    .map(({ address }) => `http://${address}:${port}/`);
}

/** A line for each tune and event, for the terminal or the system's journal. */
function reportEvents(
  context: CliContext,
  { state, clock, journal }: Pick<Station, "state" | "clock" | "journal">,
): void {
  const say = (timeMs: number, message: string): void =>
    context.progress(`${new Date(timeMs).toISOString().slice(0, 19)}Z ${message}`);
  journal.happened.add(({ timeMs, message }) => say(timeMs, message));
  state.changed.add(({ topic, data }) => {
    if (topic === "lastTune" && data.outcome !== "fault") say(data.timeMs, data.message);
  });
  let notSaving: string | undefined;
  state.changed.add(({ topic, data }) => {
    if (topic !== "notices" || data["not-saving"] === notSaving) return;
    notSaving = data["not-saving"];
    say(clock.nowMs(), notSaving ?? "The logbook is saving again.");
  });
}

function openInBrowser(url: string): void {
  const opener =
    process.platform === "win32" ? "explorer" : process.platform === "darwin" ? "open" : "xdg-open";
  // With no browser, the printed address serves.
  spawn(opener, [url], { stdio: "ignore", detached: true })
    .on("error", () => undefined)
    .unref();
}
