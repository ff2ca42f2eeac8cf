import { createRequire } from "node:module";
import { describe, expect, it } from "vitest";
import { packagePath } from "../../../../src/core/package.js";
import { stepperComponent } from "../../../../src/devices/drives/stepper/component.js";
import { fileStore } from "../../../../src/storage/store.js";
import { rig } from "../../board/rig.js";

describe("an open limit switch", () => {
  it("is not left on a full disk, where the try could not be recorded", async () => {
    const { pins, store, openDrive } = rig({ startDeg: 183.5 });
    const { drive } = await openDrive();
    store.write = () => Promise.reject(new Error("the disk is full"));
    await expect(drive.home()).rejects.toThrow(/not moved off the high limit.*the disk is full/);
    expect(pins.motorDeg).toBe(183.5);
  });

  it("stays barred while its record is unreadable, until it is seen closed", async () => {
    const { pins, store, openDrive, wait } = rig({ startDeg: 10 });
    pins.breakWire("highLimit");
    store.read = () => Promise.reject(new Error("damaged"));
    const { drive } = await openDrive();
    await expect(drive.home()).rejects.toThrow(/motor stays off/);
    expect(pins.motorDeg).toBe(10);
    pins.breakWire("highLimit", false);
    await wait(100);
    expect(await drive.home()).toBe(0);
  });

  it.each([
    ["stepper-spent", 0],
    ["stepper-part-spent", 2.95],
  ])("keeps the allowance that version 1 stored as %s", async (name, leftDeg) => {
    const { pins, store, openDrive } = rig({ reversed: true, startDeg: 184 });
    const stored = fileStore(packagePath("fixtures/stored"));
    store.read = (kind) => stored.read(kind, name);
    await expect((await openDrive()).drive.home()).rejects.toThrow(/motor stays off/);
    expect(Math.abs(pins.motorDeg - 184 - leftDeg)).toBeLessThan(0.1);
  });

  it("is not pushed by a motor that falls back off it to a full step", async () => {
    const gearing = { stepsPerTurn: 3200, microsteps: 16 };
    const { pins, openDrive } = rig({ ...gearing, reversed: true, startDeg: 182.8 });
    for (let tries = 0; tries < 4; tries++) {
      const { board, drive } = await openDrive(gearing);
      await expect(drive.home()).rejects.toThrow(/drive\.reversed/);
      await board.close();
    }
    expect(pins.motorDeg).toBeLessThan(185);
  });
});

describe("the count", () => {
  it.each([
    [{ startDeg: -1 }, {}, 40, /home switch is closed at a count of 40/],
    [{ startDeg: 60, homeSwitchDeg: 30 }, { homeDeg: 30 }, 10, /home switch is open at a count of 10/],
    [{ startDeg: 184 }, {}, 90, /high limit switch is open at a count of 90/],
  ])(
    "is dropped, with no move, when a switch contradicts it at rest (%#)",
    async (wiring, settings, countDeg, message) => {
      const { pins, openDrive } = rig(wiring);
      const { drive } = await openDrive(settings);
      await drive.declareAngle(countDeg);
      await expect(drive.moveTo(countDeg)).rejects.toThrow(message);
      expect([pins.motorDeg, drive.angleDeg]).toEqual([wiring.startDeg, undefined]);
    },
  );

  it("is dropped when a move ends below home with the switch still open", async () => {
    const { pins, openDrive } = rig({ homeSwitchDeg: 30 });
    const { drive } = await openDrive({ homeDeg: 30 });
    await drive.declareAngle(40);
    pins.slipShare = 0.9;
    await expect(drive.moveTo(10)).rejects.toMatchObject({ code: "position-lost" });
    expect(drive.angleDeg).toBeUndefined();
  });

  it("is kept when the switch is out by no more than the play", async () => {
    const { openDrive } = rig({ startDeg: 12, homeSwitchDeg: 7 });
    const { drive } = await openDrive({ backlashDeg: 3 });
    await drive.declareAngle(12);
    for (const angleDeg of [3, 21]) expect(await drive.moveTo(angleDeg)).toBe(angleDeg);
  });
});

describe("a false signal that halts the motor", () => {
  it.each([
    [2, "done", 58],
    [40, "noisy-switch", undefined],
  ])("at %d a second ends as %s", async (perSecond, outcome, angleDeg) => {
    const { pins, openDrive } = rig();
    const { drive } = await openDrive();
    const warnings: string[] = [];
    drive.warned.add((warning) => warnings.push(warning));
    await drive.declareAngle(40);
    pins.setNoise("highLimit", { kind: "glitches", widthUs: 5000, perSecond });
    const ended = await drive.moveTo(58).then(
      () => "done",
      (error) => error.code,
    );
    expect([ended, drive.angleDeg]).toEqual([outcome, angleDeg]);
    expect(warnings).toEqual([expect.stringMatching(/false signal from the high limit switch on D5/)]);
  });
});

it("the stepper is one johnny-five component, however often the board is opened", async () => {
  const five = createRequire(import.meta.url)("johnny-five");
  const { openBoard } = rig();
  const first = await openBoard();
  const stepper = first.component(stepperComponent);
  await first.close();
  expect(stepper).toBeInstanceOf(five.Board.Component);
  expect(first.component(stepperComponent)).toBeUndefined();
  expect((await openBoard()).component(stepperComponent)).toBe(stepper);
});
