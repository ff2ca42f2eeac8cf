import { expect, onTestFinished, test, vi } from "vitest";
import { encodeCommand } from "../../src/devices/board/protocol.js";
import { ByteStream } from "../../src/transport/byte-stream.js";
import { outcomeOf } from "../support/outcome.js";
import { ROTOR, STEPPER, unattendedStation } from "../support/unattended-station.js";

/** Retuning is on, and has the shaft turning. */
async function retuning(drive = STEPPER) {
  const rig = await unattendedStation(drive);
  onTestFinished(rig.close);
  await rig.pass(120);
  rig.drift.capacitance = 0.06;
  rig.world.circuit.travelDeg = 0;
  while (rig.world.circuit.travelDeg < 3) await rig.pass(0.05);
  return rig;
}

test.each([
  [
    "stepper",
    STEPPER,
    "board",
    (bytes: Buffer) => bytes[1] === 1 && bytes[3] === encodeCommand(1, "stop-move", [])[3],
  ],
  ["rotor", ROTOR, "rotor", (bytes: Buffer) => /S\n|stop/.test(bytes.toString())],
])("Stop sends the %s its halt before anything is written to the disk", async (_, drive, name, isHalt) => {
  const { station, setup, auto } = await retuning(drive);
  const order: string[] = [];
  const { write } = ByteStream.prototype;
  const spy = vi.spyOn(ByteStream.prototype, "write").mockImplementation(function (bytes, wait) {
    // A real port takes its bytes only once this thread has let go.
    if (this.name.includes(name) && isHalt(Buffer.from(bytes))) setImmediate(() => order.push("halt"));
    return write.call(this, bytes, wait);
  });
  onTestFinished(() => spy.mockRestore());
  vi.spyOn(station.journal.logbook, "transaction").mockImplementation(() => order.push("logbook"));
  vi.spyOn(setup.runStateStore, "write").mockImplementation(async () => void order.push("store"));
  station.stopped.add(() => station.journal.record(() => undefined));
  const waiting = station.call("move", { angleDeg: 9 }).catch(() => station.journal.record(() => undefined));
  await station.call("stop", {});
  await waiting;
  expect([order[0], order.includes("logbook"), auto().enabled]).toEqual(["halt", true, false]);
});

test("an event waits for the shaft to rest before it is logged, and is not lost", async () => {
  const { station, pass } = await retuning();
  const logged = () => station.journal.logbook.all("SELECT code FROM events WHERE code = 'mid-move'").length;
  station.journal.event("info", "mid-move", "While the shaft turns.");
  expect([logged(), station.state.get("events")![0].code]).toEqual([0, "mid-move"]);
  await pass(20);
  expect(logged()).toBe(1);
});

test("listeners that throw keep neither keying nor Stop from the others, and are reported", async () => {
  const { station, world, pass, auto } = await retuning();
  const bug = () => {
    throw new TypeError("x is undefined");
  };
  for (const event of [station.state.changed, station.interlock.changed, station.stopped]) event.add(bug);
  const heard = vi.fn();
  station.stopped.add(heard);
  world.transmitter.key(true);
  await pass(2);
  expect([station.state.get("job"), station.state.get("lastTune")!.outcome]).toEqual([null, "blocked"]);
  await station.call("stop", {});
  expect([heard.mock.calls.length, auto().enabled]).toEqual([1, false]);
  expect(station.state.get("notices")!["service-failed"]).toContain("x is undefined");
});

test("a request that was still reading the disk at Stop starts no job after it", async () => {
  const { station, world } = await retuning();
  const live = station.call("field.live", {});
  await station.call("stop", {});
  let hasSwept = false;
  world.board!.pinsChanged.add(() => (hasSwept ||= world.board!.relayOnVna));
  expect([(await live).sweeps, hasSwept]).toEqual([0, false]);
});

test("a service's job is turned away until the service has heard the Stop, and a person's is not", async () => {
  const { station } = await retuning();
  const stopping = station.stop();
  const start = (isAutomatic: boolean) =>
    outcomeOf(station.runJob("test", {}, async () => {}, { isAutomatic }));
  expect(await Promise.all([start(true), start(false)])).toEqual(["stopped", "done"]);
  await stopping;
});
