// A plan in words, the same in a terminal, on the dashboard and on paper. Nothing here may import Node.
import { showFrequency, showInductance, showOhms, showPercent, showSi } from "../../../core/display.js";
import { sum } from "../../../core/numbers.js";
import { sparkGapM } from "../../../models/antenna/arcing.js";
import { roughly } from "../../../models/checks.js";
import { type Winding, wireLengthM } from "../../../models/coil/winding.js";
import type { Wire } from "../../../models/conductor.js";
import { describeLimit, roundedDown, showOrigin } from "../../../models/limits.js";
import { type Row, rows, showCounterpoise, showEfficiency, showLength, showVoltage } from "../forms/rows.js";
import type { Plan } from "./plan.js";
import type { PowerBound } from "./power.js";

const BOUNDS: Record<PowerBound, string> = {
  eirp: "the legal limit on EIRP, in the season of least loss",
  "transmitter-cap": "the legal limit on transmitter power",
  transmitter: "all that the transmitter gives",
  "coil-heat": "more would overheat the coil",
  corona: "more would bring corona on the wire",
  "turn-voltage": "more could arc between the coil's turns",
};

const ohms = (value: number): string => showOhms(value, "computed");

/** Keeps each number on one line with its unit. */
export const unbroken = (text: string): string =>
  text.replace(/(?<=\d) (?=(?:[pµmk]?[HFWVAmΩ]|ft|in|dB|AWG)(?!\p{L}))/gu, "\u00a0");

export const showGain = (gainDb: number): string => `+${gainDb.toFixed(1)} dB`;

/** Rounded down, so that the figure shown is itself within the limit. */
const showMostAmps = (currentA: number): string => `${roundedDown(currentA)} A`;

function showWire({ diameterM, metal = "copper" }: Wire): string {
  const gauge = 36 - (39 * Math.log(diameterM / 0.127e-3)) / Math.log(92);
  const isGauge = gauge > 0 && Math.abs(gauge - Math.round(gauge)) < 0.03;
  return `${roughly(1000 * diameterM)} mm${isGauge ? ` (${Math.round(gauge)} AWG)` : ""} ${metal}`;
}

export function titleOf({ frequencyHz, antenna }: Plan): string {
  return `An antenna for ${showFrequency(frequencyHz)}, ${showLength(antenna.heightM)} high`;
}

/** The four figures that sum a plan up, each with a remark. */
export function headlines(plan: Plan): [name: string, value: string, remark: string][] {
  const { limitEirpW, maxCurrentA, safeCurrentA } = plan;
  const isLegalFirst = maxCurrentA !== null && maxCurrentA <= safeCurrentA;
  return [
    [
      "EIRP",
      showSi(plan.eirpW, "W"),
      limitEirpW === null ? "no limit checked" : `of ${showSi(limitEirpW, "W")} ${showOrigin(plan)}`,
    ],
    ["Power", showSi(plan.powerW, "W"), `${showPercent(plan.efficiency, "computed")} radiated`],
    [
      "Most current",
      showMostAmps(isLegalFirst ? maxCurrentA : safeCurrentA),
      isLegalFirst ? "the limit on EIRP" : "the safe limit",
    ],
    ["Inductance", showInductance(plan.inductanceH), `on ${showSi(plan.capacitanceF, "F")}`],
  ];
}

export function powerRows(plan: Plan): Row[] {
  const { limitEirpW, maxCurrentA, maxPowerW, eirpW, baseVoltageV } = plan;
  const isShort = limitEirpW !== null && plan.limitedBy !== "eirp";
  const shortDb = isShort ? 10 * Math.log10(limitEirpW / eirpW) : 0;
  return rows({
    Power: `${showSi(plan.powerW, "W")}: ${BOUNDS[plan.limitedBy]}`,
    EIRP: `${showSi(eirpW, "W")} at ${showSi(plan.currentA, "A")}${isShort ? `, which is ${shortDb.toFixed(1)} dB under the limit` : ""}`,
    "Legal limit": describeLimit(plan) ?? "none checked",
    "At most":
      maxCurrentA === null
        ? false
        : maxPowerW === plan.limitTransmitterW
          ? `${maxPowerW} W from the transmitter, and ${showMostAmps(maxCurrentA)} RMS into the downlead`
          : `${showMostAmps(maxCurrentA)} RMS into the downlead, or ${roundedDown(maxPowerW!)} W as planned. Go by the current: it needs no estimate of loss`,
    "Safe limit": `${showMostAmps(plan.safeCurrentA)}, for heat and voltage`,
    Voltage: `${showVoltage(baseVoltageV)}; ${showSi(plan.voltsPerTurn, "V")} a turn. It jumps ${showLength(sparkGapM(Math.SQRT2 * baseVoltageV))} of dry air, and far more when wet`,
    Counterpoise: plan.counterpoiseVoltageV !== null && showCounterpoise(plan.counterpoiseVoltageV),
    "Coil heat": showSi(plan.coilHeatW, "W"),
  });
}

export function buildRows(plan: Plan): Row[] {
  const { coil, gearing, transformer, ground } = plan;
  const { stator, rotor, advisedTap } = coil;
  const wound = ({ turns, pitchM }: Winding): string =>
    `${turns} turn${turns === 1 ? "" : "s"} at a pitch of ${roughly(1000 * pitchM)} mm, over ${showLength(turns * pitchM)}`;
  const secondary = transformer.taps.map((tap) => `${tap.turns} (${ohms(tap.ohms)})`);
  const rods = `${ground.rods.count === 1 ? "a rod" : `${ground.rods.count} rods`}`;
  const beltRatio = gearing.gearRatio / gearing.wormRatio;
  const hasCounterpoise = plan.counterpoiseVoltageV !== null;
  return rows({
    Coil: `${wound(stator)}, on ${coil.form.name}. Q about ${coil.q}`,
    Rotor: `${wound(rotor)}, on ${coil.rotorForm.name}, at the coil's centre`,
    Tap: `start at turn ${advisedTap.turns} from the top, for ${showInductance(advisedTap.minInductanceH)} to ${showInductance(advisedTap.maxInductanceH)}. That covers the band, ±${showPercent(plan.seasons, "computed")} of weather and the model's error`,
    "Other coils": plan.fixedCoilsH.map(showInductance).join(", "),
    Gearing: `a ${gearing.motorSteps}-step motor in full steps, geared ${beltRatio > 1 ? `${beltRatio}:1 by a belt and then ` : ""}${gearing.wormRatio}:1 by a worm, to hold ±${Number(gearing.toleranceDeg.toPrecision(2))}°`,
    Match: `${transformer.primaryTurns} turns on the feedline's side; on the antenna's, taps at ${secondary.join(", ")}. Start at ${transformer.advisedTap.turns}`,
    Ground: ground.radials
      ? `${ground.radials.count} radials of ${showLength(ground.radials.lengthM)} and ${rods}: ${ohms(ground.leastOhms)} wet to ${ohms(ground.mostOhms)} dry`
      : `${ground.groundOhms > 0 ? `${ohms(ground.groundOhms)} of loss` : "no loss counted"}; add ${rods} for ${hasCounterpoise ? "the ball gap, never joined to the counterpoise" : "safety"}`,
    Earths: `the coax's braid is on mains earth: never join it to the ${ground.radials ? "radials" : "rod"}, unless the rod is bonded to the main earth terminal. A fault in the supply could burn the coax`,
  });
}

/** For setting two plans side by side. Every plan has every row. */
export function summaryRows(plan: Plan): Row[] {
  const { radials } = plan.ground;
  return rows({
    Frequency: showFrequency(plan.frequencyHz),
    Height: showLength(plan.antenna.heightM),
    Efficiency: showEfficiency(plan.efficiency),
    EIRP: `${showSi(plan.eirpW, "W")} from ${showSi(plan.powerW, "W")}`,
    Resistance: ohms(plan.totalOhms),
    Coil: `${showInductance(plan.inductanceH)}, Q ${plan.coil.q}`,
    Voltage: showSi(plan.baseVoltageV, "V"),
    Radials: radials ? `${radials.count} of ${showLength(radials.lengthM)}` : "none",
    "Bandwidth to SWR 2": showSi(plan.bandwidthHz, "Hz"),
  });
}

/** For the knots at a wire's ends, and a winding's leads and taps. */
const SPARE = { eachPieceM: 0.5, windingShare: 0.05, leadsM: 1 };

export function cuttingList({ antenna, coil, ground, transformer }: Plan): Row[] {
  const counts = new Map<string, number>();
  for (const lengthM of antenna.piecesM) {
    const length = showLength(lengthM);
    counts.set(length, (counts.get(length) ?? 0) + 1);
  }
  const pieces = [...counts].map(([length, count]) => `${count} × ${length}`);
  const allM = sum(antenna.piecesM.map((lengthM) => lengthM + SPARE.eachPieceM));
  const cut = (winding: Winding): string =>
    showLength(wireLengthM(winding) * (1 + SPARE.windingShare) + SPARE.leadsM);
  const { radials, rods } = ground;
  return rows({
    Antenna: `${pieces.length <= 5 ? pieces.join(", ") : `${antenna.piecesM.length} lengths, as in antenna.nec`}: ${showLength(allM)} of ${showWire(antenna.wire)} with the knots`,
    "Coil wire": `${cut(coil.stator)} and, for the rotor, ${cut(coil.rotor)} of ${showWire(coil.stator.wire)}`,
    Forms: `${coil.form.name}, with ${showLength(coil.stator.turns * coil.stator.pitchM)} clear; ${showLength(coil.rotor.turns * coil.rotor.pitchM)} of ${coil.rotorForm.name}; an insulating shaft`,
    Radials:
      !!radials &&
      `${radials.count} × ${showLength(radials.lengthM)}: ${showLength(radials.count * radials.lengthM)} of ${showWire(radials.wire)}`,
    Rods: `${rods.count} × ${showLength(rods.lengthM)}`,
    Transformer: `${transformer.rings} × ${transformer.core} ferrite ring`,
  });
}

/** Where the power goes. */
export function lossParts(plan: Plan): { name: string; share: number; text: string }[] {
  const parts = {
    Radiated: plan.radiationOhms,
    Coil: plan.coilOhms,
    Ground: plan.groundOhms,
    Wire: plan.wireOhms,
  };
  return Object.entries(parts).map(([name, partOhms]) => {
    const share = partOhms / plan.totalOhms;
    return { name, share, text: `${showSi(share * plan.powerW, "W")}, ${ohms(partOhms)}` };
  });
}
