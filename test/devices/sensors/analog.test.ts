import { describe, expect, it } from "vitest";
import { readAnalogVolts } from "../../../src/devices/sensors/analog.js";
import { PORT, rig } from "../board/rig.js";

describe("readAnalogVolts", () => {
  it("reads each channel to within half a count, on its own reference, when asked at once", async () => {
    const { pins, openBoard } = rig();
    const board = await openBoard();
    const volts = [3.3, 0.7003, 0.012, 1.05];
    volts.forEach((value, channel) => pins.setAnalogVolts(channel, value));
    const references = ["5V", "1.1V", "5V", "1.1V"] as const;
    const readings = await Promise.all(
      references.map((reference, at) => readAnalogVolts(board, at, reference)),
    );
    readings.forEach((reading, at) => {
      expect(Math.abs(reading.volts - volts[at]!)).toBeLessThanOrEqual(parseFloat(references[at]!) / 2048);
      expect(reading.atFullScale).toBe(false);
    });
  });

  it("says when the input is over the reference", async () => {
    const { pins, openBoard } = rig();
    pins.setAnalogVolts(1, 1.3);
    expect((await readAnalogVolts(await openBoard(), 1, "1.1V")).atFullScale).toBe(true);
  });

  it("averages out mains hum, and ignores a false sample", async () => {
    const { pins, ports, clock, openBoard } = rig();
    const board = await openBoard();
    pins.setAnalogVolts(0, () => 2 + 0.1 * Math.sin(2 * Math.PI * 0.06 * pins.chipTimeMs));
    clock.setTimer(150, () => ports.injectNoise(PORT, Uint8Array.of(0xe0, 0x7f, 0x07)));
    const reading = await readAnalogVolts(board, 0, "5V");
    expect(Math.abs(reading.volts - 2)).toBeLessThan(0.015);
    expect(reading.atFullScale).toBe(false);
  });

  it("gives no number for a pin that is not there or a board that has gone", async () => {
    const { ports, clock, openBoard } = rig();
    const board = await openBoard();
    await expect(readAnalogVolts(board, 4, "5V")).rejects.toMatchObject({ code: "bad-channel" });
    clock.setTimer(100, () => ports.unplug(PORT));
    await expect(readAnalogVolts(board, 0, "5V")).rejects.toMatchObject({ code: "disconnected" });
  });
});
