import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { readSweepFile } from "../../../../src/formats/sweep-file.js";
import { Logbook } from "../../../../src/storage/logbook/logbook.js";
import { readSweep } from "../../../../src/storage/logbook/sweeps.js";
import { expectSweepOf, rawResonator, resonator } from "../../../devices/vna/nanovna/bench.js";
import { variobench } from "../../../support/cli.js";
import { serveOnPty } from "../../../support/pty.js";
import { RANGE_FLAGS, servedVna } from "./served-vna.js";

const RESONANT_HZ = 1 / (2 * Math.PI * Math.sqrt(639e-6 * 175e-12));

it("covers both bands when it knows of no frequency, and finds the resonance", async () => {
  const { json, stderr } = await (await servedVna()).sweep();
  expectSweepOf(resonator, json, { startHz: 100_000, stopHz: 600_000, points: 501 });
  expect(json.resonance.frequencyHz).toBeCloseTo(RESONANT_HZ, -1);
  expect([json.device.model, stderr]).toEqual(["NanoVNA-H 4", ""]);
});

it("takes the range, bandwidth and feed from the station file", async () => {
  const bandwidths = new Set<number>();
  const served = await servedVna({
    network: (hz) => (bandwidths.add(served.device.settings.bandwidthHz), resonator(hz)),
  });
  const { address, dataDir } = served;
  const station = `frequency = "476 kHz"\nvna = { port = "${address}", bandwidth = "100 Hz" }\ntransformer.impedance_ratio = 4`;
  writeFileSync(join(dataDir, "station.toml"), station);
  const { json } = await variobench(["sweep", "--data-dir", dataDir, "--json"]);
  expectSweepOf(resonator, json, { startHz: 442_680, stopHz: 509_320, points: 101 });
  expect(json.operating.feedpointZ.re).toBeCloseTo(10, 2);
  expect(bandwidths).toContain(100);
});

it("takes the frequency and feed from flags", async () => {
  const { json } = await (await servedVna()).sweep("--frequency", "476kHz", "--turns-ratio", "2:1");
  expect(json.operating.feedpointZ.re).toBeCloseTo(10, 2);
});

it.each(["h4", "v2-plus4"] as const)("sweeps a %s through a real serial port", async (dialect) => {
  const { device } = await servedVna({ dialect });
  const pty = await serveOnPty(device);
  const { json } = await variobench(["sweep", "--port", pty.path, ...RANGE_FLAGS, "--raw", "--json"]).finally(
    pty.close,
  );
  expectSweepOf(rawResonator(dialect !== "h4"), json);
  expect([device.settings.freeRunning, json.warnings]).toEqual([true, []]);
});

it.each([
  [{ dialect: "v2" }, "over USB"],
  [{ settings: { correcting: false } }, "own calibration is off"],
] as const)("warns that %j is uncalibrated", async (options, cause) => {
  const { json, stderr } = await (await servedVna(options)).sweep(...RANGE_FLAGS);
  expect(json.warnings).toEqual([expect.stringContaining(cause)]);
  expect(stderr.match(/uncalibrated/g)).toHaveLength(1);
});

it("measures S21 for a .s2p, and draws a plot", async () => {
  const { sweep, dataDir } = await servedVna();
  const [out, plot] = [join(dataDir, "coil.s2p"), join(dataDir, "coil.svg")];
  await sweep(...RANGE_FLAGS, "--out", out, "--plot", plot);
  const written = await readSweepFile(out, () => undefined);
  expectSweepOf(resonator, written);
  expect(written.points[0]).toHaveProperty("s21");
  expect(readFileSync(plot, "utf8")).toContain("<svg");
});

it("prints and logs the sweep when its file cannot be written", async () => {
  const { sweep, dataDir } = await servedVna();
  writeFileSync(join(dataDir, "file"), "");
  const { json, exitCode } = await sweep(...RANGE_FLAGS, "--out", join(dataDir, "file", "antenna.s1p"));
  expect([exitCode, json.error.code]).toEqual([2, "file-unwritable"]);
  expectSweepOf(resonator, json);
  const logbook = new Logbook(join(dataDir, "logbook.sqlite"));
  expectSweepOf(resonator, readSweep(logbook, json.sweepId)!.sweep);
  logbook.close();
});

it("leaves the device as it was after Ctrl-C in mid-scan", async () => {
  const interrupt = new AbortController();
  const network = (hz: number) => (interrupt.abort(new Error("Interrupted.")), resonator(hz));
  const { device, flags } = await servedVna({ dialect: "original-0.8", network });
  const before = { ...device.settings };
  const { exitCode } = await variobench(["sweep", "--raw", "--bandwidth", "30", ...flags], {
    signal: interrupt.signal,
  });
  expect([exitCode, device.settings]).toEqual([1, before]);
});

it("sweeps again, and says so, when the connection drops once", async () => {
  const { json } = await (await servedVna({ faults: { unplugged: 1 } })).sweep();
  expect([json.points.length, json.warnings]).toEqual([501, [expect.stringContaining("opened again")]]);
});

it("exits 1 when the connection drops in every sweep", async () => {
  const { exitCode, json } = await (await servedVna({ faults: { unplugged: Infinity } })).sweep();
  expect([exitCode, json.error.code]).toEqual([1, "disconnected"]);
});

it.each([
  [["--start", "500kHz", "--stop", "400kHz"], "above the start"],
  [["--points", "1"], "whole number from 2"],
  [["--start", "fast"], "not a number"],
  [["--bandwidth", "0"], "out of range"],
  [["--cal", "missing.cal"], "no such file"],
  [["--basis", "raw"], "Add --cal"],
  [["--raw", "--cal", "bench"], "cannot be used with"],
])("refuses %j before it opens the port", async (args, cause) => {
  const { exitCode, stderr } = await variobench(["sweep", "--port", "no-such-port", ...args]);
  expect([exitCode, stderr]).toEqual([2, expect.stringContaining(cause)]);
});
