// What a trip must not be blamed on, and what must not end one.
import { expect, it } from "vitest";
import { servingRig } from "./rig.js";

const foreignRf = (rig, volts: number) => rig.world.actions.get("foreign-rf")(volts);

it.each(["vna", "board"])("tries again when the %s is lost during the sweep after a trip", async (role) => {
  const rig = await servingRig();
  const { port } = rig.setup.config[role];
  rig.weather.capacitance = 0.02;
  await rig.transmit(1);
  while (!rig.pins.relayOnVna) await rig.pass(0.05);
  rig.world.ports.unplug(port);
  await rig.pass(100);
  expect(rig.station.state.get("trip")).toMatchObject({ isLatched: false });
  rig.world.ports.plugIn(port);
  await rig.pass(200);
  expect([rig.pins.inhibit, rig.trueSwr() < 1.15]).toEqual([false, true]);
});

it("does not take a retuned antenna for an arc after a restart", async () => {
  const rig = await servingRig();
  rig.weather.capacitance = 0.02;
  await rig.transmit(1);
  while (rig.trueSwr() > 1.3) await rig.pass(0.05);
  await rig.restart();
  await rig.station.serve();
  await rig.pass(100);
  expect([rig.pins.inhibit, rig.notices()]).toEqual([false, {}]);
});

it("stays inhibited after Stop in the cooling time, also across a restart", async () => {
  const rig = await servingRig();
  rig.weather.capacitance = 0.01;
  await rig.transmit(1.5);
  rig.weather.capacitance = 0;
  await rig.pass(30);
  await rig.station.call("stop", {});
  await rig.pass(400);
  await rig.restart();
  await rig.station.serve();
  await rig.pass(400);
  expect([rig.pins.inhibit, rig.notices()["trip-latched"]]).toEqual([true, expect.stringContaining("Stop")]);
});

it("names RF that outlasts the inhibit as foreign, keeps the VNA from it, and neither trips nor logs it", async () => {
  const rig = await servingRig();
  foreignRf(rig, 2);
  await rig.pass(5);
  expect([rig.pins.inhibit, rig.station.state.get("holds")]).toEqual([false, []]);
  expect(rig.notices()["foreign-rf"]).toContain("foreign RF");
  await expect(rig.station.call("check", {})).rejects.toThrow(/foreign RF/);
  expect(rig.station.state.get("transmission")).toBeUndefined();
  await rig.transmit(1, () => expect(rig.rf.isOn).toBe(true));
  foreignRf(rig, 0);
  await rig.pass(10);
  expect([rig.pins.inhibit, rig.notices()]).toEqual([false, {}]);
});

it("is not tripped by foreign Morse, and still trips on an arc beside it", async () => {
  const rig = await servingRig();
  for (const volts of [2, 0, 2, 0, 2, 0, 2]) {
    foreignRf(rig, volts);
    await rig.pass(0.06);
  }
  await rig.pass(2);
  expect(rig.station.state.get("trip")).toBeFalsy();
  await rig.transmit(1, () => rig.rf.strikeArc());
  expect(rig.station.state.get("trip")).toMatchObject({ cause: "gross-mismatch" });
});

it("cuts off an arc though the PTT lead is broken, and latches the third", async () => {
  const rig = await servingRig();
  rig.pins.setPtt = () => {};
  for (let arcs = 0; arcs < 3; arcs++) {
    expect(rig.pins.inhibit).toBe(false);
    await rig.transmit(1, async () => {
      rig.rf.strikeArc();
      await rig.pass(0.02);
      expect(rig.rf.isOn).toBe(false);
    });
    await rig.pass(30);
  }
  expect([rig.pins.inhibit, rig.notices()["trip-latched"]]).toEqual([
    true,
    expect.stringContaining("PTT lead"),
  ]);
});

it("has no RF at the head after a slow trip, however the chip and the carrier take turns", async () => {
  const rig = await servingRig();
  await rig.station.close();
  rig.weather.capacitance = 0.01;
  // As the carrier is updated the chip is run a little ahead, and trips meanwhile.
  const setCarrier = rig.rf.head.setCarrier.bind(rig.rf.head);
  let updates = 0;
  rig.rf.head.setCarrier = (carrier) => {
    if (++updates === 3) rig.pins.reset();
    setCarrier(carrier);
  };
  await rig.transmit(0.9, () => expect([rig.pins.inhibit, rig.rf.head.isDark]).toEqual([true, true]));
});
