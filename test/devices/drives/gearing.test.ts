// A new stepper whose shaft turns further than its station file says, judged by the simulated shaft.
import { expect, onTestFinished, test } from "vitest";
import { packagePath } from "../../../src/core/package.js";
import { SavedPosition } from "../../../src/devices/drives/stepper/saved-position.js";
import { swayingWire } from "../../../src/simulator/antenna-circuit.js";
import { Station } from "../../../src/station/station.js";
import { fileStore, memoryStore } from "../../../src/storage/store.js";
import { outcomeOf } from "../../support/outcome.js";
import { simulatedStation } from "../../support/simulated-station.js";
import { parseStationFile } from "../../support/station-file.js";
import { SETTINGS } from "../board/rig.js";

const STEPS_PER_TURN = 6400;
const NO_LIMITS = { lowSwitchDeg: undefined, highSwitchDeg: undefined };
const SWITCHES = {
  "limit switches": { keys: "", wiring: {} },
  "only a home switch": { keys: "", wiring: NO_LIMITS },
  "no switch": { keys: ", home_switch = false", wiring: NO_LIMITS },
};
const VNA = 'vna = { port = "vna", switching = "relay" }\ninterlock.ptt_pin = true';

const fileWith = (keys: string, vna = VNA, stepsPerTurn = STEPS_PER_TURN) => `frequency = "475.7 kHz"
  ${vna}
  drive = { kind = "stepper", port = "board", speed = 60, steps_per_turn = ${stepsPerTurn} ${keys} }`;

/** A station that has never run, with its shaft at 72°. With no home switch, its owner has read the dial. */
async function newStation(switches: string, times: number, { keys = "", vna = VNA } = {}) {
  const wiring = { ...SWITCHES[switches].wiring, stepsPerTurn: STEPS_PER_TURN / times };
  const toml = fileWith(SWITCHES[switches].keys + keys, vna);
  const { station, world, setup, close } = await simulatedStation(
    toml,
    { wiring },
    { runStateStore: memoryStore() },
  );
  onTestFinished(close);
  const { circuit } = world;
  const seen = { beyondEndsDeg: 0 };
  world.board.motorMoved.add((deg) => (seen.beyondEndsDeg = Math.max(seen.beyondEndsDeg, -deg, deg - 180)));
  if (switches === "no switch") await station.call("home", { atDeg: 72 });
  let running = station;
  /** Starts the program again, perhaps with another station file. */
  async function restart(file = toml) {
    await running.close();
    const next = (running = new Station({ ...setup, config: parseStationFile(file) }));
    onTestFinished(() => next.close());
    return next;
  }
  return { station, world, circuit, seen, restart };
}

const isProven = async (station) => !(await station.devices.drive()).unprovenGearing;
const errorOf = (work) =>
  work.then(
    ({ error }) => error,
    (error) => error,
  );

const COMMANDS = { tune: {}, learn: {}, move: { angleDeg: 150 }, jog: { byDeg: 40 } };

test.each([
  ["limit switches", 8, "tune"],
  ["limit switches", 2, "learn"],
  ["only a home switch", 2, "tune"],
  ["only a home switch", 8, "move"],
  ["only a home switch", 16, "learn"],
  ["only a home switch", 32, "jog"],
  ["no switch", 2, "move"],
  ["no switch", 4, "jog"],
  ["no switch", 8, "learn"],
  ["no switch", 16, "tune"],
])(
  "with %s and a shaft that turns %i times too far, %s stops short and names the keys",
  async (switches, times, command) => {
    const { station, seen, restart } = await newStation(switches, times);
    for (const start of [() => station, restart]) {
      const { code, message } = await errorOf((await start()).call(command, COMMANDS[command]));
      expect([code, message]).toEqual([
        "wrong-gearing",
        expect.stringMatching(/drive\.microsteps.*drive\.steps_per_turn/),
      ]);
      expect(Math.abs(Math.log(Number(/roughly (\d+)/.exec(message)[1]) / times))).toBeLessThan(0.45);
    }
    // Homing halts within two true steps of the switch.
    expect(seen.beyondEndsDeg).toBeLessThanOrEqual((2 * 360 * times) / STEPS_PER_TURN);
  },
);

test.each([
  ["only a home switch", ""],
  ["only a home switch", ", min_angle = 40"],
  ["no switch", ""],
])(
  "with %s%s, a sound station tunes by itself, and stays proven until the keys change",
  async (switches, keys) => {
    const { station, circuit, restart } = await newStation(switches, 1, { keys });
    expect(await station.call("tune", {})).toMatchObject({ outcome: "tuned", warnings: [] });
    expect(circuit.swr(475_700) / circuit.bestSwr(475_700)).toBeLessThan(1.04);
    const proofs = [];
    for (const file of [fileWith(", reversed = true"), fileWith(", microsteps = 2"), fileWith("", VNA, 3200)])
      proofs.push(await isProven(await restart(file)));
    expect(proofs).toEqual([true, false, false]);
  },
);

test("the first move of a sound station arrives from below, also in wind", async () => {
  const { station, world, circuit } = await newStation("no switch", 1);
  circuit.wind = swayingWire(world.clock, world.random, 0.002);
  await station.call("move", { angleDeg: 100 });
  expect(circuit.shaftDeg).toBeCloseTo(100, 1);
});

test("a motor that does not turn proves nothing", async () => {
  const { station, world } = await newStation("no switch", 8);
  world.board.slipShare = 1;
  expect([await outcomeOf(station.call("move", { angleDeg: 150 })), await isProven(station)]).toEqual([
    "stalled",
    false,
  ]);
});

test.each(["only a home switch", "no switch"])(
  "with %s and no VNA, short jogs and restarts do not add up to a run past the ends",
  async (switches) => {
    const { seen, restart, circuit } = await newStation(switches, 32, { vna: "", keys: ", backlash = 0" });
    const outcomes = [];
    for (let jogs = 0; jogs < 7; jogs++)
      outcomes.push(await outcomeOf((await restart()).call("jog", { byDeg: 1 })));
    expect([outcomes[0], outcomes.at(-1)]).toEqual(["done", "gearing-unproven"]);
    expect([circuit.shaftDeg > 150, seen.beyondEndsDeg < 4]).toEqual([true, true]);
  },
);

test("with the VNA off the antenna, a long move is refused with the way to prove it", async () => {
  const { station, circuit } = await newStation("no switch", 8);
  circuit.feeder = "open";
  await expect(station.call("move", { angleDeg: 150 })).rejects.toThrow(/drive\.microsteps.*doctor --guided/);
  expect(circuit.travelDeg).toBe(0);
});

test("homing does not go on to a travel that begins far above the switch", async () => {
  const { station, circuit } = await newStation("only a home switch", 8, { keys: ", min_angle = 40" });
  await station.call("home", {});
  expect(circuit.shaftDeg).toBeLessThan(3);
});

test("a proof that is stopped leaves the gearing unproven, and the shaft may come back", async () => {
  const { station, world, restart } = await newStation("no switch", 1);
  world.board.motorMoved.add((deg) => deg > 90 && void station.call("stop", {}).catch(() => undefined));
  expect(await outcomeOf(station.call("move", { angleDeg: 150 }))).toBe("stopped");
  const drive = await station.devices.drive();
  expect(await outcomeOf(drive.moveTo(150))).toBe("gearing-unproven");
  expect(await outcomeOf((await (await restart()).devices.drive()).moveTo(80))).toBe("done");
});

test.each([
  [1, 72, true],
  [2, 72, false],
  [4, 18, false],
])(
  "homing a shaft that turns %i times as far, from a dial's %d°, proves it: %s",
  async (times, atDeg, proves) => {
    const { station, restart } = await newStation("only a home switch", times, { vna: "" });
    await station.call("home", { atDeg });
    await station.call("home", {});
    expect(await isProven(await restart())).toBe(proves);
  },
);

test.each([
  ["only a home switch", 1, undefined],
  ["no switch", 1, undefined],
  ["only a home switch", 2, "shaft-travel"],
  ["no switch", 2, "shaft-travel"],
  ["limit switches", 8, "shaft-travel"],
  ["no switch", 32, "shaft-travel"],
])(
  "with %s and a shaft that turns %i times as far, the guided check ends with %s",
  async (switches, times, code) => {
    const { station, seen, circuit } = await newStation(switches, times);
    const { checks } = await station.call("doctor", { guided: true });
    const fault = checks.find(({ status }) => status === "failed");
    expect([fault?.code, await isProven(station)]).toEqual([code, !code]);
    if (code) expect(fault.remedy).toMatch(/drive\.microsteps/);
    if (times > 2) expect(circuit.travelDeg).toBeLessThan(20);
    expect(seen.beyondEndsDeg).toBeLessThan(0.5);
  },
);

test("a station that stored its position before there were proofs needs none, and one with a damaged record does", async () => {
  const damaged = { read: () => Promise.reject(new Error("Damaged.")) };
  const unproven = [];
  for (const store of [fileStore(packagePath("fixtures/stored")), damaged]) {
    const saved = new SavedPosition(store, { ...SETTINGS, name: "stepper-version-1" });
    await saved.load();
    unproven.push(saved.isUnproven);
  }
  expect(unproven).toEqual([false, true]);
});
