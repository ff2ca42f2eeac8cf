// The built `serve`, with five years in its logbook, on the devices of a `simulate` in another process. The board's
// wire passes through here, so each Stop is timed from its request to the halt's bytes. Retuning is on and has the
// shaft turning, another connection has the logbook locked, and every tab's query and download runs over and over.
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, connect, createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { RemoteStation } from "../../src/app/server/remote-station.js";
import { median } from "../../src/core/numbers.js";
import { packagePath } from "../../src/core/package.js";
import { frameSplitter } from "../../src/devices/board/frames.js";
import { decodeReport, encodeCommand } from "../../src/devices/board/protocol.js";
import { DataFolder } from "../../src/storage/data-folder.js";
import type { Logbook } from "../../src/storage/logbook/logbook.js";
import { logFiveMinuteChecks } from "../support/five-minute-checks.js";
import { logMinuteReadings } from "../support/minute-readings.js";
import { type Figure, figure } from "./figure.js";

const DAYS = Number(process.env.DAYS ?? 1826);
const LEAST_STOPS = Number(process.env.STOPS ?? 30);
const FIELD_SWEEPS = 10;
const STOP_MOVE = encodeCommand(1, "stop-move", []);

async function fillLogbook(dataDir: string) {
  const logbook = (await new DataFolder(dataDir, false).logbookOpener())();
  logFiveMinuteChecks(logbook, Date.now(), DAYS);
  logMinuteReadings(logbook, "cage", Date.now(), DAYS * 1440);
  return logbook;
}

/** Resolves with the seconds that it took. */
async function timed(work: () => Promise<unknown>) {
  const startMs = performance.now();
  await work();
  return (performance.now() - startMs) / 1000;
}

async function download(url: string, operation: string, params: object) {
  const asked = new URLSearchParams({ operation, params: JSON.stringify(params) });
  const response = await fetch(`${url}download?${asked}`, { method: "POST" });
  if (!response.ok) throw new Error(await response.text());
  let bytes = 0;
  for await (const piece of response.body!) bytes += piece.length;
  return bytes;
}

/** Passes the board's traffic on, and says when a halt has gone by. */
async function tapWire(address: string) {
  const wire = new EventEmitter();
  const { hostname, port } = new URL(address);
  const server = createServer({ noDelay: true }, (host) => {
    const board = connect({ host: hostname, port: Number(port), noDelay: true });
    const split = frameSplitter((frame) => {
      if (frame[1] === STOP_MOVE[1] && frame[3] === STOP_MOVE[3]) wire.emit("halt", performance.now());
    });
    for (const [from, to] of [
      [host, board],
      [board, host],
    ])
      from.on("error", () => to.destroy()).pipe(to);
    host.on("data", split);
    board.on(
      "data",
      frameSplitter((frame) => decodeReport(frame)?.moving && wire.emit("moving")),
    );
  });
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return { wire, address: `tcp://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

async function stopOneRetune(operator: RemoteStation, wire: EventEmitter, locker: Logbook) {
  await operator.call("move", { angleDeg: 20 });
  await operator.call("auto.set", { enabled: true });
  await once(wire, "moving");
  locker.run("BEGIN IMMEDIATE");
  await delay(100);
  const [halted, startMs] = [once(wire, "halt"), performance.now()];
  const answered = operator.call("stop", {});
  const haltMs = (await halted)[0] - startMs;
  locker.run("ROLLBACK");
  await answered;
  const atRestMs = performance.now() - startMs;
  const { lastTune, auto } = operator.state.snapshot();
  return {
    haltMs,
    atRestMs,
    hasStopped: lastTune?.error?.code === "stopped" && lastTune.automatic && !auto!.enabled,
  };
}

async function measure(url: string, pid: number, wire: EventEmitter, locker: Logbook): Promise<Figure[]> {
  const [operator, reader] = [await RemoteStation.connect(url), await RemoteStation.connect(url)];
  const record = "site";
  await operator.call("auto.set", { enabled: false });
  await operator.call("tune", {});
  await operator.call("field.open", { record });
  for (let sweep = 0; sweep < FIELD_SWEEPS; sweep++)
    await operator.call("field.sweep", { record, label: `${sweep}` });
  const { forms } = await reader.call("model.forms", {});
  const reportAloneS = await timed(() => reader.call("q.report", {}));

  let [isOver, zipBytes] = [false, 0];
  const stops: Awaited<ReturnType<typeof stopOneRetune>>[] = [];
  const repeat = async (work: () => Promise<unknown>) => {
    do await work().then(() => delay(300));
    while (!isOver || stops.length < LEAST_STOPS);
  };
  const [downloadS] = await Promise.all([
    timed(async () => (zipBytes = await download(url, "q.export", {}))).finally(() => (isOver = true)),
    repeat(() => reader.call("q.coils", {}).then(() => reader.call("q.report", {}))),
    repeat(() => reader.call("history", {}).then(() => reader.call("history", { durationS: "20 days" }))),
    repeat(() => reader.call("field.list", {}).then(() => reader.call("field.compare", { record }))),
    repeat(() => download(url, "field.export", { record })),
    repeat(async () => {
      for (const { operation, fields } of forms) {
        const filled = fields.filter(({ initial }) => initial).map(({ name, initial }) => [name, initial]);
        await reader.call(operation, Object.fromEntries(filled));
        await delay(200);
      }
    }),
    repeat(async () => stops.push(await stopOneRetune(operator, wire, locker))),
  ]);
  const peakMb =
    (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))![1]) * 1024) / 1e6;
  await Promise.all([operator.close(), reader.close()]);
  const spread = (times: number[]) =>
    `median ${median(times).toFixed(1)} ms, worst ${Math.max(...times).toFixed(1)} ms`;
  const haltMs = stops.map((stop) => stop.haltMs);
  const spoilt = stops.filter(({ hasStopped }) => !hasStopped).length;
  return [
    figure(
      `from the request to the halt on the wire, ${stops.length} times`,
      spread(haltMs),
      "within 20 ms",
      Math.max(...haltMs) <= 20,
    ),
    figure("Stop answered, with the motor at rest", spread(stops.map((stop) => stop.atRestMs))),
    figure("retunes that ended in any other way", spoilt, "none", spoilt === 0),
    figure("peak resident memory", `${peakMb.toFixed(0)} MB`, "under 250 MB", peakMb < 250),
    figure(`Coil Q report on ${DAYS * 1440} readings, alone`, `${reportAloneS.toFixed(1)} s`),
    figure(
      "their download, beside all the rest",
      `${(zipBytes / 1e6).toFixed(0)} MB in ${downloadS.toFixed(0)} s`,
    ),
  ];
}

async function run(args: string[]) {
  const child = spawn(process.execPath, [packagePath("dist/cli/bin.js"), ...args, "--json"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  const closed = once(child, "close");
  const [printed] = await Promise.race([once(child.stdout, "data"), closed]);
  return { ...JSON.parse(String(printed)), pid: child.pid, end: () => (child.kill(), closed) };
}

export default async function (): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), "variobench-stop-"));
  const cleanUps: (() => unknown)[] = [() => rmSync(folder, { recursive: true })];
  try {
    const { devices, stationFile, dataDir, end } = await run(["simulate", "--data-dir", folder]);
    cleanUps.unshift(end);
    const locker = await fillLogbook(dataDir);
    cleanUps.unshift(() => locker.close());
    const { wire, address } = await tapWire(devices.drive);
    const settings = readFileSync(stationFile, "utf8").replace(devices.drive, address);
    writeFileSync(stationFile, `${settings}\n[auto]\nmoves_per_day = 1000\n`);
    const serve = await run(["serve", "--http-port", "0", "--station", stationFile, "--data-dir", dataDir]);
    cleanUps.unshift(serve.end);
    return await measure(serve.url, serve.pid, wire, locker);
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}
