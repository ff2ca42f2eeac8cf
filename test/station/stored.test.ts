// What the first release stored. These samples are frozen: a change of format adds a new one beside them.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stationFile } from "../../src/app/features.js";
import { packagePath } from "../../src/core/package.js";
import { ROTOR_REST } from "../../src/devices/drives/rotctld/rotor-drive.js";
import { AUTO_SWITCH } from "../../src/features/unattended/auto-switch.js";
import { LEARNED_CURVE } from "../../src/features/tuning/learned-curves.js";
import { findResonance } from "../../src/rf/resonance.js";
import { latestCheck } from "../../src/storage/logbook/checks.js";
import { latestEvents } from "../../src/storage/logbook/events.js";
import { IN_MEMORY, Logbook } from "../../src/storage/logbook/logbook.js";
import { readSweep } from "../../src/storage/logbook/sweeps.js";
import { fileStore, memoryStore } from "../../src/storage/store.js";
import { scratchFolder } from "../support/scratch.js";
import { simulatedStation } from "../support/simulated-station.js";
import { setUp } from "./setup.js";

const FOLDER = packagePath("fixtures/stored");
const samples = fileStore(FOLDER);

function openedCopy(name: string) {
  const path = join(scratchFolder(), "logbook.sqlite");
  cpSync(join(FOLDER, name, "logbook-1.sqlite"), path);
  return new Logbook(path);
}

test.each([LEARNED_CURVE, ROTOR_REST, AUTO_SWITCH])("$folder of version 1 open whole", async (kind) => {
  const { formatVersion, ...content } = JSON.parse(
    readFileSync(join(FOLDER, kind.folder, "version-1.json"), "utf8"),
  );
  expect([formatVersion, await samples.read(kind, "version-1")]).toEqual([1, content]);
});

test("a curve of version 1 still tunes in two sweeps", async () => {
  const store = memoryStore();
  await store.write(LEARNED_CURVE, "default", (await samples.read(LEARNED_CURVE, "version-1"))!);
  const { station, excess } = await setUp(undefined, { store });
  expect(await station.call("tune", {})).toMatchObject({ curve: "learned", sweeps: 2 });
  expect(excess()).toBeLessThan(1.05);
});

test("a document that is damaged or too new is named, and a name cannot leave the folder", async () => {
  const folder = scratchFolder();
  cpSync(join(FOLDER, "rotors"), join(folder, "rotors"), { recursive: true });
  const read = (text: string) => {
    writeFileSync(join(folder, "rotors", "x.json"), text);
    return fileStore(folder).read(ROTOR_REST, "x");
  };
  await expect(read('{"formatVersion": 1, "angleDeg"')).rejects.toMatchObject({ code: "store-damaged" });
  await expect(read('{"formatVersion": 1, "angleDeg": "up"}')).rejects.toThrow(
    /x\.json is damaged: angleDeg/,
  );
  await expect(read('{"formatVersion": 2}')).rejects.toMatchObject({ code: "store-too-new" });
  await expect(fileStore(folder).read(ROTOR_REST, "../rotors/version-1")).rejects.toMatchObject({
    code: "bad-name",
  });
});

test.each(["station", "field", "coil-q"])(
  "the %s logbook of version 1 has the schema of a new one once it is opened",
  (name) => {
    const schemaOf = (logbook: Logbook) => logbook.all("SELECT name, sql FROM sqlite_master ORDER BY name");
    expect(schemaOf(openedCopy(name))).toEqual(schemaOf(new Logbook(IN_MEMORY)));
  },
);

test("a station's logbook of version 1 opens whole", () => {
  const logbook = openedCopy("station");
  expect(logbook.all("SELECT outcome, sweeps, sweep_id FROM tunes")).toEqual([
    { outcome: "tuned", sweeps: 3, sweepId: 1 },
  ]);
  expect(findResonance(readSweep(logbook, 1)!.sweep)!.frequencyHz).toBeCloseTo(475_700, -2);
  expect(latestCheck(logbook)).toMatchObject({
    frequencyHz: 475_700,
    resistanceOhms: expect.closeTo(20.9, 0),
  });
  expect(latestEvents(logbook, 5)).toMatchObject([{ code: "learned" }]);
});

test("a station file of the first release keeps its meaning", async () => {
  const meaning = JSON.parse(readFileSync(join(FOLDER, "station", "station-1.json"), "utf8"));
  expect(await stationFile.load(join(FOLDER, "station", "station-1.toml"))).toMatchObject(meaning);
});

test("a hold, a chosen frequency and the account of the antenna, of version 1, open whole", async () => {
  const folder = scratchFolder();
  cpSync(join(FOLDER, "run-state"), folder, { recursive: true });
  const { station, close } = await simulatedStation(undefined, {}, { runStateStore: fileStore(folder) });
  expect(await station.call("status", {})).toMatchObject({
    frequencyHz: 474_000,
    swr: expect.closeTo(1.061, 3),
    mayTransmit: { answer: "no" },
    needs: [{ code: "relay-stuck" }],
  });
  await station.call("hold.clear", {});
  expect((await station.call("status", {})).needs).toMatchObject([{ code: "tune-failed" }]);
  await close();
});
