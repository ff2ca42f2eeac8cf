import { describe, expect, it } from "vitest";
import { systemClock } from "../../../../src/core/clock.js";
import { InputError } from "../../../../src/core/errors.js";
import { ControllerBoard } from "../../../../src/devices/board/controller-board.js";
import type { StepperSettings } from "../../../../src/devices/drives/stepper/settings.js";
import { StepperDrive } from "../../../../src/devices/drives/stepper/stepper-drive.js";
import {
  SimulatedBoard,
  type SimulatedBoardOptions,
} from "../../../../src/simulator/board/simulated-board.js";
import { Random } from "../../../../src/simulator/random.js";
import { memoryStore } from "../../../../src/storage/store.js";
import { systemHost } from "../../../../src/transport/system.js";
import { serveOnPty } from "../../../support/pty.js";
import { PORT, SETTINGS, WIRING, cut, rig } from "../../board/rig.js";

async function atForty(settings: Partial<StepperSettings> = {}, wiring: Partial<SimulatedBoardOptions> = {}) {
  const bench = rig(wiring);
  const { board, drive } = await bench.openDrive(settings);
  await drive.declareAngle(40);
  return { ...bench, board, drive };
}

describe("moving", () => {
  it("turns the shaft to the angle, tells of it on the way, and rests with the driver off", async () => {
    const { pins, drive, clock } = await atForty();
    const told: number[] = [];
    drive.moved.add((angleDeg) => told.push(angleDeg!));
    const startMs = clock.monotonicMs();
    const reachedDeg = await drive.moveTo(100);
    expect(Math.abs(reachedDeg - 100)).toBeLessThanOrEqual(drive.resolutionDeg / 2);
    expect(pins.motorDeg).toBeCloseTo(reachedDeg, 6);
    expect([pins.driverEnabled, pins.inhibit]).toEqual([false, false]);
    expect(told.filter((angleDeg) => angleDeg > 45 && angleDeg < 95).length).toBeGreaterThan(4);
    expect(clock.monotonicMs() - startMs).toBeGreaterThan(0.8 * drive.travelTimeMs(60));
  });

  it.each([
    { stepsPerTurn: 200, microsteps: 1, speedDegPerS: 3 },
    { stepsPerTurn: 3200, microsteps: 16, speedDegPerS: 30 },
    { stepsPerTurn: 16_000, microsteps: 8, speedDegPerS: 47.3 },
    { stepsPerTurn: 100_000, microsteps: 32, speedDegPerS: 360 },
  ])("rests where it says, within its limits and its estimate: %j", async (gearing) => {
    const { pins, drive, clock } = await atForty(gearing, gearing);
    for (const angleDeg of [41.7, 41.9, 0, 13.3, 180, 177]) {
      const [startMs, fromDeg] = [clock.monotonicMs(), drive.angleDeg!];
      const reachedDeg = await drive.moveTo(angleDeg);
      expect(reachedDeg).toBe(drive.nearestStopDeg(angleDeg));
      expect(pins.motorDeg).toBeCloseTo(reachedDeg, 6);
      expect(reachedDeg >= 0 && reachedDeg <= 180).toBe(true);
      expect(clock.monotonicMs() - startMs).toBeLessThan(drive.travelTimeMs(reachedDeg - fromDeg));
    }
  });

  it("drives a motor that is wired backwards", async () => {
    const { pins, drive } = await atForty({ reversed: true }, { reversed: true });
    await drive.moveTo(49);
    expect(pins.motorDeg).toBeCloseTo(49, 6);
  });

  it("counts how far it has risen since it last fell", async () => {
    const { drive } = await atForty();
    await drive.moveTo(49);
    await drive.moveTo(58);
    expect(drive.risenDeg).toBeCloseTo(18, 6);
    await drive.moveTo(57);
    expect(drive.risenDeg).toBe(0);
  });

  it.each([-0.1, 180.1, NaN, Infinity])("refuses %d degrees", async (angleDeg) => {
    const { pins, drive } = await atForty();
    const error = await drive.moveTo(angleDeg).catch((failure) => failure);
    expect(error).toBeInstanceOf(InputError);
    expect([error.code, pins.motorDeg]).toEqual(["outside-limits", 40]);
  });

  it("refuses with no position, while keyed, and while already moving", async () => {
    const { pins, openDrive } = rig();
    const { drive } = await openDrive();
    await expect(drive.moveTo(50)).rejects.toMatchObject({ code: "position-lost" });
    await drive.declareAngle(40);
    pins.setPtt(true);
    await expect(drive.moveTo(50)).rejects.toMatchObject({ code: "transmitting" });
    await expect(drive.home()).rejects.toMatchObject({ code: "transmitting" });
    expect([pins.motorDeg, drive.angleDeg]).toEqual([40, 40]);
    pins.setPtt(false);
    const first = drive.moveTo(49);
    await expect(drive.moveTo(60)).rejects.toMatchObject({ code: "busy" });
    expect(await first).toBe(49);
  });

  it("arrives over a line that spoils one byte in a hundred", async () => {
    const { pins, drive, cable } = await atForty();
    const random = new Random(5);
    cable.toBoard = cable.toHost = (bytes) =>
      bytes.map((byte) => (random.chance(0.01) ? random.between(0, 256) : byte));
    for (let move = 0; move < 30; move++) {
      const angleDeg = drive.nearestStopDeg(random.between(30, 50));
      await drive.moveTo(angleDeg);
      expect(pins.motorDeg).toBeCloseTo(angleDeg, 6);
    }
  });

  it("works through the real serialport package", async () => {
    const pins = new SimulatedBoard(systemClock, { ...WIRING, startDeg: 5 });
    const pty = await serveOnPty(pins);
    const board = await ControllerBoard.open(systemHost, pty.path);
    const drive = await StepperDrive.open(board, SETTINGS, memoryStore());
    await drive.home();
    await drive.unprovenGearing.accept();
    await drive.moveTo(9);
    await board.connectVna();
    expect(Math.abs(pins.motorDeg - 9)).toBeLessThanOrEqual(drive.resolutionDeg);
    expect(pins.relayOnVna).toBe(true);
    const lost = new Promise((resolve) => board.lost.add(resolve));
    await pty.close();
    expect(await lost).toMatchObject({ code: "disconnected" });
    pins.dispose();
  });
});

describe("a move that is cut short", () => {
  const gearing = { stepsPerTurn: 16_000, microsteps: 16 };

  it.each(["abort", "stop", "ptt", "close"])("keeps its position after %s, at any moment", async (how) => {
    const bench = await atForty(gearing, gearing);
    let { board, drive } = bench;
    for (const afterMs of [0, 5, 15, 25, 35, 45, 70, 130, 250, 777]) {
      const controller = new AbortController();
      const outcome = drive.moveTo(170, controller.signal).catch((error) => error.code);
      await bench.wait(afterMs);
      if (how === "abort") controller.abort(Object.assign(new Error(), { code: "mine" }));
      if (how === "stop") await drive.stop();
      if (how === "ptt") bench.pins.setPtt(true);
      if (how === "close") await board.close();
      expect(await outcome).toMatch(
        { abort: /mine/, stop: /stopped/, ptt: /transmitting/, close: /stopped|disconnected/ }[how]!,
      );
      expect(bench.pins.driverEnabled).toBe(false);
      expect(drive.angleDeg).toBeCloseTo(bench.pins.motorDeg, 6);
      bench.pins.setPtt(false);
      await board.close();
      ({ board, drive } = await bench.openDrive(gearing));
      expect(drive.angleDeg).toBeCloseTo(bench.pins.motorDeg, 6);
    }
    expect(bench.pins.motorDeg).toBeGreaterThan(55);
  });

  it("keeps its position when the board stops for want of a heartbeat", async () => {
    const { pins, drive, cable, wait } = await atForty();
    const outcome = drive.moveTo(170).catch((error) => error.code);
    await wait(500);
    const whole = cable.toBoard;
    cable.toBoard = cut;
    await wait(2300);
    cable.toBoard = whole;
    expect(await outcome).toBe("host-silent");
    expect(drive.angleDeg).toBeCloseTo(pins.motorDeg, 6);
  });

  it.each(["reset", "unplug"])("loses its position to a %s, also for the next start", async (how) => {
    const { pins, ports, drive, wait, openDrive } = await atForty();
    const outcome = drive.moveTo(170).catch((error) => error.code);
    await wait(800);
    if (how === "reset") pins.reset();
    else ports.unplug(PORT);
    expect(await outcome).toBe(how === "reset" ? "board-reset" : "disconnected");
    expect(drive.angleDeg).toBeUndefined();
    ports.plugIn(PORT);
    expect((await openDrive()).drive.angleDeg).toBeUndefined();
  });

  it("loses its position at a limit switch, and homes from there", async () => {
    const { pins, drive } = await atForty({}, { startDeg: 170 });
    await expect(drive.moveTo(90)).rejects.toMatchObject({
      code: "limit-switch",
      message: expect.stringMatching(/high limit/),
    });
    expect(pins.motorDeg).toBeLessThan(183.03);
    expect(drive.angleDeg).toBeUndefined();
    await drive.home();
    expect(Math.abs(pins.motorDeg)).toBeLessThanOrEqual(drive.resolutionDeg);
  });

  it("names limit inputs that were left unwired", async () => {
    const { pins, drive } = await atForty({}, { lowSwitchDeg: Infinity, highSwitchDeg: -Infinity });
    await expect(drive.moveTo(90)).rejects.toThrow(/link D4 and D5 to GND/);
    expect(pins.motorDeg).toBe(40);
  });
});
