import type { WireAntenna } from "./geometry.js";

/** Air between sharp points breaks down at about 500 V a millimetre. */
const POINT_GAP_V_PER_M = 5e5;

/** The gap that the voltage can jump in dry air. */
export function sparkGapM(peakV: number): number {
  return peakV / POINT_GAP_V_PER_M;
}

/** The peak voltage at which smooth, dry wire glows, by Peek's law. Ends, kinks and raindrops start far lower. */
export function coronaOnsetV({ heightM, wire }: WireAntenna): number {
  const radiusM = wire.diameterM / 2;
  const fieldVPerM = 3e6 * (1 + 0.0301 / Math.sqrt(radiusM));
  return fieldVPerM * radiusM * Math.log((2 * heightM) / radiusM);
}
