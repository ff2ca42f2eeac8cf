import type { Soil } from "../../models/ground/soil.js";
import type { Mesh, SegmentAddress } from "../../models/wire-frame/mesh.js";
import type { Card } from "./card.js";

/** The wires, each tagged with its number, over the soil or else over perfect ground. */
export function geometryCards({ wires }: Mesh, soil?: Soil): Card[] {
  const toMicron = (valueM: number): number => Number(valueM.toFixed(6));
  return [
    ...wires.map(({ segments, from, to, diameterM }, index): Card => [
      "GW",
      index + 1,
      segments,
      ...[...from, ...to].map(toMicron),
      diameterM / 2,
    ]),
    ["GE", 1],
    soil ? ["GN", 2, 0, 0, 0, soil.permittivity, soil.conductivitySPerM] : ["GN", 1],
  ];
}

export function oneVoltCard({ wire, segment }: SegmentAddress): Card {
  return ["EX", 0, wire, segment, 0, 1, 0];
}

/** A series resistor, inductor and capacitor. NEC leaves out any that is zero. */
export function loadCard(
  { wire, segment }: SegmentAddress,
  ohms: number,
  henries: number,
  farads: number,
): Card {
  return ["LD", 0, wire, segment, segment, ohms, henries, farads];
}

export function reactanceCard({ wire, segment }: SegmentAddress, ohms: number): Card {
  return ["LD", 4, wire, segment, segment, 0, ohms];
}

export function conductivityCard(siemensPerM: number): Card {
  return ["LD", 5, 0, 0, 0, siemensPerM];
}

/** Asks for the gain averaged over the sky, without the pattern itself. */
export const AVERAGE_GAIN_CARD: Card = ["RP", 0, 46, 25, 1002, 0, 0, 2, 15];
export const PATTERN_CARD: Card = ["RP", 0, 19, 37, 1000, 0, 0, 5, 10];
