import { describe, expect, it } from "vitest";
import { frameSplitter } from "../../../src/devices/board/frames.js";
import { crc16, decodeReport, encodeCommand } from "../../../src/devices/board/protocol.js";
import { rig } from "./rig.js";

describe("checked messages", () => {
  it("use the catalogued CRC-16/CCITT-FALSE", () => {
    expect(crc16(Buffer.from("123456789"))).toBe(0x29b1);
  });

  it("never carry a number that the board would misread", () => {
    for (const value of [NaN, 0.5, 2 ** 31])
      expect(() => encodeCommand(1, "set-up", [value])).toThrow(RangeError);
  });

  it("are dropped if any one byte is changed", async () => {
    const { cable, openBoard } = rig();
    const board = await openBoard();
    const frames: Buffer[] = [];
    const split = frameSplitter((frame) => frames.push(frame));
    cable.toHost = (bytes) => (split(bytes), bytes);
    await board.link.request("poll");
    const sound = frames[0]!;
    expect(decodeReport(sound)).toMatchObject({ isSetUp: true, positionSteps: 0 });

    let believed = 0;
    const receive = frameSplitter((frame) => void (decodeReport(frame) && believed++));
    sound.forEach((byte, at) => {
      for (let other = 0; other < 256; other++) if (other !== byte) receive(sound.with(at, other));
    });
    expect(believed).toBe(0);
  });
});
