import { expect, test } from "vitest";
import { sleep } from "../../src/core/clock.js";
import { packagePath } from "../../src/core/package.js";
import { FIRMWARE_PATH } from "../../src/devices/board/firmware.js";
import { frameSplitter } from "../../src/devices/board/frames.js";
import { encodeCommand } from "../../src/devices/board/protocol.js";
import { LEARNED_CURVE } from "../../src/features/tuning/learned-curves.js";
import { fileStore, memoryStore } from "../../src/storage/store.js";
import { WIRE_FAULTS } from "../support/wire-faults.js";
import { setUp } from "./setup.js";

test.each(Object.entries(WIRE_FAULTS))("the shaft is where it is said to be after %s", async (_, trial) => {
  expect(await trial(1)).toEqual([]);
});

test("homing goes on through more false signals than a move would", async () => {
  expect(await WIRE_FAULTS["5 ms glitches every 2 s on each switch pin"](14)).toEqual([]);
});

test("a board with firmware 1.0 is refused, and once flashed has its position and curve", async () => {
  const store = memoryStore();
  const curve = await fileStore(packagePath("fixtures/stored")).read(LEARNED_CURVE, "version-1");
  await store.write(LEARNED_CURVE, "default", curve!);
  const { station, board, excess } = await setUp(undefined, { store });
  const startDeg = board.motorDeg;
  board.flash(packagePath("fixtures/stored/firmware/version-1.0.hex"));
  const advice = /"variobench 1\.0".*Run "variobench flash"/;
  await expect(station.call("home", {})).rejects.toThrow(advice);
  await expect(station.call("move", { angleDeg: 100 })).rejects.toThrow(advice);
  expect(await station.call("tune", {}).catch((error) => error)).toMatchObject({
    message: expect.stringMatching(advice),
  });
  expect(board.motorDeg).toBe(startDeg);

  board.flash(FIRMWARE_PATH);
  let lowestDeg = startDeg;
  board.motorMoved.add((angleDeg) => (lowestDeg = Math.min(lowestDeg, angleDeg)));
  expect(await station.call("tune", {})).toMatchObject({ outcome: "tuned", curve: "learned" });
  expect(excess()).toBeLessThan(1.05);
  expect(lowestDeg, "it did not need to home").toBeGreaterThan(30);
});

test("a board that answers but does not release the relay is cut off, and then drops it by itself", async () => {
  const { station, world, board, clock } = await setUp();
  world.attach("board", {
    connect(send) {
      const connection = board.connect(send);
      const receive = frameSplitter((frame) => {
        const isRelease = frame.equals(encodeCommand(frame[2], "release-relay", []));
        const isRelayPinLow = frame[0] === 0x91 && !(frame[1] & 0x08);
        if (!isRelayPinLow) connection.receive(isRelease ? encodeCommand(frame[2], "poll", []) : frame);
      });
      return { receive, close: () => connection.close() };
    },
  });
  let wasOnVna = false;
  board.pinsChanged.add(() => (wasOnVna ||= board.relayOnVna));
  await station.call("tune", {}).catch(() => undefined);
  await sleep(clock, 2200);
  expect([wasOnVna, board.relayOnVna]).toEqual([true, false]);
  expect(station.state.get("devices")?.board).toMatchObject({ state: "failed" });
});
