// When a tap is changed and how that is proved, on an antenna that is only a resistance. taps.test.ts has real ones.
import { expect, test, vi } from "vitest";
import { selectTap } from "../../../../src/devices/board/taps.js";
import { measureAntenna } from "../../../../src/features/matching/method/measure-antenna.js";
import { TapChooser } from "../../../../src/features/matching/taps/choose.js";
import { TapMemory } from "../../../../src/features/matching/taps/memory.js";
import { isOwnAntenna, recogniseTap } from "../../../../src/features/matching/taps/recognise.js";
import { TapRelays } from "../../../../src/features/matching/taps/relays.js";
import { UNPLUGGED, heldParts } from "../../../support/held-parts.js";
import { outcomeOf } from "../../../support/outcome.js";

vi.mock("../../../../src/devices/board/taps.js", () => ({ selectTap: vi.fn() }));
vi.mock("../../../../src/features/matching/antenna-vna.js", () => ({ antennaVna: vi.fn() }));
vi.mock("../../../../src/features/matching/method/measure-antenna.js", async (original) => ({
  ...(await original()),
  measureAntenna: vi.fn(),
}));

const DECLARED = [20, 30, 45, 68];
const TRUE_OHMS = [20, 31, 43, 70];

function tapped(ohms: number, switching = "relay") {
  const parts = heldParts([]);
  const services = new Map();
  const station = {
    ...parts,
    config: { taps: { ohms: DECLARED, switching } },
    target: { frequencyHz: 475_700, requireFrequencyHz: () => 475_700 },
    service: (Kind) => services.get(Kind) ?? services.set(Kind, new Kind(station)).get(Kind),
  };
  const world = { ohms, contacts: 0, stuckBits: 0, blindSweeps: 0, waitS: 0, log: [] as unknown[] };
  const seen = () => ({
    frequencyHz: 475_700,
    resistanceRatio: world.ohms / TRUE_OHMS[world.contacts],
    loadedQ: 2000 / (world.ohms + TRUE_OHMS[world.contacts]),
  });
  vi.mocked(measureAntenna).mockImplementation(async (_vna, _hz, { onSweep }) => {
    onSweep();
    world.log.push("sweep");
    return { resonance: world.blindSweeps-- > 0 ? undefined : seen() };
  });
  vi.mocked(selectTap).mockImplementation(async (_, tap) => {
    world.log.push(tap);
    parts.board.status.tap = tap;
    world.contacts = (tap & ~world.stuckBits) | (world.contacts & world.stuckBits);
  });
  const reserve = async () => void (world.log.push("gap"), await parts.pass(world.waitS));
  const job = { board: () => parts.devices.board.get(), reserve, warn: vi.fn(), progress() {} };
  const [memory, chooser, relays] = [TapMemory, TapChooser, TapRelays].map(station.service);
  const check = () => recogniseTap(station, job, seen());
  return {
    ...{ ...parts, station, world, job, memory, relays, check, seen },
    tune: () => check().then(() => chooser.now(job)),
    watch: () => check().then(() => chooser.afterCheck(job)),
  };
}

test("a change waits for a gap, is proved by a sweep on each side, and measures the tap", async () => {
  const { world, tune, memory, relays, events } = tapped(70);
  expect(await tune()).toEqual({ hasSwitched: true });
  expect([world.log, relays.sweeps, events()]).toEqual([["gap", "sweep", "gap", 3, "sweep"], 2, ["tap"]]);
  expect(memory.tapsOhms[3]).toBeCloseTo(70);
  expect([await tune(), world.log.length]).toEqual([{ hasSwitched: false }, 5]);
});

test("sweeps with a transmission between them prove the tap, but do not measure it", async () => {
  const { world, tune, memory } = tapped(70);
  world.waitS = 40;
  await tune();
  expect([memory.inUse, memory.tapsOhms[3]]).toEqual([3, 68]);
});

test("unattended, a small gain must be seen twice running and after a rest, and a large one is taken at once", async () => {
  const { world, watch, pass } = tapped(26);
  const tapsAfter = async (...ohmsEach: number[]) => {
    const taps = [];
    for (world.ohms of ohmsEach) taps.push((await watch(), world.contacts));
    return taps;
  };
  expect(await tapsAfter(26, 20, 26, 26)).toEqual([0, 0, 0, 1]);
  expect(await tapsAfter(23.8, 23.8)).toEqual([1, 1]);
  await pass(1801);
  expect(await tapsAfter(23.8, 45)).toEqual([0, 2]);
});

test("a stuck relay is tried twice, told of, and left alone for a day, unless a person asks", async () => {
  const { world, watch, tune, state, pass } = tapped(31);
  world.stuckBits = 1;
  expect((await watch()).stuck).toMatchObject({
    code: "tap-stuck",
    message: expect.stringContaining("30 Ω"),
  });
  expect([world.log.filter(Number.isInteger).slice(0, 4), state.get("notices")]).toEqual([
    [1, 0, 1, 0],
    { "tap-stuck": expect.any(String) },
  ]);
  world.stuckBits = 0;
  await pass(86_000);
  await watch();
  expect([world.contacts, Object.keys(state.get("notices"))]).toEqual([2, ["tap-stuck"]]);
  await pass(500);
  await watch();
  expect([world.contacts, state.get("notices")]).toEqual([1, {}]);

  world.stuckBits = 1;
  world.ohms = 20;
  await watch();
  world.stuckBits = 0;
  await tune();
  expect(world.contacts).toBe(0);
});

test("contacts that have dropped out are noticed, and the relays are set to the tap that is really in use", async () => {
  const { world, tune, watch, board, memory } = tapped(31);
  await tune();
  Object.assign(world, { contacts: 0, stuckBits: 1 });
  expect((await watch()).stuck.message).toContain("30 Ω");
  expect([board.status.tap, memory.inUse]).toEqual([world.contacts, world.contacts]);
});

test("nothing is switched with no resonance to prove it by, and other faults are not taken for a stuck relay", async () => {
  const { world, tune } = tapped(70);
  world.blindSweeps = 1;
  expect([await outcomeOf(tune()), world.contacts]).toEqual(["no-resonance", 0]);
  vi.mocked(selectTap).mockRejectedValue(UNPLUGGED);
  expect(await outcomeOf(tune())).toBe("disconnected");
});

test("a tap that the board remembers and the list no longer has is left without a sweep", async () => {
  const { world, relays, job, board, memory, station } = tapped(20);
  memory.declaredOhms = DECLARED.slice(0, 3);
  board.status.tap = world.contacts = 3;
  await recogniseTap(station, job);
  await relays.switchTo(job, memory.inUse);
  expect(world.log).toEqual(["gap", 0]);
});

test("a board that is out of reach has kept its tap", async () => {
  const { tune, board, memory, station, job } = tapped(70);
  await tune();
  board.isOpen = false;
  await recogniseTap(station, job);
  expect(memory.inUse).toBe(3);
});

test("no tap is chosen for the scale resistor, or for another band's resonance", async () => {
  const { station, state, seen, tune, world } = tapped(70);
  expect([undefined, { frequencyHz: 137_500 }, seen()].map((look) => isOwnAntenna(station, look))).toEqual([
    false,
    false,
    true,
  ]);
  state.set("holds", [{ code: "scale-resistor" }]);
  await tune();
  expect([isOwnAntenna(station, seen()), world.log]).toEqual([false, []]);
});

test("taps that a hand moves are advised, recognised and measured, and never switched", async () => {
  const { world, tune, check, memory, state, job, events } = tapped(44, "manual");
  await tune();
  expect([world.log, state.get("notices")["tap-advice"]]).toEqual([[], expect.stringContaining("45 Ω")]);
  expect(job.warn.mock.calls).toEqual([[expect.stringMatching(/^The transformer is taken to be on the 20/)]]);
  world.contacts = 2;
  await check();
  expect([memory.inUse, state.get("notices"), events().at(-1), job.warn.mock.calls.length]).toEqual([
    2,
    {},
    "tap",
    1,
  ]);
  expect(memory.tapsOhms[2]).toBeCloseTo(43);
  await memory.declare(3);
  await check();
  expect([memory.inUse, memory.tapsOhms]).toEqual([3, DECLARED]);
});
