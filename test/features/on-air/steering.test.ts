import { describe, expect, it } from "vitest";
import { BUILT_IN_STATION_FILE } from "../../../src/simulator/built-in-station.js";
import { servingRig } from "./rig.js";

/** Tuned, with the curve taught and the head calibrated off tune. */
async function provenRig(options: Parameters<typeof servingRig>[0] = {}, showers: number[] = []) {
  const rig = await servingRig({ ...options, onAir: false, startDeg: 80 });
  await rig.pass(45);
  for (rig.weather.capacitance of showers) await rig.station.call("tune", {});
  rig.weather.capacitance = showers.length > 0 ? 0.003 : 0.0016;
  await rig.station.call("check", {});
  await rig.transmit(1.2);
  rig.weather.capacitance = 0;
  await rig.pass(5);
  const seen = { relay: 0, movedUnderPowerDeg: 0 };
  let [wasOnVna, lastDeg] = [false, rig.pins.motorDeg];
  rig.pins.pinsChanged.add(() => {
    seen.relay += Number(rig.pins.relayOnVna && !wasOnVna);
    wasOnVna = rig.pins.relayOnVna;
  });
  rig.pins.motorMoved.add((angleDeg) => {
    if (rig.world.transmitter.keyed) seen.movedUnderPowerDeg += Math.abs(angleDeg - lastDeg);
    lastDeg = angleDeg;
  });
  return Object.assign(rig, { seen });
}

describe("retuning by the head", () => {
  it.each([0.004, -0.004])("corrects %d of drift in the next gap, with no sweep", async (capacitance) => {
    const rig = await provenRig();
    rig.weather.capacitance = capacitance;
    expect(rig.trueSwr()).toBeGreaterThan(1.35);
    await rig.transmit(11);
    await rig.pass(20);
    expect(rig.trueSwr()).toBeLessThan(1.1);
    await rig.pass(1200);
    expect(rig.seen).toEqual({ relay: 0, movedUnderPowerDeg: 0 });
    await rig.pass(1500);
    expect(rig.seen.relay).toBeGreaterThan(0);
  });

  it.each([0.004, -0.004])("corrects %d of drift on a two-way drive too", async (capacitance) => {
    const drive = '[drive]\nkind = "two-way"\nport = "board"\nspeed = "6 deg/s"\n\n';
    // Tunes that go each way show the backlash.
    const rig = await provenRig(
      { toml: BUILT_IN_STATION_FILE.replace(/\[drive\][^[]*/, drive) },
      [0.005, -0.005, 0],
    );
    // A sweep just before the weather's step would disagree with the head, unless a transmission has used it up.
    await rig.transmit(1.2);
    await rig.pass(5);
    rig.weather.capacitance = capacitance;
    expect(rig.trueSwr()).toBeGreaterThan(1.35);
    await rig.transmit(11);
    await rig.pass(20);
    expect(rig.trueSwr()).toBeLessThan(1.2);
    expect(rig.seen).toEqual({ relay: 0, movedUnderPowerDeg: 0 });
  });

  it("aims at the tuning that is right under power", async () => {
    const rig = await provenRig();
    await rig.transmit(11);
    await rig.pass(10);
    rig.world.transmitter.changed.add((keyed) => (rig.weather.capacitance = keyed ? 0.004 : 0));
    await rig.transmit(11);
    await rig.pass(700);
    await rig.transmit(1, () => expect(rig.trueSwr()).toBeLessThan(1.1));
  });

  it("leaves it to the VNA when a correction has done no good", async () => {
    const rig = await provenRig();
    rig.weather.capacitance = 0.004;
    await rig.transmit(11);
    await rig.pass(20);
    rig.weather.capacitance = 0.008;
    await rig.transmit(11);
    await rig.pass(60);
    expect(rig.seen.relay).toBe(1);
  });

  it("goes on checking by the VNA while the head has only been compared in tune", async () => {
    const rig = await servingRig({ onAir: false, startDeg: 80 });
    await rig.pass(45);
    await rig.transmit(11);
    await rig.pass(20);
    const { timeMs } = rig.station.state.get("antenna");
    await rig.pass(600);
    expect(rig.station.state.get("senseHead").calibration).toBeTruthy();
    expect(rig.station.state.get("antenna").timeMs).toBeGreaterThan(timeMs);
  });

  it("is not led the wrong way by a reversed winding", async () => {
    const rig = await servingRig({ head: { reversedWinding: true }, onAir: false, startDeg: 80 });
    await rig.pass(45);
    await rig.transmit(1.2);
    await rig.pass(5);
    rig.weather.capacitance = 0.004;
    await rig.transmit(11);
    await rig.pass(30);
    expect(rig.trueSwr()).toBeLessThan(1.6);
    await rig.pass(330);
    expect(rig.trueSwr()).toBeLessThan(1.1);
  });
});

describe("tracking", () => {
  const section = 'kind = "three-diode"\ntrack = true';

  it("follows a drift during the carrier, by no more than 5°", async () => {
    const rig = await provenRig({ section });
    rig.weather.capacitance = 0.003;
    await rig.transmit(20, () => expect(rig.trueSwr()).toBeLessThan(1.2));
    expect(rig.seen.movedUnderPowerDeg).toBeGreaterThan(1);
    await rig.pass(20);
    rig.seen.movedUnderPowerDeg = 0;
    rig.world.transmitter.key(true);
    for (let step = 0; step < 10; step++) await rig.pass(4).then(() => (rig.weather.capacitance += 0.001));
    expect(rig.seen.movedUnderPowerDeg).toBeGreaterThan(4.5);
    expect(rig.seen.movedUnderPowerDeg).toBeLessThanOrEqual(5);
  });

  it("stops after one step the wrong way", async () => {
    const rig = await provenRig({ section });
    const { parts } = rig.world.circuit;
    const beforeH = rig.world.circuit.inductanceH();
    parts.swing *= -1;
    parts.coilInductanceH *= beforeH / rig.world.circuit.inductanceH();
    rig.weather.capacitance = 0.003;
    await rig.transmit(22);
    expect(rig.seen.movedUnderPowerDeg).toBeGreaterThan(0);
    expect(rig.seen.movedUnderPowerDeg).toBeLessThanOrEqual(1);
  });

  it("moves nothing after Stop", async () => {
    const rig = await provenRig({ section });
    await rig.station.call("stop", {});
    rig.weather.capacitance = 0.003;
    await rig.transmit(13);
    expect(rig.seen.movedUnderPowerDeg).toBe(0);
  });
});
