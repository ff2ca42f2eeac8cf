import { describe, expect, it } from "vitest";
import { checkLimit, roundedDown } from "../../src/models/limits.js";
import { addedLossCost, estimatePower } from "../../src/models/power.js";

const ANTENNA = { powerW: 100, radiationOhms: 0.5, totalOhms: 25 };

describe("power", () => {
  it("follows Ohm's law", () => {
    expect(estimatePower(ANTENNA)).toMatchObject({ currentA: 2, radiatedW: 2, eirpW: 6, erpW: 6 / 1.64 });
  });

  it("costs 3 dB when the loss doubles", () => {
    const lossDb = expect.closeTo(3.01, 2);
    expect(addedLossCost(ANTENNA, 25)).toEqual({
      lossDb,
      heatW: expect.closeTo(50),
      eirpBeforeW: 6,
      eirpAfterW: 3,
    });
  });

  it("is limited by EIRP, or by the US cap on the transmitter", () => {
    expect(checkLimit({ ...ANTENNA, frequencyHz: 475e3 })).toMatchObject({
      overLimit: true,
      maxPowerW: 5 / 0.06,
    });
    const poor = { powerW: 2000, radiationOhms: 0.002, totalOhms: 100, frequencyHz: 137e3 };
    expect(checkLimit(poor)).toMatchObject({
      overLimit: true,
      maxPowerW: 1500,
      warnings: [expect.stringContaining("transmitter")],
    });
    expect(checkLimit(poor, 1).overLimit).toBe(false);
  });

  it("never shows a greatest power that is over the limit", () => {
    expect([83.36, 999.9, 0.10999, 500].map(roundedDown)).toEqual([83.3, 999, 0.109, 500]);
  });
});
