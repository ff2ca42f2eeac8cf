import { expect, test } from "vitest";
import { sleep } from "../../../../src/core/clock.js";
import { contradiction } from "../../../../src/devices/drives/stepper/contradiction.js";
import { saveRestingPosition } from "../../../../src/devices/drives/stepper/saved-position.js";
import { StepperDrive } from "../../../../src/devices/drives/stepper/stepper-drive.js";
import { VirtualClock } from "../../../../src/simulator/virtual-clock.js";
import { fragileStore } from "../../../support/fragile-store.js";
import { STOPPED, outcomeOf } from "../../../support/outcome.js";
import { STEPS_PER_DEG, fakeBoard } from "./fake-board.js";

const SETTINGS = {
  ...{ stepsPerTurn: 360 * STEPS_PER_DEG, microsteps: 2, speedDegPerS: 40, reversed: false },
  ...{ minDeg: 2, maxDeg: 180, homeDeg: 10, hasHomeSwitch: true, name: "shaft" },
};

/** A shaft at `shaftDeg`, whose saved angle is `savedDeg`. */
async function setUp(shaftDeg: number, savedDeg: number | null = shaftDeg, changes = {}) {
  const [clock, store, settings] = [new VirtualClock(), fragileStore(), { ...SETTINGS, ...changes }];
  const board = fakeBoard(clock, shaftDeg);
  if (savedDeg !== null) await saveRestingPosition(store, settings, { angleDeg: savedDeg, risenDeg: 3 });
  const restart = (others = {}) => StepperDrive.open(board, { ...settings, ...others }, store);
  const [drive, warnings, shownDeg] = [await restart(), [] as string[], [] as unknown[]];
  drive.warned.add((message) => warnings.push(message));
  drive.moved.add((angleDeg) => shownDeg.push(angleDeg));
  /** The angle that is trusted now, and the one that a restart would trust. */
  const trustedDeg = async () => [drive.angleDeg, (await restart()).angleDeg];
  return { clock, store, board, ...board, drive, restart, trustedDeg, warnings, shownDeg };
}

const LOST = [undefined, undefined];

test.each([
  [{ homeSwitch: true }, 22, undefined],
  [{ homeSwitch: true }, 22.1, "position-lost"],
  [{}, 3, undefined],
  [{}, 2.9, "position-lost"],
  [{ homeSwitch: true, lowLimit: true }, 9, undefined],
  [{ homeSwitch: true, lowLimit: true }, 9.1, "limit-switch"],
  [{ highLimit: true }, 173, undefined],
  [{ highLimit: true }, 172.9, "limit-switch"],
])("with 2° of backlash, switches %j at a count of %d° give %s", (report, angleDeg, code) => {
  expect(contradiction(report, angleDeg, { ...SETTINGS, backlashDeg: 2 })?.code).toBe(code);
});

test("a coarse drive is allowed two full steps, and a home switch that is not fitted is ignored", () => {
  const coarse = { ...SETTINGS, stepsPerTurn: 80 };
  const codes = [46, 46.1].map((angleDeg) => contradiction({ homeSwitch: true }, angleDeg, coarse)?.code);
  expect(codes).toEqual([undefined, "position-lost"]);
  expect(contradiction({}, 0, { ...SETTINGS, hasHomeSwitch: false })).toBeUndefined();
});

test("the disk says lost while the shaft turns, and then where it rests", async () => {
  const { drive, shaft, clock, restart, trustedDeg, shownDeg } = await setUp(50);
  expect([drive.resolutionDeg, drive.nearestStopDeg(60.2), drive.travelTimeMs(40)]).toEqual([0.5, 60, 1580]);
  for (const [targetDeg, risenDeg] of [
    [70, 23],
    [60, 0],
    [80, 20],
  ]) {
    const move = drive.moveTo(targetDeg + 0.1);
    await sleep(clock, 150);
    expect([(await restart()).angleDeg, await outcomeOf(drive.moveTo(90))]).toEqual([undefined, "busy"]);
    expect([await move, shaft.deg, ...(await trustedDeg())]).toEqual(Array(4).fill(targetDeg));
    expect((await restart()).risenDeg).toBe(risenDeg);
  }
  expect(shownDeg).toContain(58);
});

test.each([{ stepsPerTurn: 720 }, { microsteps: 1 }, { homeDeg: 11 }, { reversed: true }])(
  "a saved angle is not trusted after a change to %j, and is erased before the shaft turns",
  async (change) => {
    const { restart, forced, clock } = await setUp(50);
    const changed = await restart(change);
    expect(changed.angleDeg).toBeUndefined();
    clock.setTimer(250, () => (forced.transmitting = true));
    expect([await outcomeOf(changed.home()), (await restart()).angleDeg]).toEqual([
      "transmitting",
      undefined,
    ]);
  },
);

test("a saved angle that cannot be read is not trusted, and is erased before the shaft turns", async () => {
  const { restart, store, clock } = await setUp(50);
  store.failing.read = "positions";
  const drive = await restart();
  store.failing.read = "";
  expect(await outcomeOf(drive.moveTo(60))).toBe("position-lost");
  clock.setTimer(250, () => drive.stop());
  expect([await outcomeOf(drive.home()), (await restart()).angleDeg]).toEqual(["stopped", undefined]);
});

test.each([
  ["PTT", ({ forced }) => (forced.transmitting = true), "transmitting"],
  ["RF on a pin", ({ forced }) => (forced.rfPinBits = 2), "rf-on-pin"],
  ["a broken limit wire", ({ forced }) => (forced.lowLimit = true), "limit-switch"],
  ["a disk that cannot be written", ({ store }) => (store.failing.write = "positions"), "position-unsaved"],
])("with %s nothing turns, and the position is kept", async (_, spoil, code) => {
  const bench = await setUp(50);
  const { drive, shaft, trustedDeg } = bench;
  spoil(bench);
  expect([await outcomeOf(drive.moveTo(60)), await outcomeOf(drive.home())]).toEqual([code, code]);
  expect([shaft.steps, await trustedDeg()]).toEqual([0, [50, 50]]);
});

test("a move to where the shaft is needs no disk, but the switches must agree", async () => {
  const { drive, store, forced, trustedDeg } = await setUp(50);
  store.failing.write = "positions";
  expect(await drive.moveTo(50)).toBe(50);
  store.failing.write = "";
  forced.homeSwitch = true;
  expect([await outcomeOf(drive.moveTo(50)), await trustedDeg()]).toEqual(["position-lost", LOST]);
});

test("with no home switch the operator's word is taken, within the limits", async () => {
  const { drive, shaft, trustedDeg, shownDeg } = await setUp(50, null, { hasHomeSwitch: false });
  const refused = [drive.home(), drive.moveTo(60), drive.declareAngle(181), drive.moveTo(1)];
  expect(await Promise.all(refused.map(outcomeOf))).toEqual([
    "no-home-switch",
    "position-lost",
    "outside-limits",
    "outside-limits",
  ]);
  expect([await drive.declareAngle(50), await trustedDeg(), shownDeg]).toEqual([50, [50, 50], [50]]);
  await drive.unprovenGearing.accept();
  shaft.deg = 20;
  expect(await drive.moveTo(35)).toBe(35);
});

test.each([
  ["is lost while the motor turns", { moving: true }],
  ["is lost with a move armed", { moveArmed: true }],
  ["stops between two full steps", { positionSteps: 433 }],
  ["halts at a switch as it is stopped", { moveEnd: "high-limit" }],
])("the position is lost if the board %s", async (_, report) => {
  const { drive, link, forced, clock, trustedDeg, shownDeg } = await setUp(50);
  clock.setTimer(250, () => {
    Object.assign(forced, { moving: false }, report);
    link.until = () => Promise.reject(STOPPED);
    void drive.stop();
  });
  expect([await outcomeOf(drive.moveTo(150)), await trustedDeg()]).toEqual(["stopped", LOST]);
  expect([drive.risenDeg, shownDeg.at(-1)]).toEqual([0, undefined]);
});

test("a board that says it arrived somewhere else is not believed", async () => {
  const { drive, forced, clock } = await setUp(50);
  clock.setTimer(250, () => Object.assign(forced, { transmitting: true, moveEnd: "arrived" }));
  expect(await outcomeOf(drive.moveTo(150))).toBe("stopped");
});

test.each([
  ["closes the home switch early", 30, 90, 40, "position-lost", 10],
  ["starts on the home switch", 5, 90, 100, "position-lost", 5],
  ["ends without closing the home switch", 50, 30, 2, "position-lost", 22],
  ["does not leave the home switch", -2, 12, 100, "position-lost", 6.25],
  ["opens the high limit", 170, 100, 150, "limit-switch", 183],
])(
  "a shaft that has lost steps and %s is stopped, and its position is lost",
  async (_, shaftDeg, savedDeg, targetDeg, code, endDeg) => {
    const { drive, shaft, trustedDeg } = await setUp(shaftDeg, savedDeg);
    expect([await outcomeOf(drive.moveTo(targetDeg)), shaft.deg, await trustedDeg()]).toEqual([
      code,
      endDeg,
      LOST,
    ]);
  },
);

test("distrust stops the shaft and erases its position, or says that it could not", async () => {
  const { drive, shaft, clock, trustedDeg } = await setUp(50);
  const move = outcomeOf(drive.moveTo(150));
  await sleep(clock, 250);
  await drive.distrustPosition();
  expect([await move, shaft.deg, await trustedDeg()]).toEqual(["stopped", 58, LOST]);
  const full = await setUp(50);
  full.store.failing.write = "positions";
  await full.drive.distrustPosition();
  expect(full.warnings).toEqual([expect.stringMatching(/could not be erased.*Disk fault/)]);
});

test("a position that cannot be saved is warned of, and is lost at a restart", async () => {
  const { drive, store, clock, warnings, trustedDeg } = await setUp(50);
  clock.setTimer(50, () => (store.failing.write = "positions"));
  await drive.moveTo(60);
  expect([await trustedDeg(), warnings]).toEqual([[60, undefined], [expect.stringMatching(/was not saved/)]]);
  expect(await drive.moveTo(70)).toBe(70);
});

test.each([
  ["transmitting", "transmitting"],
  ["rf-on-pin", "rf-on-pin"],
  ["limit-switch", "limit-switch"],
  ["outside-limits", "move-refused"],
  ["bad-command", "noisy-line"],
])("a move that the board answers with %s is not started", async (result, code) => {
  const { drive, link, shaft } = await setUp(50);
  const { request } = link;
  link.request = async (command, values) => ({
    ...(await request(command, values)),
    ...(command === "arm-move" && { result }),
  });
  expect([await outcomeOf(drive.moveTo(60)), shaft.steps]).toEqual([code, 0]);
});

test.each([
  ["Stop", ({ drive }) => void drive.stop()],
  ["closing the board", ({ board }) => (board.isOpen = false)],
])("%s while a move is being armed keeps it from starting", async (_, interrupt) => {
  const bench = await setUp(50);
  const { request } = bench.link;
  bench.link.request = (command, values) => (
    command === "arm-move" && interrupt(bench),
    request(command, values)
  );
  expect([await outcomeOf(bench.drive.moveTo(60)), bench.shaft.steps]).toEqual(["stopped", 0]);
  expect(bench.component().starts).toBe(0);
});

test("while PTT is keyed, the board is asked for a move only by one that is meant to run under power", async () => {
  const { drive, link, forced } = await setUp(50);
  const [{ request }, asked] = [link, [] as string[]];
  link.request = (command, values) => (asked.push(command), request(command, values));
  forced.transmitting = true;
  expect([await outcomeOf(drive.moveTo(51)), asked.splice(0)]).toEqual(["transmitting", ["poll"]]);
  await outcomeOf(drive.moveUnderPower(51, async () => void asked.push("permit")));
  expect(asked.filter((command) => /permit|arm-move/.test(command))).toEqual(["permit", "arm-move"]);
});

test("a start that never reaches the board is given up", async () => {
  const { drive, component } = await setUp(50);
  component().moveTo = () => undefined;
  expect(await outcomeOf(drive.moveTo(60))).toBe("noisy-line");
});

test.each([
  ["lowLimit", 90, /low limit switch on D4/],
  ["highLimit", 90, /high limit switch on D5/],
  ["homeSwitch", 90, /home switch on D3/],
  ["homeSwitch", undefined, /home switch on D3/],
])("two false signals from %s neither end a move nor pass for home", async (pin, targetDeg, warning) => {
  const { drive, shaft, glitches, warnings } = await setUp(50);
  glitches.push(pin, pin);
  const angleDeg = await (targetDeg ? drive.moveTo(targetDeg) : drive.home());
  expect([angleDeg, shaft.deg, warnings]).toEqual([
    targetDeg ?? 10,
    targetDeg ?? 10,
    [expect.stringMatching(warning)],
  ]);
});

test("false signals again and again lose the position", async () => {
  const { drive, glitches, trustedDeg } = await setUp(50);
  glitches.push(...Array(9).fill("highLimit"));
  expect([await outcomeOf(drive.moveTo(150)), await trustedDeg()]).toEqual(["noisy-switch", LOST]);
});

test("with both limits open nothing turns, also with no home switch", async () => {
  const { drive, forced, shaft } = await setUp(3, 3, { hasHomeSwitch: false });
  Object.assign(forced, { lowLimit: true, highLimit: true });
  expect([await outcomeOf(drive.moveTo(20)), shaft.steps]).toEqual(["limit-switch", 0]);
});

test("the ends of the travel are reached and not passed, and a count beyond them is shown as it is", async () => {
  for (const [startDeg, ends] of [
    [50, [180, 2]],
    [50.25, [179.75, 2.25]],
  ]) {
    const { drive } = await setUp(startDeg);
    expect([await drive.moveTo(180), await drive.moveTo(2)]).toEqual(ends);
  }
  expect((await setUp(181)).drive.angleDeg).toBe(181);
});

test("homing ends at a creep, and the board is given time for each move", async () => {
  const { drive, link, clock } = await setUp(50);
  const [{ request, until }, speeds, spareMs] = [{ ...link }, [], []];
  link.request = (command, values) => (
    command === "arm-move" && speeds.push(values.slice(1, 3)),
    request(command, values)
  );
  link.until = (holds, wait) => {
    const endMs = clock.monotonicMs() + wait.timeoutMs;
    return until(holds, wait).finally(() => spareMs.push(endMs - clock.monotonicMs()));
  };
  await drive.home();
  await drive.moveTo(180);
  expect(speeds).toEqual([
    [160, 800],
    [160, 800],
    [16, 80],
    [160, 800],
  ]);
  expect(Math.min(...spareMs)).toBeGreaterThan(5000);
});

test.each([184, 180, 50.25, 10, 2, -4])("homing from %d° leaves the count true", async (shaftDeg) => {
  const { drive, shaft, trustedDeg } = await setUp(shaftDeg, 90);
  const angleDeg = await drive.home();
  expect([angleDeg, await trustedDeg(), drive.risenDeg <= 0.25]).toEqual([
    shaft.deg,
    [shaft.deg, shaft.deg],
    true,
  ]);
  expect(Math.abs(angleDeg - 10)).toBeLessThanOrEqual(0.25);
});

test("with the coupling off, the search covers the range once however it is interrupted, and may then be tried again", async () => {
  const { drive, shaft, clock, trustedDeg } = await setUp(50);
  shaft.degPerStep = 0;
  clock.setTimer(1050, () => drive.stop());
  const outcomes = [await outcomeOf(drive.home()), await outcomeOf(drive.home())];
  expect([outcomes, shaft.steps, await trustedDeg()]).toEqual([
    ["stopped", "home-not-found"],
    175 * STEPS_PER_DEG,
    LOST,
  ]);
  await outcomeOf(drive.home());
  expect(shaft.steps).toBe(350 * STEPS_PER_DEG);
});

test.each([
  ["stuck closed", true, "home-not-found", /did not open in 18/, 68],
  ["stuck open", false, "home-not-found", /low limit switch opened before/, -3],
])("a home switch that is %s gives no position", async (_, homeSwitch, code, message, endDeg) => {
  const { drive, shaft, forced, trustedDeg } = await setUp(50);
  forced.homeSwitch = homeSwitch;
  expect(await drive.home().catch((error) => error)).toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
  expect([shaft.deg, await trustedDeg()]).toEqual([endDeg, LOST]);
});

test("a home switch that does not close again at a creep is looked for only a little further", async () => {
  const { drive, shaft, forced, link } = await setUp(20);
  link.reported.add(() => shaft.deg > 10 && shaft.steps > 40 && (forced.homeSwitch = false));
  expect([await outcomeOf(drive.home()), shaft.deg]).toEqual(["home-not-found", 5]);
});
