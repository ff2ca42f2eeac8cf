import type { Transmitter } from "./transmitter.js";
import type { WorldParts } from "./world-parts.js";

/** Whether the amplifier gives RF when keyed, by D12 and the state of the inhibit's lead. */
export type InhibitWiring = (inhibit: boolean, isPluggedIn: boolean) => boolean;

const SHARE_MISJUDGED_BY_EYE = 0.15;

/** The hands and eyes of whoever built the station, for `doctor --guided`. An action that looks returns what it saw. */
export class Builder {
  /** As docs/hardware.md draws it: only current permits. */
  inhibitWiring: InhibitWiring = (inhibit, isPluggedIn) => isPluggedIn && !inhibit;

  constructor({ actions, board, circuit, transmitter }: WorldParts & { transmitter: Transmitter }) {
    let markDeg = circuit.shaftDeg;
    const turnedDeg = (): number => circuit.shaftDeg - markDeg;
    actions.set("mark-shaft", () => void (markDeg = circuit.shaftDeg));
    actions.set("saw-shaft-nudged", () => Math.abs(turnedDeg()) > 3 && Math.abs(turnedDeg()) < 20);
    actions.set("saw-shaft-pass", (deg = 0) => Math.abs(turnedDeg()) > deg);
    actions.set("saw-shaft-rise", () => turnedDeg() > 0);
    actions.set(
      "saw-shaft-turn-by",
      (deg = 0) => Math.abs(Math.abs(turnedDeg() / deg) - 1) < SHARE_MISJUDGED_BY_EYE,
    );
    if (!board) return;

    actions.set("press-low-limit", (down = 1) => board.breakWire("lowLimit", down === 1));
    actions.set("press-high-limit", (down = 1) => board.breakWire("highLimit", down === 1));
    actions.set("press-home", (down = 1) => board.setPulseContact(down === 1));

    let isPluggedIn = true;
    actions.set("plug-inhibit", (plugged = 1) => void (isPluggedIn = plugged === 1));
    actions.set("sees-rf", () => transmitter.keyed && this.inhibitWiring(board.inhibit, isPluggedIn));
  }
}
