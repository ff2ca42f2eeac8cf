import { expect, onTestFinished, test } from "vitest";
import { DeviceError } from "../../../../src/core/errors.js";
import { type Computer, NO_COMPUTER } from "../../../../src/features/setup/doctor/computer.js";
import { examineStation } from "../../../../src/features/setup/doctor/examine.js";
import { saveCurve } from "../../../../src/features/tuning/learned-curves.js";
import { ONE, ZERO, complex } from "../../../../src/rf/complex.js";
import { SimulatedBoard } from "../../../../src/simulator/board/simulated-board.js";
import { BUILT_IN_STATION_FILE as FULL } from "../../../../src/simulator/built-in-station.js";
import { coilBenchOf } from "../../../../src/simulator/coil-bench/attach.js";
import { createSimulatedVna } from "../../../../src/simulator/nanovna/simulated-vna.js";
import type { WorldOptions } from "../../../../src/simulator/world.js";
import { completeCall } from "../../../../src/station/call.js";
import { CALIBRATIONS } from "../../../../src/storage/calibrations.js";
import { simulatedStation } from "../../../support/simulated-station.js";

async function patient(toml = FULL, options: WorldOptions = {}) {
  const { station, world, close } = await simulatedStation(toml, options);
  onTestFinished(close);
  const seen = { relay: false, motor: false };
  world.board?.pinsChanged.add(() => {
    seen.relay ||= world.board!.relayOnVna;
    seen.motor ||= world.board!.driverEnabled;
  });
  async function examine(computer: Partial<Computer> = {}, relay = false) {
    const checks = await examineStation(station, { relay }, completeCall({}), {
      ...NO_COMPUTER,
      ...computer,
    });
    const failures = checks.filter(({ status }) => status === "failed").map(({ id }) => id);
    return { failures, by: Object.fromEntries(checks.map((check) => [check.id, check])) };
  }
  /** Opening this port fails as the system would make it. */
  function refuse(port: string, code: string) {
    const connect = world.ports.connect.bind(world.ports);
    world.ports.connect = (address, ...rest) =>
      address === port ? Promise.reject(new DeviceError(code, "Cannot open it.")) : connect(address, ...rest);
  }
  return { station, world, seen, examine, refuse };
}

const VNA_ALONE = 'frequency = "475.7 kHz"\nvna.port = "sim-vna"';
const yes = () => Promise.resolve(true);

test("passes a sound station, and works neither relay nor motor", async () => {
  const { examine, seen } = await patient(
    FULL.replace("ptt_pin = true", 'ptt_pin = true\nwsjtx = "127.0.0.1:2237"\nrigctld = "127.0.0.1:4532"'),
  );
  const { by } = await examine();
  const notOk = Object.values(by).filter(({ status }) => status !== "ok");
  expect(notOk).toMatchObject([{ id: "relay", status: "skipped" }]);
  expect(Object.keys(by).join(" ")).toBe(
    "ports vna board gpib calibration shaft limitSwitches homeSwitch curve qMeter wetness sht31 legalLimit " +
      "interlock.pttPin interlock.wsjtx interlock.rigctld relay automatic holds",
  );
  expect(seen).toEqual({ relay: false, motor: false });
});

test("when asked, works the relay and leaves it at rest", async () => {
  const { examine, seen, world } = await patient();
  expect((await examine({}, true)).by.relay.status).toBe("ok");
  expect({ ...seen, now: world.board!.relayOnVna }).toEqual({ relay: true, motor: false, now: false });
});

test("does not work the relay while the transmitter is on", async () => {
  const { examine, seen, world } = await patient(
    FULL.replace("ptt_pin = true", 'rigctld = "127.0.0.1:4532"'),
  );
  world.transmitter.key(true);
  // Only the interlock stands in the way: the firmware sees no PTT.
  world.board!.setPtt(false);
  const { by } = await examine({}, true);
  expect([by.relay.code, by["interlock.rigctld"].status, seen.relay]).toEqual([
    "transmitting",
    "warning",
    false,
  ]);
});

test.each([
  ["relay-stuck", () => false],
  ["relay-reversed", (energised: boolean) => !energised],
])("finds %s", async (code, isOnAntenna) => {
  const { examine, world } = await patient();
  const network = (hz: number) => ({
    s11: isOnAntenna(world.board!.relayOnVna) ? world.circuit.s11(hz) : ONE,
    s21: ZERO,
  });
  world.attach(
    "sim-vna",
    createSimulatedVna(world.clock, { network, random: world.random, noiseSigma: 0.001, wildShare: 0.003 }),
  );
  expect((await examine({}, true)).by.relay).toMatchObject({
    code,
    remedy: expect.stringContaining("Do not transmit"),
  });
});

test("one failure hides no other", async () => {
  const { examine, world } = await patient(FULL.replace("ptt_pin = true", 'wsjtx = "127.0.0.1:2237"'));
  world.ports.unplug("sim-vna");
  world.ports.unplug("udp://127.0.0.1:2237");
  world.board!.sht31 = "missing";
  const { instruments } = coilBenchOf(world).bridge!;
  instruments.set(16, instruments.get(17)!).delete(17);
  const { failures, by } = await examine();
  expect(failures).toEqual(["vna", "qMeter", "sht31", "interlock.wsjtx"]);
  expect(by.qMeter.remedy).toContain("q_meter.address");
  expect(by.automatic.detail).toContain("VNA, WSJT-X");
  expect([by.board.status, by.gpib.status, by.wetness.status]).toEqual(["ok", "ok", "ok"]);
});

const inGroup = (name: string, membership: "no" | "at-next-login") => () =>
  Promise.resolve({ name, membership });
const heldBy = (name: string) => () => Promise.resolve([{ pid: 4242, name }]);
const running = (wanted: string) => (name: string) => Promise.resolve(name === wanted);

test.each<[string, Partial<Computer>, RegExp]>([
  [
    "port-denied",
    { platform: "linux", groupOf: inGroup("dialout", "no") },
    /sudo usermod -aG dialout \$USER$/,
  ],
  ["port-denied", { platform: "linux", groupOf: inGroup("uucp", "no") }, /usermod -aG uucp/],
  ["port-denied", { groupOf: inGroup("dialout", "at-next-login") }, /^You have joined.*Log out/],
  ["port-denied", { groupOf: inGroup("root", "no") }, /^Give your user the right/],
  ["port-busy", { holdersOf: heldBy("NanoVNASaver") }, /NanoVNASaver \(process 4242\)/],
  ["port-busy", { isRunning: running("ModemManager") }, /systemctl disable --now ModemManager/],
  ["port-busy", { platform: "win32" }, /another variobench\.$/],
])("remedy %# for %s", async (code, computer, remedy) => {
  const { examine, refuse } = await patient(VNA_ALONE);
  refuse("sim-vna", code);
  expect((await examine(computer)).by.vna).toMatchObject({
    status: "failed",
    code,
    remedy: expect.stringMatching(remedy),
  });
});

test("warns of a program that shares a port without locking it", async () => {
  const { examine } = await patient(VNA_ALONE);
  expect((await examine({ holdersOf: heldBy("cat") })).by.vna).toMatchObject({
    status: "warning",
    remedy: expect.stringContaining("cat"),
  });
});

test("finds a device that has moved to another port, or blames brltty", async () => {
  const { examine, world } = await patient(VNA_ALONE);
  world.ports.unplug("sim-vna");
  expect((await examine({ isRunning: running("brltty") })).by.vna.remedy).toContain("brltty");
  world.attach("/dev/ttyACM1", world.vna, "0483:5740");
  expect((await examine()).by.vna.remedy).toContain("may be on /dev/ttyACM1: check vna.port");
});

test.each([
  ["sim-vna", []],
  ["auto", ["vna"]],
])("with no udevadm and the port %s, the failures are %j", async (port, expected) => {
  const { examine, world } = await patient(VNA_ALONE.replace("sim-vna", port));
  world.ports.list = () => Promise.reject(new DeviceError("ports-unlisted", "udevadm is missing"));
  const { by, failures } = await examine();
  expect(by.ports).toMatchObject({ status: "warning", detail: "udevadm is missing" });
  expect(failures).toEqual(expected);
});

test.each([
  ["vna", "board", 'Set vna.port = "sim-board".', 'Set drive.port = "sim-vna".'],
  ["gpib", "board", 'Set gpib.port = "sim-board".', 'Set drive.port = "sim-gpib".'],
])(
  "finds the %s and the %s swapped, with no USB ids, and does not advise flashing",
  async (one, other, ...remedies) => {
    const { examine, world } = await patient();
    const [first, second] = [one, other].map((role) => world.devices.get(`sim-${role}`)!);
    world.attach(`sim-${one}`, second);
    world.attach(`sim-${other}`, first);
    const { by, failures } = await examine({ isRunning: yes });
    expect([by[one].remedy, by[other].remedy]).toEqual(remedies);
    expect(failures).toHaveLength(2);
    expect(JSON.stringify(by)).not.toContain("flash");
  },
);

test("opens a port that may be a radio's once, and seeks no other device there", async () => {
  const { examine, world } = await patient();
  let openings = 0;
  world.attach("sim-board", { connect: () => (openings++, { receive() {}, close() {} }) }, "10c4:ea60");
  for (const port of ["sim-vna", "sim-gpib"]) world.ports.unplug(port);
  expect([(await examine()).by.board.remedy, openings]).toEqual([
    expect.stringContaining("may be a radio's"),
    1,
  ]);
});

test("finds two devices on general chips swapped, if one of them has answered before", async () => {
  const { examine, world } = await patient();
  const [board, bridge] = ["sim-board", "sim-gpib"].map((port) => world.devices.get(port)!);
  const list = world.ports.list.bind(world.ports);
  world.ports.list = async () =>
    (await list()).map((port) => ({ ...port, lastingPath: `by-id/${port.usbId}` }));
  world.attach("sim-board", board, "1a86:7523");
  await examine();
  for (const port of ["sim-board", "sim-gpib"]) world.ports.unplug(port);
  world.attach("sim-board", bridge, "0403:6001");
  world.attach("sim-gpib", board, "1a86:7523");
  const { by } = await examine();
  expect([by.board.code, by.gpib.code]).toEqual(["ports-swapped", "ports-swapped"]);
});

test("names another firmware, and the missing avrdude", async () => {
  const { examine, world } = await patient('board.port = "uno"');
  const name = [..."StandardFirmata.ino"].flatMap((letter) => [letter.charCodeAt(0), 0]);
  const greeting = Uint8Array.of(0xf9, 2, 5, 0xf0, 0x79, 2, 5, ...name, 0xf7);
  world.attach("uno", { connect: (send) => ({ receive: () => send(greeting), close() {} }) }, "2341:0043");
  expect((await examine({ hasProgram: () => Promise.resolve(false) })).by.board).toMatchObject({
    code: "wrong-firmware",
    detail: expect.stringMatching(/StandardFirmata.*variobench flash/),
    remedy: expect.stringContaining("avrdude"),
  });
});

test.each([
  [{ lowSwitchDeg: 360, highSwitchDeg: -360 }, "limitSwitches", "link D4 and D5"],
  [{ highSwitchDeg: 60 }, "limitSwitches", "wire to D5"],
  [{ homeSwitchDeg: 360 }, "homeSwitch", "switch on D3"],
])("finds switches wired as %j", async (switches, id, remedy) => {
  const { examine, world } = await patient(FULL.split("[gpib]")[0]);
  const board = new SimulatedBoard(world.clock, { stepsPerTurn: 16000, startDeg: 72, ...switches });
  onTestFinished(() => board.dispose());
  world.attach("sim-board", board);
  const { by, failures } = await examine();
  expect([failures, by[id].remedy]).toEqual([[id], expect.stringContaining(remedy)]);
});

test("judges the calibration: missing, for another band, and right", async () => {
  const { examine, station } = await patient(VNA_ALONE, { dialect: "v2" });
  const save = (...frequenciesHz: number[]) => {
    const points = frequenciesHz.map((frequencyHz) => ({
      frequencyHz,
      short: complex(-1),
      open: ONE,
      load: ZERO,
    }));
    return station.store.write(CALIBRATIONS, "default", { savedAtMs: 0, basis: "raw", model: null, points });
  };
  expect((await examine()).by.calibration).toMatchObject({
    status: "warning",
    detail: expect.stringContaining("uncalibrated"),
  });
  await save(120e3, 160e3);
  expect((await examine()).by.calibration.detail).toContain("does not cover 475.7 kHz");
  await save(400e3, 550e3);
  expect((await examine()).by.calibration.status).toBe("ok");
});

test("tells a learned curve from one made for other gears", async () => {
  const rotor = `${VNA_ALONE}\ndrive.kind = "rotctld"\n[variometer]\nmax_inductance = "699 uH"\nmin_inductance = "579 uH"`;
  const { examine, station } = await patient(rotor);
  const { profiles, drive } = station.config;
  const fit = {
    run: [{ angleDeg: 9, angleSigmaDeg: 0, logLc: -26, logLcSigma: 0, timeMs: 0 }],
    backlashDeg: 1,
    points: [{ angleDeg: 9, direction: "up" as const, resonanceHz: 470_000 }],
  };
  await saveCurve(station, profiles[0], drive!, fit);
  const { by } = await examine();
  expect([by.curve.detail, by.shaft.detail, by.automatic.detail].join()).toMatch(
    /^learned.*at 72°.*needs a changeover relay/,
  );
  await saveCurve(station, profiles[0], { ...drive!, reversed: true }, fit);
  expect((await examine()).by.curve.status).toBe("warning");
});

test("Stop ends it", async () => {
  const { station } = await patient();
  let stopping: Promise<unknown> | undefined;
  const progress = (message: string) => void (message.includes("Board") && (stopping = station.stop()));
  await expect(station.call("doctor", {}, { progress })).rejects.toMatchObject({ code: "stopped" });
  await stopping;
});
