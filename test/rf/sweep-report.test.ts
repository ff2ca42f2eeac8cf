import { describe, expect, it } from "vitest";
import { describeSweep } from "../../src/rf/sweep-report.js";
import { s11Uncertainty } from "../../src/rf/uncertainty.js";
import { Random } from "../../src/simulator/random.js";
import { seriesS11, sweepOf } from "../support/antenna-sweep.js";
import { randomStation } from "../support/stations.js";

const OPERATING_HZ = 475_700;
const OMEGA = 2 * Math.PI * OPERATING_HZ;
const RESONATING_H = 1 / (OMEGA ** 2 * 280e-12);
const options = { operatingHz: OPERATING_HZ };

describe("a loaded antenna", () => {
  it("is read at the operating frequency between points as far apart as the resonance is wide", () => {
    const report = describeSweep(
      sweepOf(seriesS11(10, 280e-12, RESONATING_H + 2e-6), { points: 9 }),
      options,
    );
    expect(report.operating!.z).toEqual({ re: expect.closeTo(10, 1), im: expect.closeTo(2e-6 * OMEGA, 1) });
  });

  it("has a resonance and no warning, and is not called bare even when well off tune", () => {
    const tuned = describeSweep(sweepOf(seriesS11(25, 280e-12, RESONATING_H), { noise: 2e-4 }), options);
    expect(tuned).toMatchObject({
      resonance: { swr: expect.closeTo(2, 2) },
      bareAntenna: null,
      warnings: [],
    });
    expect(tuned.resonance!.frequencyHz).toBeCloseTo(OPERATING_HZ, -1.5);
    expect(
      describeSweep(sweepOf(seriesS11(25, 280e-12, 0.7 * RESONATING_H)), options).bareAntenna,
    ).toBeNull();
  });

  it("has a feedpoint only where a feed is given", () => {
    const sweep = sweepOf(seriesS11(50, 280e-12, RESONATING_H));
    expect(describeSweep(sweep, { ...options, feed: {} }).points[0]).not.toHaveProperty("feedpointZ");
    const { operating } = describeSweep(sweep, { ...options, feed: { impedanceRatio: 4 } });
    expect(operating!.feedpointZ!.re).toBeCloseTo(12.5, 2);
    expect(operating!.feedpointUncertaintyOhms).toBeCloseTo(operating!.uncertaintyOhms / 4, 4);
  });
});

describe("a bare antenna", () => {
  it("gives its capacitance and loading through noise and wild points, and says that R is not resolved", () => {
    const sweep = sweepOf(seriesS11(12, 280e-12), { noise: 5e-4 });
    for (const index of [99, 102, 150]) sweep.points[index].s11.im += 0.2;
    const { bareAntenna, resonance, warnings } = describeSweep(sweep, options);
    expect(resonance).toBeNull();
    expect(bareAntenna!.capacitanceF / 280e-12).toBeCloseTo(1, 2.3);
    expect(bareAntenna!.loadingInductanceH / RESONATING_H).toBeCloseTo(1, 2.3);
    expect(warnings).toEqual([expect.stringMatching(/cannot resolve a few ohms.*resonance/)]);
  });

  it("needs less loading for the wire's own inductance, also below the sweep", () => {
    const sweep = sweepOf(seriesS11(12, 280e-12, 30e-6));
    expect(describeSweep(sweep, options).bareAntenna!.loadingInductanceH).toBeCloseTo(
      RESONATING_H - 30e-6,
      8,
    );
    const { bareAntenna, operating, warnings } = describeSweep(sweep, { operatingHz: 137_000 });
    expect(bareAntenna!.loadingInductanceH).toBeCloseTo(
      RESONATING_H * (OPERATING_HZ / 137_000) ** 2 - 30e-6,
      7,
    );
    expect([operating, warnings]).toEqual([null, [expect.stringContaining("extrapolated")]]);
  });

  it("is judged at the middle of the band when no frequency is given, even with its own resonance in the sweep", () => {
    const { bareAntenna, resonance } = describeSweep(
      sweepOf(seriesS11(40, 280e-12, 8e-6), { startHz: 1e5, stopHz: 5e6 }),
    );
    expect(resonance).not.toBeNull();
    expect(bareAntenna!.frequencyHz).toBe(475_500);
  });

  it.each([
    ["an open port", seriesS11(0, 0.5e-12)],
    ["a coil", seriesS11(2, 1, 400e-6)],
    ["a resistor", seriesS11(300, 1)],
  ])("is not seen in %s", (_, s11At) => {
    expect(describeSweep(sweepOf(s11At, { noise: 2e-4 }), options).bareAntenna).toBeNull();
  });
});

describe("uncertainty", () => {
  it("finds the scatter of a sweep, and is not misled by its resonance", () => {
    const loaded = seriesS11(20, 280e-12, RESONATING_H);
    expect(s11Uncertainty(sweepOf(loaded))).toBeCloseTo(1e-3, 5);
    expect(s11Uncertainty(sweepOf(loaded, { noise: 0.01, points: 801 }))).toBeCloseTo(0.02, 2.4);
  });

  it("covers the true R at about 95% of points, where noise is what limits it", () => {
    const { points } = describeSweep(
      sweepOf(seriesS11(12, 280e-12), { noise: 3e-3, points: 2001, random: new Random(5) }),
    );
    expect(
      points.filter(({ z, uncertaintyOhms }) => Math.abs(z.re - 12) <= uncertaintyOhms).length / 2001,
    ).toBeCloseTo(0.95, 1.4);
  });
});

it("stays finite for an open, a short and |S11| over 1, and warns only when that is far over", () => {
  const reportOf = (re: number) =>
    describeSweep(
      sweepOf(() => ({ re, im: 0 }), { startHz: 0 }),
      { ...options, feed: { lengthM: 30 } },
    );
  const numbers = (value: unknown): number[] =>
    typeof value === "number"
      ? [value]
      : value && typeof value === "object"
        ? Object.values(value).flatMap(numbers)
        : [];
  for (const re of [1, -1, 1.02, 1.3]) {
    expect(numbers(reportOf(re)).every(Number.isFinite)).toBe(true);
    expect(reportOf(re).operating!.swr).toBeGreaterThan(100);
    expect(reportOf(re).warnings.some((warning) => warning.includes("Check the calibration"))).toBe(
      re === 1.3,
    );
  }
});

it("gives a feedpoint uncertainty that covers a line whose length is 2% out and whose loss is not given", () => {
  for (let seed = 1; seed <= 10; seed++) {
    const { circuit, frequencyHz } = randomStation(seed, { magnetisingH: 1e6 });
    const { coaxLengthM, coaxVelocityFactor, impedanceRatio } = circuit.parts;
    const feed = { lengthM: 1.02 * coaxLengthM, velocityFactor: coaxVelocityFactor, impedanceRatio };
    const sweep = sweepOf((hz) => circuit.s11(hz), {
      startHz: frequencyHz,
      stopHz: frequencyHz + 1,
      points: 2,
    });
    const { feedpointZ, feedpointUncertaintyOhms } = describeSweep(sweep, {
      operatingHz: frequencyHz,
      feed,
    }).operating!;
    const { re, im } = circuit.feedpointOhms(frequencyHz);
    const share = Math.hypot(feedpointZ!.re - re, feedpointZ!.im - im) / feedpointUncertaintyOhms!;
    expect(share).toBeGreaterThan(0.1);
    expect(share).toBeLessThan(1);
  }
});
