// Answers as labelled lines, the same in a terminal and on the page. Nothing here may import Node.
import { fixed, showPercent, showSi } from "../../../core/display.js";
import { roughly } from "../../../models/checks.js";
import { type LimitCheck, roundedDown, showOrigin } from "../../../models/limits.js";
import { decibels } from "../../../models/power.js";

export interface Row {
  label: string;
  text: string;
}

/** Leaves out the lines that have no text. */
export function rows(lines: Record<string, string | false | undefined>): Row[] {
  return Object.entries(lines).flatMap(([label, text]) => (text ? [{ label, text }] : []));
}

export function showEfficiency(efficiency: number): string {
  return `${showPercent(efficiency, "computed")} (${fixed(decibels(efficiency), 1)} dB)`;
}

/** Metric, then feet or inches. */
export function showLength(lengthM: number): string {
  if (lengthM >= 2) return `${roughly(lengthM)} m (${roughly(lengthM / 0.3048)} ft)`;
  return `${roughly(lengthM * 1000)} mm (${roughly(lengthM / 0.0254)} in)`;
}

export function showVoltage(rmsV: number): string {
  return `${showSi(rmsV, "V")} RMS, ${showSi(Math.SQRT2 * rmsV, "V")} peak`;
}

export function showCounterpoise(rmsV: number): string {
  return `LIVE at ${showVoltage(rmsV)} to earth. Hang it on insulators, out of reach, and feed it through a transformer whose windings stand that voltage between them`;
}

/** Names whichever limit is reached first: that on EIRP, or that on the transmitter's power. */
export function showLimit(limit: LimitCheck): string {
  const { limitEirpW, maxPowerW, limitTransmitterW, overLimit } = limit;
  if (limitEirpW === null || maxPowerW === null) return "none checked";
  const verdict = overLimit ? "OVER THE LIMIT" : "within it";
  const eirp = `${showSi(limitEirpW, "W")} EIRP`;
  return maxPowerW === limitTransmitterW
    ? `${maxPowerW} W from the transmitter ${showOrigin(limit)}: ${verdict}; this antenna reaches that before ${eirp}`
    : `${eirp} ${showOrigin(limit)}: ${verdict}; at most ${roundedDown(maxPowerW)} W from the transmitter`;
}
