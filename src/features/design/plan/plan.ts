// From a site to everything that has to be built, in the order of N6LF's method.
import { refuse } from "../../../models/checks.js";
import { neededSwingShare } from "../../../models/variometer.js";
import { loadAntenna, typicalCoilQ } from "../../../models/antenna/loading.js";
import type { Resistances } from "../../../models/antenna/improvement.js";
import { bandOf } from "../../../rf/bands.js";
import { angularFrequency } from "../../../rf/constants.js";
import type { SolvedAntenna } from "../solve-antenna.js";
import { MOST_LENGTH_IN_DIAMETERS } from "./coil-forms.js";
import { type CoilNeed, type PlannedCoil, planCoil } from "./coil.js";
import { type Site, USUAL_POWER_W, USUAL_SEASONS } from "./fields.js";
import { type PlannedGearing, planGearing } from "./gearing.js";
import { type PlannedGround, planGround } from "./ground.js";
import { piecesOf } from "./pieces.js";
import { type PlannedPower, planPower } from "./power.js";
import { type PlannedTransformer, planTransformer } from "./transformer.js";

export interface Plan extends Resistances, PlannedPower {
  frequencyHz: number;
  antenna: Pick<SolvedAntenna, "method" | "heightM" | "wire" | "spans" | "feed" | "coils"> & {
    piecesM: number[];
  };
  reactanceOhms: number;
  /** What the antenna looks like to its coil, at this frequency. */
  capacitanceF: number;
  /** All the series inductance: what resonates the antenna as modelled, and the rotor's range on the advised tap. */
  inductanceH: number;
  minInductanceH: number;
  maxInductanceH: number;
  /** The coils of a split or multiple-tuned antenna that have no rotor. */
  fixedCoilsH: number[];
  seasons: number;
  totalOhms: number;
  efficiency: number;
  /** Of the antenna and its coil alone. A matched transmitter halves it. */
  q: number;
  bandwidthHz: number;
  coil: PlannedCoil;
  gearing: PlannedGearing;
  ground: PlannedGround;
  transformer: PlannedTransformer;
}

/** Of the middle inductance. No practical rotor swings further. */
const MOST_SWING = 0.5;
/** From a stepladder. */
const REACHABLE_M = 4;
/** 12, 14, 16, 18 and 20 AWG. */
const COIL_WIRES_M = [2.053e-3, 1.628e-3, 1.291e-3, 1.024e-3, 0.812e-3];
/** A lossier site takes more power to the same current, so the transformer is sized for this many times the plan's. */
const MORE_POWER = 5;

export function makePlan(site: Site, antenna: SolvedAntenna): Plan {
  const { frequencyHz, circuit, reactancesOhms } = antenna;
  const omega = angularFrequency(frequencyHz);
  if (reactancesOhms.some((ohms) => ohms >= 0)) {
    refuse(
      "This antenna is inductive, so a capacitor tunes it and a variometer cannot. " +
        'Shorten it, or see "model antenna" for the capacitor.',
    );
  }
  const [ownH, ...fixedCoilsH] = reactancesOhms.map((ohms) => -ohms / omega) as [number, ...number[]];
  // The other coils count by the current that they carry.
  const otherH = fixedCoilsH.length > 0 ? -circuit.reactanceOhms / omega - ownH : 0;
  const seasons = site.seasons ?? USUAL_SEASONS;
  const error = modelError(site, antenna);

  const withGround = (coilQ: number): [PlannedGround, ReturnType<typeof loadAntenna>] => {
    const ground = planGround(site, antenna, loadAntenna(circuit, frequencyHz, { coilQ }).totalOhms);
    return [ground, loadAntenna(circuit, frequencyHz, { coilQ, groundOhms: ground.groundOhms })];
  };
  const [, firstGuess] = withGround(site.coilQ ?? typicalCoilQ(frequencyHz));
  const wound = planCoil({
    ...rangeNeeded(antenna, ownH, otherH, seasons + error.reactance),
    ...partsAtHand(site),
    frequencyHz,
    otherOhms: firstGuess.totalOhms - firstGuess.coilOhms,
  });
  const coil = { ...wound, q: site.coilQ ?? Math.round(wound.q) };
  const [ground, { totalOhms, coilOhms, efficiency, bandwidthHz }] = withGround(coil.q);

  const { warnings, ...power } = planPower(site, antenna, coil, {
    totalOhms,
    leastOhms: totalOhms - ground.groundOhms + ground.leastOhms,
    coilReactanceOhms: omega * ownH,
    radiationError: error.radiation,
  });
  const transformer = planTransformer(
    totalOhms,
    frequencyHz,
    Math.min(site.powerW ?? USUAL_POWER_W, MORE_POWER * power.powerW),
  );
  const { minInductanceH, maxInductanceH } = coil.advisedTap;
  const gearing = planGearing((omega * (maxInductanceH - minInductanceH)) / 2, totalOhms);
  const { method, heightM, wire, spans, feed, coils } = antenna;
  // The model has one thick downlead where a cage has several wires.
  const cageM = Array<number>((site.cageWires ?? 1) - 1).fill(heightM);
  const isAloft = coils[0]![2] > REACHABLE_M;
  return {
    frequencyHz,
    inductanceH: ownH + otherH,
    minInductanceH: minInductanceH + otherH,
    maxInductanceH: maxInductanceH + otherH,
    fixedCoilsH,
    seasons,
    reactanceOhms: circuit.reactanceOhms,
    capacitanceF: 1 / (omega ** 2 * (ownH + otherH)),
    radiationOhms: circuit.radiationOhms,
    coilOhms,
    wireOhms: circuit.wireOhms,
    groundOhms: ground.groundOhms,
    totalOhms,
    efficiency,
    bandwidthHz,
    q: frequencyHz / (Math.SQRT2 * bandwidthHz),
    ...power,
    antenna: { method, heightM, wire, spans, feed, coils, piecesM: [...cageM, ...piecesOf(spans)] },
    coil,
    gearing,
    ground,
    transformer,
    warnings: [
      ...warnings,
      ...antenna.warnings,
      ...coil.warnings.map((warning) => warning.replace(/^Outside/, "The coil is outside")),
      ...transformer.warnings,
      ...gearing.warnings,
      ...(method === "deck" && !antenna.footprint
        ? [
            "The deck does not meet the ground. Any counterpoise in it is live, at a voltage not worked out here.",
          ]
        : []),
      ...(isAloft
        ? ["The variometer is up in the antenna, out of reach. Split the coil, with a part at the base."]
        : []),
    ],
  };
}

/** How far the model may be from nec2c, as shares. The rotor covers the one, and the legal current the other. */
function modelError(
  { topWires = 0 }: Site,
  { method }: SolvedAntenna,
): Record<"reactance" | "radiation", number> {
  if (method !== "formulas") return { reactance: 0.03, radiation: 0.03 };
  // The formulas drift as top wires crowd: at 16 they are 12% out in reactance and 7% in radiation resistance.
  const crowding = Math.log2(Math.max(1, topWires / 4));
  return { reactance: 0.03 + 0.05 * crowding, radiation: 0.04 + 0.025 * crowding };
}

/** What the rotor must cover: the whole band, while the capacitance is off by `share` either way. */
function rangeNeeded(
  { frequencyHz, circuit }: SolvedAntenna,
  ownH: number,
  otherH: number,
  share: number,
): Pick<CoilNeed, "leastH" | "mostH"> {
  // Near its own resonance an antenna needs little coil, but detunes by as many ohms as ever.
  const stiffH = ((ownH + otherH) * (1 + circuit.reactanceSlopeOhms / -circuit.reactanceOhms)) / 2;
  const band = bandOf(frequencyHz);
  const middleH = ownH + (band ? stiffH * (frequencyHz ** 2 / (band.lowHz * band.highHz) - 1) : 0);
  const swing = neededSwingShare(frequencyHz, share);
  if (swing * stiffH > MOST_SWING * middleH) {
    refuse(
      "The antenna needs so little coil at its feed that no variometer could follow the seasons. " +
        "Shorten the top, or put more of the inductance at the base.",
    );
  }
  // A loss of capacitance asks for a little more inductance than the same gain gives back.
  return { leastH: middleH - swing * stiffH, mostH: middleH + (swing * stiffH) / (1 - swing) };
}

function partsAtHand({ formDiameterM, formLengthM, coilWireM }: Site): Pick<CoilNeed, "wires" | "ownForm"> {
  const wires = (coilWireM === undefined ? COIL_WIRES_M : [coilWireM]).map((diameterM) => ({ diameterM }));
  if (formDiameterM === undefined) {
    return formLengthM === undefined
      ? { wires }
      : refuse("The room on a form needs that form's diameter too.");
  }
  const roomM = formLengthM ?? MOST_LENGTH_IN_DIAMETERS * formDiameterM;
  return { wires, ownForm: { name: "your own form", diameterM: formDiameterM, roomM } };
}
