import { expect, test } from "vitest";
import { LimitGuard } from "../../../src/devices/drives/limit-guard.js";
import { fragileStore } from "../../support/fragile-store.js";
import { outcomeOf } from "../../support/outcome.js";

/** A limit that is open. `attempt` starts the program afresh, and gives the degrees allowed for an escape, or the refusal. */
function onLimit(end: string) {
  const store = fragileStore();
  const report = { [`${end}Limit`]: true };
  const refusal = (_, isAhead) => Object.assign(new Error(), { code: isAhead ? "ahead" : "spent" });
  const motor = {
    name: "shaft",
    reversed: false,
    escapeDeg: 5,
    latestReport: () => ({ ...report }),
    refusal,
  };
  const start = (changes = {}) => LimitGuard.open(store, { ...motor, ...changes });
  async function attempt({
    turnedDeg = 0,
    after = {},
    guard = undefined,
    upward = end === "low",
    during = () => {},
  } = {}) {
    let allowedDeg;
    const run = async (escapeDeg: number) => {
      allowedDeg = escapeDeg;
      await during();
      return Object.assign(report, after);
    };
    const outcome = await outcomeOf(
      (guard ?? (await start())).around({ upward, run, turnedDeg: () => turnedDeg }),
    );
    return allowedDeg ?? outcome;
  }
  return { store, report, start, attempt };
}

test.each(["low", "high"])(
  "tries to leave the %s limit share 5°, and none may go towards it",
  async (end) => {
    const { attempt } = onLimit(end);
    expect(await attempt({ upward: end === "high" })).toBe("ahead");
    const allowed = [await attempt({ turnedDeg: 2 }), await attempt({ turnedDeg: 3 }), await attempt()];
    expect(allowed).toEqual([5, 3, "spent"]);
  },
);

test.each([{ moveEnd: "low-limit" }, { moving: true }, { moveArmed: true }])(
  "no try follows one that ended with %j",
  async (after) => {
    const { attempt } = onLimit("low");
    expect([await attempt({ after }), await attempt()]).toEqual([5, "spent"]);
  },
);

test("no try follows a crash in mid-move, or is made without a record that can be read and written", async () => {
  const crashed = onLimit("low");
  let afterCrash;
  await crashed.attempt({ during: async () => (afterCrash = await crashed.attempt()) });
  const [unreadable, unwritable] = [onLimit("high"), onLimit("low")];
  unreadable.store.failing.read = unwritable.store.failing.write = "limits";
  expect([afterCrash, await unreadable.attempt(), await unwritable.attempt()]).toEqual([
    "spent",
    "spent",
    "position-unsaved",
  ]);
});

test.each([
  ["at a start", ({ start }) => start()],
  ["before a move", ({ attempt }, guard) => attempt({ guard })],
])("a limit that is seen closed %s has its whole allowance again", async (_, see) => {
  const limit = onLimit("low");
  const guard = await limit.start();
  await limit.attempt({ turnedDeg: 5, guard });
  limit.report.lowLimit = false;
  await see(limit, guard);
  limit.report.lowLimit = true;
  expect(await limit.attempt()).toBe(5);
});

test("a limit that opens behind the shaft is remembered even if the disk fails", async () => {
  const { attempt, report, store, start } = onLimit("low");
  report.lowLimit = false;
  const guard = await start();
  store.failing.write = "limits";
  await attempt({ guard, after: { lowLimit: true, moveEnd: "low-limit" } });
  store.failing.write = "";
  expect(await attempt({ guard })).toBe("spent");
});

test("what one motor left of a larger allowance is not given to another", async () => {
  const { attempt, start } = onLimit("low");
  expect([await attempt({ guard: await start({ escapeDeg: 20 }), turnedDeg: 1 }), await attempt()]).toEqual([
    20, 5,
  ]);
});
