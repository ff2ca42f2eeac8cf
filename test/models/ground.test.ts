import { describe, expect, it } from "vitest";
import { estimateGroundLoss, rankRadials } from "../../src/models/ground/radials.js";
import { returnShare } from "../../src/models/ground/return-current.js";
import { SOILS, estimateSoil } from "../../src/models/ground/soil.js";
import { magnitude, phaseRad } from "../../src/rf/complex.js";

const wire = { diameterM: 0.002 };
const TEE = { heightM: 15, topWires: 2, topLengthM: 15, wire };
const lossOhms = (count: number, lengthM: number, soil: keyof typeof SOILS = "average") =>
  estimateGroundLoss(TEE, { count, lengthM, wire }, SOILS[soil], 475e3).groundOhms;

describe("the ground", () => {
  it.each(Object.values(SOILS))("has the impedance that its loss tangent implies: %j", (soil) => {
    const tangent = soil.conductivitySPerM / (2 * Math.PI * 475e3 * 8.854e-12 * soil.permittivity);
    const { soilImpedanceOhms } = estimateSoil(soil, 475e3);
    expect(magnitude(soilImpedanceOhms)).toBeCloseTo(
      376.73 / (Math.sqrt(soil.permittivity) * (1 + tangent ** 2) ** 0.25),
      2,
    );
    expect(phaseRad(soilImpedanceOhms)).toBeCloseTo(Math.atan(tangent) / 2, 4);
  });

  it("returns the current of a point charge as Gauss's law says", () => {
    expect(returnShare({ heightM: 3, topLengthM: 0, topCurrentShare: 1 }, 4)).toBeCloseTo(3 / 5, 9);
  });

  it("loses less with more radials, longer radials and better soil", () => {
    const falling = (values: number[]) => expect(values).toEqual([...new Set(values)].sort((a, b) => b - a));
    falling([1, 2, 4, 16, 64, 256].map((count) => lossOhms(count, 15)));
    falling([2, 5, 15, 40, 100].map((lengthM) => lossOhms(32, lengthM)));
    falling([lossOhms(16, 15, "poor"), lossOhms(16, 15), lossOhms(16, 15, "very-good")]);
  });

  it("cuts more wire into both more and longer radials", () => {
    const [little, much] = [100, 3000].map(
      (lengthM) => rankRadials(TEE, { lengthM, wire }, SOILS.average, 475e3)[0],
    );
    expect(much.radials).toBeGreaterThan(little.radials);
    expect(much.radialLengthM).toBeGreaterThan(little.radialLengthM);
    expect(much.radials * much.radialLengthM).toBeCloseTo(3000);
  });
});
