import { describe, expect, it } from "vitest";
import { degrees } from "../../../src/core/numbers.js";
import { LogbookExport } from "../../../src/features/history/export.js";
import { divide, magnitude, phaseRad } from "../../../src/rf/complex.js";
import { BUILT_IN_STATION_FILE } from "../../../src/simulator/built-in-station.js";
import { parseStationFile } from "../../support/station-file.js";
import { rigFor, servingRig } from "./rig.js";

type Rig = Awaited<ReturnType<typeof rigFor>>;

async function readAir(rig: Rig) {
  rig.world.transmitter.key(true);
  return rig.station.call("air", {}).finally(() => (rig.world.transmitter.key(false), rig.pass(0.3)));
}

async function errorOf(rig: Rig) {
  const ratio = divide((await readAir(rig)).z!, rig.trueOhms());
  return { size: Math.abs(magnitude(ratio) - 1), deg: Math.abs(degrees(phaseRad(ratio))) };
}

async function sweepThenTransmit(rig: Rig) {
  await rig.station.call("check", {});
  await rig.transmit(1.2);
  await rig.pass(3);
}

describe("air", () => {
  it.each([20, 500])("reads %d W within 3 per cent and 2°, with no sweep", async (forwardW) => {
    const rig = await rigFor();
    rig.weather.capacitance = 0.004;
    rig.rf.forwardW = forwardW;
    const { size, deg } = await errorOf(rig);
    expect(size).toBeLessThan(0.03);
    expect(deg).toBeLessThan(2);
    const netW = forwardW * (1 - magnitude(rig.world.circuit.s11(475_700)) ** 2);
    expect(Math.abs((await readAir(rig)).powerW! / netW - 1)).toBeLessThan(0.03);
  });

  it("gives the antenna's current and voltage through the line and the transformer", async () => {
    const rig = await rigFor();
    rig.weather.capacitance = 0.004;
    await rig.station.call("check", {});
    const { antennaCurrentA, baseVoltageV, basis } = await readAir(rig);
    const { circuit } = rig.world;
    const throughShare = 10 ** ((-circuit.parts.coaxLossDbPerM * circuit.parts.coaxLengthM) / 10);
    const powerW = 50 * throughShare * (1 - (magnitude(circuit.s11(475_700)) / throughShare) ** 2);
    const trueA = Math.sqrt(powerW / circuit.feedpointOhms(475_700).re);
    const trueV = trueA / (2 * Math.PI * 475_700 * circuit.parts.antennaCapacitanceF);
    expect(basis).toBe("declared");
    expect(Math.abs(antennaCurrentA! / trueA - 1)).toBeLessThan(0.03);
    expect(Math.abs(baseVoltageV! / trueV - 1)).toBeLessThan(0.07);
  });

  it("gives no amperes or EIRP with nothing to say what an ohm is", async () => {
    const rig = await rigFor({
      toml: BUILT_IN_STATION_FILE.replace("impedance_ratio = 2.25", "").replace("[transformer]", ""),
    });
    await rig.station.call("check", {});
    expect(await readAir(rig)).toMatchObject({
      antennaCurrentA: null,
      eirpW: null,
      basis: null,
      swr: expect.any(Number),
    });
  });

  it("gives power and SWR from a coupler", async () => {
    const rig = await rigFor({ section: 'kind = "coupler"' });
    rig.weather.capacitance = 0.004;
    const { swr, z } = await readAir(rig);
    expect(z).toBeNull();
    expect(swr).toBeCloseTo(rig.trueSwr(), 1);
  });

  it("says so when there is no RF", async () => {
    await expect((await rigFor()).station.call("air", { waitS: 2 })).rejects.toMatchObject({ code: "no-rf" });
  });

  it("takes RF at the head for PTT, on a station with no other interlock", async () => {
    const toml = BUILT_IN_STATION_FILE.replace("ptt_pin = true", "").replace('"relay"', '"manual"');
    const rig = await rigFor({ toml });
    rig.pins.breakWire("ptt");
    await rig.station.call("air.watch", {});
    await rig.transmit(1, () =>
      expect(rig.station.call("check", {})).rejects.toThrow(/RF at the sense head/),
    );
  });

  it("refuses a head with no board, or on a sensor's pin", () => {
    const head = 'frequency = "475 kHz"\nsense_head.kind = "coupler"';
    expect(() => parseStationFile(head)).toThrow(/a board to read it/);
    expect(() => parseStationFile(`${head}\nboard.port = "b"\nsensors.wetness_channel = 2`)).toThrow(
      /A1 to A3/,
    );
  });
});

describe("calibration against the VNA", () => {
  it("takes out the parts' tolerances, and outlasts a restart", async () => {
    const rig = await rigFor({ head: { tolerances: { capacitor: 1.08 } } });
    expect((await errorOf(rig)).size).toBeGreaterThan(0.05);
    await sweepThenTransmit(rig);
    await rig.restart();
    rig.weather.capacitance = -0.004;
    expect((await errorOf(rig)).size).toBeLessThan(0.015);
  });

  it("finds a reversed winding once the antenna has been off tune", async () => {
    const rig = await rigFor({ head: { reversedWinding: true } });
    await sweepThenTransmit(rig);
    expect(rig.station.state.get("senseHead")!.isProven).toBe(false);
    rig.weather.capacitance = 0.004;
    await sweepThenTransmit(rig);
    expect(rig.station.state.get("senseHead")).toMatchObject({
      isProven: true,
      calibration: { reversed: true },
    });
    rig.weather.capacitance = -0.004;
    expect((await errorOf(rig)).deg).toBeLessThan(2);
  });

  it("refuses a head that is over 15 per cent out", async () => {
    const rig = await rigFor({ head: { tolerances: { capacitor: 1.3 } } });
    await sweepThenTransmit(rig);
    expect(rig.station.state.get("senseHead")!.calibration).toBeNull();
    expect(rig.notices()["head-disagrees"]).toMatch(/where the VNA had read/);
  });

  it("pairs nothing with an old sweep", async () => {
    const rig = await rigFor();
    await rig.station.call("check", {});
    await rig.pass(200);
    await rig.transmit(1.2);
    expect(rig.station.state.get("senseHead")!.calibration).toBeNull();
  });
});

describe("a failed head", () => {
  it.each([0, 1, 2])("never reads as a match with detector %d dead", async (detector) => {
    const rig = await rigFor();
    rig.world.builder.inhibitWiring = () => true;
    rig.rf.head.stickDetector(detector, 0);
    await expect(readAir(rig)).rejects.toMatchObject({ code: "head-detector" });
    expect(rig.notices()["head-fault"]).toMatch(/detector/);
  });

  it("is found out by the VNA when a coupler's reflected detector is dead", async () => {
    const rig = await rigFor({ section: 'kind = "coupler"' });
    rig.rf.head.stickDetector(1, 0);
    rig.weather.capacitance = 0.006;
    await sweepThenTransmit(rig);
    await expect(readAir(rig)).rejects.toMatchObject({ code: "head-detector" });
  });

  it("is noticed when PTT brings no RF", async () => {
    const rig = await servingRig();
    for (const detector of [0, 1, 2]) rig.rf.head.stickDetector(detector, 0);
    await rig.transmit(11);
    expect(rig.notices()["head-silent"]).toMatch(/saw no RF/);
  });
});

it("warns when frost raises the EIRP, with a power that is then within the limit", async () => {
  const rig = await servingRig();
  rig.rf.forwardW = 65;
  await rig.transmit(1.2);
  expect(rig.notices()["over-limit-on-air"]).toBeUndefined();
  rig.weather.groundLoss = -0.45;
  await rig.transmit(1.5);
  const advisedW = Number(/at most ([\d.]+) W/.exec(rig.notices()["over-limit-on-air"]!)![1]);
  const { circuit } = rig.world;
  const radiationOhms = rig.station.state.get("lossBudget")!.radiationOhms;
  const eirpW = (3 * advisedW * radiationOhms) / circuit.feedpointOhms(475_700).re;
  expect(eirpW).toBeGreaterThan(4.7);
  expect(eirpW).toBeLessThan(5.2);
  rig.rf.forwardW = advisedW;
  await rig.transmit(1.5);
  expect(rig.notices()["over-limit-on-air"]).toBeUndefined();
});

it("names the limit's band and source on the air, and withdraws its warning with a change of band", async () => {
  const rig = await servingRig();
  rig.rf.forwardW = 150;
  await rig.transmit(1.5);
  expect(rig.notices()["over-limit-on-air"]).toContain("5 W EIRP on 630 m (US rules, as none is set)");
  rig.station.target.set({ frequencyHz: 475_000 });
  expect(rig.notices()["over-limit-on-air"]).toBeDefined();
  rig.station.target.set({ frequencyHz: 137_500 });
  expect(rig.notices()["over-limit-on-air"]).toBeUndefined();
});

it("logs and exports a summary of each transmission, with its drift", async () => {
  const rig = await servingRig();
  await rig.transmit(3, () => (rig.weather.capacitance = 0.004));
  await rig.pass(3);
  const { transmissions } = await rig.station.call("air.transmissions", {});
  expect(transmissions).toHaveLength(1);
  const { durationS, startSwr, endSwr, drift } = transmissions[0]!;
  expect(durationS).toBeCloseTo(3, 0);
  expect(startSwr).toBeLessThan(1.1);
  expect(endSwr).toBeCloseTo(rig.trueSwr(), 1);
  expect(drift.at(-1)![4]).toBeCloseTo(rig.trueOhms().im, -0.4);
  const files = [...new LogbookExport(rig.station.journal.logbook, { fromMs: 0, toMs: 1e14 }).files()];
  expect([...files.find(({ name }) => name === "transmissions.csv")!.content].join("")).toMatch(
    /mean_power_w.*\n.*declared/s,
  );
});
