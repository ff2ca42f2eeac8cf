// For the terminal and the page alike. Nothing here may import Node.
import { showInductance, showOhms, showSi } from "../../../core/display.js";
import type { Basis } from "../../../storage/logbook/checks.js";
import type { Scale } from "./solve-scale.js";

/** What ohms on each basis rest on. */
export const OHMS_BASES: Record<Basis, string> = {
  measured: "measured",
  declared: "by the declared ratio",
  modelled: "a guess",
};

export const FIT_RESISTOR =
  "With the transmitter off, put the resistor in series at the antenna's base, between the matching network and the coil";
export const REMOVE_RESISTOR = "Take the resistor out and remake the joint";
export const SIMULATED_RESISTOR_OHMS = 20;

export const SELF_CAPACITANCE_NOTE =
  "The coil's own capacitance leaves the resistance and the ratio true. It makes the inductance read high " +
  "and the capacitance low: by 21% and 9% if it is a tenth of the antenna's.";

export function scaleFacts(scale: Scale): [name: string, value: string][] {
  const { resistanceOhms, impedanceRatio, matchedOhms, uncertainty } = scale;
  return [
    ["Antenna and coil", showOhms(resistanceOhms, "computed")],
    ["Reactance slope", `${showOhms(1000 * scale.reactanceSlopeOhmsPerHz, "computed")} per kHz`],
    ["As a series circuit", `${showInductance(scale.inductanceH)} and ${showSi(scale.capacitanceF, "F")}`],
    [
      "Network",
      `${impedanceRatio.toFixed(2)}:1 in impedance, which matches ${showOhms(matchedOhms, "computed")}`,
    ],
    ["Uncertainty", `±${Math.ceil(100 * uncertainty)}%, and the resistor's own tolerance`],
  ];
}
