import { expect, test } from "vitest";
import { TwoWayDrive } from "../../../../src/devices/drives/two-way/two-way-drive.js";
import { memoryStore } from "../../../../src/storage/store.js";
import { parseStationFile } from "../../../support/station-file.js";

const settingsOf = (keys = "") =>
  parseStationFile(`drive = { kind = "two-way", port = "board"${keys} }`).drive;
const STATED_POTENTIOMETER = ', feedback = "potentiometer", angle_at_0v = -90, angle_at_5v = 270';

/** An ideal motor of 6°/s, whose potentiometer spans -90° to 270°. */
function idealMotor(angleDeg) {
  const motor = {
    angleDeg,
    longestMs: 60_000,
    runsMs: [],
    wiper: () => Math.round(((motor.angleDeg + 90) / 360) * 1023),
    readPotentiometer: async () => motor.wiper(),
    async pulse(isUpward, ranMs) {
      motor.runsMs.push(ranMs);
      motor.angleDeg += (isUpward ? 0.006 : -0.006) * ranMs;
      return { ranMs, sensorPulses: 0 };
    },
  };
  return motor;
}

test("a measured angle holds a run within the limits", async () => {
  const motor = idealMotor(170);
  const drive = await TwoWayDrive.open(motor, settingsOf(STATED_POTENTIOMETER), memoryStore());
  await expect(drive.run(20_000)).rejects.toMatchObject({ code: "limit-switch" });
  expect(Math.abs(motor.angleDeg - 180)).toBeLessThan(2);
});

test.each([
  ["at 0 V", () => 0, /0 V/],
  ["at 5 V", () => 1023, /5 V/],
  [
    "that floats",
    (
      (count = 0) =>
      () =>
        300 + ((count += 97) % 400)
    )(),
    /jumps/,
  ],
])("a wiper %s keeps the motor off", async (_, wiper, message) => {
  const motor = Object.assign(idealMotor(90), { wiper });
  const drive = await TwoWayDrive.open(motor, settingsOf(STATED_POTENTIOMETER), memoryStore());
  await expect(drive.run(1000)).rejects.toThrow(message);
  expect(motor.runsMs).toEqual([]);
});

test("a long run ends within seconds if no pulse comes", async () => {
  const motor = idealMotor(0);
  const drive = await TwoWayDrive.open(motor, settingsOf(', feedback = "pulses"'), memoryStore());
  await expect(drive.run(25_000)).rejects.toMatchObject({ code: "feedback-still" });
  expect(motor.runsMs).toEqual([5000]);
});

test.each([
  [', feedback = "encoder"', /feedback/],
  [", angle_at_0v = 0, angle_at_5v = 360", /potentiometer/],
  [', feedback = "potentiometer", angle_at_0v = 0', /angle_at_5v/],
  [", pulses_per_turn = 600", /pulses/],
])("the station file refuses %s", (keys, message) => {
  expect(() => settingsOf(keys)).toThrow(message);
});
