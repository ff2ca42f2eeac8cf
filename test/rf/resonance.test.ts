import { expect, test } from "vitest";
import { evenlySpaced, lowestBetween } from "../../src/core/numbers.js";
import { add, complex, divide, multiply, polar, scale } from "../../src/rf/complex.js";
import { reflectionOf } from "../../src/rf/reflection.js";
import { findResonance } from "../../src/rf/resonance.js";
import { Random } from "../../src/simulator/random.js";
import { randomStation } from "../support/stations.js";

function sweepOf(s11At, fromHz: number, toHz: number, count: number, noise = 0, wildShare = 0, seed = 1) {
  const random = new Random(seed);
  const points = evenlySpaced(fromHz, toHz, count).map((frequencyHz) => {
    const sigma = random.chance(wildShare) ? 0.4 : noise;
    return {
      frequencyHz,
      s11: add(s11At(frequencyHz), complex(random.gaussian(sigma), random.gaussian(sigma))),
    };
  });
  return { referenceOhms: 50, points };
}

const series = (f0: number, ohms: number, reactance: number) => (f: number) =>
  f === 0 ? complex(1) : reflectionOf(complex(ohms, reactance * (f / f0 - f0 / f)), 50);
const delayed = (s11At, delayS: number) => (f: number) =>
  multiply(s11At(f), polar(0.97, -2 * Math.PI * f * delayS));

test("a bare series circuit gives its textbook values", () => {
  const found = findResonance(sweepOf(series(475_700, 25, 3000), 440e3, 510e3, 101))!;
  expect(found.frequencyHz).toBeCloseTo(475_700, 0);
  expect(found.loadedQ).toBeCloseTo(3000 / 75, 2);
  expect(found.swr).toBeCloseTo(2, 3);
  expect(found.resistanceRatio).toBeCloseTo(0.5, 3);
});

test("through coax and a transformer, with noise and 5% wild points, it is far finer than the point spacing", () => {
  for (let seed = 1; seed <= 150; seed++) {
    const { circuit, frequencyHz } = randomStation(seed);
    const trueHz = lowestBetween((f) => circuit.swr(f), 0.93 * frequencyHz, 1.07 * frequencyHz);
    const found = findResonance(
      sweepOf((f) => circuit.s11(f), 0.93 * frequencyHz, 1.07 * frequencyHz, 101, 0.001, 0.05, seed),
    )!;
    // As a share of the half-width: 0.01 there costs 2% in SWR at the worst.
    expect(Math.abs(found.frequencyHz / trueHz - 1) * 2 * found.loadedQ, `seed ${seed}`).toBeLessThan(0.01);
    expect(found.swr / circuit.swr(trueHz), `seed ${seed}`).toBeCloseTo(1, 1.6);
  }
});

test.each([
  ["300 m of coax", delayed(series(475_700, 40, 4000), 3e-6), 440e3, 510e3, 101, 475_700, 44.4],
  ["a sweep from zero to four times the frequency", series(475_700, 40, 4000), 0, 2e6, 401, 475_700, 44.4],
  [
    "a resonance narrower than the point spacing",
    series(137_500, 30, 30_000),
    50e3,
    300e3,
    401,
    137_500,
    375,
  ],
  ["a sweep narrower than the resonance", series(475_700, 40, 900), 470e3, 480e3, 101, 475_700, 10],
  [
    "a loop at 14 MHz behind 30 m of coax",
    delayed(series(14.1e6, 60, 33_000), 3e-7),
    13.5e6,
    14.5e6,
    301,
    14.1e6,
    300,
  ],
  ["a dipole in a wide sweep", delayed(series(7.1e6, 70, 600), 1e-7), 1e6, 30e6, 401, 7.1e6, 5],
  ["eleven points", series(475_700, 40, 2000), 455e3, 495e3, 11, 475_700, 22.2],
  ["100,000 points", series(475_700, 40, 20_000), 10e3, 30e6, 100_000, 475_700, 222],
])("%s", (_, s11At, fromHz, toHz, count, f0, loadedQ) => {
  const found = findResonance(sweepOf(s11At, fromHz, toHz, count, 0.0003))!;
  expect(Math.abs(found.frequencyHz / f0 - 1) * 2 * loadedQ).toBeLessThan(0.02);
  expect(found.loadedQ / loadedQ).toBeCloseTo(1, 1);
});

test("of two resonances it takes the better match", () => {
  const both = (f: number) => {
    const [a, b] = [complex(8, 5000 * (f / 460e3 - 460e3 / f)), complex(45, 5000 * (f / 495e3 - 495e3 / f))];
    return reflectionOf(divide(multiply(a, b), add(a, b)), 50);
  };
  const found = findResonance(sweepOf(both, 430e3, 530e3, 201, 0.0005))!;
  const trueHz = lowestBetween((f) => Math.hypot(both(f).re, both(f).im), 480e3, 510e3);
  expect(Math.abs(found.frequencyHz - trueHz)).toBeLessThan(40);
});

test.each([
  ["an open line", delayed(() => complex(1), 4e-7)],
  ["a shorted line", delayed(() => complex(-1), 2e-6)],
  ["an open port reading a little over 1", () => complex(1.01)],
  ["a dummy load", () => complex(0)],
  ["a bare antenna", (f: number) => reflectionOf(complex(10, -6e8 / f), 50)],
  ["a resonance outside the sweep", series(530e3, 40, 3000)],
  ["a standing ripple", (f: number) => scale(polar(1, f / 1e5), 0.95 + 0.005 * Math.sin(f / 5e3))],
])("%s is no resonance, whatever the wild points", (_, s11At) => {
  for (let seed = 1; seed <= 40; seed++) {
    expect(
      findResonance(sweepOf(s11At, 440e3, 510e3, 101, 0.001, 0.05, seed)),
      `seed ${seed}`,
    ).toBeUndefined();
  }
});

test("repeated frequencies and very few points are borne", () => {
  const { points } = sweepOf(series(475_700, 25, 3000), 440e3, 510e3, 101, 0.001);
  expect(
    findResonance({ referenceOhms: 50, points: points.flatMap((point) => [point, point]) })!.frequencyHz,
  ).toBeCloseTo(475_700, -2);
  expect(findResonance({ referenceOhms: 50, points: Array(50).fill(points[3]) })).toBeUndefined();
  expect(findResonance({ referenceOhms: 50, points: points.slice(0, 2) })).toBeUndefined();
});
