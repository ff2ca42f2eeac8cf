import { expect, test, vi } from "vitest";
import { add, complex } from "../../../src/rf/complex.js";
import { RELAY_STUCK, RelayWitness } from "../../../src/station/interlock/relay-witness.js";
import { outcomeOf } from "../../support/outcome.js";
import { type Load, OPEN_CONTACT, antennaAt, fakeBoard, fakeHolds, sweepOf } from "./fakes.js";

const ANTENNA = antennaAt(137_500);
const SHORTED: Load = () => complex(-1);

function setUp(atRest = OPEN_CONTACT) {
  const [board, holds, requests] = [fakeBoard(), fakeHolds(), [] as object[]];
  const interlock = { status: { clear: true }, slots: undefined };
  const witness = new RelayWitness({
    ...{ interlock, config: { vna: { bandwidthHz: 10 } }, target: { frequencyHz: 137_500 } },
    ...{ clock: { nowMs: () => 0 }, holds, journal: { event() {} } },
  });
  let loads = [atRest];
  /** What the next sweeps see. The last repeats. */
  const show = (...next: Load[]) => void (loads = next);
  const vna = {
    sweep: async (request) => (
      requests.push(request),
      sweepOf(loads.length > 1 ? loads.shift() : loads[0], request)
    ),
  };
  return {
    ...{ board, holds, requests, interlock, witness, vna, show },
    connect: (...seen: Load[]) => outcomeOf(witness.watchConnect(vna, board, async () => show(...seen))),
    release: (...seen: Load[]) => (show(...seen), outcomeOf(witness.checkRelease(vna))),
  };
}

test("a relay that falls back costs two glances round the operating frequency", async () => {
  const { connect, release, requests, holds } = setUp();
  expect([await connect(ANTENNA), await release(OPEN_CONTACT), await release(ANTENNA)]).toEqual([
    "done",
    "done",
    "done",
  ]);
  const glance = { startHz: 127_875, stopHz: 147_125, points: 11, bandwidthHz: 1000, averages: 1 };
  expect([requests, holds.raised.size]).toEqual([[glance, glance], 0]);
});

test("a relay that sticks raises a hold, and is not pulled in while the antenna shows at rest", async () => {
  const { connect, release, holds, witness, vna, board } = setUp();
  await connect(ANTENNA);
  expect([await release(ANTENNA), [...holds.raised]]).toEqual(["relay-stuck", [RELAY_STUCK]]);
  const pullIn = vi.fn();
  expect(await outcomeOf(witness.watchConnect(vna, board, pullIn))).toBe("relay-stuck");
  expect(pullIn).not.toHaveBeenCalled();
});

test.each([
  ["goes and returns", [OPEN_CONTACT, ANTENNA, OPEN_CONTACT], 3, "done"],
  ["goes and returns only twice", [OPEN_CONTACT, ANTENNA, OPEN_CONTACT], 2, "relay-stuck"],
  ["does not move", [SHORTED, SHORTED, SHORTED], 3, "relay-stuck"],
  ["goes and stays", [OPEN_CONTACT, SHORTED, SHORTED], 3, "relay-stuck"],
])("the verdict on a stuck relay that %s", async (_, journey, times, verdict) => {
  const { holds, witness, vna, board, show } = setUp();
  await holds.raise(RELAY_STUCK);
  show(...Array(times).fill(journey).flat(), OPEN_CONTACT);
  expect(await outcomeOf(witness.watchConnect(vna, board, board.connectVna))).toBe(verdict);
  expect(holds.has(RELAY_STUCK)).toBe(verdict !== "done");
});

const crashBelow =
  (edgeHz: number): Load =>
  (frequencyHz) =>
    complex(frequencyHz < edgeHz ? 0.95 : 1);

test.each([
  ["two spoilt readings", [ANTENNA, ANTENNA, OPEN_CONTACT], "done"],
  ["three readings of the antenna", [ANTENNA, ANTENNA, ANTENNA, OPEN_CONTACT], "relay-stuck"],
  ["noise", [() => complex(0.97)], "done"],
  ["a change at four points", [crashBelow(134_000)], "done"],
  ["a change at five points", [crashBelow(136_000)], "relay-stuck"],
])("the verdict after a release on %s", async (_, seen, verdict) => {
  const { connect, release } = setUp();
  await connect(ANTENNA);
  expect(await release(...seen)).toBe(verdict);
});

test.each([
  ["the transmitter is on", { status: { clear: false } }],
  ["a signal may be unreported", { slots: { mayHideSignal: () => true } }],
])("while %s nothing is measured, and the check is made before the next pull-in", async (_, noise) => {
  const { connect, release, interlock, requests, witness, vna } = setUp();
  await connect(ANTENNA);
  Object.assign(interlock, noise);
  expect(await release(ANTENNA)).toBe("done");
  await witness.checkFarResonance(
    vna,
    sweepOf(antennaAt(160_000), { startHz: 150e3, stopHz: 170e3, points: 31 }),
  );
  expect(requests.length).toBe(1);
  Object.assign(interlock, { status: { clear: true }, slots: { mayHideSignal: () => false } });
  expect(await connect(SHORTED)).toBe("relay-stuck");
});

test("a check that keying cuts into decides nothing, and is made again", async () => {
  const { connect, release, interlock } = setUp();
  await connect(ANTENNA);
  const keying: Load = (frequencyHz) => ((interlock.status.clear = false), ANTENNA(frequencyHz));
  expect(await release(keying)).toBe("done");
  interlock.status.clear = true;
  expect(await release(ANTENNA)).toBe("relay-stuck");
});

test("a VNA that was plugged in again is not compared with the one before", async () => {
  const { connect, witness, vna } = setUp();
  await connect(ANTENNA);
  expect(await outcomeOf(witness.checkRelease({ ...vna }))).toBe("done");
});

const longLead: Load = (frequencyHz) => complex(0.5, (frequencyHz - 137_500) / 20_000);

test.each([
  ["the antenna both times", ANTENNA, ANTENNA, "relay-stuck"],
  ["the antenna, moved by the wind", ANTENNA, (hz) => add(ANTENNA(hz), complex(0.1)), "relay-stuck"],
  ["a resonance, and then something else", ANTENNA, SHORTED, "done"],
  ["an open contact, and no antenna", OPEN_CONTACT, OPEN_CONTACT, "done"],
  ["a long lead, and no antenna", longLead, longLead, "done"],
])("the verdict on pulling in, when the VNA sees %s", async (_, atRest, pulledIn, verdict) => {
  expect(await setUp(atRest).connect(pulledIn)).toBe(verdict);
});

test.each([
  [160_000, antennaAt(160_000), "relay-stuck"],
  [115_000, antennaAt(116_000), "relay-stuck"],
  [160_000, antennaAt(168_000), "done"],
  [160_000, OPEN_CONTACT, "done"],
  [146_000, antennaAt(146_000), "done"],
])(
  "a resonance at %i Hz is looked for again at rest, if the glance would miss it",
  async (resonanceHz, atRest, verdict) => {
    const { connect, show, witness, vna } = setUp();
    await connect(OPEN_CONTACT);
    show(atRest);
    const connected = sweepOf(antennaAt(resonanceHz), {
      startHz: resonanceHz - 20e3,
      stopHz: resonanceHz + 20e3,
      points: 41,
    });
    expect(await outcomeOf(witness.checkFarResonance(vna, connected))).toBe(verdict);
  },
);
