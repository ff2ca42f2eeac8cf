import { describe, expect, it } from "vitest";
import { crc8, readSht31 } from "../../../src/devices/sensors/sht31.js";
import { rig } from "../board/rig.js";

describe("readSht31", () => {
  it("computes the data sheet's example checksum", () => {
    expect(crc8([0xbe, 0xef])).toBe(0x92);
  });

  it.each([
    [21.5, 48],
    [-30.25, 100],
  ])("reads %d °C and %d%%", async (temperatureC, humidityPercent) => {
    const { pins, openBoard } = rig();
    pins.sht31 = () => ({ temperatureC, humidityPercent });
    const air = await readSht31(await openBoard());
    expect(air.temperatureC).toBeCloseTo(temperatureC, 2);
    expect(air.humidityPercent).toBeCloseTo(humidityPercent, 2);
  });

  it.each(["missing", "stuck", "garbled"] as const)(
    "names a %s sensor, and reads it once mended",
    async (fault) => {
      const { pins, openBoard } = rig();
      const board = await openBoard();
      pins.sht31 = fault;
      await expect(readSht31(board)).rejects.toMatchObject({ code: `sensor-${fault}` });
      pins.sht31 = { temperatureC: 5, humidityPercent: 90 };
      expect((await readSht31(board)).temperatureC).toBeCloseTo(5, 2);
    },
  );

  it("asks at the address that it is given", async () => {
    const { pins, openBoard } = rig();
    const board = await openBoard();
    pins.sht31 = { temperatureC: 5, humidityPercent: 90 };
    await expect(readSht31(board, undefined, 0x45)).rejects.toThrow(/No SHT31 answers at I2C address 0x45/);
    await expect(readSht31(board, undefined, 0x80)).rejects.toMatchObject({ code: "bad-address" });
  });
});
