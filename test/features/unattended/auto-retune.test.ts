import { expect, test } from "vitest";
import { sleep } from "../../../src/core/clock.js";
import { memoryStore } from "../../../src/storage/store.js";
import { ROTOR, STEPPER, setUp, stationFile } from "../../station/setup.js";

const PTT = "interlock.ptt_pin = true";
const EVERY_20_S = 'auto.interval = "20 s"';

async function running(lines = [STEPPER, PTT, EVERY_20_S], setup = {}) {
  const made = await setUp(stationFile(...lines), setup);
  const drift = { capacitance: 0, groundLoss: 0, coilLoss: 0 };
  made.circuit.drift = () => drift;
  await made.station.serve();
  const pass = (seconds: number) => sleep(made.clock, 1000 * seconds);
  await pass(18);
  const count = (table: string) => made.station.journal.logbook.all(`SELECT id FROM ${table}`).length;
  return { ...made, drift, pass, count, notices: () => made.station.state.get("notices")! };
}

test("it tunes at start, leaves a small drift alone, and follows a large one", async () => {
  const { circuit, drift, pass, excess, count } = await running();
  expect(excess()).toBeLessThan(1.05);
  const { travelDeg } = circuit;
  drift.capacitance = 0.001;
  await pass(60);
  expect(excess()).toBeGreaterThan(1.02);
  expect([circuit.travelDeg, count("tunes")]).toEqual([travelDeg, 1]);
  expect(count("checks")).toBeGreaterThan(3);
  drift.capacitance = 0.01;
  await pass(30);
  expect(excess()).toBeLessThan(1.05);
});

test("a poor match that the shaft cannot mend causes no moves", async () => {
  const { circuit, drift, pass, count } = await running();
  drift.groundLoss = 1;
  await pass(70);
  expect(circuit.swr(475_700)).toBeGreaterThan(1.5);
  expect(count("tunes")).toBe(1);
});

test("the daily cap holds, and is explained", async () => {
  const { drift, pass, excess, notices } = await running([
    STEPPER,
    PTT,
    EVERY_20_S,
    "auto.moves_per_day = 2",
  ]);
  drift.capacitance = 0.01;
  await pass(50);
  expect(excess()).toBeGreaterThan(1.5);
  expect(notices()["daily-cap"]).toMatch(/2 moves for the day/);
});

test("out of range it goes to the end once, says which way to move the tap, and comes back with the antenna", async () => {
  const { circuit, drift, pass, count, excess, notices } = await running();
  drift.capacitance = 0.13;
  await pass(90);
  expect([circuit.shaftDeg > 170, count("tunes")]).toEqual([true, 2]);
  expect(notices()["range-low"]).toMatch(/run out of range.*to remove about/);
  drift.capacitance = 0.02;
  await pass(40);
  expect(excess()).toBeLessThan(1.05);
  expect(notices()).toEqual({});
});

test("a shaft that stays stalled switches it off until someone switches it on", async () => {
  const { station, board, drift, pass, count, excess, notices } = await running();
  board.slipShare = 1;
  drift.capacitance = 0.02;
  await pass(110);
  expect(count("tunes")).toBe(3);
  expect(notices()["auto-off"]).toMatch(/home switch/);
  board.slipShare = 0;
  await station.call("auto.set", { enabled: true });
  await pass(30);
  expect(excess()).toBeLessThan(1.05);
});

test("after a stall that passes it homes, and tunes again by itself", async () => {
  const { station, board, circuit, drift, pass, excess } = await running();
  board.slipShare = 1;
  drift.capacitance = 0.02;
  while (station.state.get("lastTune")!.outcome !== "fault") await pass(1);
  board.slipShare = 0;
  let lowestDeg = Infinity;
  board.motorMoved.add(() => (lowestDeg = Math.min(lowestDeg, circuit.shaftDeg)));
  await pass(50);
  expect(lowestDeg).toBeLessThan(5);
  expect(excess()).toBeLessThan(1.05);
  expect(station.state.get("auto")!.enabled).toBe(true);
});

test("Stop switches it off, and a restart does not switch it on", async () => {
  const runStateStore = memoryStore();
  const first = await running([ROTOR, PTT], { runStateStore });
  await first.station.call("stop", {});
  await first.station.close();
  const { station, circuit } = await running([ROTOR, PTT], { runStateStore });
  expect(station.state.get("auto")).toMatchObject({ enabled: false, offBecause: "Stop was pressed." });
  expect(circuit.travelDeg).toBe(0);
});

test.each(["vna", "board"])("the %s reconnects by itself", async (address) => {
  const { station, world, drift, pass, excess } = await running();
  world.ports.unplug(address);
  drift.capacitance = 0.01;
  await pass(30);
  expect(station.state.get("devices")![address].state).toBe("failed");
  world.ports.plugIn(address);
  await pass(40);
  expect(excess()).toBeLessThan(1.05);
  expect(station.state.get("events")!.map(({ code }) => code)).toEqual(
    expect.arrayContaining(["device-lost", "device-back"]),
  );
  expect(station.state.get("notices")).toEqual({});
});

test("a tune that keying cut short goes on when the transmitter stops", async () => {
  const { world, drift, pass, excess, turning } = await running([STEPPER, PTT, 'auto.interval = "1 min"']);
  drift.capacitance = 0.04;
  await turning();
  world.transmitter.key(true);
  await pass(10);
  expect(excess()).toBeGreaterThan(1.5);
  world.transmitter.key(false);
  await pass(6);
  expect(excess()).toBeLessThan(1.05);
});

test.each([
  ["wsjtx", 'interlock.wsjtx = "127.0.0.1:2237"'],
  ["rigctld", 'interlock.rigctld = "rig:4532"'],
])("it follows %s within the band, and not on to HF", async (source, line) => {
  const { station, world, pass, excess } = await running([STEPPER, line, `auto.follow = "${source}"`]);
  for (const dialHz of [472_000, 14_095_600]) {
    world.transmitter.dialHz = dialHz;
    world.transmitter.key(false);
    await pass(15);
    expect(station.target.frequencyHz).toBe(473_500);
    expect(excess(473_500)).toBeLessThan(1.05);
  }
});

test.each([
  ["a PTT source", stationFile(STEPPER)],
  ["a changeover relay", stationFile(STEPPER, PTT).replace('"relay"', '"manual"')],
])("without %s it is refused", async (missing, toml) => {
  const { station, clock, circuit } = await setUp(toml);
  await station.serve();
  await sleep(clock, 20_000);
  expect(circuit.travelDeg).toBe(0);
  await expect(station.call("auto.set", { enabled: true })).rejects.toThrow(missing);
  await expect((await setUp(`${toml}\nauto.enabled = true`)).station.serve()).rejects.toThrow(missing);
});

test("it leaves the shaft alone while a calibration has the VNA", async () => {
  const { station, circuit, drift, pass, excess, notices } = await running([ROTOR, PTT, EVERY_20_S]);
  const { travelDeg } = circuit;
  await station.call("calibration.begin", {});
  drift.capacitance = 0.01;
  await pass(60);
  expect(circuit.travelDeg).toBe(travelDeg);
  expect(notices()["auto-held"]).toMatch(/the calibration/);
  await station.call("calibration.cancel", {});
  await pass(40);
  expect(excess()).toBeLessThan(1.05);
});

test("a tune that can do nothing is logged once, not at every check", async () => {
  const { drift, pass, count } = await running([ROTOR, PTT, EVERY_20_S]);
  drift.capacitance = 0.6;
  await pass(150);
  expect([count("tunes"), count("sweeps")]).toEqual([2, 2]);
  expect(count("checks")).toBeGreaterThan(5);
});

test("a PTT that is stuck on is reported", async () => {
  const { world, pass, notices } = await running([ROTOR, PTT, EVERY_20_S]);
  world.transmitter.key(true);
  await pass(2000);
  expect(notices()["check-failed"]).toMatch(/PTT input.*half an hour/);
  world.transmitter.key(false);
  await pass(5);
  expect(notices()).toEqual({});
});

test("live advice switches it off, as a hand is on the coil", async () => {
  const { station, circuit, drift, pass } = await running();
  await station.call("field.live", { sweeps: 1 });
  const { travelDeg } = circuit;
  drift.capacitance = 0.02;
  await pass(60);
  expect(circuit.travelDeg).toBe(travelDeg);
});
