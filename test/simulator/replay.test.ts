import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { ControllerBoard } from "../../src/devices/board/controller-board.js";
import { GpibBridge } from "../../src/devices/gpib/bridge.js";
import { lcrMeter } from "../../src/devices/meters/lcr-meter.js";
import { openNanoVna } from "../../src/devices/nanovna/open.js";
import { memoryStore } from "../../src/formats/store.js";
import { IN_MEMORY, Logbook } from "../../src/logbook/logbook.js";
import { builtInConfig } from "../../src/simulator/built-in-station.js";
import { replayPorts } from "../../src/simulator/replay.js";
import { VirtualClock } from "../../src/simulator/virtual-clock.js";
import { World } from "../../src/simulator/world.js";
import { parseStationFile } from "../../src/station/file/load.js";
import { Station } from "../../src/station/station.js";
import { type TraceEntry, parseTrace, tracingHost } from "../../src/transport/trace.js";
import type { Host } from "../../src/transport/wire.js";

// variobench sweep --simulate --port auto --start 440kHz --stop 510kHz --points 51 --trace simulated-h4-sweep.jsonl
const SWEEP = parseTrace(
  readFileSync(new URL("../../fixtures/traces/simulated-h4-sweep.jsonl", import.meta.url), "utf8"),
);
const REQUEST = { startHz: 440e3, stopHz: 510e3, points: 51 };

function replaying(entries: TraceEntry[]) {
  const clock = new VirtualClock();
  return { clock, ports: replayPorts(entries, clock) };
}

async function sweepOn(host: Host, request = REQUEST) {
  const config = parseStationFile('vna.port = "auto"');
  const station = new Station({
    config,
    host,
    store: memoryStore(),
    openLogbook: () => new Logbook(IN_MEMORY),
  });
  return station.call("sweep", request).finally(() => station.close());
}

test("a recorded sweep replays against the driver", async () => {
  const host = replaying(SWEEP);
  const result = await sweepOn(host);
  host.ports.finish();
  // The first record of the scan holds the floats 3f6f7a43 and be9afe06.
  expect(result.points[0]).toMatchObject({
    frequencyHz: 440e3,
    s11: { re: expect.closeTo(0.93546, 5), im: expect.closeTo(-0.30272, 5) },
  });
  expect(result.points).toHaveLength(51);
});

test("another request is a difference, which names both sides", async () => {
  const host = replaying(SWEEP);
  await expect(sweepOn(host, { ...REQUEST, stopHz: 520e3 })).rejects.toThrow("The replay differs");
  expect(host.ports.finish).toThrow(
    /sent "scan 440000 520000.*the trace has sent "scan 440000 510000.* on sim-vna at \d/,
  );
});

test("what is left over fails", async () => {
  expect(replaying(SWEEP).ports.finish).toThrow("ended before the trace's list");
  const host = replaying(SWEEP);
  await openNanoVna(host, "auto");
  expect(host.ports.finish).toThrow("ended before the trace's sent");
});

test("a port that the trace never opened is a difference", async () => {
  const host = replaying(SWEEP);
  await expect(openNanoVna(host, "COM9")).rejects.toThrow("opened COM9 where the trace has nothing more");
});

const entry = (event: TraceEntry["event"], ms: number, data?: string) => ({ port: "p", event, ms, data });

test("a reply waits for its question, however that is split, and keeps its delay", async () => {
  const { ports, clock } = replaying([
    entry("open", 0),
    entry("sent", 5, "ab\xff"),
    entry("received", 705, "\x80"),
    entry("lost", 710, "unplugged"),
  ]);
  const heard: unknown[] = [];
  let lost!: (cause: string) => void;
  const ended = new Promise((resolve) => (lost = resolve));
  const wire = await ports.connect(
    "p",
    { data: (bytes) => heard.push([...bytes], clock.monotonicMs()), lost },
    {},
  );
  await wire.write(Buffer.from("a"));
  await new Promise<void>((later) => clock.setTimer(1000, later));
  await wire.write(Uint8Array.of(98, 255));
  expect([await ended, heard]).toEqual(["unplugged", [[128], 1700]]);
  ports.finish();
});

test("a session on the board, the VNA and the bridge replays, with a port that fails to open", async () => {
  async function session(host: Host) {
    const failure = await openNanoVna(host, "COM9").catch((error) => [error.code, error.message]);
    const vna = await openNanoVna(host, "sim-vna");
    const bridge = await GpibBridge.open(host, "sim-gpib");
    const board = await ControllerBoard.open(host, "sim-board");
    await board.connectVna();
    const sweep = await vna.sweep(REQUEST);
    await board.releaseVna();
    const settings = { model: "4285a", frequencyHz: 475e3, levelV: 1, averages: 1 } as const;
    const reading = await lcrMeter(bridge.instrument(17), settings).read();
    for (const device of [board, bridge, vna]) await device.close();
    return { failure, sweep, reading };
  }
  const world = new World(builtInConfig());
  const lines: string[] = [];
  const recorded = await session(tracingHost(world, (line) => lines.push(line)));
  world.dispose();
  expect(recorded.failure).toEqual(["port-not-found", expect.stringContaining("COM9")]);

  const host = replaying(parseTrace(lines.join("\r\n")));
  expect(await session(host)).toEqual(recorded);
  host.ports.finish();
});

test.each([
  ["hello", "does not begin with"],
  ['{"variobenchTrace":1}\n{"ms":0}', "line 2: expected one event"],
])("%j is no trace", (text, cause) => expect(() => parseTrace(text)).toThrow(cause));
