// How to change the matching network, in ratios, which hold whatever the station file says.
import { showPercent } from "../../../core/display.js";
import type { Network } from "../settings.js";

const FEEDLINE_OHMS = 50;

/** `resistanceRatio` is the antenna's resistance over what the network matches now, which is `matchedOhms` if known. */
export function matchAdvice(
  resistanceRatio: number,
  network: Network | null,
  matchedOhms: number | null,
): string {
  const turns = `${showChange(Math.sqrt(resistanceRatio), "fewer")} turns`;
  const capacitor = capacitorAdvice(resistanceRatio, matchedOhms);
  if (network === "transformer") return `${turns} on the antenna's side of the transformer`;
  if (network === "coil-tap") return `about ${turns} between earth and the feed tap`;
  if (network === "l-network") return capacitor;
  return `${turns} on the antenna's side of a transformer, or below a feed tap; in an L-network, ${capacitor}`;
}

function capacitorAdvice(resistanceRatio: number, matchedOhms: number | null): string {
  const place = "capacitance across the feedline";
  // The nearer the antenna is to 50 ohms, the more the capacitor must change. This is the least.
  if (matchedOhms === null || matchedOhms >= FEEDLINE_OHMS)
    return `at least ${showChange(resistanceRatio ** -0.5, "less")} ${place}`;
  const antennaOhms = resistanceRatio * matchedOhms;
  if (antennaOhms >= FEEDLINE_OHMS) return `no ${place}, as only a transformer matches over 50 Ω`;
  const susceptanceFor = (ohms: number): number => Math.sqrt(FEEDLINE_OHMS / ohms - 1);
  return `${showChange(susceptanceFor(antennaOhms) / susceptanceFor(matchedOhms), "less")} ${place}`;
}

function showChange(factor: number, less: "less" | "fewer"): string {
  return `${showPercent(Math.abs(factor - 1))} ${factor > 1 ? "more" : less}`;
}
