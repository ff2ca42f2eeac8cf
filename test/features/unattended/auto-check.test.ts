import { expect, onTestFinished, test, vi } from "vitest";
import { FEATURES } from "../../../src/app/features.js";
import { sleep } from "../../../src/core/clock.js";
import { DAY_MS } from "../../../src/core/durations.js";
import { DeviceError, InputError, VariobenchError } from "../../../src/core/errors.js";
import { AutoRetune, whyNotAutomatic } from "../../../src/features/unattended/auto-retune.js";
import { checkAntenna } from "../../../src/features/tuning/check-antenna.js";
import { saveTune } from "../../../src/features/tuning/records.js";
import { TapChooser } from "../../../src/features/matching/taps/choose.js";
import { tuneAntenna } from "../../../src/features/tuning/tune-antenna.js";
import { VirtualClock } from "../../../src/simulator/virtual-clock.js";
import { StandingWork } from "../../../src/station/standing-work.js";
import { Station } from "../../../src/station/station.js";
import { memoryStore } from "../../../src/storage/store.js";
import { lastingMemory } from "../../support/lasting-memory.js";
import { parseStationFile } from "../../support/station-file.js";
// The decisions of automatic retuning, on scripted checks and tunes. auto-retune.test.ts has real ones.

vi.mock("../../../src/features/tuning/check-antenna.js", () => ({ checkAntenna: vi.fn() }));
vi.mock("../../../src/features/tuning/tune-antenna.js", () => ({ tuneAntenna: vi.fn() }));

const PARTS = {
  frequency: 'frequency = "475.7 kHz"',
  relay: 'vna = { port = "vna", switching = "relay" }',
  variometer: 'variometer = { max_inductance = "699 uH", min_inductance = "579 uH" }',
  drive: 'drive = { kind = "stepper", port = "board", steps_per_turn = 16000 }',
  ptt: "interlock.ptt_pin = true",
  interval: 'auto.interval = "10 min"',
};
const configOf = (parts = {}) => parseStationFile(Object.values({ ...PARTS, ...parts }).join("\n"));
const OFF_TUNE = { swr: 2, bestSwr: 1, frequencyHz: 475_700, resonanceHz: 477_000, loadedQ: 100 };
const TUNED = { outcome: "tuned", moves: 1 };
const fault = (code: string, more = {}) => ({
  outcome: "fault",
  moves: 1,
  error: { code },
  message: code,
  ...more,
});
const START_MS = Date.UTC(2026, 5, 1, 12);

/** Each check finds the antenna off tune. The tunes end as listed, and the last ending repeats. */
function prepare(endings: object[] = [TUNED], parts = {}, setup = {}) {
  const clock = new VirtualClock({ startMs: START_MS });
  const station = new Station({
    features: FEATURES,
    config: configOf(parts),
    host: { clock },
    store: memoryStore(),
    ...lastingMemory(),
    ...setup,
  });
  onTestFinished(() => station.close());
  vi.spyOn(station.devices, "stopDrive").mockResolvedValue(undefined);
  const interlock = { transmitting: false, reason: "Keyed." };
  vi.spyOn(station.interlock, "status", "get").mockReturnValue(interlock);
  const check = vi.mocked(checkAntenna).mockReset().mockResolvedValue({ reading: OFF_TUNE });
  const tune = vi.mocked(tuneAntenna).mockReset();
  tune.mockImplementation(async () => endings[tune.mock.calls.length - 1] ?? endings.at(-1));
  const auto = station.service(AutoRetune);
  return {
    ...{ station, clock, auto, interlock, check, tune },
    pass: (minutes: number) => sleep(clock, 60_000 * minutes),
    status: () => station.state.get("auto")!,
    notices: () => station.state.get("notices")!,
  };
}

async function running(...options: Parameters<typeof prepare>) {
  const prepared = prepare(...options);
  await prepared.auto.start(true);
  return prepared;
}

const NO_HOME = { drive: PARTS.drive.replace(" }", ", home_switch = false }") };
const ROTOR = { drive: 'drive = { kind = "rotctld", address = "rotor:4533" }\nboard.port = "board"' };

test.each([
  ["three failed tunes", [fault("unsettled")], {}, 3],
  ["three stalls, a minute apart", [fault("stalled")], {}, 3],
  ["three lost positions, though nothing moved", [fault("position-lost", { moves: 0 })], {}, 3],
  [
    "three failures in a row, counted from the last success",
    [fault("slipped"), fault("slipped"), TUNED, fault("slipped")],
    {},
    6,
  ],
  [
    "three failures with a blocked tune between",
    [fault("slipped"), { outcome: "blocked", moves: 1 }, fault("slipped")],
    {},
    4,
  ],
  [
    "three failures with an out-of-range tune between",
    [fault("slipped"), { outcome: "out-of-range", moves: 1 }, fault("slipped")],
    {},
    4,
  ],
  [
    "a limit met again when homing",
    [
      fault("limit-switch", { before: { angleDeg: 90 } }),
      fault("limit-switch", { before: { angleDeg: null } }),
    ],
    {},
    2,
  ],
  ["three stalls, each after homing", [fault("stalled", { before: { angleDeg: null } })], {}, 3],
  ["turning the wrong way", [fault("wrong-way")], {}, 1],
  ["not finding home", [fault("home-not-found")], {}, 1],
  ["a stall with no home switch", [fault("stalled")], NO_HOME, 1],
  ["three failed tunes with no home switch", [fault("unsettled")], NO_HOME, 3],
  ["a rotor's stall", [fault("stalled")], ROTOR, 1],
])("it gives up after %s", async (_name, endings, parts, tunes) => {
  const { pass, tune, status, notices } = await running(endings, parts);
  await pass(100);
  expect(tune).toHaveBeenCalledTimes(tunes);
  expect(status()).toMatchObject({ enabled: false, offBecause: endings.at(-1).message, nextCheckMs: null });
  expect(notices()["auto-off"]).toContain(endings.at(-1).message);
});

test.each([
  ["a stall", fault("stalled"), 60_000],
  ["another fault", fault("unsettled"), 600_000],
  ["a success", TUNED, 600_000],
])("the check after %s is due in good time", async (_name, ending, delayMs) => {
  const { pass, status } = await running([ending]);
  await pass(0.5);
  expect(status().nextCheckMs).toBe(START_MS + delayMs);
});

test("switching it on again forgets the failures, and faults that move nothing are not counted", async () => {
  const { auto, pass, tune, status } = await running([fault("stalled")]);
  await pass(10);
  await auto.set(true);
  await pass(10);
  expect(tune).toHaveBeenCalledTimes(6);
  tune.mockResolvedValue(fault("position-unsaved", { moves: 0 }));
  await auto.set(true);
  await pass(100);
  expect(status()).toMatchObject({ enabled: true, moves: 6 });
});

test("the cap holds for 24 hours, however the clock is set", async () => {
  const { clock, pass, tune, notices } = await running([TUNED], { cap: "auto.moves_per_day = 2" });
  await pass(60);
  clock.stepBy(5 * DAY_MS);
  await pass(60);
  clock.stepBy(-10 * DAY_MS);
  await pass(21.9 * 60);
  expect([tune.mock.calls.length, notices()["daily-cap"]]).toEqual([2, expect.stringMatching(/2 moves/)]);
  await pass(60);
  expect(tune).toHaveBeenCalledTimes(4);
});

test.each([
  [[-30, -23, -1], 2],
  [[-22, -21, 4], 1],
  [[-10, 1], 2],
  [[-1, 72], 0],
  [[72, 73, -2, -1], 2],
])("of moves logged at %j hours, %d count after a restart", async (hours, moves) => {
  const memory = lastingMemory();
  const tune = {
    automatic: true,
    profile: "default",
    frequencyHz: 1,
    outcome: "tuned",
    message: "",
    sweeps: 2,
    moves: 1,
  };
  for (const hour of hours) saveTune(memory.openLogbook(), { ...tune, timeMs: START_MS + hour * 3_600_000 });
  const { status } = await running([TUNED], {}, memory);
  expect(status().moves).toBe(moves);
});

test.each([
  ["a good match", { reading: { ...OFF_TUNE, swr: 1.01 } }, {}],
  ["no resonance", { reading: null }, { "no-resonance": expect.any(String) }],
])("%s causes no move", async (_name, seen, expected) => {
  const { check, pass, tune, notices } = await running();
  check.mockResolvedValue(seen);
  await pass(25);
  expect([check.mock.calls.length, tune.mock.calls.length, notices()]).toEqual([3, 0, expected]);
});

test("it checks nothing until all work that took the VNA off the antenna has ended", async () => {
  const { station, check, pass } = await running();
  const standing = station.service(StandingWork);
  standing.setOffAntenna("the calibration", true);
  standing.setOffAntenna("the Q log", true);
  standing.setOffAntenna("the calibration", false);
  await pass(5);
  expect(check).not.toHaveBeenCalled();
  standing.setOffAntenna("the Q log", false);
  await pass(5);
  expect(check).toHaveBeenCalledTimes(1);
});

test("a pause that has lasted an hour is alerted, until it ends", async () => {
  const { station, pass } = await running();
  const troubles = () => station.state.get("status").needs.map(({ code }) => code);
  station.service(StandingWork).setOffAntenna("the Q log", true);
  await pass(58);
  expect(troubles()).toEqual([]);
  await pass(15);
  expect(troubles()).toEqual(["auto-held-long"]);
  station.service(StandingWork).setOffAntenna("the Q log", false);
  await pass(2);
  expect(troubles()).toEqual([]);
});

test("the first check after a pause is the VNA's, whatever stands in for it", async () => {
  const { station, check, pass } = await running();
  station.service(AutoRetune).standIn = async () => ({ moves: 0, nextInMs: 60_000 });
  station.service(StandingWork).setOffAntenna("the calibration", true);
  await pass(15);
  check.mockClear();
  station.service(StandingWork).setOffAntenna("the calibration", false);
  await pass(30);
  expect(check).toHaveBeenCalledTimes(1);
});

test("a bug between two checks switches retuning off, and says so", async () => {
  const { station, pass } = await running();
  vi.spyOn(station.interlock, "until").mockRejectedValue(new TypeError("x is undefined"));
  await pass(12);
  expect(station.state.get("auto")).toMatchObject({
    enabled: false,
    offBecause: expect.stringContaining("x is undefined"),
  });
  expect(station.state.get("status").needs).toMatchObject([
    { code: "service-failed" },
    { level: "fault", message: expect.stringContaining("has failed") },
  ]);
});

test("at the end of its range it stays, until the antenna or the shaft comes back", async () => {
  const atEnd = {
    outcome: "out-of-range",
    moves: 1,
    tap: { leastChangeShare: 0.01, centringChangeShare: 0.07 },
  };
  const { station, check, pass, tune } = await running([atEnd]);
  for (const topic of ["shaft", "lastTune"]) station.state.set(topic, { angleDeg: 180 });
  await pass(35);
  expect(tune).toHaveBeenCalledTimes(1);
  station.state.set("shaft", { angleDeg: 90 });
  await pass(10);
  expect(tune).toHaveBeenCalledTimes(2);
  station.state.set("lastTune", { angleDeg: 90 });
  check.mockResolvedValue({ reading: { ...OFF_TUNE, resonanceHz: 474_000 } });
  await pass(10);
  expect(tune).toHaveBeenCalledTimes(3);
});

test.each(["stop", "off", "close"])("%s ends the check in hand, and no other follows", async (how) => {
  const { station, auto, clock, check, tune, pass } = await running();
  check.mockImplementation((_station, job) =>
    sleep(clock, 60_000, job.signal).then(() => ({ reading: OFF_TUNE })),
  );
  await pass(0.5);
  await (how === "stop" ? station.stop() : how === "off" ? auto.set(false) : auto.close());
  await pass(60);
  expect([check.mock.calls.length, tune.mock.calls.length]).toEqual([1, 0]);
});

test("what stands in for a check shares the cap, and only it touches the antenna", async () => {
  const { auto, check, pass, status } = await running([TUNED], { cap: "auto.moves_per_day = 2" });
  const allowed: boolean[] = [];
  auto.standIn = async (_job, { mayMove }) => (
    allowed.push(mayMove),
    { moves: Number(mayMove), nextInMs: 60_000 }
  );
  await pass(3.5);
  expect([allowed, status().moves, check.mock.calls.length]).toEqual([[true, true, false, false], 2, 0]);
});

test("the threshold for a move rises with the share of the day's moves that is spent", async () => {
  const { auto, pass } = await running([TUNED], { cap: "auto.moves_per_day = 12" });
  const thresholds: string[] = [];
  auto.standIn = async (_job, { thresholdSwr }) => (
    thresholds.push(thresholdSwr.toFixed(3)),
    { moves: 2, nextInMs: 60_000 }
  );
  await pass(3.5);
  expect(thresholds).toEqual(["1.250", "1.250", "1.325", "1.400"]);
});

test("a request for an early check is obeyed only while it is on", async () => {
  const { auto, check, pass } = await running();
  for (const isOn of [true, false]) {
    await pass(1);
    await auto.set(isOn);
    auto.checkSoon();
  }
  await pass(1);
  expect(check).toHaveBeenCalledTimes(2);
});

test.each([
  [477_000, 1, 2],
  [137_000, 0, 1],
])(
  "a resonance at %i Hz lets the tap be changed %i times, with a fresh look after",
  async (frequencyHz, changes, checks) => {
    const { station, check, pass } = await running([TUNED], {
      taps: 'transformer.taps = ["24 ohm", "33 ohm"]',
    });
    const choose = vi
      .spyOn(station.service(TapChooser), "afterCheck")
      .mockResolvedValue({ hasSwitched: true });
    check.mockResolvedValue({ reading: OFF_TUNE, look: { resonance: { frequencyHz } } });
    await pass(1);
    expect([choose.mock.calls.length, check.mock.calls.length]).toEqual([changes, checks]);
  },
);

test("Stop between checks, or while it starts, leaves it off", async () => {
  const waiting = await running();
  await waiting.pass(1);
  await waiting.station.stop();
  await waiting.pass(60);
  expect(waiting.check).toHaveBeenCalledTimes(1);
  const { auto, station, pass, check, status } = prepare();
  await Promise.all([auto.start(true), station.stop(), pass(60)]);
  expect([check.mock.calls.length, status().enabled]).toEqual([0, false]);
});

test("it checks nothing while the transmitter is keyed", async () => {
  const { interlock, check, pass, notices } = await running();
  interlock.transmitting = true;
  await pass(40);
  expect([check.mock.calls.length, notices()["check-failed"]]).toEqual([0, expect.stringMatching(/Keyed/)]);
});

test.each([
  [new InputError("no-home-switch", "A setting."), false, undefined],
  [new DeviceError("disconnected", "A cable."), true, expect.stringMatching(/A cable/)],
  [new DeviceError("interlock-unknown", "No word."), true, expect.stringMatching(/No word/)],
  [new DeviceError("transmitting", "Not now."), true, undefined],
])("a check that fails with %s leaves it on: %s", async (error, enabled, notice) => {
  const { check, pass, status, notices } = await running();
  check.mockRejectedValue(error);
  await pass(0.9);
  expect([status().enabled, notices()["check-failed"]]).toEqual([enabled, notice]);
  expect(check).toHaveBeenCalledTimes(enabled ? 4 : 1);
});

test("a new frequency is checked at once, if it is far enough from the last to matter", async () => {
  const { station, check, pass } = await running([{ ...TUNED, reading: OFF_TUNE }]);
  const checksAfter = async (frequencyHz: number) => {
    station.target.set({ frequencyHz });
    await pass(1);
    return check.mock.calls.length;
  };
  expect([await checksAfter(475_700), await checksAfter(475_710), await checksAfter(477_000)]).toEqual([
    1, 1, 2,
  ]);
});

test.each([
  ["10 min", 575_000],
  ["30 s", 60_000],
  ["1 min", 95_000],
])("with an interval of %s, a check is moved towards 25 s before a slot", async (interval, dueMs) => {
  const parts = { interval: `auto.interval = "${interval}"`, period: 'interlock.period = "120 s"' };
  const { pass, status } = await running([TUNED], parts);
  await pass(0.4);
  expect(status().nextCheckMs).toBe(START_MS + dueMs);
});

test("the time of the next check follows a step of the clock", async () => {
  const { station, clock, pass, status } = await running();
  await pass(1);
  const stopWatching = station.journal.watchClock();
  clock.stepBy(-DAY_MS);
  await pass(1).finally(stopWatching);
  expect(status().nextCheckMs).toBe(START_MS - DAY_MS + 600_000);
});

test("a check's warning stands while it is repeated, unless another notice says the same", async () => {
  const { station, check, pass, notices } = await running();
  station.journal.notice("other", "Said already.");
  check.mockImplementation(async (_station, job) => {
    for (const warning of ["Uncalibrated.", "Said already."]) job.warn(warning);
    return { reading: OFF_TUNE };
  });
  await pass(15);
  expect(notices()["check-warning"]).toBe("Uncalibrated.");
});

test("Stop does not replace the fault that switched it off", async () => {
  const { station, pass, status } = await running([fault("wrong-way")]);
  await pass(1);
  await station.stop();
  expect(status().offBecause).toBe("wrong-way");
});

test("a check that keying cuts short is made again as soon as the transmitter stops", async () => {
  const { interlock, check, pass, status } = await running();
  check.mockImplementationOnce(async () => {
    interlock.transmitting = true;
    throw new DeviceError("transmitting", "Keyed.");
  });
  await pass(0.1);
  expect(status()).toMatchObject({ enabled: true, nextCheckMs: START_MS });
});

test("a frequency that changes during a check is checked straight after it", async () => {
  const { station, check, pass } = await running();
  check.mockImplementationOnce(
    async () => (station.target.set({ frequencyHz: 477_000 }), { reading: OFF_TUNE }),
  );
  await pass(1);
  expect(check).toHaveBeenCalledTimes(2);
});

test("a new frequency does not start a check while it is off", async () => {
  const { station, auto, check, pass } = await running([{ ...TUNED, reading: OFF_TUNE }]);
  await pass(1);
  await auto.set(false);
  station.target.set({ frequencyHz: 477_000 });
  await pass(1);
  expect(check).toHaveBeenCalledTimes(1);
});

test("switching it on while it is on is logged, and starts no further check", async () => {
  const { station, auto, check, pass } = await running();
  await pass(1);
  await auto.set(true);
  await pass(1);
  expect([check.mock.calls.length, station.state.get("events")![0].code]).toEqual([1, "auto"]);
});

test.each(["frequency", "relay", "ptt"])("without a %s it cannot be switched on", async (part) => {
  const { auto, status } = await running([TUNED], { [part]: "" });
  expect(status().enabled).toBe(false);
  await expect(auto.set(true)).rejects.toThrow(/needs/);
  await expect(running([TUNED], { [part]: "", on: "auto.enabled = true" })).rejects.toThrow(/needs/);
});

test("it needs a drive and a relay, and any one PTT source will do", () => {
  expect(whyNotAutomatic(configOf({ drive: 'board.port = "board"' }))).toBe(
    "Automatic retuning needs a [drive].",
  );
  expect(whyNotAutomatic(configOf({ relay: PARTS.relay.replace('"relay"', '"manual"') }))).toMatch(/relay/);
  for (const source of ["wsjtx", "rigctld"])
    expect(whyNotAutomatic(configOf({ ptt: `interlock.${source} = "127.0.0.1:2237"` }))).toBeNull();
});

test.each([
  ["", true, true],
  ["", false, false],
  ["auto.enabled = true", false, true],
  ["auto.enabled = false", true, false],
])("with %j, and on by default: %s, it starts on: %s", async (line, byDefault, enabled) => {
  const { auto, status } = prepare([TUNED], { line });
  await auto.start(byDefault);
  expect(status().enabled).toBe(enabled);
});

test("auto.enabled = false overrules a switch that was left on", async () => {
  const memory = lastingMemory();
  await running([TUNED], {}, memory);
  expect((await running([TUNED], { line: "auto.enabled = false" }, memory)).status().enabled).toBe(false);
});

/** A store whose disk can be made full (ENOSPC) or read-only (EROFS). */
function failingStore() {
  const store = memoryStore();
  const disk = { code: "" };
  const refuse = () => Promise.reject(new VariobenchError("file-unwritable", "No.", { cause: { ...disk } }));
  const runStateStore = {
    ...store,
    write: (...args) => (disk.code ? refuse() : store.write(...args)),
    empty: (...args) => (disk.code === "EROFS" ? refuse() : store.empty(...args)),
  };
  const isOnAtRestart = async () => (await running([TUNED], {}, { runStateStore })).status().enabled;
  return { disk, runStateStore, isOnAtRestart };
}

test.each(["", "ENOSPC"])("Stop outlasts a restart, on a disk that says %j", async (code) => {
  const { disk, runStateStore, isOnAtRestart } = failingStore();
  disk.code = code;
  const { station, auto, status, notices } = await running([TUNED], {}, { runStateStore });
  expect(status().enabled).toBe(true);
  await station.stop();
  await auto.close();
  disk.code = "";
  expect([notices()["auto-unsaved"], await isOnAtRestart()]).toEqual([undefined, false]);
});

test("a switch that cannot be saved says so, is off at a restart, and is saved at closing if it can be", async () => {
  const { disk, runStateStore, isOnAtRestart } = failingStore();
  const { auto, notices } = await running([TUNED], {}, { runStateStore });
  disk.code = "ENOSPC";
  await auto.set(true);
  expect(notices()["auto-unsaved"]).toMatch(/is on, but that was not saved/);
  disk.code = "EROFS";
  await auto.set(false);
  expect(notices()["auto-unsaved"]).toMatch(/is off, but that was not saved/);
  expect(await isOnAtRestart()).toBe(false);
  disk.code = "";
  await auto.close();
  expect(await isOnAtRestart()).toBe(false);
});
