// Holds on a board and a disk that keep to memory, so that the mutation benchmark can run their tests thousands of times.
import { sleep } from "../../src/core/clock.js";
import { DeviceError } from "../../src/core/errors.js";
import { Listeners } from "../../src/core/listeners.js";
import { VirtualClock } from "../../src/simulator/virtual-clock.js";
import { type HoldKind, Holds } from "../../src/station/holds.js";
import { Journal } from "../../src/station/journal.js";
import { LiveState } from "../../src/station/state.js";
import { memoryStore } from "../../src/storage/store.js";

export const UNPLUGGED = new DeviceError("disconnected", "Unplugged.");

export function keepingBoard(status = {}) {
  const board = {
    isOpen: true,
    changed: new Listeners(),
    status: { holdBits: 0, trip: undefined, ...status },
    get inhibit() {
      return Boolean(board.status.holdBits || board.status.trip);
    },
    set(change: object) {
      Object.assign(board.status, change);
      board.changed.emit();
    },
    async keep(command: string, [holdBits]: number[]) {
      if (!board.isOpen) throw UNPLUGGED;
      board.set(command === "set-holds" ? { holdBits } : { trip: undefined });
    },
  };
  return board;
}

/** One run of the program. `board: null` is a station with none. */
export function heldParts(kinds: HoldKind[], { board = keepingBoard(), runStateStore = memoryStore() } = {}) {
  const [clock, state] = [new VirtualClock(), new LiveState()];
  const journal = new Journal(() => ({ transaction() {} }), clock, state);
  const get = async () => {
    if (!board.isOpen) throw UNPLUGGED;
    return board;
  };
  const parts = { clock, state, journal, runStateStore, devices: { board: board ? { get } : undefined } };
  return {
    ...parts,
    board,
    holds: new Holds(parts, kinds),
    pass: (seconds: number) => sleep(clock, 1000 * seconds),
    codes: () => state.get("holds")!.map(({ code }) => code),
    events: () => (state.get("events") ?? []).map(({ code }) => code).reverse(),
  };
}
