import { describe, expect, test } from "vitest";
import * as z from "zod";
import { packagePath } from "../../../../src/core/package.js";
import { learn } from "../../../../src/features/tuning/method/learn.js";
import { steadyDrift } from "../../../../src/simulator/antenna-circuit.js";
import { fileStore } from "../../../../src/storage/store.js";
import { SHARPEST_STATIONS } from "../../../support/stations.js";
import { twoWayStation } from "../../../support/two-way-trials.js";

describe("tuning with a motor that is run for a time", { timeout: 120_000 }, () => {
  test.each([
    ["an ordinary station", {}],
    ["a station with no figures", { hasFigures: false }],
    ["a sharp antenna, whose match is narrower than the smallest step", { ranges: SHARPEST_STATIONS }],
    ["a variometer that works the other way", { circuit: { swing: -0.09 }, startDeg: 30 }],
    ["a start at the flat end", { startDeg: 1 }],
    [
      "a motor a third as fast as stated",
      { motor: { upDegPerS: 2.2, downDegPerS: 2, coastDeg: 0.05 }, startDeg: 140 },
    ],
    ["more backlash than stated", { circuit: { backlashDeg: 8 } }],
  ])("matches %s, and is quicker the next time", async (_, choices) => {
    const station = await twoWayStation(2, choices);
    const first = await station.tune();
    station.waitForWeather();
    const later = await station.tune();
    for (const trial of [first, later]) expect(trial).toMatchObject({ reached: true, metLimit: false });
    expect(first.result.outcome).toBe("tuned");
    expect(later.result.sweeps).toBeLessThan(first.result.sweeps);
  });

  test("starts from what an earlier release stored of the motor, and keeps all of it", async () => {
    const motors = { folder: "motors", formatVersion: 1, schema: z.looseObject({}) };
    const stored = await fileStore(packagePath("fixtures/stored")).read(motors, "shaft");
    const { store, tune } = await twoWayStation(2, { startDeg: 51 });
    await store.write(motors, "shaft", stored);
    expect(await tune()).toMatchObject({ reached: true, result: { curve: "learned" } });
    const [before, after] = [stored, await store.read(motors, "shaft")].map(
      (each) => each.variometers["default ±8.2%"],
    );
    expect(after.thirdHarmonic).toEqual(before.thirdHarmonic);
  });

  test("does not take the flat end for a very slow motor, and run across the whole range", async () => {
    expect(await (await twoWayStation(742)).tune()).toMatchObject({ reached: true, metLimit: false });
  });

  test("aims at the middle of a swaying wire, and then spends no automatic move on gusts", async () => {
    const { tune } = await twoWayStation(3, { windRms: 0.002 });
    const { result, reached } = await tune();
    expect([result.outcome, reached]).toEqual(["tuned", true]);
    expect(result.swayHz).toBeGreaterThan(0);
    for (let check = 0; check < 3; check++) expect((await tune({ isAutomatic: true })).travelDeg).toBe(0);
  });

  test.each([47, 62, 94])("takes no gust for a stall or for the curve's slope (%i)", async (seed) => {
    const { tune } = await twoWayStation(seed, { windRms: 0.003 });
    expect(await tune()).toMatchObject({ reached: true, metLimit: false });
  });

  test.each([
    [40, 10],
    [-43, 170],
  ])("gets over a flat end that is %i° inside the travel, and stays there", async (zeroDeg, startDeg) => {
    const station = await twoWayStation(3, { hasFigures: false, circuit: { zeroDeg }, startDeg });
    expect(await station.tune()).toMatchObject({ reached: true, metLimit: true });
    station.waitForWeather();
    expect(await station.tune()).toMatchObject({ reached: true, metLimit: false });
  });

  test.each([
    [62, 48.79],
    [132, 32.85],
  ])("forgets what misleads it on a ferrite core (%i)", async (seed, widthDeg) => {
    const circuit = { shape: { kind: "ferrite", widthDeg } };
    const station = await twoWayStation(seed, { hasFigures: false, circuit });
    for (const isAutomatic of [false, false, true]) {
      expect(await station.tune({ isAutomatic })).toMatchObject({ reached: true, metLimit: false });
      station.waitForWeather();
    }
  });

  test("does not go on the wrong way where a weak variometer works backwards", async () => {
    const circuit = { swing: -0.025, zeroDeg: 0 };
    const { drift, tune } = await twoWayStation(13, { hasFigures: false, circuit, startDeg: 90 });
    drift.capacitance = 0.001;
    const { reached, result } = await tune();
    expect(reached).toBe(true);
    expect(result.moves).toBeLessThan(8);
  });

  test("finds the match again after the shaft was turned by hand", async () => {
    const { motor, circuit, tune } = await twoWayStation(5);
    await tune();
    circuit.turnMotorTo((motor.angleDeg = 170));
    expect(await tune()).toMatchObject({ reached: true, metLimit: false });
  });

  test.each([1, -1])("knows the end of the range from the flattening slope (%i)", async (side) => {
    const { drift, circuit, motor, tune } = await twoWayStation(6, { hasLimits: false, startDeg: 90 });
    drift.capacitance = 1.5 * side * circuit.parts.swing;
    const { result } = await tune();
    expect([result.outcome, Math.sign(result.tap.leastChangeShare), motor.stalledMs]).toEqual([
      "out-of-range",
      -side,
      0,
    ]);
    expect(Math.abs(circuit.shaftDeg - (90 + 90 * side))).toBeLessThan(20);
    expect(Math.abs(motor.angleDeg - 90)).toBeLessThan(94);
    expect((await tune({ isAutomatic: true })).result).toMatchObject({ outcome: "out-of-range", moves: 0 });
  });

  test.each([
    ["at the first tune", false],
    ["at a later one", true],
  ])("gives up on ice within seconds, %s", async (_, isLater) => {
    const { drift, motor, tune } = await twoWayStation(7, { startDeg: 40 });
    if (isLater) await tune();
    drift.capacitance += 0.03;
    motor.isFrozen = true;
    expect((await tune()).result).toMatchObject({ outcome: "fault", error: { code: "stalled" } });
    expect(motor.stalledMs).toBeLessThan(12_000);
    motor.isFrozen = false;
    expect(await tune()).toMatchObject({ reached: true, metLimit: false });
  });

  test("does not take a broken coupling for the end of the range", async () => {
    const { truth, tune } = await twoWayStation(8, { startDeg: 150 });
    truth.isCoupled = false;
    expect((await tune()).result).toMatchObject({ outcome: "fault", error: { code: "stalled" } });
  });

  test.each([3, 4])("does not take drift for a frozen shaft's answer (%i)", async (seed) => {
    const { circuit, drift, motor, rig, tune } = await twoWayStation(seed);
    motor.isFrozen = true;
    circuit.drift = steadyDrift(rig.clock, drift, { capacitance: 0.006, groundLoss: 0, coilLoss: 0 });
    expect((await tune()).result).toMatchObject({ outcome: "fault", error: { code: "stalled" } });
    expect(motor.stalledMs).toBeLessThan(12_000);
  });

  test("does not take short pulses that are lost in the backlash for a stall", async () => {
    const station = await twoWayStation(18, { ranges: SHARPEST_STATIONS });
    await station.tune();
    station.waitForWeather();
    expect((await station.tune()).result.outcome).toBe("tuned");
  });

  test.each([
    [1, 125],
    [13, 138],
    [33, 128],
    [36, 131],
  ])("calls a stop in mid-range a fault (%i)", async (seed, stopDeg) => {
    const { motor, tune } = await twoWayStation(seed, { startDeg: 170, motor: { stopsDeg: [stopDeg, 192] } });
    expect((await tune()).result).toMatchObject({ outcome: "fault", error: { code: "stalled" } });
    expect(motor.stalledMs).toBeLessThan(15_000);
  });

  test.each([1, 2])("learn measures the motor, and meets no limit (station %i)", async (seed) => {
    const { circuit, frequencyHz, motor, truth, variometer, openRig } = await twoWayStation(seed);
    const startDeg = circuit.shaftDeg;
    const learned = await learn(await openRig(), frequencyHz, variometer);
    const { upDegPerS, downDegPerS, deadMs, coastDeg, spinUpMs } = motor.parts;
    expect(Math.abs(learned.motor.upDegPerS / upDegPerS - 1)).toBeLessThan(0.12);
    expect(Math.abs(learned.motor.downDegPerS / downDegPerS - 1)).toBeLessThan(0.12);
    expect(Math.abs(learned.motor.deadMs - deadMs)).toBeLessThan(20);
    expect(Math.abs(learned.motor.coastDeg - coastDeg + (upDegPerS * spinUpMs) / 1000)).toBeLessThan(0.2);
    expect(Math.abs(learned.backlashDeg - circuit.parts.backlashDeg)).toBeLessThan(0.6);
    expect(Math.abs(circuit.shaftDeg - startDeg)).toBeLessThan(2);
    expect(truth.limitsMet).toBe(0);
  });
});
