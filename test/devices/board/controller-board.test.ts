import { createRequire } from "node:module";
import { describe, expect, it } from "vitest";
import type { Clock } from "../../../src/core/clock.js";
import { ControllerBoard } from "../../../src/devices/board/controller-board.js";
import { SimulatedBoard } from "../../../src/simulator/board/simulated-board.js";
import { SimulatedPorts } from "../../../src/simulator/ports.js";
import { Random } from "../../../src/simulator/random.js";
import { VirtualClock } from "../../../src/simulator/virtual-clock.js";
import { PORT, WIRING, cut, rig } from "./rig.js";

const whenLost = (board: ControllerBoard) => new Promise((resolve) => board.lost.add(resolve));

describe("opening", () => {
  const greeting = (name: string, major: number, minor: number) =>
    Uint8Array.of(
      0xf9,
      2,
      5,
      0xf0,
      0x79,
      major,
      minor,
      ...[...name].flatMap((c) => [c.charCodeAt(0), 0]),
      0xf7,
    );

  it.each([
    [greeting("StandardFirmata.ino", 2, 5), "wrong-firmware", '"StandardFirmata.ino 2.5"'],
    [greeting("variobench", 0, 9), "wrong-firmware", '"variobench 0.9"'],
    [Buffer.from("Hello, world\r\n"), "no-firmware", "not in Firmata"],
    [new Uint8Array(), "no-firmware", "does not answer"],
  ])("names the wrong firmware, and frees the port (%#)", async (reply, code, named) => {
    let closed = false;
    const ports = new SimulatedPorts().attach(PORT, {
      connect: (send) => ({ receive: () => send(reply), close: () => (closed = true) }),
    });
    const error = await ControllerBoard.open({ ports, clock: new VirtualClock() }, PORT).catch(
      (failure) => failure,
    );
    expect(error.code).toBe(code);
    expect(error.message).toContain(named);
    expect(error.message).toContain('"variobench flash"');
    expect(closed).toBe(true);
  });

  it("waits out a slow bootloader and a spoilt greeting", async () => {
    const { cable, openBoard } = rig({ bootloaderMs: 2500 });
    let spoilt = 0;
    cable.toHost = (bytes) =>
      bytes.map((byte) => (byte === "v".charCodeAt(0) && spoilt++ === 0 ? 0x58 : byte));
    expect((await openBoard()).isOpen).toBe(true);
    expect(spoilt).toBeGreaterThan(1);
  });

  it("can be aborted, and opened after that", async () => {
    const { clock, openBoard } = rig();
    const controller = new AbortController();
    clock.setTimer(100, () => controller.abort(new Error("enough")));
    await expect(openBoard({ signal: controller.signal })).rejects.toThrow("enough");
    expect((await openBoard()).isOpen).toBe(true);
  });

  it("brings to rest a board that the last program left busy", async () => {
    const { pins, ports, openBoard } = rig({ resetsOnOpen: false });
    await (await openBoard()).connectVna();
    ports.unplug(PORT);
    ports.plugIn(PORT);
    expect(pins.relayOnVna).toBe(true);
    const board = await openBoard();
    expect([pins.relayOnVna, pins.inhibit, board.status.vnaConnected]).toEqual([false, false, false]);
  });
});

describe("the relay", () => {
  it("stays on the VNA for as long as it is wanted", async () => {
    const { pins, openBoard, wait } = rig();
    const board = await openBoard();
    await board.connectVna();
    await wait(20_000);
    await board.connectVna();
    expect([pins.relayOnVna, pins.inhibit]).toEqual([true, true]);
    expect(board.status).toMatchObject({ vnaConnected: true, inhibit: true, transmitting: false });
    await board.releaseVna();
    expect([pins.relayOnVna, pins.inhibit, board.status.vnaConnected]).toEqual([false, false, false]);
  });

  it.each([false, true])("gives way to PTT (active high: %s)", async (pttActiveHigh) => {
    const { pins, openBoard, wait } = rig({ pttActiveHigh });
    const board = await openBoard({ pttActiveHigh });
    await board.connectVna();
    const changed = new Promise<void>((resolve) => board.changed.add(resolve));
    pins.setPtt(true);
    expect(pins.relayOnVna).toBe(false);
    await changed;
    expect(board.status).toMatchObject({ transmitting: true, vnaConnected: false });
    await expect(board.connectVna()).rejects.toMatchObject({ code: "transmitting" });
    pins.setPtt(false);
    await wait(3000);
    expect([pins.relayOnVna, board.status.transmitting]).toEqual([false, false]);
  });

  it.each(["ptt", "abort", "release", "close"])(
    "ends on the transmitter if %s comes while connecting",
    async (how) => {
      const { pins, openBoard, wait } = rig();
      for (let afterMs = 0; afterMs < 120; afterMs += 7) {
        const board = await openBoard();
        const controller = new AbortController();
        const outcome = board.connectVna(controller.signal).then(
          () => "connected",
          () => "refused",
        );
        await wait(afterMs);
        if (how === "ptt") pins.setPtt(true);
        if (how === "abort") controller.abort();
        if (how === "release") await board.releaseVna();
        if (how === "close") await board.close();
        expect(await outcome).toBe("refused");
        pins.setPtt(false);
        await wait(500);
        expect([pins.relayOnVna, pins.inhibit]).toEqual([false, false]);
        await board.close();
      }
    },
  );
});

describe("a held inhibit", () => {
  it.each([true, false])(
    "has no gap through a release, a reset and a reconnection (reset on opening: %s)",
    async (resetsOnOpen) => {
      const { pins, openBoard, wait } = rig({ resetsOnOpen });
      const board = await openBoard();
      await board.keep("set-holds", [4]);
      let fell = !pins.inhibit;
      pins.pinsChanged.add(() => (fell ||= !pins.inhibit));
      await board.connectVna();
      await board.releaseVna();
      await wait(10_000);
      pins.reset();
      await wait(5000);
      await (await openBoard()).close();
      await wait(10_000);
      expect(fell).toBe(false);
      await (await openBoard()).keep("set-holds", [0]);
      expect(pins.inhibit).toBe(false);
    },
  );
});

describe("losing the board", () => {
  it.each([
    ["unplug", "disconnected"],
    ["reset", "board-reset"],
    ["silence", "board-silent"],
  ])("tells once of %s, and the relay falls back", async (how, code) => {
    const { pins, ports, cable, openBoard, wait } = rig();
    const board = await openBoard();
    await board.connectVna();
    const told: string[] = [];
    board.lost.add((error) => told.push(error.code));
    if (how === "unplug") ports.unplug(PORT);
    if (how === "reset") pins.reset();
    if (how === "silence") cable.toHost = cut;
    await wait(3500);
    expect(told).toEqual([code]);
    expect([board.isOpen, board.status.vnaConnected, pins.relayOnVna]).toEqual([false, false, false]);
    await expect(board.connectVna()).rejects.toMatchObject({ code });
    await board.close();
  });

  it("notices silence while at rest", async () => {
    const { cable, clock, openBoard } = rig();
    const board = await openBoard();
    const startMs = clock.monotonicMs();
    cable.toHost = cut;
    await whenLost(board);
    expect(clock.monotonicMs() - startMs).toBeLessThan(5500);
  });

  it("is not misled by noise", async () => {
    const { ports, openBoard, wait } = rig();
    const board = await openBoard();
    await board.connectVna();
    let changes = 0;
    board.changed.add(() => changes++);
    const random = new Random(3);
    const septets = (count: number) =>
      Array.from({ length: count }, () => Math.floor(random.between(0, 128)));
    for (let id = 0; id < 128; id++) {
      for (let length = 0; length < 16; length++) {
        ports.injectNoise(PORT, Uint8Array.of(0xf0, id, ...septets(length), 0xf7, 128 + id, ...septets(2)));
      }
      await wait(20);
    }
    expect([board.isOpen, changes]).toEqual([true, 0]);
  });

  it("leaves no timer behind, and needs one johnny-five Board, in 100 reconnects", async () => {
    const virtual = new VirtualClock();
    const timers = new Set<object>();
    const clock: Clock = {
      nowMs: () => virtual.nowMs(),
      monotonicMs: () => virtual.monotonicMs(),
      setTimer(delayMs, callback) {
        const timer = {};
        timers.add(timer);
        const cancel = virtual.setTimer(delayMs, () => (timers.delete(timer), callback()));
        return () => (timers.delete(timer), cancel());
      },
    };
    const realTimers = () => process.getActiveResourcesInfo().filter((kind) => kind === "Timeout").length;
    const before = realTimers();
    const ports = new SimulatedPorts().attach(PORT, new SimulatedBoard(virtual, WIRING));
    for (let round = 0; round < 100; round++) {
      const board = await ControllerBoard.open({ ports, clock }, PORT);
      if (round % 2) await board.close();
      else await Promise.all([whenLost(board), ports.unplug(PORT)]);
      ports.plugIn(PORT);
    }
    expect(timers.size).toBe(0);
    expect(realTimers()).toBeLessThan(before + 5);
    expect(createRequire(import.meta.url)("johnny-five").Board.cache).toHaveLength(1);
  });
});
