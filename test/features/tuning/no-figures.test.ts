// The real station and drivers, from a station file with no [variometer].
import { expect, test } from "vitest";
import { sleep } from "../../../src/core/clock.js";
import { packagePath } from "../../../src/core/package.js";
import { NO_COMPUTER } from "../../../src/features/setup/doctor/computer.js";
import { examineStation } from "../../../src/features/setup/doctor/examine.js";
import { LEARNED_CURVE } from "../../../src/features/tuning/learned-curves.js";
import { swayingWire } from "../../../src/simulator/antenna-circuit.js";
import { completeCall } from "../../../src/station/call.js";
import { fileStore, memoryStore } from "../../../src/storage/store.js";
import { STEPPER, setUp } from "../../station/setup.js";

const fileWith = (drive: string) => `frequency = "475.7 kHz"\nvna.port = "vna"\n${drive}`;
const ROTOR = 'drive = { kind = "rotctld", address = "rotor:4533" }';

test("a rotor is tuned, and each tune teaches the stored curve", async () => {
  const { station, circuit, excess } = await setUp(fileWith(ROTOR));
  const results = [];
  for (const capacitance of [0, 0.02, -0.015, 0.01]) {
    circuit.drift = () => ({ capacitance, groundLoss: 0, coilLoss: 0 });
    results.push(await station.call("tune", {}));
    expect(excess()).toBeLessThan(1.1);
  }
  expect(results[0]).toMatchObject({ outcome: "tuned", curve: "probed", inductanceChangeH: null });
  expect(results[3]).toMatchObject({ outcome: "tuned", curve: "learned", sweeps: 2 });
});

test("it tunes to the middle of the sway in wind, and learns with no henries", async () => {
  const { station, world, clock, circuit, excess } = await setUp(fileWith(ROTOR));
  circuit.wind = swayingWire(clock, world.random, 0.003);
  const tuned = await station.call("tune", {});
  expect(tuned.swayHz / (0.003 * 475_700)).toBeCloseTo(1, 0.3);
  expect(excess()).toBeLessThan(1.1);
  expect((await station.store.read(LEARNED_CURVE, "default")).sway).toBeCloseTo(tuned.swayHz / 475_700, 6);
  circuit.wind = () => 0;
  const learned = await station.call("learn", {});
  expect(learned).toMatchObject({ maxInductanceH: null, direction: "falling" });
  expect(learned.inductanceRatio).toBeCloseTo(circuit.inductanceH(0) / circuit.inductanceH(180), 2);
});

test("wind is found with firmware that cannot step finely", async () => {
  const { station, world, clock, circuit, excess } = await setUp(fileWith(ROTOR), {}, { dialect: "f" });
  circuit.wind = swayingWire(clock, world.random, 0.002);
  const said: string[] = [];
  const { outcome, swayHz, warnings } = await station.call("tune", {}, { warn: (text) => said.push(text) });
  expect([outcome, ...warnings, ...said]).toEqual(["tuned"]);
  expect(swayHz / (0.002 * 475_700)).toBeCloseTo(1, 0.3);
  expect(excess()).toBeLessThan(1.1);
});

test("doctor finds nothing wrong, and serve keeps the antenna tuned", async () => {
  const automatic = 'vna.switching = "relay"\ninterlock.ptt_pin = true\nauto.interval = "20 s"';
  const { station, clock, circuit, excess } = await setUp(fileWith(`${STEPPER}\n${automatic}`));
  const checks = await examineStation(station, { relay: false }, completeCall({}), NO_COMPUTER);
  expect(checks.filter(({ status }) => status === "failed")).toEqual([]);
  expect(checks.map(({ id }) => id)).toContain("curve");
  await station.serve();
  for (const capacitance of [0.01, -0.01]) {
    circuit.drift = () => ({ capacitance, groundLoss: 0, coilLoss: 0 });
    expect(excess()).toBeGreaterThan(1.3);
    await sleep(clock, 35_000);
    expect(excess()).toBeLessThan(1.05);
  }
  expect(station.state.get("notices")).toEqual({});
});

test("a curve of version 1 serves after the inductances are taken out of the file", async () => {
  const store = memoryStore();
  const curve = await fileStore(packagePath("fixtures/stored")).read(LEARNED_CURVE, "version-1");
  await store.write(LEARNED_CURVE, "default", curve!);
  const { station, excess } = await setUp(fileWith(STEPPER), { store });
  expect(await station.call("tune", {})).toMatchObject({ curve: "learned", sweeps: 2 });
  expect(excess()).toBeLessThan(1.05);
  expect(await store.read(LEARNED_CURVE, "default")).toMatchObject(curve!);
});
