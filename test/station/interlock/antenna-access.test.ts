import { expect, test } from "vitest";
import { sleep } from "../../../src/core/clock.js";
import { SimulatedPorts } from "../../../src/simulator/ports.js";
import { VirtualClock } from "../../../src/simulator/virtual-clock.js";
import { AntennaChanges } from "../../../src/station/antenna-changes.js";
import { AntennaAccess } from "../../../src/station/interlock/antenna-access.js";
import { Interlock } from "../../../src/station/interlock/interlock.js";
import { LiveState } from "../../../src/station/state.js";
import { STOPPED, outcomeOf } from "../../support/outcome.js";
import { OPEN_CONTACT, SLOT_START_MS, antennaAt, fakeBoard, fakeHolds, sweepOf } from "./fakes.js";

const REQUEST = { startHz: 470e3, stopHz: 480e3, points: 101 };

/** A glance takes 110 ms, a sweep 1010 ms, and any move 5 s. Times count from `intoSlotMs`. */
function setUp({
  switching = "relay",
  periodS = undefined,
  intoSlotMs = 10_000,
  options = {},
  pttPin = true,
} = {}) {
  const clock = new VirtualClock({ startMs: SLOT_START_MS + intoSlotMs });
  const [state, board, controller] = [new LiveState(), fakeBoard(), new AbortController()];
  const world = { isStuck: false, antenna: antennaAt(475_700), isAbandoned: false, boardOpenings: 0 };
  const vna = {
    async sweep(request) {
      await sleep(clock, 10 * request.points, request.signal);
      return sweepOf(board.status.vnaConnected || world.isStuck ? world.antenna : OPEN_CONTACT, request);
    },
  };
  const drive = {
    travelTimeMs: () => 5000,
    moveTo: (deg, signal) => sleep(clock, 5000, signal).then(() => deg),
  };
  const devices = {
    vna: { current: vna, get: async () => vna },
    board: {
      current: board,
      get: async () => (world.boardOpenings++, board),
      abandon: () => (world.isAbandoned = true),
    },
    drive: async () => drive,
    changes: new AntennaChanges(),
  };
  const config = { vna: { switching }, interlock: { pttPin, periodS } };
  const interlock = new Interlock(config, { clock, ports: new SimulatedPorts() }, devices, state);
  const holds = fakeHolds();
  const station = {
    config,
    clock,
    state,
    devices,
    interlock,
    target: {},
    holds,
    service: (Service) => new Service(station),
  };
  const [warnings, relay] = [[] as string[], [] as number[]];
  // The times at which the relay pulled in and fell back, by turns.
  board.changed.add(
    () => board.status.vnaConnected === (relay.length % 2 === 0) && relay.push(clock.monotonicMs()),
  );
  const call = { warn: (message: string) => warnings.push(message), progress() {} };
  const access = new AntennaAccess(station, controller, call, options);
  const timed = async (work: Promise<unknown>) => [await outcomeOf(work), clock.monotonicMs()];
  return {
    holds,
    ...{ clock, board, controller, world, vna, devices, warnings, relay, interlock, job: access.job, timed },
    sweep: (request = {}) => timed(access.job.throughRelay(vna).sweep({ ...REQUEST, ...request })),
    move: async () => timed((await access.job.drive()).moveTo(90)),
    keyAt: (atMs: number, transmitting = true) => clock.setTimer(atMs, () => board.set({ transmitting })),
    loseBoard(isOpen = false) {
      [board.isOpen, devices.board.current] = [isOpen, undefined];
      state.set("devices", { board: { state: "failed", detail: "unplugged" } });
    },
  };
}

test("the relay pulls in once for a job, and keying after the release does not touch the job", async () => {
  const { sweep, job, relay, board, warnings } = setUp();
  expect([await sweep(), await sweep()]).toEqual([
    ["done", 1120],
    ["done", 2130],
  ]);
  await job.release();
  board.set({ transmitting: true });
  expect([relay, job.signal.aborted, warnings]).toEqual([[110, 2130], false, []]);
});

test("with manual switching the relay is left alone, and the board is opened only for its PTT input", async () => {
  for (const pttPin of [false, true]) {
    const { sweep, job, relay, world } = setUp({ switching: "manual", pttPin });
    expect(await sweep()).toEqual(["done", 1010]);
    await job.release();
    expect([relay, world.boardOpenings]).toEqual([[], Number(pttPin)]);
  }
});

test.each([
  [0, []],
  [50, []],
  [500, [110, 500]],
])("keying %i ms into a sweep ends it, with the relay open", async (atMs, relayTimesMs) => {
  const { sweep, board, keyAt, relay } = setUp();
  if (atMs === 0) board.set({ transmitting: true });
  else keyAt(atMs);
  expect([await sweep(), relay]).toEqual([["transmitting", atMs], relayTimesMs]);
});

test("the relay does not pull in after keying, even if the VNA finishes its glance", async () => {
  const { sweep, vna, keyAt, relay } = setUp();
  const heedful = vna.sweep;
  vna.sweep = (request) => heedful({ ...request, signal: undefined });
  keyAt(50);
  expect([await sweep(), relay]).toEqual([["transmitting", 110], []]);
});

test.each(["relay", "manual"])("with %s switching, keying stops the shaft and the job", async (switching) => {
  const { move, keyAt, board } = setUp({ switching });
  keyAt(700);
  expect(await move()).toEqual(["transmitting", 700]);
  board.set({ transmitting: false });
  expect(await move()).toEqual(["transmitting", 700]);
});

test("news that leaves the interlock clear stops nothing, and keying is watched for again after a release", async () => {
  const { move, keyAt, job, clock, interlock } = setUp({ switching: "manual" });
  clock.setTimer(100, () => interlock.changed.emit());
  expect(await move()).toEqual(["done", 5000]);
  await job.release();
  keyAt(300);
  expect(await move()).toEqual(["transmitting", 5300]);
});

test.each([
  [false, "disconnected"],
  [true, "interlock-unknown"],
])("losing sight of PTT stops the shaft (the board's port is open: %s)", async (isOpen, code) => {
  const { move, clock, loseBoard } = setUp();
  clock.setTimer(700, () => loseBoard(isOpen));
  expect(await move()).toEqual([code, 700]);
});

test("a relay that the board drops ends the sweep, and other news from the board does not", async () => {
  const { sweep, clock, board } = setUp();
  clock.setTimer(300, () => board.set({}));
  clock.setTimer(500, () => board.set({ vnaConnected: false }));
  expect(await sweep()).toEqual(["relay-dropped", 500]);
});

test("a pull-in that fails is undone", async () => {
  const { sweep, board, relay } = setUp();
  board.connectVna = () => (board.set({ vnaConnected: true }), Promise.reject(STOPPED));
  expect([(await sweep())[0], relay]).toEqual(["stopped", [110, 110]]);
});

test("a board that does not confirm the release is cut off", async () => {
  const { sweep, board, job, world } = setUp();
  await sweep();
  board.releaseVna = () => Promise.reject(new Error("silence"));
  await job.release();
  expect(world.isAbandoned).toBe(true);
});

test("a stuck relay fails the release once, and all later work", async () => {
  const { sweep, move, job, world, holds, warnings } = setUp();
  await sweep();
  world.isStuck = true;
  expect([await outcomeOf(job.release()), await outcomeOf(job.release())]).toEqual(["relay-stuck", "done"]);
  expect([(await move())[0], (await sweep())[0], holds.raised.size, warnings]).toEqual([
    "relay-stuck",
    "relay-stuck",
    1,
    [],
  ]);
});

test("a hold that bars automatic work lets a person's work through", async () => {
  const [automatic, asked] = [setUp({ options: { isAutomatic: true } }), setUp()];
  for (const { holds } of [automatic, asked]) await holds.raise({ code: "held", bars: "automatic-work" });
  const outcomes = async ({ sweep, move }) => [(await sweep())[0], (await move())[0]];
  expect([await outcomes(automatic), await outcomes(asked)]).toEqual([
    ["held", "held"],
    ["done", "done"],
  ]);
});

test("a relay that was stuck from the start is found, also where the antenna resonates far away", async () => {
  const [near, far] = [setUp(), setUp()];
  near.world.isStuck = far.world.isStuck = true;
  expect([(await near.sweep())[0], near.board.status.vnaConnected]).toEqual(["relay-stuck", false]);
  far.world.antenna = antennaAt(800e3);
  expect((await far.sweep({ startHz: 750e3, stopHz: 850e3, points: 41 }))[0]).toBe("done");
  expect(await outcomeOf(far.job.release())).toBe("relay-stuck");
});

test("a release that the VNA cannot confirm is warned of", async () => {
  const { sweep, job, vna, warnings } = setUp();
  await sweep();
  vna.sweep = () => Promise.reject(new Error("Unplugged."));
  await job.release();
  expect(warnings).toEqual(["The VNA could not confirm that the relay fell back. Unplugged."]);
});

test.each([
  [10_000, 5000, 0],
  [114_500, 5000, 0],
  [114_501, 5000, 7999],
  [1000, 5000, 1500],
  [1000, 0, 1500],
  [3500, 900_000, 0],
  [3501, 900_000, 118_999],
])("%i ms into a slot, work of %i ms waits %i ms", async (intoSlotMs, durationMs, waitMs) => {
  const { job, timed } = setUp({ periodS: 120, intoSlotMs });
  expect(await timed(job.reserve(durationMs))).toEqual(["done", waitMs]);
});

test("the relay is open while a slot begins, and the transmission in it is waited out", async () => {
  const { sweep, keyAt, relay } = setUp({ periodS: 120, intoSlotMs: 117_500 });
  keyAt(2600);
  keyAt(50_000, false);
  expect([await sweep(), await sweep()]).toEqual([
    ["done", 1120],
    ["done", 51_120],
  ]);
  expect(relay).toEqual([110, 1120, 50_110]);
});

test("the end of a gap opens the relay under a sweep that overruns, which is made again later", async () => {
  const { sweep, keyAt, relay } = setUp({ periodS: 120, intoSlotMs: 112_000 });
  keyAt(7550);
  keyAt(20_000, false);
  expect(await sweep({ points: 800 })).toEqual(["done", 28_220]);
  expect(relay).toEqual([110, 7500, 20_220]);
});

test("the end of a gap opens the relay of a job that is idle", async () => {
  const { sweep, clock, relay } = setUp({ periodS: 120, intoSlotMs: 110_000 });
  await sweep();
  await sleep(clock, 20_000);
  expect(relay).toEqual([110, 9500]);
});

test("a sweep that is longer than the longest gap is refused", async () => {
  const { sweep } = setUp({ periodS: 15, intoSlotMs: 3500 });
  expect(await sweep({ points: 1250 })).toEqual(["too-slow", 11_000]);
});

test("after a transmission, a short gap will do for long work", async () => {
  const { job, board, keyAt, timed } = setUp({ periodS: 120, options: { waitsForGap: true } });
  board.set({ transmitting: true });
  keyAt(107_000, false);
  expect(await timed(job.reserve(60_000))).toEqual(["done", 107_000]);
});

test("a job that waits for a gap gives up on an endless transmission, on doubt, and when stopped", async () => {
  const [endless, doubtful, stopped] = [0, 1, 2].map(() => setUp({ options: { waitsForGap: true } }));
  for (const { board } of [endless, stopped]) board.set({ transmitting: true });
  doubtful.loseBoard();
  stopped.clock.setTimer(40, () => stopped.controller.abort(STOPPED));
  expect(await Promise.all([endless.move(), doubtful.move(), stopped.move()])).toEqual([
    ["no-gap", 32 * 60_000],
    ["interlock-unknown", 0],
    ["stopped", 40],
  ]);
});
