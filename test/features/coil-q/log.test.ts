import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { QLog } from "../../../src/features/coil-q/log.js";
import { readQRecords } from "../../../src/features/coil-q/records.js";
import { AutoRetune } from "../../../src/features/unattended/auto-retune.js";
import { StandingWork } from "../../../src/station/standing-work.js";
import { Station } from "../../../src/station/station.js";
import { Logbook } from "../../../src/storage/logbook/logbook.js";
import { scratchFolder } from "../../support/scratch.js";
import { simulatedStation } from "../../support/simulated-station.js";
import { BENCHES, openBench } from "./benches.js";

async function open(sections = BENCHES["HP 4285A"]) {
  const path = join(scratchFolder(), "logbook.sqlite");
  const bench = await openBench(sections, { openLogbook: () => new Logbook(path) });
  // Another connection, so that it sees only what is on the disk.
  const reader = new Logbook(path);
  onTestFinished(() => bench.close().then(() => reader.close()));
  const restart = () => {
    const station = new Station(bench.setup);
    onTestFinished(() => station.close());
    return station;
  };
  return { ...bench, restart, reader, records: () => readQRecords(reader, "cage") };
}

it("saves each reading at once, on time, and ends by itself", async () => {
  const { station, wait, records } = await open();
  await station.call("q.logStart", { coil: "cage", intervalS: "1 min", durationS: "10 min" });
  await wait(150);
  expect(records()).toHaveLength(3);
  await wait(1000);
  const timesMs = records().map(({ timeMs }) => timeMs);
  expect(timesMs.slice(2).map((timeMs, index) => timeMs - timesMs[index + 1]!)).toEqual(
    Array(8).fill(60_000),
  );
  expect(station.state.get("qLog")).toMatchObject({ status: "finished", readings: 10, gaps: 0 });
});

it("records gaps while the meter is off or the bridge is out, and goes on", async () => {
  const { station, world, onBus, wait, records } = await open();
  await station.call("q.logStart", { coil: "cage" });
  await wait(30);
  onBus!.poweredOn = false;
  await wait(60);
  onBus!.poweredOn = true;
  world.ports.unplug("bridge");
  await wait(60);
  world.ports.plugIn("bridge");
  await wait(60);
  expect(records()).toMatchObject([
    { gap: null },
    { q: null, gap: expect.stringMatching(/switched on/) },
    { q: null, gap: expect.stringMatching(/plugged in/) },
    { q: expect.closeTo(700, -1) },
  ]);
});

it("resumes under a server, with its condition and settings, and records the time away", async () => {
  const { station, restart, wait, records } = await open();
  station.service(QLog).serve();
  await station.call("q.logStart", { coil: "cage", durationS: 3600, frequencyHz: "137.5 kHz" });
  await wait(30);
  await station.call("q.logMark", { condition: "sprayed" });
  await wait(10);
  await station.close();
  await wait(1800);

  const again = restart();
  again.service(QLog).serve();
  await wait(7200);
  expect(records().slice(1, 4)).toMatchObject([
    { condition: "sprayed" },
    { gap: expect.stringMatching(/not running for 30/) },
    { condition: "sprayed", frequencyHz: 137_500 },
  ]);
  expect(again.state.get("qLog")).toMatchObject({ status: "finished", readings: 32, gaps: 1 });
});

it("is closed, with its outage, if its end came while no server ran", async () => {
  const { station, restart, wait } = await open();
  station.service(QLog).serve();
  await station.call("q.logStart", { coil: "cage", durationS: 3600 });
  await wait(90);
  await station.close();
  await wait(7200);
  const again = restart();
  again.service(QLog).serve();
  expect(again.state.get("qLog")).toMatchObject({
    status: "finished",
    readings: 2,
    outages: [{ gap: expect.stringMatching(/not running for 59/) }],
  });
});

it("warns that it cannot resume until it is ended", async () => {
  const { station, restart, setup } = await open();
  station.service(QLog).serve();
  await station.call("q.logStart", { coil: "cage" });
  await station.close();
  setup.config = { ...setup.config, q_meter: undefined };
  const again = restart();
  again.service(QLog).serve();
  expect(again.state.get("notices")).toEqual({ "q-log-failed": expect.stringMatching(/cage.*q_meter/) });
  await again.call("q.logStop", {});
  expect([again.state.get("notices"), again.state.get("qLog")!.status]).toEqual([{}, "stopped"]);
});

it("keeps the readings that a locked logbook refuses, and saves them afterwards", async () => {
  const { station, reader, wait, records } = await open();
  await station.call("q.logStart", { coil: "cage" });
  await wait(30);
  reader.run("BEGIN IMMEDIATE");
  await wait(120);
  expect(station.state.get("qLog")).toMatchObject({ readings: 1, unsaved: 2 });
  reader.run("COMMIT");
  await wait(60);
  expect(station.state.get("qLog")).toMatchObject({ readings: 4, gaps: 0, unsaved: 0 });
  expect(records().map(({ timeMs }) => Math.round((timeMs - records()[0]!.timeMs) / 60_000))).toEqual([
    0, 1, 2, 3,
  ]);
});

it("leaves a terminal's log for that terminal to resume", async () => {
  const { station, restart, wait } = await open();
  await station.call("q.logStart", { coil: "cage", intervalS: 120, condition: "dry" });
  await wait(30);
  await station.close();
  const again = restart();
  again.service(QLog).serve();
  expect(again.state.get("qLog")).toBeUndefined();
  expect(await again.call("q.logStart", {})).toMatchObject({
    coil: "cage",
    intervalS: 120,
    condition: "dry",
    resumed: true,
  });
});

it("is ended for good by Stop, even in mid-reading", async () => {
  const { station, restart, wait, records } = await open();
  station.service(QLog).serve();
  await station.call("q.logStart", { coil: "cage" });
  await wait(60.1);
  await station.stop();
  await wait(600);
  expect([records().length, station.state.get("qLog")!.status]).toEqual([1, "stopped"]);
  await station.close();
  const again = restart();
  again.service(QLog).serve();
  expect(again.state.get("qLog")).toBeUndefined();
});

it("runs one log at a time, which a second terminal may join", async () => {
  const { station } = await open();
  await station.call("q.logStart", { coil: "cage" });
  expect(await station.call("q.logStart", { coil: "cage" })).toMatchObject({ resumed: true });
  await expect(station.call("q.logStart", { coil: "bucket" })).rejects.toThrow(/log of cage is running/);
  expect(await station.call("q.logStop", {})).toEqual({ stopped: ["cage"] });
  await expect(station.call("q.logMark", { condition: "dry" })).rejects.toThrow(/No Q log/);
});

it("will not log with the VNA while the antenna is retuned by it", async () => {
  const { station, close } = await simulatedStation();
  onTestFinished(close);
  await station.service(AutoRetune).start(true);
  await expect(station.call("q.logStart", { method: "shunt" })).rejects.toThrow(/automatic retuning off/);
});

it("refuses to start on settings that cannot work", async () => {
  const { station } = await open('[q_meter]\nkind = "4284a"\naddress = 17');
  await expect(station.call("q.logStart", {})).rejects.toThrow(/\[gpib\]/);
  await expect(station.call("q.logStart", { range: 300 })).rejects.toThrow(/range is not used/);
  expect(station.state.get("qLog")).toBeUndefined();
});

it.each([
  [{ method: "shunt" }, "the Q log"],
  [{ typed: true }, undefined],
])("with %j, the VNA is off the antenna for %s while the log runs", async (choices, work) => {
  const { station, close } = await simulatedStation();
  onTestFinished(close);
  await station.call("q.logStart", choices);
  expect(station.service(StandingWork).offAntenna).toBe(work);
  await station.call("q.logStop", {});
  expect(station.service(StandingWork).offAntenna).toBeUndefined();
});
