// What every kind of drive must do. Each is judged by the simulated shaft, not by its own report.
import { describe, expect, test } from "vitest";
import { sleep } from "../../../src/core/clock.js";
import { DRIVE_KINDS } from "../../../src/devices/drives/kinds.js";
import { STOPPED, outcomeOf } from "../../support/outcome.js";
import { HARNESSES, TRAVEL, benchFor } from "./harnesses.js";

const KINDS = DRIVE_KINDS.map(({ names }) => names[0]);
const BOARD_KINDS = DRIVE_KINDS.filter(({ openOnBoard }) => openOnBoard).map(({ names }) => names[0]);

function expectTrueAngle({ shaft, toleranceDeg }, angleDeg) {
  expect(Math.abs(angleDeg - shaft.shaftDeg)).toBeLessThan(toleranceDeg);
}

async function expectAtRest({ shaft, clock }) {
  const { travelDeg } = shaft;
  await sleep(clock, 3000);
  expect(shaft.travelDeg - travelDeg).toBeLessThan(0.1);
}

const fullDisk = () => Promise.reject(new Error("The disk is full."));

function hangingDisk(disk) {
  let release;
  const hung = new Promise((resolve) => (release = resolve));
  disk.beforeWrite = () => hung;
  return release;
}

const HALTS = {
  Stop: ({ drive }) => void drive.stop(),
  "an abort": (_, caller) => caller.abort(STOPPED),
};

describe.each(KINDS)("the %s drive", (kind) => {
  test("has a harness", () => {
    expect(Object.keys(HARNESSES)).toContain(kind);
    expect(Boolean(HARNESSES[kind].onBoard)).toBe(BOARD_KINDS.includes(kind));
  });

  test("rests where it says, tells of its angle, and knows it after a restart", async () => {
    const bench = await benchFor(kind);
    const { drive, start } = bench;
    const toldDeg = [];
    drive.moved.add((angleDeg) => toldDeg.push(angleDeg));
    for (const targetDeg of [41.3, 12.7]) {
      const reachedDeg = await drive.moveTo(targetDeg);
      expect([drive.angleDeg, toldDeg.at(-1)]).toEqual([reachedDeg, reachedDeg]);
      expectTrueAngle(bench, targetDeg);
      expectTrueAngle(bench, reachedDeg);
    }
    await expectAtRest(bench);
    expectTrueAngle(bench, (await start()).angleDeg);
  });

  test("reaches the ends of its travel, and is sent no further", async () => {
    const bench = await benchFor(kind);
    const { drive, shaft, moved, toleranceDeg } = bench;
    const { minDeg, maxDeg } = TRAVEL;
    for (const angleDeg of [minDeg - 0.1, maxDeg + 0.1, NaN, Infinity])
      expect(await outcomeOf(drive.moveTo(angleDeg))).toBe("outside-limits");
    expect(shaft.travelDeg).toBe(0);
    let beyondDeg = 0;
    moved.add(() => (beyondDeg = Math.max(beyondDeg, minDeg - shaft.shaftDeg, shaft.shaftDeg - maxDeg)));
    for (const endDeg of [minDeg, maxDeg]) {
      await drive.moveTo(endDeg);
      expectTrueAngle(bench, endDeg);
    }
    expect(beyondDeg).toBeLessThan(toleranceDeg);
    expect(drive.nearestStopDeg(minDeg - 5)).toBeGreaterThanOrEqual(minDeg);
    expect(drive.nearestStopDeg(maxDeg + 5)).toBeLessThanOrEqual(maxDeg);
  });

  test("makes one move at a time", async () => {
    const bench = await benchFor(kind);
    const moves = [30, 5].map((angleDeg) => outcomeOf(bench.drive.moveTo(angleDeg)));
    expect(await Promise.all(moves)).toEqual(["done", "busy"]);
    expectTrueAngle(bench, 30);
  });

  describe.each(Object.keys(HALTS))("on %s", (how) => {
    test.each(["works", "is full", "hangs"])(
      "sends the halt at once and before any write, with a disk that %s",
      async (state) => {
        const [bench, caller] = [await benchFor(kind), new AbortController()];
        const { drive, shaft, log, disk } = bench;
        const move = outcomeOf(drive.moveTo(55, caller.signal));
        await new Promise((resolve) => bench.afterTurning(5, resolve));
        if (state === "is full") disk.beforeWrite = fullDisk;
        const release = state === "hangs" ? hangingDisk(disk) : undefined;
        log.length = 0;
        HALTS[how](bench, caller);
        // No timer and no file can come between two promises.
        for (let turns = 0; turns < 100; turns++) await Promise.resolve();
        expect(log[0]).toBe("halt");
        await sleep(bench.clock, 1000);
        await expectAtRest(bench);
        expect(shaft.shaftDeg).toBeLessThan(28);
        release?.();
        expect(await move).toBe("stopped");
        expectTrueAngle(bench, drive.angleDeg);
      },
    );

    test("does not start a move that it was about to", async () => {
      const [bench, caller] = [await benchFor(kind), new AbortController()];
      const move = outcomeOf(bench.drive.moveTo(55, caller.signal));
      HALTS[how](bench, caller);
      expect(await move).toBe("stopped");
      await expectAtRest(bench);
      expect(bench.shaft.travelDeg).toBe(0);
    });
  });

  test("is at rest when Stop resolves, and can move again", async () => {
    const bench = await benchFor(kind);
    const move = outcomeOf(bench.drive.moveTo(55));
    await new Promise((resolve) => bench.afterTurning(5, resolve));
    await bench.drive.stop();
    await expectAtRest(bench);
    expect(await move).toBe("stopped");
    await bench.drive.moveTo(15);
    expectTrueAngle(bench, 15);
  });

  test.each(["a kill", "a full disk"])("trusts no wrong angle after %s in mid-move", async (fault) => {
    const bench = await benchFor(kind);
    bench.afterTurning(5, fault === "a kill" ? bench.kill : () => (bench.disk.beforeWrite = fullDisk));
    await outcomeOf(bench.drive.moveTo(45));
    await sleep(bench.clock, 5000);
    const { angleDeg } = await bench.start();
    expect(bench.shaft.shaftDeg).toBeGreaterThan(24);
    expectTrueAngle(bench, angleDeg ?? bench.shaft.shaftDeg);
  });
});

describe.each(BOARD_KINDS)("the %s drive, on the board", (kind) => {
  test("does not turn while keyed, and keeps its angle when keyed in mid-move", async () => {
    const bench = await benchFor(kind);
    const { drive, shaft, world } = bench;
    bench.afterTurning(5, () => world.transmitter.key(true));
    expect(await outcomeOf(drive.moveTo(55))).toBe("transmitting");
    const { travelDeg } = shaft;
    expect([await outcomeOf(drive.moveTo(55)), shaft.travelDeg]).toEqual(["transmitting", travelDeg]);
    expect(travelDeg).toBeLessThan(8);
    expectTrueAngle(bench, drive.angleDeg);
  });

  test("does not turn unless the disk has first forgotten its angle", async () => {
    const { drive, shaft, disk, clock } = await benchFor(kind);
    disk.beforeWrite = fullDisk;
    expect(await outcomeOf(drive.moveTo(40))).toBe("position-unsaved");
    const release = hangingDisk(disk);
    const move = outcomeOf(drive.moveTo(40));
    await sleep(clock, 1000);
    void drive.stop();
    release();
    expect([await move, shaft.travelDeg]).toEqual(["stopped", 0]);
  });

  test("does not turn with both limit inputs open", async () => {
    const { drive, shaft, world, clock } = await benchFor(kind);
    for (const input of ["lowLimit", "highLimit"]) world.board.breakWire(input);
    await sleep(clock, 100);
    for (const angleDeg of [10, 30]) await expect(drive.moveTo(angleDeg)).rejects.toThrow(/link D4 and D5/);
    expect(shaft.travelDeg).toBe(0);
  });

  test("leaves an open limit switch, but not on a disk that cannot record the try", async () => {
    const { drive, shaft, disk, onBoard } = await benchFor(kind, 67);
    disk.beforeWrite = fullDisk;
    expect([await outcomeOf(onBoard.turnDown(drive)), shaft.travelDeg]).toEqual(["position-unsaved", 0]);
    disk.beforeWrite = () => undefined;
    await onBoard.turnDown(drive);
    expect(shaft.shaftDeg).toBeLessThan(TRAVEL.maxDeg);
  });

  test("wired backwards, stays at the limit switch through restarts, until drive.reversed is changed", async () => {
    const { world, shaft, start, onBoard } = await benchFor(kind, 55);
    onBoard.wireBackwards(world);
    for (let starts = 0; starts < 4; starts++)
      await expect(onBoard.turnDown(await start())).rejects.toThrow(/drive\.reversed/);
    // The simulated switch opens at 66°.
    expect(shaft.shaftDeg).toBeGreaterThan(65.9);
    expect(shaft.shaftDeg).toBeLessThan(67);
    await onBoard.turnDown(await start({ reversed: true }));
    expect(shaft.shaftDeg).toBeLessThan(TRAVEL.maxDeg);
  });

  test.each(["nothing", "Stop", "a kill", "a board reset"])(
    "wired backwards on an open limit switch, has one allowance for all tries that %s cuts short",
    async (cut) => {
      const bench = await benchFor(kind, 67);
      const { world, shaft, onBoard } = bench;
      onBoard.wireBackwards(world);
      for (let tries = 0; tries < 8; tries++) {
        const drive = await bench.start();
        const cuts = {
          Stop: () => drive.stop(),
          "a kill": bench.kill,
          "a board reset": () => world.board.reset(),
        };
        const forget = bench.afterTurning(onBoard.escapeDeg / 4, () => cuts[cut]?.());
        expect(await outcomeOf(onBoard.turnDown(drive))).not.toBe("done");
        await sleep(bench.clock, 2500);
        forget();
      }
      expect(shaft.shaftDeg - 67).toBeGreaterThan(onBoard.escapeDeg / 4);
      expect(shaft.shaftDeg - 67).toBeLessThan(onBoard.escapeDeg);
    },
  );
});
