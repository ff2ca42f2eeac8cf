import { expect, onTestFinished, test } from "vitest";
import { sleep } from "../../src/core/clock.js";
import { Station } from "../../src/station/station.js";
import { LINK_FAULTS } from "../support/link-faults.js";
import { simulatedStation } from "../support/simulated-station.js";
import { ROTOR, STEPPER, unattendedStation } from "../support/unattended-station.js";
import { unsteadyLink } from "../support/unsteady-link.js";

test.each(Object.entries(LINK_FAULTS))("the station copes with %s", async (_, trial) => {
  expect(await trial(1)).toEqual([]);
});

const VNA = 'frequency = "475.7 kHz"\nvna.port = "usb0"';
const [FTDI, CP2102] = ["0403:6001", "10c4:ea60"];

/** A station with a link in front of one device. */
async function linked(toml: string, address: string, usbId?: string) {
  const { station, world, setup, close } = await simulatedStation(toml);
  onTestFinished(close);
  const link = unsteadyLink(world.devices.get(address)!, world.clock);
  world.attach(address, link, usbId);
  const restart = async () => {
    await station.close();
    const next = new Station(setup);
    onTestFinished(() => next.close());
    link.openings = 0;
    await next.serve();
    return next;
  };
  return { station, world, link, restart, pass: (seconds: number) => sleep(world.clock, 1000 * seconds) };
}

test("a port that was given up is tried once for each request, and kept open once it answers", async () => {
  const { station, link, pass } = await linked(VNA, "usb0", CP2102);
  link.isDown = true;
  await station.serve();
  await pass(600);
  expect(station.state.get("events")![0]).toMatchObject({
    code: "port-given-up",
    message: expect.stringMatching(/^Nothing answers on usb0.*left closed/),
  });
  await expect(station.call("sweep", {})).rejects.toThrow("Nothing answers");
  await station.call("doctor", {});
  await pass(600);
  expect(link.openings).toBe(4);

  link.isDown = false;
  expect((await station.call("doctor", {})).ok).toBe(true);
  link.isDown = true;
  link.reset();
  await pass(600);
  expect(link.openings).toBeGreaterThan(15);
});

test("a port that is absent is waited for", async () => {
  const { station, world, pass } = await linked(VNA, "usb0", CP2102);
  world.ports.unplug("usb0");
  await station.serve();
  await pass(600);
  world.ports.plugIn("usb0");
  await pass(31);
  expect(station.state.get("devices")!.vna.state).toBe("ready");
});

test("a device that has answered is tried for ever, even after a restart and while it is unplugged", async () => {
  const { station, world, link, restart, pass } = await linked(VNA, "usb0", FTDI);
  await station.call("sweep", {});
  link.isDown = true;
  const next = await restart();
  await pass(100);
  world.ports.unplug("usb0");
  await pass(100);
  world.ports.plugIn("usb0");
  link.isDown = false;
  await pass(40);
  expect(next.state.get("devices")!.vna.state).toBe("ready");
});

test("a port's number that has passed to another device earns it no trust", async () => {
  const { station, world, link, restart, pass } = await linked(VNA, "usb0", FTDI);
  await station.call("sweep", {});
  link.isDown = true;
  await station.devices.close();
  world.attach("usb0", link, CP2102);
  await restart();
  await pass(600);
  expect(link.openings).toBe(2);
});

const BENCH = 'frequency = "475.7 kHz"\ngpib.port = "usb0"\nq_meter = { kind = "4285a", address = 17 }';

test("a log does not go on opening a bridge's port that has never answered", async () => {
  const { station, link, pass } = await linked(BENCH, "usb0", FTDI);
  link.isDown = true;
  await station.serve();
  await station.call("q.logStart", { coil: "bucket", intervalS: 10 }).catch(() => undefined);
  await pass(600);
  expect(link.openings).toBeLessThanOrEqual(2);
});

test("a reading is taken again when the link to the bridge was half open", async () => {
  const { station, link } = await linked(BENCH, "usb0");
  await station.call("q.measure", {});
  link.goHalfOpen();
  await station.call("q.measure", {});
  expect([link.openings, station.state.get("events")!.map(({ code }) => code)]).toEqual([
    2,
    ["device-back", "device-lost"],
  ]);
});

test("a move goes ahead when the link to rotctld was half open", async () => {
  const { station, world, link } = await linked(ROTOR, "tcp://rotor:4533");
  await station.call("move", { angleDeg: 80 });
  link.goHalfOpen();
  await station.call("move", { angleDeg: 100 });
  expect(Math.abs(world.circuit.shaftDeg - 100)).toBeLessThan(5);
});

test("tunes that a lost link cuts short do not turn retuning off", async () => {
  const { station, world, clock, drift, pass, auto, isTuned, close } = await unattendedStation(STEPPER);
  onTestFinished(close);
  await station.call("auto.set", { enabled: true });
  await pass(60);
  for (let cuts = 1; cuts <= 4; cuts++) {
    drift.capacitance = cuts % 2 ? 0.03 : -0.03;
    await new Promise((moved) => {
      const stop = world.board!.motorMoved.add(() => moved(stop()));
      clock.setTimer(300_000, () => moved(stop()));
    });
    world.ports.unplug("vna");
    await pass(15);
    world.ports.plugIn("vna");
  }
  await pass(200);
  expect([auto().enabled, isTuned()]).toEqual([true, true]);
});

test.each([
  ["nothing else", 2500, "tuned"],
  ["nothing else", 5000, "tuned"],
  ["Stop", 5000, "failed"],
  ["keying", 2500, "failed"],
])("after %s and a stall of %i ms on the board's link, a tune has %s", async (event, stallMs, end) => {
  const toml = `frequency = "475.7 kHz"\nvna = { port = "vna", switching = "relay" }\n${STEPPER}\ninterlock.rigctld = "rig:4532"`;
  const { station, world, link, pass } = await linked(toml, "board");
  const warnings: string[] = [];
  const tuning = station.call("tune", {}, { warn: (message) => warnings.push(message) });
  while (!world.board!.relayOnVna) await pass(0.05);
  await pass(0.1);
  link.stall(stallMs);
  await pass(0.3);
  if (event === "Stop") station.stop().catch(() => undefined);
  if (event === "keying") {
    world.transmitter.key(true);
    await pass(0.5);
    world.transmitter.key(false);
  }
  const isTuned = (await tuning).outcome === "tuned";
  expect([isTuned, warnings.some((text) => text.includes("begun again"))]).toEqual(
    Array(2).fill(end === "tuned"),
  );
});
