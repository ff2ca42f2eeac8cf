import { expect, test } from "vitest";
import { setUp } from "../../station/setup.js";

const rotorStation = (settings = "") => `frequency = "475.7 kHz"
  vna.port = "vna"
  variometer = { max_inductance = "699 uH", min_inductance = "579 uH" }
  drive = { kind = "rotctld", address = "rotor:4533" ${settings} }`;

test.each([0.01, 0.1, 1])(
  "a controller with steps of %d° that the file does not mention ends on its best step",
  async (stepDeg) => {
    for (const capacitance of [-0.031, -0.012, 0.004, 0.017, 0.043]) {
      const { station, world, circuit } = await setUp(rotorStation());
      world.rotor!.resolutionDeg = stepDeg;
      circuit.parts.impedanceRatio *= 2;
      circuit.drift = () => ({ capacitance, groundLoss: -0.7, coilLoss: 0 });
      expect((await station.call("tune", {})).outcome).toBe("tuned");
      const nearby = [-2, -1, 0, 1, 2].map((steps) =>
        circuit.swr(475_700, circuit.shaftDeg + steps * stepDeg),
      );
      expect(circuit.swr(475_700) / Math.min(...nearby)).toBeLessThan(1.05);
    }
  },
);

test.each([
  ["offset = 100", 140.5, 219.5],
  ["offset = 200, reversed = true, resolution = 1", 80.5, 159.5],
])("no command passes a limit, run-up included (%s)", async (settings, lowestDeg, highestDeg) => {
  const { station, world } = await setUp(rotorStation(`, min_angle = 40.5, max_angle = 119.5, ${settings}`));
  for (const angleDeg of [41.5, 40.5, 119.5]) await station.call("move", { angleDeg });
  await station.call("learn", {});
  for (const frequencyHz of [445_000, 500_000])
    expect((await station.call("tune", { frequencyHz })).outcome).toBe("out-of-range");
  expect(Math.min(...world.rotor!.commandedDeg)).toBeGreaterThanOrEqual(lowestDeg);
  expect(Math.max(...world.rotor!.commandedDeg)).toBeLessThanOrEqual(highestDeg);
});

test("a brake that takes seconds to lift is waited for", async () => {
  const { station, world } = await setUp(rotorStation());
  world.rotor!.startDelayMs = 2500;
  for (const angleDeg of [90, 91]) expect((await station.call("move", { angleDeg })).angleDeg).toBe(angleDeg);
});

test.each([
  [0, "stalled"],
  [-6, "wrong-way"],
])("a rotor that turns at %d°/s is stopped as %s", async (speedDegPerS, code) => {
  const { station, world } = await setUp(rotorStation());
  world.rotor!.speedDegPerS = speedDegPerS;
  await expect(station.call("move", { angleDeg: 150 })).rejects.toMatchObject({ code });
  expect(world.rotor!.azimuthDeg).toBeGreaterThan(60);
});
