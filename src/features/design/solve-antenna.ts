// From what was typed to one description of the antenna, whichever of the formulas, a wire model or a deck gave it.
import { sum } from "../../core/numbers.js";
import { type AntennaEstimate, estimateAntenna } from "../../models/antenna/closed-form.js";
import { bareDiameterM } from "../../models/antenna/conductors.js";
import { counterpoiseVoltsPerAmp } from "../../models/antenna/counterpoise.js";
import type { AntennaCircuit } from "../../models/antenna/loading.js";
import { refuse } from "../../models/checks.js";
import { footprintOf, footprintOfShape } from "../../models/ground/footprint.js";
import { type Arrangement, isPlain } from "../../models/wire-frame/arrangement.js";
import { type Point, type Span, pointAt, reachM, touchesGround } from "../../models/wire-frame/frame.js";
import { meshArrangement } from "../../models/wire-frame/mesh.js";
import { buildFrame } from "../../models/wire-frame/shapes.js";
import { type AntennaValues, wireFields } from "./forms/antenna-fields.js";
import { soilOf } from "./forms/common-fields.js";
import type { Standing } from "./forms/ground-fields.js";
import type { NecOptions } from "./nec2c/run.js";
import type { SolvedArrangement } from "./nec2c/solve-arrangement.js";
import type { SolvedDeck } from "./nec2c/solve-deck.js";

export interface SolvedAntenna extends Standing {
  method: "formulas" | "nec2c" | "deck";
  heightM: number;
  /** At the feed, without the coils: a deck's own are taken out. */
  circuit: AntennaCircuit;
  /** What each coil must cancel. The first is the one in the fed lead. */
  reactancesOhms: number[];
  /** The antenna's voltage above its coils, for each ampere at the feed. */
  voltsPerAmp: number;
  /** The same for a counterpoise, to earth. */
  counterpoiseVoltsPerAmp?: number;
  spans: Span[];
  feed: Point;
  coils: Point[];
  /** The resonated antenna for any NEC-2 program. A user's deck comes back as it was. */
  deck: (coilQ: number) => Promise<string>;
  warnings: string[];
  /** What only the formulas tell. */
  estimate?: AntennaEstimate;
  /** A deck's results with its own loads. */
  asWritten?: Omit<SolvedDeck, "wires" | "feed" | "coilOhms">;
  /** That of a deck's own coils. */
  coilQ?: number;
}

/** Plain shapes take the formulas, and need no nec2c. */
export async function solveAntenna(values: AntennaValues, options: NecOptions = {}): Promise<SolvedAntenna> {
  if (values.deck) return fromDeck(values.deck, values, options);
  const frequencyHz = values.frequencyHz ?? refuse("The antenna needs a frequency.");
  const arrangement = arrangementOf(values);
  const { heightM, wire } = arrangement;
  const estimate =
    isPlain(arrangement) && !values.nec ? estimateAntenna(arrangement, frequencyHz) : undefined;
  const frame = buildFrame(arrangement);
  const isGrounded = touchesGround(frame);
  const hasSoil =
    !isGrounded && (values.soil ?? values.conductivitySPerM ?? values.permittivity) !== undefined;
  const soil = hasSoil ? soilOf(values) : undefined;

  const solved: Omit<SolvedArrangement, "mesh"> = estimate
    ? {
        circuit: estimate,
        reactancesOhms: [estimate.reactanceOhms],
        soilOhms: 0,
        warnings: estimate.warnings,
      }
    : await (
        await import("./nec2c/solve-arrangement.js")
      ).solveArrangement({ ...arrangement, soil }, frequencyHz, options);
  const { circuit, reactancesOhms, soilOhms, warnings } = solved;
  const feed = pointAt(frame.feed);
  const sizesOhms = reactancesOhms.map(Math.abs);
  const voltsPerAmp = arrangement.baseCoilH === undefined ? Math.max(...sizesOhms) : sum(sizesOhms);
  const shape = {
    heightM,
    wire,
    reachM: reachM(frame.spans, feed),
    radiationOhms: circuit.radiationOhms,
    reactanceOhms: arrangement.shape === "multiple-tuned" ? reactancesOhms[0]! : circuit.reactanceOhms,
    downleads: arrangement.shape === "multiple-tuned" ? frame.loads.length : 1,
  };
  const footprint = estimate ? footprintOf(arrangement, frequencyHz) : footprintOfShape(shape, frequencyHz);
  return {
    frequencyHz,
    method: estimate ? "formulas" : "nec2c",
    // The legal height is that of the highest wire.
    heightM: Math.max(heightM, ...(arrangement.endHeightsM ?? [])),
    wire,
    circuit,
    reactancesOhms,
    voltsPerAmp,
    counterpoiseVoltsPerAmp:
      arrangement.counterpoiseWires &&
      counterpoiseVoltsPerAmp(frame.spans, arrangement.baseHeightM!, bareDiameterM(wire), frequencyHz),
    soilOhms,
    footprint: isGrounded ? footprint : undefined,
    spans: frame.spans,
    feed,
    coils: frame.loads.map(pointAt),
    estimate,
    warnings: [...warnings, ...counterpoiseWarnings(arrangement)],
    async deck(coilQ) {
      if (arrangement.cage) {
        const single = await solveAntenna(
          { ...values, cageWires: undefined, cageDiameterM: undefined },
          options,
        );
        return `CM NEC-2 cannot model the cage: this has one downlead, and a coil to suit.\n${await single.deck(coilQ)}`;
      }
      const { resonantDeck } = await import("../../formats/nec/resonant-deck.js");
      const mesh = meshArrangement(arrangement, frequencyHz);
      return resonantDeck({ mesh, reactancesOhms, frequencyHz, coilQ, metal: wire.metal, soil });
    },
  };
}

function arrangementOf(values: AntennaValues): Arrangement {
  const { heightM, wireM, metal, outerDiameterM, cageWires, cageDiameterM, topLengthsM, endHeightsM } =
    values;
  if (heightM === undefined || wireM === undefined)
    refuse("Give the antenna's height and wire size, or a deck.");
  if ((cageWires === undefined) !== (cageDiameterM === undefined)) {
    refuse("A cage needs both its number of wires and its diameter.");
  }
  if (topLengthsM && values.topLengthM !== undefined)
    refuse("Give one top length or a list of them, not both.");
  return {
    ...values,
    heightM,
    wire: { diameterM: wireM, metal, outerDiameterM },
    cage: cageWires && cageDiameterM ? { wires: cageWires, diameterM: cageDiameterM } : undefined,
    topWires: values.topWires ?? (topLengthsM ?? endHeightsM)?.length,
    topLengthM: topLengthsM ? Math.min(...topLengthsM) : values.topLengthM,
  };
}

/** Eight feet, less a little so that 2.4 m passes. */
const OUT_OF_REACH_M = 2.39;

function counterpoiseWarnings({ counterpoiseWires, baseHeightM = 0 }: Arrangement): string[] {
  if (!counterpoiseWires || baseHeightM >= OUT_OF_REACH_M) return [];
  return [
    "A counterpoise is live, and this one is within reach. Raise it to 2.4 m (8 ft), on insulators, and choke the feedline.",
  ];
}

/** A short antenna has many times this reactance. */
const RESONANT_OHMS = 50;

async function fromDeck(
  { name, text }: { name: string; text: string },
  values: AntennaValues,
  options: NecOptions,
): Promise<SolvedAntenna> {
  const clash = Object.entries(wireFields).find(([key]) => values[key as keyof AntennaValues]);
  if (clash) refuse(`"${clash[1].label}" cannot go with --nec-file: the deck describes the antenna.`);
  const { solveDeck } = await import("./nec2c/solve-deck.js");
  const { wires, feed, coilOhms, ...asWritten } = await solveDeck(text, name, {
    ...options,
    frequencyHz: values.frequencyHz,
  });
  const { frequencyHz, radiationOhms, resistanceOhms, groundOhms, warnings } = asWritten;
  const reactanceOhms = asWritten.reactanceOhms - coilOhms.im;
  const heightsM = wires.flatMap(({ from, to }) => [from[2], to[2]]);
  const heightM = Math.max(...heightsM);
  const wire = { diameterM: Math.min(...wires.map(({ diameterM }) => diameterM)) };
  const isGrounded = heightM > 0 && radiationOhms > 0 && Math.abs(Math.min(...heightsM)) < wire.diameterM;
  const shape = { heightM, wire, reachM: reachM(wires, feed), radiationOhms, reactanceOhms, downleads: 1 };
  const groundings = heightsM.filter((z) => Math.abs(z) < wire.diameterM).length;
  const several =
    "The deck meets the ground in several places. Ground loss and voltage are worked out as if it met it in one.";
  const noCoil = "The deck is resonant with no coil, so the voltage shown is not the highest on the antenna.";
  return {
    frequencyHz,
    method: "deck",
    heightM,
    wire,
    circuit: {
      radiationOhms,
      wireOhms: Math.max(0, resistanceOhms - radiationOhms - groundOhms - coilOhms.re),
      reactanceOhms,
      reactanceSlopeOhms: Math.abs(reactanceOhms),
    },
    reactancesOhms: [reactanceOhms],
    coilQ: coilOhms.re > 0 ? coilOhms.im / coilOhms.re : undefined,
    voltsPerAmp: Math.abs(reactanceOhms),
    soilOhms: groundOhms,
    footprint: isGrounded ? footprintOfShape(shape, frequencyHz) : undefined,
    spans: wires,
    feed,
    coils: [feed],
    deck: () => Promise.resolve(text),
    asWritten,
    warnings: [
      ...warnings,
      ...(Math.abs(reactanceOhms) < RESONANT_OHMS ? [noCoil] : []),
      ...(isGrounded && groundings > 1 ? [several] : []),
    ],
  };
}
