import { expect, test } from "vitest";
import { sleep } from "../../../../src/core/clock.js";
import { RotorDrive } from "../../../../src/devices/drives/rotctld/rotor-drive.js";
import { RotorGrid } from "../../../../src/devices/drives/rotctld/rotor-grid.js";
import { RotorLandings } from "../../../../src/devices/drives/rotctld/rotor-landings.js";
import { untilArrived, untilStill } from "../../../../src/devices/drives/rotctld/rotor-watch.js";
import { VirtualClock } from "../../../../src/simulator/virtual-clock.js";
import { memoryStore } from "../../../../src/storage/store.js";
import { STOPPED, outcomeOf } from "../../../support/outcome.js";

/** One reading a poll, and then the last for ever. */
function script(readingsDeg: number[]) {
  const left = [...readingsDeg];
  return async () => (left.length > 1 ? left.shift() : left[0]);
}

const repeated = (times: number, ...values: number[]) => Array(times).fill(values).flat();

test.each([
  ["arrives", [53, 56, 60], "done", 600],
  ["rests near its target", [53, 56, 58], "done", 1800],
  ["rests on the edge of its target", [55, 59.5], "done", 500],
  ["passes through its target", [55, 60, 60, 61], "done", 1900],
  ["comes back to its target", [55, 61.5, 60], "done", 600],
  ["flickers off its target", [55, 60, 59, 60], "done", 1700],
  ["jumps near its target in one step", [59], "done", 3100],
  ["never starts", [50], "stalled", 6000],
  ["stalls, with a flickering reading", [53, ...repeated(99, 57, 56)], "stalled", 6200],
  ["sags backwards, and stalls", [49, 48, 46], "stalled", 6300],
  ["turns the wrong way", [48, 45, 43, 41], "wrong-way", 300],
  ["runs on past its target", [55, 60, 65, 70, 75], "wrong-way", 400],
  ["gives wild readings, one at a time", [53, 300, 56, 0, 60], "done", 800],
  ["steps slowly", [...repeated(20, 54), ...repeated(20, 56), ...repeated(20, 58), 60], "done", 8700],
])("a rotor sent from 50° to 60° that %s", async (_, readingsDeg, outcome, afterMs) => {
  const clock = new VirtualClock();
  const turn = { startDeg: 50, targetDeg: 60, exactDeg: 0.5, nearDeg: () => 2, pausesMs: [] };
  const arrival = untilArrived(script(readingsDeg), clock, turn, new AbortController().signal);
  expect([await outcomeOf(arrival), clock.monotonicMs()]).toEqual([outcome, afterMs]);
});

test.each([
  [[50, 51, 52], 300],
  [repeated(99, 50, 51), 1000],
])("coasting is waited out, but not for ever", async (readingsDeg, afterMs) => {
  const clock = new VirtualClock();
  await untilStill(script(readingsDeg), clock);
  expect(clock.monotonicMs()).toBe(afterMs);
});

/** A rotor at 150° of azimuth, which is 50° of shaft. It turns 1° for each reading, and `overrunDeg` too far. */
async function setUp(traits = {}, changes = {}) {
  const [clock, store, commands] = [new VirtualClock(), memoryStore(), [] as (number | string)[]];
  const rotor = {
    deg: 150,
    goalDeg: 150,
    degPerReading: 1,
    overrunDeg: 0,
    deadBandDeg: 0,
    links: 0,
    ...traits,
  };
  const answers: Record<string, string> = { "\\dump_state": "1\n1\nmin_az=0\nmax_az=450\ndone" };
  function obey([verb, value]: string[]) {
    const leftDeg = (verb === "P" ? Number(value) : rotor.goalDeg) - rotor.deg;
    if (verb !== "p") commands.push(verb === "P" ? Number(value) : verb);
    if (answers[verb]) return answers[verb];
    if (verb === "S") rotor.goalDeg = rotor.deg;
    if (verb === "P" && Math.abs(leftDeg) > rotor.deadBandDeg)
      rotor.goalDeg = Number(value) + Math.sign(leftDeg) * rotor.overrunDeg;
    if (verb !== "p") return "RPRT 0";
    rotor.deg += Math.sign(leftDeg) * Math.min(Math.abs(leftDeg), rotor.degPerReading);
    return `${rotor.deg.toFixed(2)}\n0`;
  }
  const wire = { isDown: false, hangUp() {} };
  const ports = {
    async connect(_, { data, lost }) {
      if (wire.isDown) throw new Error("Refused.");
      rotor.links++;
      wire.hangUp = () => lost("closed");
      const write = async (bytes) =>
        data(Buffer.from(`${obey(Buffer.from(bytes).toString().trim().split(" "))}\n`));
      return { write, close: async () => void rotor.links-- };
    },
  };
  const settings = {
    address: "here:4533",
    offsetDeg: 100,
    reversed: false,
    minDeg: 40,
    maxDeg: 120,
    speedDegPerS: 10,
    ...changes,
  };
  const restart = () => RotorDrive.open({ clock, ports }, settings, store);
  return { clock, store, rotor, commands, answers, wire, restart, drive: await restart() };
}

test("a move is one command within the limits, and one at a time", async () => {
  const { drive, commands, rotor } = await setUp();
  const shownDeg: unknown[] = [];
  drive.moved.add((angleDeg) => shownDeg.push(angleDeg));
  const outcomes = await Promise.all([39, 121, 53, 70].map((angleDeg) => outcomeOf(drive.moveTo(angleDeg))));
  expect(outcomes).toEqual(["outside-limits", "outside-limits", "done", "busy"]);
  expect([await drive.moveTo(53), rotor.deg, commands, shownDeg]).toEqual([53, 153, [153], [51, 52, 53]]);
  expect(await drive.azimuthRanges()).toEqual({ neededDeg: [140, 220], acceptedDeg: [0, 450] });
  expect([drive.travelTimeMs(-20), drive.resolutionDeg, drive.scatterDeg, drive.isOpen]).toEqual([
    3500,
    0.01,
    0,
    true,
  ]);
});

test("the side from which the shaft came outlives a restart, but not a turn by hand or distrust", async () => {
  const { drive, rotor, restart } = await setUp();
  const risenDeg = [];
  for (const angleDeg of [55, 58, 54, 57]) risenDeg.push((await drive.moveTo(angleDeg), drive.risenDeg));
  const again = await restart();
  expect([...risenDeg, again.risenDeg]).toEqual([5, 8, 0, 3, 3]);
  await again.distrustPosition();
  rotor.deg = rotor.goalDeg = 157.5;
  expect([await drive.home(), drive.risenDeg, again.risenDeg]).toEqual([57.5, 0, 0]);
});

test("closing halts the rotor", async () => {
  const { drive, rotor, clock } = await setUp();
  clock.setTimer(350, () => drive.close());
  expect([await outcomeOf(drive.moveTo(100)), rotor.goalDeg, drive.angleDeg]).toEqual(["stopped", 153, 53]);
});

test("an abort while the angle is read sends no move", async () => {
  const [{ drive, commands }, caller] = [await setUp(), new AbortController()];
  const move = outcomeOf(drive.moveTo(100, caller.signal));
  caller.abort(STOPPED);
  expect([await move, await outcomeOf(drive.home(caller.signal)), commands]).toEqual([
    "stopped",
    "stopped",
    [],
  ]);
});

test("Stop halts a rotor that someone else started, and one with no stop is not sent beyond a limit", async () => {
  const { drive, commands, answers } = await setUp({ deg: 230, goalDeg: 230 });
  answers.S = "RPRT -4";
  await drive.stop();
  expect(commands).toEqual(["S", "S", "S", 220]);
});

test("Stop does not wait for the disk to take the end of the last move", async () => {
  const { drive, commands, store, clock } = await setUp();
  store.write = () => new Promise(() => undefined);
  void drive.moveTo(53);
  await sleep(clock, 5000);
  void drive.stop();
  await sleep(clock, 0);
  expect(commands).toEqual([153, "S"]);
});

test("a rotor that stalls, or rests off its target, is told to stop", async () => {
  const [stalled, short] = [await setUp({ degPerReading: 0 }), await setUp({ overrunDeg: -1 })];
  expect([await outcomeOf(stalled.drive.moveTo(70)), stalled.commands]).toEqual(["stalled", [170, "S"]]);
  expect([await short.drive.moveTo(70), short.commands]).toEqual([69, [170, "S"]]);
});

test("a lost connection is opened again for a stop, and a stop that fails is said", async () => {
  for (const isDown of [false, true]) {
    const { drive, rotor, wire, clock } = await setUp();
    clock.setTimer(350, () => Object.assign(wire, { isDown }).hangUp());
    const { code, message } = await drive.moveTo(100).catch((error) => error);
    expect([code, /may still be turning/.test(message), rotor.goalDeg]).toEqual([
      "disconnected",
      isDown,
      isDown ? 200 : 153,
    ]);
  }
  const { drive, answers, clock } = await setUp();
  clock.setTimer(350, () => Object.assign(answers, { p: "RPRT -5", S: "RPRT -5", P: "RPRT -5" }));
  expect(await outcomeOf(drive.moveTo(100))).toBe("stop-failed");
});

test("a rotor whose angle cannot be read is not opened", async () => {
  const { drive, answers, restart, rotor, clock } = await setUp();
  await drive.close();
  answers.p = "RPRT -5";
  expect(await outcomeOf(restart())).toBe("device-refused");
  await sleep(clock, 1);
  expect(rotor.links).toBe(0);
});

test.each([
  [60, 70],
  [45, 41],
])("a rotor that coasted past %d° is sent short of %d°", async (firstDeg, secondDeg) => {
  const { drive, commands } = await setUp({ overrunDeg: 0.75 }, { resolutionDeg: 0.25 });
  await drive.moveTo(firstDeg - Math.sign(secondDeg - firstDeg));
  expect([await drive.moveTo(secondDeg), commands.filter(Number.isFinite).length]).toEqual([secondDeg, 2]);
});

test.each([
  [50, 50.5, [150.5, 144, 150.5], 6.5],
  [50, 49.5, [149.5, 156, 149.5], 0],
  [42, 42.5, [142.5, 140, 142.5], 2.5],
])(
  "a move from %d° to %d° that is too short to start gets a run-up within the limits",
  async (fromDeg, toDeg, azimuthsDeg, risenDeg) => {
    const deg = 100 + fromDeg;
    const { drive, commands } = await setUp({ deg, goalDeg: deg, deadBandDeg: 1 });
    expect(await drive.moveTo(toDeg)).toBe(toDeg);
    expect([commands.filter(Number.isFinite), drive.risenDeg]).toEqual([azimuthsDeg, risenDeg]);
  },
);

test("a rotor that coasts after a stop is followed to where it rests", async () => {
  const { drive, rotor, answers } = await setUp();
  answers.S = "RPRT 0";
  rotor.goalDeg = 154;
  await drive.stop();
  expect(drive.angleDeg).toBe(54);
});

test("a move shorter than the rotor's coast gets a run-up, and keeps the rise that came before", async () => {
  const { drive, commands } = await setUp({ overrunDeg: 0.75 });
  await drive.moveTo(70);
  commands.length = 0;
  expect([await drive.moveTo(71.75), drive.risenDeg]).toEqual([71.75, 21.75]);
  expect(commands.filter(Number.isFinite)).toEqual([167.6, 171]);
  await drive.moveTo(60);
  await drive.moveTo(70);
  await drive.moveTo(69);
  expect(drive.risenDeg).toBe(0);
});

test("a wild reading is not taken as ground covered, or as a reading at rest", async () => {
  const turn = { startDeg: 50, targetDeg: 60, exactDeg: 0.5, nearDeg: () => 2, pausesMs: [] };
  const arrival = untilArrived(
    script([55, 60, 300, 60]),
    new VirtualClock(),
    turn,
    new AbortController().signal,
  );
  expect(await arrival).toEqual([60, 60, 60]);
});

test.each([
  [false, 141, [42, 117]],
  [true, 61, [43, 118]],
])("with reversed = %s, the stops nearest the limits lie inside them", (reversed, azimuthDeg, stopsDeg) => {
  const grid = new RotorGrid({ offsetDeg: 103, reversed, minDeg: 38.5, maxDeg: 121.5, resolutionDeg: 5 });
  expect([38.5, 121.5].map((angleDeg) => grid.nearestStopDeg(angleDeg))).toEqual(stopsDeg);
  const angleDeg = Math.abs(azimuthDeg - 103);
  expect([grid.azimuthOf(angleDeg), grid.noteReading(azimuthDeg)]).toEqual([azimuthDeg, angleDeg]);
});

test("a reading is taken in the turn nearest the middle of the travel, and a limit that is on a step is reached", () => {
  const grid = new RotorGrid({ offsetDeg: -100, reversed: false, minDeg: 60, maxDeg: 360, resolutionDeg: 1 });
  expect([320, 260, 0].map((azimuthDeg) => grid.noteReading(azimuthDeg))).toEqual([60, 360, 100]);
  expect([0, 400].map((angleDeg) => grid.nearestStopDeg(angleDeg))).toEqual([60, 360]);
});

test("coarse steps are learned from a miss that they explain, and dropped when a reading belies them", () => {
  const geometry = { offsetDeg: 0, reversed: false, minDeg: 0, maxDeg: 180 };
  const [grid, stated] = [new RotorGrid(geometry), new RotorGrid({ ...geometry, resolutionDeg: 0.1 })];
  for (const each of [grid, stated]) each.noteReading(91);
  expect([stated.explains(91.2, 91), grid.explains(93.3, 91), grid.explains(92, 91.5)]).toEqual([
    false,
    false,
    false,
  ]);
  expect([grid.explains(91.2, 91), grid.stepDeg]).toEqual([true, 1]);
  grid.noteReading(92);
  expect(grid.stepDeg).toBe(1);
  grid.noteReading(92.5);
  expect(grid.stepDeg).toBe(0.01);
});

test("the expected angle stands in for the readings only as far as their noise explains", () => {
  const [landings, readingsDeg] = [new RotorLandings(), [59, 59, 60, 60, 60, 61, 61]];
  expect([61, 61.1].map((expectedDeg) => landings.restingDeg(readingsDeg, expectedDeg))).toEqual([61, 60]);
  expect([landings.scatterDeg, landings.restingDeg([60, 60], 60.1)]).toEqual([2, 60]);
  for (const reachedDeg of [40, 49]) landings.note(-1, 50, reachedDeg);
  expect([landings.overrunDeg(-1), landings.overrunDeg(1), landings.scatterDeg]).toEqual([1.5, 0, 1]);
});
