import {
  showAngle,
  showFrequency,
  showImpedance,
  showOhms,
  showSi,
  showSwr,
  showTable,
} from "../../../core/display.js";
import { showLossBudget } from "../../design/index.js";
import type { TuneReport } from "../tune-antenna.js";
import { OHMS_BASES, type Reading, showInductanceShare } from "../../matching/method/index.js";

export function showTune(report: TuneReport): string {
  const { message, reading, before, angleDeg, sweeps, moves, curve, lossBudget } = report;
  const was = (text: string | false | undefined): string =>
    text && (moves > 0 || report.outcome === "tuned") ? `  (was ${text})` : "";
  const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? "" : "s"}`;
  const rows = [
    reading && ["SWR", showSwr(reading.swr) + was(before ? showSwr(before.swr) : undefined)],
    reading && [
      "Resonance",
      showFrequency(reading.resonanceHz) + was(before ? showFrequency(before.resonanceHz) : undefined),
    ],
    report.swayHz > 0 && [
      "Wind",
      `moves the resonance by ±${showSi(report.swayHz, "Hz", 2)}; the SWR is that of the middle`,
    ],
    ...(reading && !reading.isSuspect ? impedanceRows(reading) : []),
    report.tapOhms !== undefined && ["Tap", showOhms(report.tapOhms, "computed")],
    angleDeg !== null && [
      "Shaft",
      (report.angleIsEstimate ? `about ${Math.round(angleDeg)}°, an estimate` : showAngle(angleDeg)) +
        was(typeof before?.angleDeg === "number" && showAngle(before.angleDeg)),
    ],
    moves > 0 &&
      reading &&
      before && ["Change", showInductanceShare(1 - (reading.resonanceHz / before.resonanceHz) ** 2, reading)],
    sweeps > 0 && [
      "Took",
      `${count(sweeps, "sweep")} and ${count(moves, "move")}, ${curve === "probed" ? "finding the curve on the way" : `with the ${curve} curve`}`,
    ],
  ].filter((row) => Array.isArray(row));
  const table = showTable(rows.map((row) => ["", ...row]));
  return [message, table, lossBudget && `\n${showLossBudget(lossBudget)}`].filter(Boolean).join("\n");
}

function impedanceRows(reading: Reading): string[][] {
  const { loadedQ, unloadedQ, z, resistanceOhms, reactanceOhms, bestSwr, matchingRatio, matchAdvice } =
    reading;
  // A guess at the ohms is left out, as it can be several times wrong.
  const basis = reading.basis.matchingRatio;
  const antenna = basis
    ? `${showImpedance({ re: resistanceOhms!, im: reactanceOhms! })}, ${OHMS_BASES[basis]}`
    : `Q ${unloadedQ.toFixed(0)}; "variobench scale" finds the ohms`;
  const match = matchAdvice
    ? `leaves SWR ${showSwr(bestSwr)}; use ${matchAdvice}`
    : reading.tapOhms === undefined
      ? "good as it is"
      : "on the best tap";
  const ideal =
    matchingRatio &&
    `${matchingRatio.impedance.toFixed(2)}:1 in impedance (${matchingRatio.turns.toFixed(2)}:1 in turns)`;
  return [
    ["Loaded Q", loadedQ.toFixed(0)],
    ["At the VNA", showImpedance(z)],
    ["Antenna and coil", antenna],
    ["Matching", match],
    ...(ideal ? [["Ideal transformer", `${ideal}, ${OHMS_BASES[basis!]}`]] : []),
  ];
}
