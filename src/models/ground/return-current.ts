import { mean } from "../../core/numbers.js";
import { midpoints } from "../midpoints.js";

const ALONG_TOP = midpoints(8);
const ROUND_RING = midpoints(24).map((share) => Math.cos(Math.PI * share));

export interface ChargedAntenna {
  heightM: number;
  topLengthM: number;
  topCurrentShare: number;
}

/**
 * The ground current that crosses a ring round the base, over the base current.
 * It is the share of the antenna's electric flux that lands outside the ring.
 */
export function returnShare({ heightM, topLengthM, topCurrentShare }: ChargedAntenna, ringM: number): number {
  const fromVertical = heightM / (Math.hypot(ringM, heightM) + ringM);
  const fromTop = 1 - mean(ALONG_TOP.map((share) => landsInside(ringM, share * topLengthM, heightM)));
  return (1 - topCurrentShare) * fromVertical + topCurrentShare * fromTop;
}

/** The solid angle of the ring as a charge sees it, over that of the whole ground. */
function landsInside(ringM: number, asideM: number, heightM: number): number {
  return mean(
    ROUND_RING.map((cosine) => {
      const distanceM = Math.sqrt(heightM ** 2 + ringM ** 2 + asideM ** 2 - 2 * ringM * asideM * cosine);
      return (ringM * (ringM - asideM * cosine)) / (distanceM * (distanceM + heightM));
    }),
  );
}
