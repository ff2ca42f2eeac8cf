import { expect, test } from "vitest";
import { backlashBoundDeg, learn } from "../../../../src/features/tuning/method/learn.js";
import { curveOf } from "../../../../src/features/tuning/method/drives/stored-curve.js";
import { tune } from "../../../../src/features/tuning/method/tune.js";
import { memoryRig } from "../../../support/memory-rig.js";
import { randomStation } from "../../../support/stations.js";

function setUp(seed: number, parts = {}) {
  const station = randomStation(seed, parts);
  const rig = memoryRig(station.circuit, station.random);
  return { ...station, rig, run: () => learn(rig, station.frequencyHz) };
}

test.each([1, 2, 3, 4])(
  "it finds the curve, zero and backlash, and puts the shaft back (%i)",
  async (seed) => {
    const { circuit, run } = setUp(seed, { harmonics: [0, 0.02] });
    const startDeg = circuit.shaftDeg;
    const learned = await run();
    expect(learned.backlashDeg).toBeCloseTo(circuit.parts.backlashDeg, 1);
    expect(Math.abs(learned.zeroDeg - circuit.parts.zeroDeg)).toBeLessThan(1);
    expect(learned.direction).toBe("falling");
    const curve = curveOf({ minDeg: 0, maxDeg: 180 }, [learned.run], {
      maxInductanceH: 1.1,
      minInductanceH: 0.9,
    });
    for (const angleDeg of [5, 33, 121, 177]) {
      expect(curve.inductanceH(angleDeg)).toBeCloseTo(
        circuit.inductanceH(angleDeg) / circuit.inductanceH(90),
        3.3,
      );
    }
    expect(circuit.shaftDeg).toBeCloseTo(startDeg, 1);
  },
);

test.each([
  ["wired the other way", { swing: -0.09 }, "rising"],
  ["mounted 40° out", { zeroDeg: 40, swing: 0.1 }, "falling"],
  ["with more play than the file says", { backlashDeg: 5 }, "falling"],
])("a variometer %s is learned, and then tunes", async (_, parts, direction) => {
  const { circuit, drift, frequencyHz, rig, run } = setUp(7, parts);
  const learned = await run();
  expect(learned.direction).toBe(direction);
  for (drift.capacitance of [0.03, -0.03]) {
    const backlashDeg = backlashBoundDeg(3, learned);
    const result = await tune({ ...rig, backlashDeg }, { frequencyHz, runs: [learned.run] });
    expect(result).toMatchObject({ outcome: "tuned", sweeps: 2 });
    expect(circuit.swr(frequencyHz) / circuit.bestSwr(frequencyHz)).toBeLessThan(1.05);
  }
});

test("an antenna that drifts steadily meanwhile does not pass for backlash", async () => {
  const { circuit, rig, run } = setUp(8);
  circuit.drift = () => ({ capacitance: 1e-7 * rig.clock.nowMs(), groundLoss: 0, coilLoss: 0 });
  expect((await run()).backlashDeg).toBeCloseTo(circuit.parts.backlashDeg, 1);
});

test("a stalled shaft ends it early", async () => {
  const { rig, run } = setUp(9);
  rig.drive.coupling = 0;
  await expect(run()).rejects.toMatchObject({ code: "stalled" });
  expect(Math.max(...rig.drive.commanded)).toBeLessThan(140);
});

test("a shaft that slips once gives no curve", async () => {
  const { rig, run } = setUp(10);
  const moveTo = rig.drive.moveTo.bind(rig.drive);
  rig.drive.moveTo = (angleDeg) => {
    rig.drive.coupling = rig.drive.commanded.length === 9 ? 0.3 : 1;
    return moveTo(angleDeg);
  };
  await expect(run()).rejects.toMatchObject({ code: "learn-failed" });
});

test("with no resonance nothing moves", async () => {
  const { circuit, rig, run } = setUp(11);
  circuit.feeder = "open";
  await expect(run()).rejects.toMatchObject({ code: "no-resonance" });
  expect(rig.drive.commanded).toEqual([]);
});
