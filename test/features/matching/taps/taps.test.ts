import { afterEach, describe, expect, test } from "vitest";
import { sleep } from "../../../../src/core/clock.js";
import { selectTap } from "../../../../src/devices/board/taps.js";
import { BUILT_IN_STATION_FILE } from "../../../../src/simulator/built-in-station.js";
import { Station } from "../../../../src/station/station.js";
import { simulatedStation } from "../../../support/simulated-station.js";
import { parseStationFile } from "../../../support/station-file.js";

const FREQUENCY_HZ = 475_700;
const fileWith = (lines) => BUILT_IN_STATION_FILE.replace("impedance_ratio = 2.25", lines);
const TAPS = 'taps = ["33 ohm", "24 ohm", "44 ohm", "63 ohm"]';
const closers: (() => Promise<void>)[] = [];
afterEach(() => Promise.all(closers.splice(0).map((close) => close())));

async function tapped(switching, antennaOhms, taps = TAPS) {
  const { station, world, setup, close } = await simulatedStation(
    fileWith(`${taps}\nswitching = "${switching}"`),
  );
  closers.push(close);
  const { circuit } = world;
  const trueOhms = () => circuit.feedpointOhms(FREQUENCY_HZ).re;
  const setOhms = (ohms) => (circuit.parts.antennaOhms += ohms - trueOhms());
  setOhms(antennaOhms);
  const restart = async () => {
    await station.close();
    const next = new Station(setup);
    closers.unshift(() => next.close());
    return next;
  };
  const isTrimmed = () => circuit.swr(FREQUENCY_HZ) < 1.06 * circuit.bestSwr(FREQUENCY_HZ);
  return { station, world, taps: world.taps!, circuit, trueOhms, setOhms, restart, isTrimmed };
}

test.each([
  ['taps = ["33 ohm"]', /two to four.*impedance_ratio/],
  ["taps = [10, 20, 30, 40, 50]", /two to four/],
  ['taps = "33 ohm"', /a list/],
  ["taps = [33, 33]", /all differ/],
  ['taps = [33, "44 uH"]', /transformer.taps/],
  [`${TAPS}\nimpedance_ratio = 2`, /either/],
  ['impedance_ratio = 2\nswitching = "relay"', /taps to switch/],
])("refuses %s", (lines, message) => {
  expect(() => parseStationFile(fileWith(lines))).toThrow(message);
});

test("relays need a board", () => {
  expect(() => parseStationFile(`[transformer]\n${TAPS}\nswitching = "relay"`)).toThrow(/switching.*a board/);
});

describe("on relays", () => {
  test("tune switches behind the inhibit, trims, measures the tap, and the next run finds it all", async () => {
    const { station, world, taps, trueOhms, restart, isTrimmed } = await tapped("relay", 62);
    const inhibited = [];
    world.board.tapChanged.add(() => inhibited.push(world.board.inhibit));
    const report = await station.call("tune", {});
    expect(report).toMatchObject({ outcome: "tuned", tapOhms: 63, advisedTapOhms: null });
    expect([taps.connected, isTrimmed()]).toEqual([3, true]);
    expect(new Set(inhibited)).toEqual(new Set([true]));
    expect(report.reading.resistanceOhms / trueOhms()).toBeCloseTo(1, 1.3);

    const next = await restart();
    const { measuredOhms, reactanceOhms } = (await next.call("tap", {})).taps[3];
    expect(measuredOhms / taps.truth[3].ohms).toBeCloseTo(1, 1.7);
    // The magnetising inductance adds a twentieth of the tap's ohms to the leakage.
    const addedOhms = (tap) => tap.leakageOhms + tap.ohms / 20;
    expect(Math.abs(reactanceOhms - addedOhms(taps.truth[3]) + addedOhms(taps.truth[0]))).toBeLessThan(0.7);
    expect((await next.call("sweep", {})).impedanceRatio).toBeCloseTo(50 / taps.truth[3].ohms, 1.7);
    expect(await next.call("tune", {})).toMatchObject({ outcome: "already-tuned", tapOhms: 63 });
  });

  test("a stuck relay is a fault, and the antenna is tuned on the best tap that is left", async () => {
    const { station, world, taps, isTrimmed } = await tapped("relay", 66);
    world.board.stickTapRelay(0);
    const report = await station.call("tune", {});
    expect(report).toMatchObject({ outcome: "fault", error: { code: "tap-stuck" }, tapOhms: 44 });
    expect([taps.connected, isTrimmed()]).toEqual([2, true]);
    expect(station.state.get("notices")["tap-stuck"]).toMatch(/63 Ω tap/);
    world.board.stickTapRelay(0, false);
    expect(await station.call("tune", {})).toMatchObject({ outcome: "tuned", tapOhms: 63 });
    expect(station.state.get("notices")["tap-stuck"]).toBeUndefined();
  });

  test("relays that lose their power are noticed, and the ohms stay true", async () => {
    const { station, taps, trueOhms } = await tapped("relay", 43);
    await station.call("tune", {});
    taps.connect = taps.connect.bind(taps, 0);
    taps.connect();
    expect((await station.call("check", {})).reading.resistanceOhms / trueOhms()).toBeCloseTo(1, 1.3);
    expect(await station.call("tune", {})).toMatchObject({ error: { code: "tap-stuck" }, tapOhms: 33 });
  });

  test("no tap is switched once a transmitter is keyed that only the computer hears of", async () => {
    const toml = fileWith(`${TAPS}\nswitching = "relay"`).replace(
      "ptt_pin = true",
      'rigctld = "127.0.0.1:4532"',
    );
    const { station, world, close } = await simulatedStation(toml);
    closers.push(close);
    world.board.setPtt = () => {};
    world.transmitter.key(true);
    await expect(station.call("tap", { tapOhms: 44 })).rejects.toMatchObject({ code: "transmitting" });
    expect(world.taps.switchings).toBe(0);
  });

  test("a tap that has left the list is not switched away from under a keyed transmitter either", async () => {
    const toml = fileWith('taps = ["33 ohm", "24 ohm"]\nswitching = "relay"').replace(
      "ptt_pin = true",
      'rigctld = "127.0.0.1:4532"',
    );
    const { station, world, close } = await simulatedStation(toml);
    closers.push(close);
    await selectTap(await station.devices.board.get(), 3);
    world.board.setPtt = () => {};
    world.transmitter.key(true);
    await expect(station.call("tap", { tapOhms: 24 })).rejects.toMatchObject({ code: "transmitting" });
    expect(world.board.tapContacts).toBe(3);
  });

  test("serve follows a real change, and does not hunt on the border between two taps", async () => {
    const { station, world, taps, setOhms, isTrimmed } = await tapped("relay", 33);
    await station.call("tune", {});
    const checkOnce = async () => {
      await station.call("auto.set", { enabled: false });
      await station.call("auto.set", { enabled: true });
      while (station.state.get("auto").nextCheckMs < world.clock.nowMs() + 20_000)
        await sleep(world.clock, 1000);
    };
    await station.serve({ isDemo: true });
    setOhms(44);
    await checkOnce();
    expect([taps.connected, isTrimmed()]).toEqual([2, true]);
    for (const ohms of [36.5, 38, 35, 38]) {
      setOhms(ohms);
      await checkOnce();
    }
    expect(taps.switchings).toBe(1);
  });

  test("a scale found on one tap holds on the next", async () => {
    const { station, taps, circuit, trueOhms, setOhms } = await tapped("relay", 33);
    for (const tap of taps.truth) tap.ohms *= 1.08;
    taps.connect(0);
    await station.call("tune", {});
    await station.call("scale.begin", {});
    circuit.baseResistorOhms = 22;
    await station.call("scale.measure", { resistorOhms: 22 });
    circuit.baseResistorOhms = 0;
    await station.call("scale.end", {});
    setOhms(70);
    const { reading, tapOhms } = await station.call("tune", {});
    expect([tapOhms, reading.basis.resistanceOhms]).toEqual([63, "measured"]);
    expect(reading.resistanceOhms / trueOhms()).toBeCloseTo(1, 1.3);
  });

  test("the guided doctor proves every tap, and fails taps that are listed in the wrong order", async () => {
    const { station, taps } = await tapped("relay", 33);
    const proof = () => {
      const { look } = station.plannedChecks({ guided: true }).find(({ id }) => id === "guided.taps");
      return look({ inJob: (body) => station.runJob("doctor", {}, body) });
    };
    expect((await proof()).detail).toMatch(/44 Ω: measured 41\.\d Ω/);
    taps.truth.splice(1, 2, taps.truth[2], taps.truth[1]);
    await expect(proof()).rejects.toMatchObject({ code: "tap-stuck" });
    expect(taps.connected).toBe(0);
  });
});

describe("by hand", () => {
  test("tune says which tap to use, and sees in the next run that it was moved", async () => {
    const { station, taps, trueOhms, restart, isTrimmed } = await tapped("manual", 43);
    const report = await station.call("tune", {});
    expect(report).toMatchObject({ outcome: "tuned", tapOhms: 33, advisedTapOhms: 44 });
    expect(report.message).toContain("use the 44 Ω tap");
    expect(taps.switchings).toBe(0);

    const next = await restart();
    taps.connect(2);
    const again = await next.call("tune", {});
    expect(again).toMatchObject({ tapOhms: 44, advisedTapOhms: null });
    expect(again.reading.resistanceOhms / trueOhms()).toBeCloseTo(1, 1.3);
    expect(isTrimmed()).toBe(true);
    expect((await next.call("tap", {})).taps[2].measuredOhms / taps.truth[2].ohms).toBeCloseTo(1, 1.5);
  });

  test("new loss is not taken for a moved tap, and the owner's word overrules the first guess", async () => {
    const { station, taps, setOhms } = await tapped("manual", 24);
    taps.connect(1);
    const warnings = [];
    await station.call("check", {}, { warn: (message) => warnings.push(message) });
    expect(warnings.join()).toMatch(/taken to be on the 33 Ω tap/);
    await station.call("tap", { tapOhms: "24 ohm" });
    await station.call("check", {});
    setOhms(60);
    expect((await station.call("check", {})).reading).toMatchObject({
      tapOhms: 24,
      matchAdvice: "the 63 Ω tap",
    });
    await expect(station.call("tap", { tapOhms: 50 })).rejects.toThrow(/no 50 Ω tap/);
  });
});
