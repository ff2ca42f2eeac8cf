// The answers of a whole station, through the steps that could make one false.
import { expect, onTestFinished, test } from "vitest";
import { variobench } from "../../support/cli.js";
import { scratchFolder } from "../../support/scratch.js";
import { parseStationFile } from "../../support/station-file.js";
import { checkStatusModel } from "../../support/status-model.js";
import { wholeStation, wholeStationFile } from "../../support/whole-station.js";

async function tuned(drive = "stepper", { retunes = false, hasHead = false } = {}) {
  const rig = await wholeStation(drive, { hasTaps: false, hasHead });
  onTestFinished(() => rig.close());
  await rig.station.call("auto.set", { enabled: retunes });
  await rig.station.call("tune", {});
  await rig.pass(2);
  const status = () => rig.station.state.get("status")!;
  expect(status()).toMatchObject({ mayTransmit: { answer: "yes" }, needs: [] });
  return Object.assign(rig, {
    status,
    answer: () => status().mayTransmit.answer,
    needs: () => status().needs.map(({ code }) => code),
    call: (name, params = {}, call = {}) => rig.station.call(name, params, call),
    async restart(changes = {}) {
      await rig.station.close();
      await rig.start(changes).serve();
    },
  });
}

test("no random sequence of steps gives a false Yes or a false Nothing", async () => {
  expect((await checkStatusModel(23, 12)).yeses).toBeGreaterThan(12);
});

test("a two-way motor that is held and let go, with no angle known, ends the Yes", async () => {
  const rig = await tuned("two-way");
  const letGo = new AbortController();
  const turning = rig.call("turn", { direction: "up" }, { signal: letGo.signal }).catch(() => undefined);
  await rig.pass(1);
  letGo.abort();
  await turning;
  await rig.pass(3);
  expect(rig.trueSwr()).toBeGreaterThan(1.5);
  expect(rig.status()).toMatchObject({ mayTransmit: { answer: "not-known" }, swr: null });
});

test("a rotor that is turned at its own box ends the Yes, and a flicker of its reading does not", async () => {
  const rig = await tuned("rotctld");
  const rotor = rig.world.rotor!;
  let flicker = 0;
  rotor.resolutionDeg = 0.01;
  await rig.call("check");
  rotor.readingErrorDeg = () => 0.01 * (flicker++ % 2);
  await rig.pass(30);
  expect(rig.answer()).toBe("yes");
  rotor.turnTo(rotor.azimuthDeg + 10);
  await rig.pass(8);
  expect(rig.answer()).toBe("not-known");
});

test.each([
  ["sweep", {}, "no"],
  ["field.live", { sweeps: 1 }, "no"],
  ["field.sweep", { record: "site", label: "wet" }, "no"],
  ["sweep", { raw: true }, "yes"],
])("after rain, %s with %j gives %s", async (operation, params, answer) => {
  const rig = await tuned();
  await rig.call("field.open", { record: "site" });
  rig.weather.capacitance = 0.02;
  await rig.call(operation, params);
  await rig.pass(1);
  expect(rig.answer()).toBe(answer);
  if (answer === "no") expect(rig.status().swr! / rig.trueSwr()).toBeCloseTo(1, 1);
});

test("a measurement grows old by itself, and one from the future is not trusted", async () => {
  const rig = await tuned();
  await rig.pass(890);
  expect(rig.answer()).toBe("yes");
  await rig.pass(20);
  expect(rig.status()).toMatchObject({ mayTransmit: { answer: "not-known" }, swr: expect.any(Number) });
  await rig.call("check");
  rig.world.clock.stepBy(-120_000);
  expect((await rig.call("status")).mayTransmit.reason).toContain("clock");
});

test("a head that is not proven brings only bad news", async () => {
  const rig = await tuned("stepper", { hasHead: true });
  await rig.call("jog", { byDeg: 0.1 });
  await rig.transmit(2);
  await rig.pass(5);
  expect(rig.answer()).toBe("not-known");
  rig.weather.capacitance = 0.0055;
  await rig.transmit(2);
  await rig.pass(5);
  expect(rig.status()).toMatchObject({
    mayTransmit: { answer: "with-care" },
    swr: expect.closeTo(rig.trueSwr(), 0.7),
  });
});

test("a bad match that a person measured is retuned at once", async () => {
  const rig = await tuned("stepper", { retunes: true });
  rig.weather.capacitance = 0.02;
  await rig.call("check");
  await rig.pass(30);
  expect([rig.trueSwr() < 1.2, rig.answer()]).toEqual([true, "yes"]);
});

test("a failed tune needs a person, also after a restart, until one succeeds", async () => {
  const rig = await tuned("two-way");
  rig.weather.capacitance = 0.02;
  rig.world.actions.get("ice")!();
  await rig.call("tune");
  expect(rig.needs()).toEqual(["tune-failed"]);
  rig.world.actions.get("thaw")!();
  rig.weather.capacitance = 0;
  await rig.restart();
  await rig.call("check");
  expect(rig.needs()).toEqual(["tune-failed"]);
  await rig.call("auto.set", { enabled: true });
  await rig.pass(60);
  expect([rig.needs(), rig.answer()]).toEqual([[], "yes"]);
});

test.each([457_700, 47_570, 4_757_000])(
  "a slip to %i Hz is asked about, and moves nothing, even after a restart",
  async (frequencyHz) => {
    const rig = await tuned("stepper", { retunes: true, hasHead: true });
    const warnings: string[] = [];
    rig.circuit.travelDeg = 0;
    await rig.call("target.set", { frequencyHz }, { warn: (text) => warnings.push(text) });
    await rig.pass(200);
    await rig.restart();
    await rig.pass(200);
    expect([warnings, rig.circuit.travelDeg]).toEqual([[expect.stringContaining("Is that meant?")], 0]);
    expect([rig.answer(), rig.needs(), rig.status().match.headline]).toEqual(["no", ["out-of-band"], "–"]);
    await rig.call("target.set", { frequencyHz: 475_700 });
    await rig.pass(15);
    expect([rig.answer(), rig.needs()]).toEqual(["yes", []]);
  },
);

test("a tune outside the bands is done with a warning and no Yes, and its advice is for that frequency alone", async () => {
  const rig = await tuned();
  const warnings: string[] = [];
  expect(
    (await rig.call("tune", { frequencyHz: 485_000 }, { warn: (text) => warnings.push(text) })).outcome,
  ).toBe("tuned");
  expect([warnings, rig.answer()]).toEqual([[expect.stringContaining("outside")], "no"]);
  await rig.call("tune", { frequencyHz: 420_000 });
  expect(rig.needs()).toContain("out-of-range");
  await rig.call("target.set", { frequencyHz: 575_700 });
  expect(rig.needs()).toEqual(["out-of-band"]);
});

test("the frequency stays as it was set, until the station file's own is edited", async () => {
  const rig = await tuned("stepper", { retunes: true });
  await rig.call("target.set", { frequencyHz: 473_000 });
  await rig.restart();
  await rig.pass(60);
  expect(rig.circuit.swr(473_000)).toBeLessThan(1.2);
  await rig.restart({
    config: parseStationFile(wholeStationFile("stepper", false, false).replace("475.7", "476")),
  });
  expect(rig.station.target.frequencyHz).toBe(476_000);
  await rig.restart();
  expect(rig.station.target.frequencyHz).toBe(475_700);
});

test("a trip and a Stop that stand are not logged again at a restart", async () => {
  const rig = await tuned("stepper", { retunes: true, hasHead: true });
  await rig.call("stop");
  await rig.transmit(1, () => rig.world.rf!.strikeArc());
  await rig.pass(30);
  const events = rig.station.state.get("events");
  await rig.restart();
  await rig.pass(30);
  expect([rig.needs().sort(), rig.station.state.get("events")]).toMatchObject([
    ["auto-off", "trip-latched"],
    events,
  ]);
});

test("with no serve, status answers from what is stored, and the simulator keeps a hold", async () => {
  const folder = scratchFolder();
  const run = (...args: string[]) =>
    variobench([...args, "--simulate", "--speed", "1000", "--data-dir", folder]);
  expect((await run("status", "--json")).json).toMatchObject({
    mayTransmit: { answer: "not-known" },
    swr: null,
    needs: [],
  });
  const { swr } = (await run("tune", "--json")).json;
  expect((await run("status", "--json")).json).toMatchObject({
    mayTransmit: { answer: "not-known" },
    swr,
    ageS: expect.any(Number),
  });
  expect((await run("status")).stdout).toMatch(/SWR at 475.7 kHz +1\.0\d.* ago[^]*what was stored/);
  await run("move", "20");
  expect((await run("status", "--json")).json.swr).toBeNull();
  await run("scale", "--step", "begin");
  expect((await run("status", "--json")).json).toMatchObject({
    mayTransmit: { answer: "no" },
    needs: [{ code: "scale-resistor" }],
  });
});
