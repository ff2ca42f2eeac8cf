import { expect, it } from "vitest";
import { BUILT_IN_STATION_FILE } from "../../../src/simulator/built-in-station.js";
import { memoryStore } from "../../../src/storage/store.js";
import { parseStationFile } from "../../support/station-file.js";
import { rigFor, servingRig } from "./rig.js";

async function latchedByAnArc() {
  const rig = await servingRig();
  await rig.transmit(1, () => rig.rf.strikeArc());
  await rig.pass(20);
  return rig;
}

it("sweeps, retunes and allows two more tries, then latches", async () => {
  const rig = await servingRig();
  for (const capacitance of [0.02, -0.01]) {
    rig.weather.capacitance = capacitance;
    await rig.transmit(1, () => expect(rig.pins.inhibit).toBe(true));
    await rig.pass(60);
    expect(rig.trueSwr()).toBeLessThan(1.15);
    expect(rig.pins.inhibit).toBe(false);
    expect(rig.notices()).toEqual({});
  }
  await rig.restart();
  await rig.station.serve();
  await rig.pass(15);
  rig.weather.capacitance = 0.02;
  await rig.transmit(1);
  await rig.pass(400);
  expect(rig.pins.inhibit).toBe(true);
  expect(rig.notices()["trip-latched"]).toMatch(/3 trips in a row/);
});

it("gives the tries back after a sound transmission", async () => {
  const rig = await servingRig();
  for (const [index, capacitance] of [0.02, -0.01, 0.02].entries()) {
    rig.weather.capacitance = capacitance;
    await rig.transmit(1);
    await rig.pass(60);
    if (index === 1) await rig.transmit(11).then(() => rig.pass(5));
  }
  expect(rig.pins.inhibit).toBe(false);
});

it("latches an arc at once, through a restart, a reset and bad weather, until a person clears it", async () => {
  const rig = await latchedByAnArc();
  expect(rig.notices()["trip-latched"]).toMatch(/probably an arc/);
  rig.pins.reset();
  // A sweep would now seem to explain the trip.
  rig.weather.capacitance = 0.02;
  await rig.restart();
  await rig.station.serve();
  await rig.pass(120);
  expect(rig.trueSwr()).toBeLessThan(1.15);
  expect(rig.pins.inhibit).toBe(true);
  await expect(rig.station.call("air", {})).rejects.toMatchObject({ code: "tripped" });
  expect(await rig.station.call("air.reset", {})).toEqual({ wasTripped: true, trip: null });
  expect(rig.pins.inhibit).toBe(false);
  expect(rig.notices()).toEqual({});
});

it("holds the inhibit of a board that has forgotten the latch", async () => {
  const rig = await latchedByAnArc();
  await rig.station.close();
  rig.pins.eeprom.memory.fill(0xff);
  await rig.restart();
  await rig.station.serve();
  await rig.pass(20);
  expect(rig.pins.inhibit).toBe(true);
});

it("judges an arc that struck while the computer was down", async () => {
  const rig = await servingRig();
  await rig.station.close();
  await rig.transmit(1, () => rig.rf.strikeArc());
  await rig.restart();
  await rig.station.serve();
  await rig.pass(60);
  expect(rig.pins.inhibit).toBe(true);
  expect(rig.notices()["trip-latched"]).toMatch(/probably an arc/);
});

it("lets the coil cool before another try, when a slow trip shows only under power", async () => {
  const rig = await servingRig();
  rig.weather.capacitance = 0.01;
  await rig.transmit(1.5);
  rig.weather.capacitance = 0;
  await rig.pass(150);
  expect(rig.pins.inhibit).toBe(true);
  await rig.pass(60);
  expect(rig.pins.inhibit).toBe(false);
});

it("moves nothing after Stop, and stays tripped until somebody tunes", async () => {
  const rig = await servingRig();
  await rig.station.call("stop", {});
  rig.weather.capacitance = 0.02;
  rig.world.circuit.travelDeg = 0;
  await rig.transmit(1);
  await rig.pass(400);
  expect([rig.pins.inhibit, rig.world.circuit.travelDeg]).toEqual([true, 0]);
  await rig.station.call("tune", {});
  await rig.pass(2);
  expect(rig.pins.inhibit).toBe(false);
});

it("is not deceived by a tune that was waiting for the gap", async () => {
  const rig = await servingRig();
  let tuning;
  await rig.transmit(2, async () => {
    tuning = rig.station.call("tune", { wait: true });
    rig.weather.capacitance = 0.02;
  });
  await tuning;
  await rig.pass(20);
  expect(rig.pins.inhibit).toBe(false);
});

it("latches when the feeder has parted", async () => {
  const rig = await servingRig();
  await rig.transmit(1, () => (rig.world.circuit.feeder = "open"));
  await rig.pass(60);
  expect(rig.notices()["trip-latched"]).toMatch(/no resonance/);
});

it("shows and clears a trip after the head has left the station file, and stops guarding when told", async () => {
  const rig = await rigFor();
  await rig.station.call("air.watch", {});
  await rig.transmit(1, () => rig.rf.strikeArc());
  await rig.restart({ config: parseStationFile(BUILT_IN_STATION_FILE), runStateStore: memoryStore() });
  expect(await rig.station.call("air.reset", {})).toMatchObject({ wasTripped: true });
  expect(await rig.station.call("forget", {})).toEqual({ forgotten: ["sense head"] });
  await rig.transmit(1, () => rig.rf.strikeArc());
  expect(rig.pins.inhibit).toBe(false);
});
