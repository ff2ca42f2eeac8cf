import { expect, it } from "vitest";
import { feedpointImpedance } from "../../src/rf/deembed.js";
import { randomStation } from "../support/stations.js";

const near = (re: number, im: number) => ({ re: expect.closeTo(re, 2), im: expect.closeTo(im, 2) });

it("undoes a quarter-wave line of 75 ohms, which shows 112.5 ohms as 50", () => {
  const feed = { lengthM: (0.8 * 299.792458) / 4, velocityFactor: 0.8, lineOhms: 75 };
  expect(feedpointImpedance({ re: 0, im: 0 }, 50, 1e6, feed)).toEqual(near(112.5, 0));
});

it("gives the plain impedance with no feed, against any reference", () => {
  expect(feedpointImpedance({ re: 0, im: 1 }, 75, 1e6, {})).toEqual(near(0, 75));
});

it.each([1, 2, 3, 4])(
  "finds the feedpoint of simulated station %i behind its lossy line and transformer",
  (seed) => {
    const { circuit, frequencyHz } = randomStation(seed, { magnetisingH: 1e6 });
    const { coaxLengthM, coaxVelocityFactor, coaxLossDbPerM, impedanceRatio } = circuit.parts;
    const feed = {
      lengthM: coaxLengthM,
      velocityFactor: coaxVelocityFactor,
      lossDb: coaxLengthM * coaxLossDbPerM,
      impedanceRatio,
    };
    const { re, im } = circuit.feedpointOhms(frequencyHz);
    expect(feedpointImpedance(circuit.s11(frequencyHz), 50, frequencyHz, feed)).toEqual(near(re, im));
  },
);
