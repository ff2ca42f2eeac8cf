import { describe, expect, onTestFinished, test } from "vitest";
import { parseStationFile } from "../support/station-file.js";
import { type WholeStation, wholeStation } from "../support/whole-station.js";

async function serving() {
  const rig = await wholeStation();
  onTestFinished(() => rig.close());
  return rig;
}

async function weld({ pins, station }: WholeStation) {
  pins.stickRelay();
  await expect(station.call("check", {})).rejects.toMatchObject({ code: "relay-stuck" });
}

async function fitResistor({ station, circuit }: WholeStation) {
  await station.call("scale.begin", {});
  circuit.baseResistorOhms = 30;
  await station.call("scale.measure", { resistorOhms: 30 });
}

async function arc(rig: WholeStation) {
  await rig.transmit(1, () => rig.world.rf!.strikeArc());
  await rig.pass(20);
}

describe.each([
  ["relay-stuck", weld],
  ["scale-resistor", fitResistor],
  ["tripped", arc],
])("the hold %s", (code, cause) => {
  test("outlasts all that can befall the program and the board, is told of, and ends at a person's word", async () => {
    const rig = await serving();
    await cause(rig);
    const hasFallen = rig.watchInhibit();
    const [tap, heard] = [rig.pins.tapContacts, [] as string[]];
    await rig.kill();
    rig.pins.reset();
    await rig.pass(10);
    expect(await rig.startElsewhere().call("hold", {})).toMatchObject({ holds: [{ code }] });
    await rig.station.close();
    rig.replaceBoard();
    await rig.start().serve();
    await rig.pass(200);
    rig.world.ports.unplug("board");
    rig.pins.reset();
    await rig.pass(10);
    rig.world.ports.plugIn("board");
    await rig.pass(40);
    expect([hasFallen(), rig.holds(), rig.pins.tapContacts]).toEqual([false, [code], tap]);
    await rig.station.call("tune", {}, { warn: (message) => heard.push(message) });
    expect(heard).toContainEqual(expect.stringMatching(/inhibited.*clear/));
    expect(rig.pins.tapContacts).toBe(tap);

    rig.pins.stickRelay(false);
    rig.circuit.baseResistorOhms = 0;
    expect(await rig.station.call("hold.clear", {})).toEqual({ cleared: code, holds: [] });
    await rig.pass(1);
    expect(rig.pins.inhibit).toBe(false);
    await rig.kill();
    await rig.start().serve();
    await rig.pass(30);
    expect([rig.holds(), rig.pins.inhibit, rig.notices()]).toEqual([[], false, {}]);
  });
});

test("a welded relay that comes free is found so by the next check, and nothing moves till then", async () => {
  const rig = await serving();
  await weld(rig);
  rig.weather.capacitance = 0.01;
  rig.circuit.travelDeg = 0;
  await rig.pass(300);
  await expect(rig.station.call("move", { angleDeg: 20 })).rejects.toMatchObject({ code: "relay-stuck" });
  expect([rig.circuit.travelDeg, Object.keys(rig.notices())]).toEqual([0, ["relay-stuck"]]);
  rig.pins.stickRelay(false);
  await rig.pass(200);
  expect([rig.holds(), rig.pins.inhibit, rig.trueSwr() < 1.25]).toEqual([[], false, true]);
});

test("the resistor's hold begins before it is fitted, and no cancel, restart or retune ends it while it is in", async () => {
  const rig = await serving();
  await rig.station.call("scale.begin", {});
  expect(await rig.transmit(1)).toBe(false);
  const hasFallen = rig.watchInhibit();
  await rig.pass(300);
  rig.circuit.baseResistorOhms = 5;
  await rig.kill();
  await rig.start().serve();
  expect(rig.station.state.get("scale")).toEqual({ next: "measure" });
  rig.weather.capacitance = 0.01;
  rig.circuit.travelDeg = 0;
  await rig.pass(300);
  await rig.station.call("scale.cancel", {});
  await expect(rig.station.call("scale.end", {})).rejects.toMatchObject({ code: "resistor-still-in" });
  expect([hasFallen(), rig.circuit.travelDeg]).toEqual([false, 0]);
  expect(rig.station.state.get("status")!.needs).toMatchObject([{ code: "scale-resistor" }]);
  rig.circuit.baseResistorOhms = 0;
  await rig.station.call("scale.cancel", {});
  await rig.pass(120);
  expect([rig.holds(), rig.trueSwr() < 1.25, await rig.transmit(1)]).toEqual([[], true, true]);
});

test("ending one hold leaves the other, and a person must say which", async () => {
  const rig = await serving();
  await arc(rig);
  await fitResistor(rig);
  await expect(rig.station.call("hold.clear", {})).rejects.toThrow(/tripped, scale-resistor/);
  await expect(rig.station.call("hold.clear", { code: "trip" })).rejects.toThrow(/no hold called/);
  await rig.station.call("air.reset", {});
  await rig.pass(1);
  expect([rig.holds(), rig.pins.inhibit]).toEqual([["scale-resistor"], true]);
});

test("a hold that only the board could keep is still there after a restart", async () => {
  const rig = await serving();
  const fail = () => Promise.reject(new Error("Read-only."));
  await rig.kill();
  rig.start({ runStateStore: { ...rig.setup.runStateStore, write: fail, empty: fail } });
  await weld(rig);
  await rig.kill();
  expect(await rig.start().call("hold", {})).toMatchObject({ holds: [{ code: "relay-stuck" }] });
});

test("a bit that a newer release set in the board is shown, and can be cleared", async () => {
  const rig = await serving();
  await (await rig.station.devices.board!.get()).keep("set-holds", [0x20]);
  await rig.kill();
  expect(await rig.start().call("hold", {})).toMatchObject({ holds: [{ code: "unknown-hold" }] });
  await rig.station.call("hold.clear", {});
  await rig.pass(1);
  expect(rig.pins.inhibit).toBe(false);
});

test("a station file with no head or taps leaves the board's guards alone, until `forget`", async () => {
  const rig = await serving();
  await rig.station.call("tap", { tapOhms: 31 });
  await rig.station.close();
  const config = parseStationFile('board = { port = "board", ptt_active = "high" }');
  const { checks } = await rig.startElsewhere({ config }).call("doctor", {});
  expect(checks.find(({ id }) => id === "guards")).toMatchObject({
    status: "warning",
    detail: expect.stringContaining("forget"),
  });
  await rig.station.close();
  rig.pins.reset();
  await rig.pass(5);
  expect([rig.pins.tapContacts, rig.pins.inhibit]).toEqual([1, false]);
  expect(await rig.transmit(1, () => rig.world.rf!.strikeArc())).toBe(false);

  rig.startElsewhere({ config: parseStationFile('board.port = "board"') });
  expect(await rig.station.call("forget", {})).toEqual({ forgotten: ["sense head", "taps"] });
  expect([rig.pins.tapContacts, rig.pins.inhibit]).toEqual([0, true]);
});

test("a calibration that is left ends by itself, and retuning goes on", async () => {
  const rig = await serving();
  await rig.station.call("calibration.begin", {});
  rig.weather.capacitance = 0.01;
  await rig.pass(1700);
  expect(rig.trueSwr()).toBeGreaterThan(1.5);
  await rig.pass(300);
  expect([rig.station.state.get("calibration"), rig.trueSwr() < 1.25]).toEqual([null, true]);
});
