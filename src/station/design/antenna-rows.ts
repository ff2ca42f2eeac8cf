import { showInductance, showSi } from "../../formats/display.js";
import type { AntennaCircuit, LoadedAntenna, Loading } from "../../models/antenna/loading.js";
import { type Row, rows, showEfficiency, showOhms, showPercent } from "./rows.js";

export function showReactance(reactanceOhms: number): string {
  return `${showOhms(reactanceOhms)} (${reactanceOhms > 0 ? "inductive" : "capacitive"})`;
}

export function showLoading({ inductanceH, seriesCapacitorF }: Loading): string {
  return seriesCapacitorF === null
    ? `${showInductance(inductanceH ?? 0)} of coil`
    : `${showSi(seriesCapacitorF, "F")} of capacitor`;
}

export function showGroundLoss(groundOhms: number): string {
  return groundOhms > 0
    ? showOhms(groundOhms)
    : "not counted: this is the best case, and real ground often adds 5 to 50 Ω";
}

export function lossRows(antenna: Pick<AntennaCircuit, "radiationOhms" | "wireOhms"> & LoadedAntenna): Row[] {
  const hasCoil = antenna.coilOhms > 0;
  const coilOnly = hasCoil ? `; ${showPercent(antenna.coilOnlyEfficiency)} with coil loss alone` : "";
  return rows({
    "Radiation resistance": showOhms(antenna.radiationOhms),
    "Coil loss": hasCoil && `${showOhms(antenna.coilOhms)} at Q ${antenna.coilQ}`,
    "Wire loss": showOhms(antenna.wireOhms),
    "Ground loss": showGroundLoss(antenna.groundOhms),
    "Feed resistance": showOhms(antenna.totalOhms),
    Efficiency: showEfficiency(antenna.efficiency) + coilOnly,
    "Bandwidth to SWR 2": showSi(antenna.bandwidthHz, "Hz"),
  });
}
