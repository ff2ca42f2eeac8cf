import { expect, it, onTestFinished, vi } from "vitest";
import { packagePath } from "../../src/core/package.js";
import { selectTap } from "../../src/devices/board/taps.js";
import { complex } from "../../src/rf/complex.js";
import { headRig } from "../support/head-trials.js";
import { firmwareBench } from "./bench.js";

async function guarding(options?: Parameters<typeof headRig>[0]) {
  const rig = await headRig(options);
  onTestFinished(rig.close);
  await selectTap(rig.board, 1);
  return rig;
}

/** Cuts the power in the middle of the EEPROM's next write but so many. False if there were not that many. */
async function tearWrite({ pins, clock, wait }, skipped: number, change: () => unknown) {
  let writes = 0;
  const write = pins.eeprom.writeMemory.bind(pins.eeprom);
  const spy = vi.spyOn(pins.eeprom, "writeMemory").mockImplementation((address, value) => {
    if (writes < skipped) write(address, value);
    if (writes++ === skipped) clock.setTimer(0, () => (pins.reset(), spy.mockRestore()));
  });
  // The emulated chip runs on for a slice before the reset, and must write no more.
  const erase = pins.eeprom.eraseMemory.bind(pins.eeprom);
  const eraser = vi
    .spyOn(pins.eeprom, "eraseMemory")
    .mockImplementation((at) => writes <= skipped && erase(at));
  await change();
  await wait(400);
  spy.mockRestore();
  eraser.mockRestore();
  return writes > skipped;
}

it("has the old tap or the new, and its head, whichever byte a power cut tears", async () => {
  const taps = [];
  for (let byte = 0; ; byte++) {
    const rig = await guarding();
    if (!(await tearWrite(rig, byte, () => selectTap(rig.board, 2).catch(() => undefined)))) break;
    const { status } = await rig.open();
    expect(status).toMatchObject({ hasHead: true, trip: undefined, holdBits: 0, tap: rig.pins.tapContacts });
    taps.push(status.tap);
  }
  expect(taps.join("")).toMatch(/^1{2,}2{2,}$/);
});

it.each([0, 1, 2, 5])("keeps a trip though the arc resets the board at byte %i", async (byte) => {
  const rig = await guarding();
  rig.send(100);
  await rig.wait(50);
  expect(await tearWrite(rig, byte, () => rig.send(100, complex(5)))).toBe(true);
  rig.line.setCarrier(undefined);
  await rig.wait(4000);
  expect(rig.pins.inhibit).toBe(true);
  expect((await rig.open()).status).toMatchObject({ trip: "gross-mismatch", tap: 1 });
});

it("mends a damaged copy from the other, so that a second fault loses nothing", async () => {
  const { pins, open, wait } = await guarding();
  const whole = pins.eeprom.memory.slice();
  for (const address of [33, 40, 62, 70]) {
    pins.eeprom.memory[address] ^= 0x02;
    pins.reset();
    await wait(1000);
    expect(pins.eeprom.memory).toEqual(whole);
  }
  expect((await open()).status).toMatchObject({ tap: 1, hasHead: true, trip: undefined });
});

it.each([
  [475_700, [475_640, 475_790, 472_100, 478_900]],
  [137_500, [137_560, 137_410, 135_800]],
])("writes nothing for a restart, or for hops from %i Hz within the band", async (frequencyHz, hopsHz) => {
  const { pins, board, head, open, wait } = await guarding({ conditions: { frequencyHz } });
  const written = vi.spyOn(pins.eeprom, "writeMemory");
  for (const hopHz of hopsHz) await head.guard({ frequencyHz: hopHz });
  await board.close();
  await open();
  await wait(500);
  expect(written).not.toHaveBeenCalled();
});

it("takes over the tap, the head and the trip that firmware 1.2 stored", async () => {
  const { pins, command, send, wait, reports, stopHeartbeat } = firmwareBench({ pttActiveHigh: true });
  stopHeartbeat();
  pins.flash(packagePath("fixtures/stored/firmware/version-1.2.hex"));
  await wait(1000);
  await command("set-up", 1, 0);
  await command("set-head", 0, 10_000, 500, 12, 5000, 3333, 600, 0, 1);
  await command("arm-tap", 2);
  send([0x90, 0, 1]);
  await wait(1000);
  const arc = async () => {
    for (const volts of [5, 0]) {
      pins.setAnalogVolts(1, volts);
      await wait(100);
    }
  };
  await arc();
  for (let resets = 0; resets < 2; resets++) {
    pins.flash(packagePath("firmware/variobench.hex"));
    await wait(4000);
    expect([pins.inhibit, pins.tapContacts]).toEqual([true, 2]);
    expect(reports.at(-1)).toMatchObject({
      trip: "clipped",
      hasHead: true,
      holdBits: 0,
      transmitting: false,
    });
  }
  await command("set-up", 1, 0, 0, 0);
  await command("clear-trip");
  await wait(200);
  pins.reset();
  await wait(4000);
  expect(pins.inhibit).toBe(false);
  await arc();
  expect(pins.inhibit).toBe(true);
});
