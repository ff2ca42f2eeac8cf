import { MU0_H_PER_M, angularFrequency } from "../../rf/constants.js";
import { ringPair } from "./rings.js";
import { MOST_TURNS, type Winding, conductorDiameterM } from "./winding.js";

/** The low-frequency inductance of 1, 2, 3... turns. RF keeps out of the metal, so none is counted there. */
export function* inductanceByTurn({ diameterM, pitchM, wire }: Omit<Winding, "turns">): Generator<number> {
  const radiusM = diameterM / 2;
  const insideLitz = (wire.strands ?? 1) > 1 ? 0.25 : 0;
  let addedH =
    MU0_H_PER_M * radiusM * (Math.log((8 * diameterM) / conductorDiameterM(wire)) - 2 + insideLitz);
  let totalH = 0;
  for (let turns = 1; turns <= MOST_TURNS; turns++) {
    yield (totalH += addedH);
    addedH += 2 * ringPair(radiusM, turns * pitchM).mutualH;
  }
}

export function lowFrequencyInductanceH(winding: Winding): number {
  let [turns, belowH] = [0, 0];
  for (const aboveH of inductanceByTurn(winding)) {
    if (++turns >= winding.turns) return aboveH - (turns - winding.turns) * (aboveH - belowH);
    belowH = aboveH;
  }
  return NaN;
}

/** Medhurst's formula (1947), for a coil with one end grounded and no dielectric near it. */
export function selfCapacitanceF(diameterM: number, lengthM: number): number {
  const shape = lengthM / diameterM;
  return 1e-10 * diameterM * (0.1126 * shape + 0.08 + 0.27 / Math.sqrt(shape));
}

/** 1 far below self-resonance and 0 at it. Inductance is divided by this, and Q multiplied. */
export function resonanceMargin(inductanceH: number, capacitanceF: number, frequencyHz: number): number {
  return 1 - angularFrequency(frequencyHz) ** 2 * inductanceH * capacitanceF;
}
