import { describe, expect, it } from "vitest";
import { type Clock, sleep } from "../../../src/core/clock.js";
import { flashFromHex } from "../../../src/simulator/board/intel-hex.js";
import { Motor } from "../../../src/simulator/board/motor.js";
import { SimulatedBoard } from "../../../src/simulator/board/simulated-board.js";
import { VirtualClock } from "../../../src/simulator/virtual-clock.js";
import { WIRING, rig } from "../../devices/board/rig.js";

describe("SimulatedBoard", () => {
  it.each([true, false])(
    "greets after its bootloader only if opening resets it (%s)",
    async (resetsOnOpen) => {
      const clock = new VirtualClock();
      const heardMs: number[] = [];
      new SimulatedBoard(clock, { ...WIRING, resetsOnOpen, bootloaderMs: 1500 }).connect(() =>
        heardMs.push(clock.monotonicMs()),
      );
      await sleep(clock, 3000);
      expect(heardMs[0]).toBe(resetsOnOpen ? 1510 : undefined);
    },
  );

  it("sets no timer while at rest, and wakes after a year of it", async () => {
    const virtual = new VirtualClock();
    let timers = 0;
    const clock: Clock = {
      nowMs: () => virtual.nowMs(),
      monotonicMs: () => virtual.monotonicMs(),
      setTimer: (delayMs, callback) => (timers++, virtual.setTimer(delayMs, callback)),
    };
    const heard: number[] = [];
    const port = new SimulatedBoard(clock, { ...WIRING, resetsOnOpen: false }).connect((bytes) =>
      heard.push(...bytes),
    );
    await sleep(virtual, 365 * 86_400_000);
    expect(timers).toBe(0);
    port.receive(Uint8Array.of(0xf9));
    await sleep(virtual, 20);
    expect(heard).toEqual([0xf9, 2, 6]);
  });

  it.each(["ptt", "reset"])("takes %s from inside its own listener", async (fault) => {
    const { pins, openDrive } = rig();
    const { drive } = await openDrive();
    await drive.declareAngle(40);
    const stop = pins.motorMoved.add((angleDeg) => {
      if (angleDeg < 50) return;
      stop();
      if (fault === "ptt") pins.setPtt(true);
      else pins.reset();
    });
    await expect(drive.moveTo(100)).rejects.toMatchObject({
      code: fault === "ptt" ? "transmitting" : "board-reset",
    });
    expect(pins.motorDeg).toBeCloseTo(fault === "ptt" ? 53 : 50, 0);
  });

  it("refuses a damaged image", () => {
    expect(flashFromHex(":020010000C944E\n:00000001FF\n").subarray(16, 18)).toEqual(
      Uint8Array.of(0x0c, 0x94),
    );
    expect(() => flashFromHex(":020010000C954E\n")).toThrow(/damaged/);
  });
});

describe("the simulated motor", () => {
  const turned = (pulses: number, slipShare = 0) => {
    const motor = Object.assign(new Motor({ stepsPerTurn: 360, microsteps: 8, startDeg: 0 }), { slipShare });
    motor.setEnabled(true);
    for (let pulse = 0; pulse < pulses; pulse++) motor.pulse(true);
    return motor;
  };

  it.each([
    [11, 8],
    [13, 16],
  ])("falls from microstep %d to %d without current, and returns with it", (pulses, restDeg) => {
    const motor = turned(pulses);
    motor.setEnabled(false);
    expect(motor.angleDeg).toBe(restDeg);
    motor.setEnabled(true);
    expect(motor.angleDeg).toBe(pulses);
  });

  it("loses its share of steps", () => {
    expect([turned(16, 0.25).angleDeg, turned(16, 1).angleDeg]).toEqual([12, 0]);
  });
});
