import { expect, test } from "vitest";
import { sleep } from "../../../../src/core/clock.js";
import { TwoWayDrive } from "../../../../src/devices/drives/two-way/two-way-drive.js";
import { VirtualClock } from "../../../../src/simulator/virtual-clock.js";
import { fragileStore } from "../../../support/fragile-store.js";
import { STOPPED, outcomeOf } from "../../../support/outcome.js";

const SETTINGS = {
  minDeg: 10,
  maxDeg: 170,
  speedDegPerS: 5,
  backlashDeg: 0,
  reversed: false,
  feedback: "none",
};
const PULSES = { feedback: "pulses", pulsesPerTurn: 720 };
const UNSCALED_POTENTIOMETER = { feedback: "potentiometer" };
const POTENTIOMETER = { ...UNSCALED_POTENTIOMETER, potentiometerDeg: { atGround: -10, atSupply: 245.75 } };
const KEYED = Object.assign(new Error("Keyed."), { code: "transmitting" });
const SWITCH_OPEN = Object.assign(new Error("Open."), { code: "limit-switch" });

/** A shaft at 90°, and known to be. Its motor starts after 60 ms and coasts 0.2°, as the drive first guesses. */
async function setUp(changes = {}) {
  const [clock, store, settings] = [new VirtualClock(), fragileStore(), { ...SETTINGS, ...changes }];
  const shaft = {
    deg: 90,
    degPerS: 5,
    pulsesMs: [] as number[],
    pulsesPerDeg: settings.pulsesPerTurn ? 2 : 0,
    readings: [] as number[],
  };
  const power = {
    longestMs: 20_000,
    readPotentiometer: async () => shaft.readings.shift() ?? Math.round(4 * (shaft.deg + 10)),
    async pulse(isUpward: boolean, durationMs: number, signal: AbortSignal) {
      const startMs = clock.monotonicMs();
      const error = await sleep(clock, durationMs, signal).catch((reason) => reason);
      const ranMs = clock.monotonicMs() - startMs;
      const turnedDeg = (shaft.degPerS * Math.max(0, ranMs - 20)) / 1000;
      shaft.deg += isUpward ? turnedDeg : -turnedDeg;
      shaft.pulsesMs.push(Math.round(isUpward ? ranMs : -ranMs));
      return { ranMs, sensorPulses: Math.round(Math.abs(turnedDeg) * shaft.pulsesPerDeg), error };
    },
  };
  const restart = (others = {}) => TwoWayDrive.open(power, { ...settings, ...others }, store);
  const drive = await restart();
  await (settings.potentiometerDeg ? drive.refresh() : drive.declareAngle(90));
  const rounded = ({ angleDeg }) => angleDeg && Math.round(angleDeg);
  /** The angle that is trusted now, and the one that a restart would trust. */
  const trustedDeg = async () => [drive, await restart()].map(rounded);
  return { clock, store, shaft, power, drive, restart, trustedDeg };
}

const LOST = [undefined, undefined];

test.each([{}, PULSES, POTENTIOMETER])(
  "with %j, moves end where the drive says, one at a time and within the limits",
  async (feedback) => {
    const { drive, shaft, trustedDeg } = await setUp(feedback);
    for (const targetDeg of [130, 60]) {
      const moves = [
        drive.moveTo(171),
        drive.declareAngle(9),
        drive.moveTo(targetDeg),
        drive.run(1000),
        drive.home(),
      ];
      expect(await Promise.all(moves.map(outcomeOf))).toEqual([
        "outside-limits",
        "outside-limits",
        "done",
        "busy",
        "no-home-switch",
      ]);
      expect(Math.abs(shaft.deg - targetDeg)).toBeLessThan(1);
      expect(await trustedDeg()).toEqual([targetDeg, targetDeg]);
    }
    const pulses = shaft.pulsesMs.length;
    await drive.moveTo(drive.angleDeg + 0.01);
    expect([shaft.pulsesMs.length, drive.isEstimate, drive.nearestStopDeg(200)]).toEqual([
      pulses,
      !feedback.feedback,
      170,
    ]);
  },
);

test("a long run goes in pulses that the board can time, and in shorter ones where feedback can show a stall", async () => {
  const [blind, watched] = [await setUp(), await setUp(PULSES)];
  await Promise.all([blind.drive.run(-30_000), watched.drive.run(9000)]);
  expect([blind.shaft.pulsesMs, watched.shaft.pulsesMs]).toEqual([
    [-15_000, -15_000],
    [4500, 4500],
  ]);
});

test("the time allowed for a move covers its backlash and the slower direction", async () => {
  const { drive } = await setUp({ backlashDeg: 10 });
  await drive.keep({
    ...drive.knowledge,
    traits: { ...drive.knowledge.traits, upwardBias: { value: Math.log(2), sigma: 0.01 } },
  });
  expect(drive.travelTimeMs(43)).toBeCloseTo(1200 + 1.1 * 20_000);
});

test("a move takes up the backlash, and feedback corrects a motor that is slower than stated", async () => {
  const slack = await setUp({ backlashDeg: 10 });
  await slack.drive.moveTo(100);
  await slack.drive.moveTo(90);
  expect(slack.shaft.pulsesMs).toEqual([2720, -3420]);
  const slow = await setUp(PULSES);
  slow.shaft.degPerS = 4;
  expect(Math.abs((await slow.drive.moveTo(130)) - 130)).toBeLessThan(0.6);
  expect(Math.abs(slow.shaft.deg - 130)).toBeLessThan(1);
});

test.each([
  [60_000, 170],
  [-60_000, 10],
])("a run of %i ms ends at the limit of %i° if the angle is counted", async (runMs, limitDeg) => {
  const { drive, shaft } = await setUp(POTENTIOMETER);
  expect([await outcomeOf(drive.run(runMs)), Math.round(shaft.deg)]).toEqual(["limit-switch", limitDeg]);
  shaft.deg = limitDeg + 5 * Math.sign(runMs);
  expect([await outcomeOf(drive.run(runMs)), Math.abs(shaft.deg - limitDeg)]).toEqual(["limit-switch", 5]);
});

test("the disk says lost while the shaft turns, and nothing turns if it cannot", async () => {
  const { drive, clock, store, shaft, trustedDeg } = await setUp();
  const move = drive.moveTo(100);
  await sleep(clock, 500);
  expect(await trustedDeg()).toEqual([90, undefined]);
  await move;
  store.failing.write = "motors";
  expect([await outcomeOf(drive.moveTo(120)), shaft.pulsesMs.length]).toEqual(["position-unsaved", 1]);
});

test("a saved angle is not trusted under other settings, and is erased before the shaft turns", async () => {
  const { restart } = await setUp(PULSES);
  const changed = await restart({ reversed: true });
  expect([changed.isEstimate, await outcomeOf(changed.moveTo(100))]).toEqual([true, "position-lost"]);
  const other = await setUp(PULSES);
  void (await other.restart({ pulsesPerTurn: 700 })).run(1000);
  await sleep(other.clock, 500);
  expect([
    (await other.restart()).angleDeg,
    (await other.restart({ pulsesPerTurn: 700 })).isEstimate,
  ]).toEqual([undefined, true]);
});

test("a position that cannot be saved is warned of", async () => {
  const { drive, clock, store, trustedDeg } = await setUp();
  const warnings: string[] = [];
  drive.warned.add((message) => warnings.push(message));
  clock.setTimer(500, () => (store.failing.write = "motors"));
  await drive.moveTo(100);
  expect([await trustedDeg(), warnings.length, await outcomeOf(drive.moveTo(110))]).toEqual([
    [100, undefined],
    1,
    "done",
  ]);
});

test.each([{}, PULSES, POTENTIOMETER])(
  "with %j, Stop or keying ends a run, and the angle is kept",
  async (feedback) => {
    for (const code of ["stopped", "transmitting"]) {
      const [{ drive, clock, shaft, trustedDeg }, caller] = [await setUp(feedback), new AbortController()];
      const runsMs: number[] = [];
      drive.pulsed.add(({ runMs }) => runsMs.push(runMs));
      clock.setTimer(1020, () => (code === "stopped" ? drive.stop() : caller.abort(KEYED)));
      expect([await outcomeOf(drive.run(-12_000, caller.signal)), shaft.deg, runsMs]).toEqual([
        code,
        85,
        [-1020],
      ]);
      await drive.refresh();
      expect((await trustedDeg())[0]).toBe(85);
    }
  },
);

test("no pulse follows a Stop that comes between two", async () => {
  const { drive, shaft } = await setUp(PULSES);
  drive.pulsed.add(() => void drive.stop());
  expect([await outcomeOf(drive.run(9000)), shaft.pulsesMs]).toEqual(["stopped", [4500]]);
});

test("the angle is lost if what the motor did is not known, or the resonance belies it, but not at a refusal", async () => {
  const [unknown, belied, refused] = [await setUp(PULSES), await setUp(PULSES), await setUp(PULSES)];
  unknown.power.pulse = () => Promise.reject(STOPPED);
  refused.power.pulse = async () => ({ ranMs: 0, sensorPulses: 9, error: KEYED });
  const runs = Promise.all([unknown, belied, refused].map(({ drive }) => outcomeOf(drive.run(4000))));
  await sleep(belied.clock, 500);
  await belied.drive.distrustPosition();
  expect(await runs).toEqual(["stopped", "stopped", "transmitting"]);
  expect([await unknown.trustedDeg(), await belied.trustedDeg(), await refused.trustedDeg()]).toEqual([
    LOST,
    LOST,
    [90, 90],
  ]);
  expect([unknown.drive.isEstimate, belied.drive.isEstimate]).toEqual([true, true]);
});

test("an angle that is reckoned from time alone is lost once its doubt has grown", async () => {
  const { drive } = await setUp();
  const anglesDeg = [];
  for (const runMs of [14_020, -14_020, 14_020]) anglesDeg.push((await drive.run(runMs), drive.angleDeg));
  expect(anglesDeg).toEqual([expect.closeTo(160), expect.closeTo(90), undefined]);
});

test("the resonance corrects an estimate, but not a counted angle, and the dial does not overrule a potentiometer", async () => {
  const benches = [await setUp(), await setUp(PULSES)];
  for (const { drive } of benches)
    await drive.keep({ ...drive.knowledge, angleDeg: { value: 70, sigma: 2 } });
  expect(await Promise.all(benches.map(({ trustedDeg }) => trustedDeg()))).toEqual([
    [70, 70],
    [90, 90],
  ]);
  expect(await outcomeOf((await setUp(POTENTIOMETER)).drive.declareAngle(70))).toBe("bad-params");
});

test.each([
  ["a stall", PULSES, { degPerS: 0 }, "feedback-still", 1],
  ["a stall", POTENTIOMETER, { degPerS: 0 }, "feedback-still", 1],
  ["a sensor that chatters", PULSES, { pulsesPerDeg: 6 }, "feedback-lost", 1],
  ["a motor wired backwards", POTENTIOMETER, { degPerS: -5 }, "feedback-lost", 1],
  ["a wiper at 0 V", POTENTIOMETER, { readings: [3, 3, 3] }, "feedback-lost", 0],
  ["a wiper at 5 V", POTENTIOMETER, { readings: [1020, 1020, 1020] }, "feedback-lost", 0],
  ["a wiper that jumps", POTENTIOMETER, { readings: [400, 400, 417] }, "feedback-lost", 0],
  ["a wiper that is a little noisy", POTENTIOMETER, { readings: [400, 400, 416] }, "done", 3],
  ["a motor twice as fast as stated", PULSES, { degPerS: 10 }, "done", 3],
])("%s, with %j, ends a long run within one part", async (_, feedback, fault, code, pulses) => {
  const { drive, shaft } = await setUp({ ...feedback, maxDeg: 300 });
  Object.assign(shaft, fault);
  expect([await outcomeOf(drive.run(15_000)), shaft.pulsesMs.length]).toEqual([code, pulses]);
  if (code !== "done" && pulses > 0) expect(drive.angleDeg).toBeUndefined();
});

test.each([
  [[620, 620], "done"],
  [[620, 620, 620], "feedback-still"],
  [[-620, -620, -620], "feedback-still"],
  [[620, 620, -620, -620, -620], "feedback-still"],
  [Array(9).fill(320), "done"],
])("runs of %j ms that the feedback does not show, with 3° of backlash, are %s", async (runsMs, code) => {
  const { drive, shaft } = await setUp({ ...PULSES, backlashDeg: 3 });
  shaft.degPerS = 0;
  const outcomes = [];
  for (const runMs of runsMs) outcomes.push(await outcomeOf(drive.run(runMs)));
  expect(outcomes).toEqual([...Array(runsMs.length - 1).fill("done"), code]);
});

test("a potentiometer shows a turn by hand: the angle follows if its scale is known, and is lost if not", async () => {
  const anglesDeg = [];
  for (const [hasRun, scaleSigma, turnedDeg] of [
    [true, 0.1, -20],
    [true, 0.1, 0.75],
    [true, 0.3, -20],
    [false, 0.1, -20],
  ]) {
    const { drive, shaft, restart } = await setUp(UNSCALED_POTENTIOMETER);
    await drive.keep({
      ...drive.knowledge,
      traits: { ...drive.knowledge.traits, logDegPerCount: { value: Math.log(0.25), sigma: scaleSigma } },
    });
    if (hasRun) await drive.run(2020);
    shaft.deg += turnedDeg;
    const later = await restart();
    await later.refresh();
    anglesDeg.push(later.angleDeg);
  }
  expect(anglesDeg).toEqual([expect.closeTo(80), expect.closeTo(100), undefined, undefined]);
});

test("a move that keeps overshooting is corrected only three times, and says where it ended", async () => {
  const { drive, shaft } = await setUp(POTENTIOMETER);
  shaft.degPerS = 10;
  const angleDeg = await drive.moveTo(100);
  expect([angleDeg, shaft.pulsesMs.length]).toEqual([expect.closeTo(shaft.deg, 0), 4]);
});

test("a potentiometer of stated scale has the last word over the reckoned backlash", async () => {
  const { drive } = await setUp({ ...POTENTIOMETER, backlashDeg: 10 });
  await drive.run(2020);
  expect(drive.angleDeg).toBe(100);
});

test("a potentiometer's counts are not used before their scale is known, nor twice after a Stop", async () => {
  const { drive, clock } = await setUp(UNSCALED_POTENTIOMETER);
  await drive.run(2020);
  expect(drive.angleDeg).toBeCloseTo(100);
  await drive.keep({
    ...drive.knowledge,
    traits: { ...drive.knowledge.traits, logDegPerCount: { value: Math.log(0.25), sigma: 0.1 } },
  });
  clock.setTimer(1020, () => drive.stop());
  await outcomeOf(drive.run(4000));
  await drive.refresh();
  expect(drive.angleDeg).toBeCloseTo(105);
});

test("a potentiometer's noise does not pass for its direction", async () => {
  const { drive, shaft } = await setUp(UNSCALED_POTENTIOMETER);
  shaft.readings = [400, 400, 400, 394, 394, 394];
  await drive.run(80);
  expect(drive.knowledge).toMatchObject({ restCount: 394, countDirection: 0 });
});

test.each([
  ["a run", (drive) => drive.run(60_000), 170],
  ["a run", (drive) => drive.run(-60_000), 10],
  ["a move", (drive) => drive.moveTo(170), 170],
])(
  "%s with a motor that is faster than stated does not pass a limit that feedback shows",
  async (_, work, limitDeg) => {
    const { drive, shaft } = await setUp(POTENTIOMETER);
    shaft.degPerS = 6.5;
    const beyondDeg: number[] = [];
    drive.pulsed.add(() => beyondDeg.push(Math.abs(shaft.deg - 90) - Math.abs(limitDeg - 90)));
    await outcomeOf(work(drive));
    expect(Math.abs(Math.max(...beyondDeg))).toBeLessThan(1);
  },
);

test("a saved angle that cannot be read is not trusted, and is erased before the shaft turns", async () => {
  const { restart, store, clock } = await setUp();
  store.failing.read = "motors";
  const drive = await restart();
  store.failing.read = "";
  const run = drive.run(5000);
  await sleep(clock, 4000);
  expect([drive.angleDeg, (await restart()).angleDeg]).toEqual(LOST);
  await run;
});

test.each([
  ["keying", PULSES, 130, 4020, KEYED, "transmitting"],
  ["keying beside its target", PULSES, 100, 2000, KEYED, "transmitting"],
  ["a limit switch far from its target", PULSES, 100, 1000, SWITCH_OPEN, "limit-switch"],
  ["a limit switch beside a target that is only estimated", {}, 100, 2000, SWITCH_OPEN, "limit-switch"],
])(
  "a move that meets %s fails, and is not taken up again",
  async (_, feedback, targetDeg, atMs, error, code) => {
    const { drive, power, shaft } = await setUp(feedback);
    const { pulse } = power;
    power.pulse = async (isUpward, _durationMs, signal) => ({
      ...(await pulse(isUpward, atMs, signal)),
      error,
    });
    expect([await outcomeOf(drive.moveTo(targetDeg)), shaft.pulsesMs.length]).toEqual([code, 1]);
  },
);

test.each([10, 170])("a move to the limit of %i° succeeds", async (limitDeg) => {
  const { drive } = await setUp(POTENTIOMETER);
  expect(Math.abs((await drive.moveTo(limitDeg)) - limitDeg)).toBeLessThan(1);
});
