// Stand-ins that import nothing heavy, so that the mutation benchmark can run these tests thousands of times.
import { Listeners } from "../../../src/core/listeners.js";
import type { SweepRequest } from "../../../src/devices/vna/vna.js";
import { type Complex, complex, divide } from "../../../src/rf/complex.js";
import type { HoldKind } from "../../../src/station/holds.js";

export const SLOT_START_MS = Date.UTC(2026, 0, 1, 12);

export function fakeBoard() {
  const board = {
    isOpen: true,
    changed: new Listeners(),
    status: { transmitting: false, vnaConnected: false, rfPinBits: 0 },
    set(status: object) {
      Object.assign(board.status, status);
      board.changed.emit();
    },
    connectVna: async () => board.set({ vnaConnected: true }),
    releaseVna: async () => board.set({ vnaConnected: false }),
  };
  return board;
}

/** `raised` has each kind that stands. */
export function fakeHolds() {
  const raised = new Set<HoldKind>();
  return {
    raised,
    has: (kind: HoldKind) => raised.has(kind),
    raise: async (kind: HoldKind) => void raised.add(kind),
    end: async (kind: HoldKind) => void raised.delete(kind),
    refusalOf: (work: string) => [...raised].find(({ bars }) => bars === work),
  };
}

export type Load = (frequencyHz: number) => Complex;

export const OPEN_CONTACT: Load = () => complex(1);

export function antennaAt(resonanceHz: number): Load {
  return (frequencyHz) => {
    const reactanceOhms = 3000 * (frequencyHz / resonanceHz - resonanceHz / frequencyHz);
    return divide(complex(0, reactanceOhms), complex(100, reactanceOhms));
  };
}

export function sweepOf(load: Load, { startHz, stopHz, points }: SweepRequest) {
  const frequencies = Array.from(
    { length: points },
    (_, n) => startHz + (n * (stopHz - startHz)) / (points - 1),
  );
  return {
    referenceOhms: 50,
    points: frequencies.map((frequencyHz) => ({ frequencyHz, s11: load(frequencyHz) })),
  };
}
