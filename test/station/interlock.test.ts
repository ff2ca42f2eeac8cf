import { describe, expect, test } from "vitest";
import { sleep } from "../../src/core/clock.js";
import { Random } from "../../src/simulator/random.js";
import { ROTOR, STEPPER, setUp, stationFile } from "./setup.js";

const SOURCES = {
  "the PTT input": "interlock.ptt_pin = true",
  "WSJT-X": 'interlock.wsjtx = "127.0.0.1:2237"',
  rigctld: 'interlock.rigctld = "rig:4532"',
};

/** The transmitter is known through this source alone: the pin is left unwired for the others. */
async function withSource(name: keyof typeof SOURCES, drive = STEPPER) {
  const made = await setUp(stationFile(drive, SOURCES[name]));
  if (name !== "the PTT input") made.board.setPtt = () => {};
  let relayPulls = 0;
  made.board.pinsChanged.add(() => (relayPulls += Number(made.board.relayOnVna)));
  return { ...made, relayPulls: () => relayPulls };
}

describe.each(Object.keys(SOURCES) as (keyof typeof SOURCES)[])("with %s", (name) => {
  test("nothing is connected or moved while it says transmitting, and all works once it stops", async () => {
    const { station, world, clock, circuit, relayPulls, excess } = await withSource(name);
    world.transmitter.key(true);
    const blocked = await station.call("tune", {});
    expect(blocked).toMatchObject({
      outcome: "blocked",
      sweeps: 0,
      message: `The transmitter is on, says ${name}.`,
    });
    for (const [operation, params] of [
      ["move", { angleDeg: 20 }],
      ["home", {}],
      ["learn", {}],
      ["sweep", {}],
      ["check", {}],
    ] as const) {
      await expect(station.call(operation, params)).rejects.toMatchObject({ code: "transmitting" });
    }
    expect([relayPulls(), circuit.travelDeg]).toEqual([0, 0]);

    const waiting = station.call("tune", { wait: true });
    await sleep(clock, 20_000);
    world.transmitter.key(false);
    expect((await waiting).outcome).toBe("tuned");
    expect(excess()).toBeLessThan(1.05);
  });

  test.each([STEPPER, ROTOR])("keying in mid-move stops the shaft and frees the relay", async (drive) => {
    const { station, world, clock, board, circuit, turning } = await withSource(name, drive);
    circuit.drift = () => ({ capacitance: -0.05, groundLoss: 0, coilLoss: 0 });
    const tuning = station.call("tune", {});
    await turning();
    expect(board.relayOnVna).toBe(true);
    world.transmitter.key(true);
    await sleep(clock, 300);
    expect(board.relayOnVna).toBe(false);
    expect(await tuning).toMatchObject({ outcome: "blocked", swr: null });
    await sleep(clock, 5000);
    expect(circuit.travelDeg).toBeLessThan(10);
  });
});

test.each([
  ["WSJT-X", "udp://127.0.0.1:2237"],
  ["rigctld", "tcp://rig:4532"],
] as const)(
  "%s counts as transmitting while it is absent, and is picked up when it is back",
  async (name, address) => {
    const { station, world, clock, relayPulls } = await withSource(name);
    world.ports.unplug(address);
    const { outcome, message } = await station.call("tune", {});
    expect([outcome, relayPulls()]).toEqual(["blocked", 0]);
    expect(message).toContain(`Cannot tell from ${name}`);
    world.ports.plugIn(address);
    await sleep(clock, 10_000);
    expect((await station.call("tune", {})).outcome).toBe("tuned");
  },
);

test.each([
  ["stepper", STEPPER, "learn"],
  ["slow rotor", ROTOR, "tune"],
] as const)("with every slot in use, a %s's work goes into the gaps", async (_, drive, operation) => {
  const { station, world, clock, board, circuit, excess } = await setUp(
    stationFile(drive, SOURCES["WSJT-X"]),
  );
  circuit.drift = () => ({ capacitance: 0.05, groundLoss: 0, coilLoss: 0 });
  const clashes: string[] = [];
  let [keyedAtDeg, slots] = [0, 0];
  world.transmitter.changed.add((keyed) => {
    if (keyed && board.inhibit) clashes.push("keyed while inhibited");
    if (!keyed && circuit.travelDeg !== keyedAtDeg) clashes.push("moved while keyed");
    keyedAtDeg = circuit.travelDeg;
    slots += Number(keyed);
  });
  world.transmitter.beacon(1, new Random(1));
  await sleep(clock, 115_000);
  await station.call(operation, { wait: true });
  expect(slots).toBeGreaterThan(2);
  if (operation === "learn") await station.call("tune", { wait: true });
  expect(clashes).toEqual([]);
  expect(excess()).toBeLessThan(1.05);
});

test("a stand-in for rigctld that knows only f and t will do", async () => {
  const { station, world } = await withSource("rigctld");
  const answers = { "f\n": "474200\n", "t\n": "0\n" };
  world.attach("tcp://rig:4532", {
    connect: (send) => ({ receive: (bytes) => send(Buffer.from(answers[String(bytes)] ?? "")), close() {} }),
  });
  expect((await station.call("tune", {})).outcome).toBe("tuned");
});
