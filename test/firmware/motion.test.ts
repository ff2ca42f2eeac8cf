import { AVRTimer } from "avr8js";
import { describe, expect, it } from "vitest";
import { firmwareBench, ratesPerS, standard } from "./bench.js";

async function ready(options: Parameters<typeof firmwareBench>[0] = {}) {
  const bench = firmwareBench(options);
  await bench.setUp();
  return bench;
}

describe("steps", () => {
  it.each([1000, 4000])("ramp up to %d a second, cruise, and ramp down to the target", async (speed) => {
    const { pins, stepsMs, move, wait } = await ready();
    await move(speed, speed, 5 * speed);
    await wait(1600);
    expect([pins.motorDeg, stepsMs.length]).toEqual([speed, speed]);
    ratesPerS(stepsMs).forEach((rate, index) => {
      const fromNearerEnd = Math.min(index + 2, speed - index - 1);
      const ideal = Math.min(speed, Math.sqrt(2 * 5 * speed * fromNearerEnd));
      expect(Math.abs(rate / ideal - 1)).toBeLessThan(0.05);
    });
  });

  it("come at the same times with avr8js's own timers as with the quick ones", async () => {
    const run = async (options: Parameters<typeof ready>[0]) => {
      const { stepsMs, move, wait } = await ready(options);
      await move(-300);
      await wait(800);
      return stepsMs.map((atMs) => atMs - stepsMs[0]!);
    };
    const [quick, full] = [
      await run({}),
      await run({ attachTimer: (cpu, config) => new AVRTimer(cpu, config) }),
    ];
    expect(full).toHaveLength(300);
    expect(Math.max(...quick.map((atMs, index) => Math.abs(atMs - full[index]!)))).toBeLessThan(0.05);
  });

  it.each([1, 2, 3, -1, -7])("number exactly %d in a short move", async (steps) => {
    const { pins, arm, send, wait } = await ready();
    await arm(steps);
    send(standard.moveBy(steps));
    await wait(400);
    expect(pins.motorDeg).toBe(steps);
  });

  it("are made inside the inhibit, with the driver on only round them", async () => {
    const { stepsMs, edges, edgeMs, move, wait } = await ready();
    await move(100);
    await wait(700);
    expect(edges.map(({ pin }) => pin)).toEqual(["+inhibit", "+driverEnabled", "-driverEnabled", "-inhibit"]);
    expect(stepsMs[0]! - edgeMs("+driverEnabled")).toBeGreaterThan(50);
    expect(edgeMs("-driverEnabled") - stepsMs.at(-1)!).toBeGreaterThan(80);
  });

  it("are reported in the standard messages", async () => {
    const { frames, move, send, wait } = await ready();
    await move(-130);
    await wait(700);
    send(standard.askPosition);
    await wait(30);
    expect(frames.map((frame) => frame.toString("hex"))).toEqual([
      "f0620a000201000008f7",
      "f06206000201000008f7",
    ]);
  });
});

describe("stopping", () => {
  it.each([
    ["stop", "stopped", 0],
    ["ptt", "transmitting", 0],
    ["silence", "silence", 2000],
  ])("on %s slows down, and ends on a full step", async (how, moveEnd, delayMs) => {
    const { pins, stepsMs, reports, clock, move, send, command, stopHeartbeat, wait } = await ready({
      microsteps: 16,
    });
    await move(8000);
    await wait(400);
    await command("poll");
    const startMs = clock.monotonicMs();
    if (how === "stop") send(standard.stop);
    if (how === "ptt") pins.setPtt(true);
    if (how === "silence") stopHeartbeat();
    await wait(3000);
    const rates = ratesPerS(stepsMs).slice(-90);
    expect(rates.every((rate, index) => index === 0 || rate < rates[index - 1]! * 1.02)).toBe(true);
    expect([rates[0]! > 900, rates.at(-1)! < 110]).toEqual([true, true]);
    expect(Math.abs(stepsMs.at(-1)! - startMs - delayMs - 190)).toBeLessThan(50);
    expect(stepsMs.length % 16).toBe(0);
    expect(reports.at(-1)).toMatchObject({ moveEnd, positionSteps: pins.motorDeg, moving: false });
    expect([pins.driverEnabled, pins.inhibit]).toEqual([false, false]);
  });

  it.each([500, -500])(
    "at a limit switch at %d needs no host, and leaves only the way back",
    async (switchDeg) => {
      const { pins, move, stopHeartbeat, wait } = await ready({ lowSwitchDeg: -500, highSwitchDeg: 500 });
      await move(2 * switchDeg);
      stopHeartbeat();
      await wait(1000);
      // The switch must hold for 1 ms, which at this rate is one step.
      expect([pins.motorDeg, pins.driverEnabled]).toEqual([switchDeg + Math.sign(switchDeg), false]);
      expect(await move(2 * switchDeg)).toBe("limit-switch");
      await move(0);
      await wait(1200);
      expect(pins.motorDeg).toBe(0);
    },
  );

  it("soon follows if an open switch does not close as the motor leaves it", async () => {
    const { pins, move, wait } = await ready({ lowSwitchDeg: 0, reversed: true });
    await move(1000);
    await wait(1500);
    expect(pins.motorDeg).toBe(-20);
  });

  it("is at once on a reset, after which nothing moves until the drive is set again", async () => {
    const { pins, stepsMs, move, command, wait } = await ready();
    await move(5000);
    await wait(500);
    pins.reset();
    const steps = stepsMs.length;
    await wait(1000);
    expect(await move(5000)).toBe("not-set-up");
    await command("set-up", 0, 0, 1, 0);
    expect(await move(5000)).toBe("not-set-up");
    await wait(500);
    expect([stepsMs.length, pins.driverEnabled]).toEqual([steps, false]);
  });
});

describe("arming", () => {
  it.each([
    [[8016], "outside-limits"],
    [[-8016], "outside-limits"],
    [[17], "bad-command"],
    [[16, 4001, 20_000], "bad-command"],
    [[16, 0, 0], "bad-command"],
    [[16, 1000, 999], "bad-command"],
  ])("refuses %j", async (args, result) => {
    const { edges, move, wait } = await ready({ microsteps: 16 });
    expect(await move(...(args as [number]))).toBe(result);
    await wait(300);
    expect(edges).toEqual([]);
  });

  it("serves one target, once, and not after PTT", async () => {
    const { pins, arm, send, wait } = await ready();
    await arm(10);
    send(standard.moveTo(11));
    await wait(300);
    expect(pins.motorDeg).toBe(0);
    send(standard.moveTo(10));
    await wait(400);
    send([...standard.moveTo(0), ...standard.moveBy(10)]);
    await arm(50);
    pins.setPtt(true);
    pins.setPtt(false);
    send(standard.moveTo(50));
    await wait(400);
    expect(pins.motorDeg).toBe(10);
  });
});
