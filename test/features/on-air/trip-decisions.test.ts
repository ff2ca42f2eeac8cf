// What is decided after a trip, on scripted sweeps. trip-keeper.test.ts has real ones.
import { expect, onTestFinished, test, vi } from "vitest";
import { Listeners } from "../../../src/core/listeners.js";
import { TRIPPED, TripKeeper } from "../../../src/features/on-air/trip-keeper.js";
import { memoryStore } from "../../../src/storage/store.js";
import { UNPLUGGED, heldParts, keepingBoard } from "../../support/held-parts.js";

const fail = () => Promise.reject(new Error("Disk fault."));

/** Each sweep shows `antenna.swr`: null for no resonance, or an error to fail with. */
async function guarding({ config = {}, serves = true, ...lasting } = {}) {
  const parts = heldParts([TRIPPED], lasting);
  const { state, board, holds, pass } = parts;
  const [antenna, checkSoon, stopped] = [{ swr: 1.1, sweeps: 0 }, vi.fn(), new Listeners()];
  const measure = (swr) => state.set("antenna", { swr: swr ?? 99, reading: swr && {} });
  const runJob = async (_name, _call, _body, { isAutomatic }) => {
    antenna.sweeps += Number(isAutomatic);
    await pass(1);
    if (antenna.swr instanceof Error) throw antenna.swr;
    measure(antenna.swr);
  };
  state.set("interlock", { clear: true });
  const settings = { sense_head: { tripSwr: 2 }, vna: { switching: "relay" }, ...config };
  const keeper = new TripKeeper({
    ...parts,
    config: settings,
    stopped,
    runJob,
    service: () => ({ checkSoon }),
  });
  onTestFinished(() => keeper.close());
  if (serves) keeper.serve();
  await holds.loaded;
  await holds.follow(board);
  await keeper.attach(board);
  return {
    ...{ ...parts, antenna, checkSoon, stopped, keeper, measure },
    verdict: () =>
      !board.inhibit && !state.get("trip") ? "clear" : state.get("trip").isLatched ? "latched" : "waits",
    async trip(cause: string, swr) {
      antenna.swr = swr;
      board.set({ trip: cause });
      await pass(5);
    },
    reset: (warn = vi.fn()) => keeper.reset({ warn }),
  };
}

test.each([
  ["gross-mismatch", 1.1, "latched", /arc, or else a failed detector/],
  ["gross-mismatch", 2, "latched", /arc/],
  ["current", 1.1, "latched", /arc, or else more power/],
  ["gross-mismatch", null, "latched", /no resonance/],
  ["gross-mismatch", 2.1, "waits", /once the antenna is tuned/],
  ["mismatch", 1.85, "waits", /once the antenna is tuned/],
  ["mismatch", 1.7, "waits", /in 3 minutes/],
  ["foreign-rf", 2.1, "waits", /foreign RF.*once the antenna is tuned/],
  ["mismatch", UNPLUGGED, "waits", /again. Unplugged/],
  ["mismatch", new TypeError("a bug"), "latched", /has failed: a bug/],
])("a trip on %s, with a sweep that shows %s, %s", async (cause, swr, verdict, words) => {
  const rig = await guarding();
  await rig.trip(cause, swr);
  const notice = verdict === "latched" ? "trip-latched" : "tripped";
  expect([rig.verdict(), rig.state.get("trip").cause, rig.board.status.holdBits]).toEqual([
    verdict,
    cause,
    2,
  ]);
  expect(rig.state.get("notices")[notice]).toMatch(words);
});

test.each([
  ["no relay", { config: { vna: { switching: "manual" } } }],
  ["no head in the file", { config: { sense_head: undefined } }],
  ["no serve", { serves: false }],
])("with %s a trip waits for a person, and nothing is swept", async (_, options) => {
  const rig = await guarding(options);
  await rig.trip("mismatch", 3);
  expect([rig.verdict(), rig.antenna.sweeps]).toEqual(["latched", 0]);
  const elsewhere = await guarding({ runStateStore: { ...rig.runStateStore, read: async () => undefined } });
  expect(elsewhere.codes()).toEqual("sense_head" in (options.config ?? {}) ? [] : ["tripped"]);
});

test("it is not swept under RF or beside a job, and clears only when tuned, unkeyed and idle", async () => {
  const rig = await guarding();
  const { state, pass } = rig;
  const busy = (clear: boolean, job: object | null) => (
    state.set("job", job ?? {}),
    state.set("interlock", { clear }),
    state.set("job", job),
    pass(5)
  );
  await busy(false, null);
  await rig.trip("mismatch", 3);
  await busy(true, {});
  expect(rig.antenna.sweeps).toBe(0);
  await busy(true, null);
  expect([rig.antenna.sweeps, rig.checkSoon.mock.calls.length]).toEqual([1, 1]);
  rig.measure(1.8);
  await busy(true, {});
  rig.measure(1.7);
  await busy(false, null);
  expect(rig.verdict()).toBe("waits");
  await busy(true, null);
  expect([rig.verdict(), rig.codes(), rig.events().at(-1)]).toEqual(["clear", [], "trip-cleared"]);
});

test.each([
  [{ resonance: {}, operating: { swr: 3 } }, "clear"],
  [{ resonance: {}, operating: { swr: 1.1 } }, "latched"],
  [{ resonance: null }, "clear"],
])("the first sweep of a tune that was waiting counts: %j", async (report, verdict) => {
  const rig = await guarding();
  rig.state.set("job", {});
  await rig.trip("gross-mismatch", 1.1);
  rig.state.set("sweepBefore", { report });
  await rig.pass(1);
  rig.measure(1.1);
  rig.state.set("job", null);
  await rig.pass(5);
  expect([rig.verdict(), rig.antenna.sweeps, rig.checkSoon.mock.calls.length]).toEqual([verdict, 0, 0]);
});

test("cooling takes three minutes and then six, and the third trip latches", async () => {
  const rig = await guarding();
  for (const coolingS of [180, 360]) {
    await rig.trip("mismatch", 1.1);
    await rig.pass(coolingS - 10);
    expect(rig.verdict()).toBe("waits");
    await rig.pass(10);
    expect(rig.verdict()).toBe("clear");
  }
  await rig.trip("mismatch", 1.1);
  expect(rig.state.get("trip")).toMatchObject({
    isLatched: true,
    message: expect.stringContaining("3 trips"),
  });
});

test.each([
  [{ durationMs: 10_000 }, "clear"],
  [{ durationMs: 9000 }, "latched"],
  [{ durationMs: 10_000, trip: "mismatch" }, "latched"],
  [{ durationMs: 10_000, fault: "detector" }, "latched"],
])(
  "after two tries and a transmission of %j, a burst of foreign RF leaves it %s",
  async (transmission, verdict) => {
    const rig = await guarding();
    for (let tries = 0; tries < 2; tries++) await rig.trip("foreign-rf", 1.1);
    rig.keeper.noteTransmission(transmission);
    await rig.trip("foreign-rf", 1.1);
    expect(rig.verdict()).toBe(verdict);
  },
);

test("a lost link is tried again ever more slowly, and costs no extra try", async () => {
  const rig = await guarding();
  await rig.trip("mismatch", UNPLUGGED);
  await rig.pass(600);
  expect(rig.antenna.sweeps).toBe(14);
  rig.antenna.swr = 3;
  await rig.pass(70);
  rig.board.isOpen = false;
  rig.measure(1.1);
  await rig.pass(30);
  expect([rig.verdict(), rig.codes()]).toEqual(["waits", ["tripped"]]);
  rig.board.isOpen = true;
  await rig.pass(70);
  await rig.trip("foreign-rf", 1.1);
  expect(rig.verdict()).toBe("clear");
});

test("Stop latches a trip that is being looked into, and no later one", async () => {
  const rig = await guarding();
  rig.stopped.emit();
  await rig.trip("mismatch", 1.1);
  expect(rig.verdict()).toBe("waits");
  rig.stopped.emit();
  await rig.pass(400);
  expect([rig.verdict(), (await guarding({ runStateStore: rig.runStateStore })).verdict()]).toEqual([
    "latched",
    "latched",
  ]);
});

test("a restart remembers that a trip was explained, but not into the next trip", async () => {
  const { runStateStore, board, keeper, trip } = await guarding();
  await trip("gross-mismatch", 3);
  await keeper.close();
  const next = await guarding({ runStateStore, board: keepingBoard(board.status) });
  await next.pass(5);
  expect(next.verdict()).toBe("clear");
  await next.trip("gross-mismatch", 1.1);
  expect(next.verdict()).toBe("latched");
});

test("a person's word clears a latch on a new board, gives back the tries, and lasts", async () => {
  const first = await guarding();
  expect(await first.reset()).toBe(false);
  await first.trip("current", 1.1);
  const rig = await guarding({ runStateStore: first.runStateStore });
  expect([rig.state.get("trip"), rig.board.inhibit]).toMatchObject([{ cause: null, isLatched: true }, true]);
  expect([await rig.reset(), rig.verdict()]).toEqual([true, "clear"]);
  expect((await guarding({ runStateStore: rig.runStateStore })).verdict()).toBe("clear");
});

test("a person's word ends the cooling, which then clears no later trip", async () => {
  const rig = await guarding();
  await rig.trip("mismatch", 1.1);
  expect([await rig.reset(), rig.verdict()]).toEqual([true, "clear"]);
  await rig.trip("current", 1.1);
  await rig.pass(400);
  expect(rig.verdict()).toBe("latched");
});

test("a latch outlasts a full disk, and a memory that cannot be read counts as one", async () => {
  const disk = memoryStore();
  const rig = await guarding({ runStateStore: { ...disk, write: fail } });
  await rig.trip("current", 1.1);
  expect((await guarding({ runStateStore: disk })).state.get("trip").message).toContain("disk was full");
  const warn = vi.fn();
  await rig.reset(warn);
  expect(warn).toHaveBeenCalledWith(expect.stringContaining("not saved"));
  expect(rig.events()).toContain("trip-unsaved");
  expect((await guarding({ runStateStore: { ...memoryStore(), read: fail } })).verdict()).toBe("latched");
});

test("Stop at the very moment of clearing leaves the board's own trip standing", async () => {
  const rig = await guarding();
  await rig.trip("mismatch", 3);
  const stopOnce = rig.board.changed.add(() => (stopOnce(), rig.stopped.emit()));
  rig.measure(1.1);
  await rig.pass(5);
  expect([rig.verdict(), rig.board.status]).toEqual(["latched", { trip: "mismatch", holdBits: 2 }]);
});

test("closing ends the cooling, and no later trip is looked into", async () => {
  const rig = await guarding();
  await rig.trip("mismatch", 1.1);
  await rig.keeper.close();
  await rig.pass(400);
  expect(rig.board.inhibit).toBe(true);
  await rig.trip("foreign-rf", 1.1);
  expect([rig.verdict(), rig.antenna.sweeps]).toEqual(["latched", 1]);
});
