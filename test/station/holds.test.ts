// The rules of holds, one at a time. held-station.test.ts has them on the real firmware.
import { expect, test, vi } from "vitest";
import { memoryStore } from "../../src/storage/store.js";
import { heldParts, keepingBoard } from "../support/held-parts.js";

const ICE = { code: "ice", boardBits: 1, reason: "Ice.", message: "Thaw it.", bars: "moves" };
const HAND = { code: "hand", boardBits: 4, reason: "A hand.", message: "Step back.", bars: "automatic-work" };
const fail = () => Promise.reject(new Error("Disk fault."));

async function started(lasting = {}) {
  const parts = heldParts([ICE, HAND], lasting);
  await parts.holds.loaded;
  if (parts.board?.isOpen) await parts.holds.follow(parts.board);
  return parts;
}
const onDisk = async ({ runStateStore }) => (await started({ runStateStore, board: null })).codes();

test("a hold is shown, logged once, and kept in both places until it ends", async () => {
  const parts = await started();
  const { holds, board, state, events } = parts;
  for (const kind of [ICE, HAND, ICE]) await holds.raise(kind);
  expect([board.status.holdBits, await onDisk(parts), events()]).toEqual([
    5,
    ["ice", "hand"],
    ["ice", "hand"],
  ]);
  expect(state.get("holds")![0]).toEqual({ code: "ice", reason: "Ice.", message: "Thaw it." });
  await holds.end(ICE);
  expect([board.status.holdBits, await onDisk(parts), state.get("notices")]).toEqual([
    4,
    ["hand"],
    { hand: "Step back." },
  ]);
  expect([holds.has(ICE), holds.has(HAND)]).toEqual([false, true]);
});

test("new words are kept, and are logged only under a new notice. A restart logs nothing", async () => {
  const { holds, runStateStore, events, state } = await started();
  await holds.raise(ICE);
  await holds.raise(ICE, { message: "Thicker." });
  await holds.raise(ICE, { message: "Solid.", notice: "ice-solid" });
  expect([events(), state.get("notices")]).toEqual([["ice", "ice-solid"], { "ice-solid": "Solid." }]);
  const next = await started({ runStateStore });
  expect([next.events(), next.state.get("notices"), next.board.status.holdBits]).toEqual([
    [],
    { "ice-solid": "Solid." },
    1,
  ]);
});

test("the board's holds are taken over, in the disk's words where it has some, and are not copied there", async () => {
  const first = await started();
  await first.holds.raise(ICE, { message: "Thicker." });
  const parts = await started({
    runStateStore: first.runStateStore,
    board: keepingBoard({ holdBits: 0x45 }),
  });
  expect([parts.codes(), await onDisk(parts)]).toEqual([["ice", "hand", "unknown-hold"], ["ice"]]);
  expect([parts.state.get("notices")!.ice, parts.board.status.holdBits]).toEqual(["Thicker.", 0x45]);
});

test("a hold can be kept off the disk", async () => {
  const parts = await started();
  await parts.holds.raise(ICE, { onDisk: false });
  expect([parts.board.inhibit, await onDisk(parts)]).toEqual([true, []]);
});

test("each hold bars only its own kind of work, and warns all but its own job", async () => {
  const { holds } = await started();
  await holds.raise(ICE);
  expect([holds.refusalOf("moves"), holds.refusalOf("automatic-work")]).toMatchObject([
    { code: "ice", message: "Thaw it." },
    undefined,
  ]);
  await holds.raise(HAND);
  const warn = vi.fn();
  holds.warnOfAll(warn, ICE);
  expect(warn.mock.calls).toEqual([["Step back."]]);
});

test("a board that is out of reach is warned of, and is told when it is back", async () => {
  const parts = await started();
  const { holds, board } = parts;
  const warn = vi.fn();
  board.isOpen = false;
  await holds.raise(ICE, { warn });
  expect([warn.mock.lastCall[0], await onDisk(parts)]).toEqual([
    expect.stringContaining("not raised"),
    ["ice"],
  ]);
  board.isOpen = true;
  await holds.follow(board);
  board.isOpen = false;
  await holds.end(ICE, warn);
  expect([warn.mock.calls.length, warn.mock.lastCall[0], parts.codes()]).toEqual([
    2,
    expect.stringContaining("still forbid"),
    [],
  ]);
  board.isOpen = true;
  await holds.follow(board);
  expect(parts.codes()).toEqual(["ice"]);
});

test("a board that nothing has needed yet is opened for a hold, and for its end", async () => {
  const [board, openings] = [keepingBoard(), [] as number[]];
  for (const verb of ["raise", "end"]) {
    const { holds, devices } = heldParts([ICE], { board });
    devices.board.get = () => holds.follow(board);
    await holds[verb](ICE);
    openings.push(board.status.holdBits);
  }
  expect(openings).toEqual([1, 0]);
});

test("a full disk keeps a hold as an empty file, and one that takes nothing is warned of", async () => {
  const disk = memoryStore();
  await (
    await started({ runStateStore: { ...disk, write: fail } })
  ).holds.raise(ICE, { message: "Lost words." });
  expect((await started({ runStateStore: disk })).state.get("notices")).toEqual({ ice: "Thaw it." });

  const { holds, board, events } = await started({
    runStateStore: { ...memoryStore(), write: fail, empty: fail, remove: fail },
  });
  const warn = vi.fn();
  await holds.raise(ICE, { warn });
  expect(board.inhibit).toBe(true);
  await holds.end(ICE, warn);
  expect(warn.mock.calls.join()).toMatch(/take the hold.*end of the hold/);
  expect(events()).toEqual(["ice", "hold-unsaved", "hold-unsaved"]);
});

test("closing waits for a slow disk", async () => {
  const disk = memoryStore();
  const parts = await started({
    runStateStore: { ...disk, write: (...args) => parts.pass(5).then(() => disk.write(...args)) },
  });
  void parts.holds.raise(ICE);
  await parts.holds.close();
  expect(await onDisk({ runStateStore: disk })).toEqual(["ice"]);
});
