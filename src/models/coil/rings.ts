// Two equal rings on one axis, by Maxwell's elliptic integrals.
import { MU0_H_PER_M } from "../../rf/constants.js";

/** The fields are those at one ring's wire, in A/m, from one ampere in the other. */
export interface RingPair {
  mutualH: number;
  axialField: number;
  radialField: number;
}

export function ringPair(radiusM: number, apartM: number): RingPair {
  const acrossM = Math.hypot(2 * radiusM, apartM);
  const modulus = (2 * radiusM) / acrossM;
  const [first, second] = ellipticIntegrals(modulus, apartM / acrossM);
  const fieldScale = 1 / (2 * Math.PI * acrossM);
  return {
    mutualH: MU0_H_PER_M * radiusM * ((2 / modulus - modulus) * first - (2 / modulus) * second),
    axialField: fieldScale * (first - second),
    radialField: fieldScale * (apartM / radiusM) * ((1 + 2 * (radiusM / apartM) ** 2) * second - first),
  };
}

/** The complete integrals K and E, by the arithmetic-geometric mean. */
function ellipticIntegrals(modulus: number, complement: number): [number, number] {
  let [upper, lower] = [1, complement];
  let deficit = modulus ** 2 / 2;
  for (let weight = 1; upper - lower > 1e-12; weight *= 2) {
    deficit += weight * ((upper - lower) / 2) ** 2;
    [upper, lower] = [(upper + lower) / 2, Math.sqrt(upper * lower)];
  }
  const first = Math.PI / (upper + lower);
  return [first, first * (1 - deficit)];
}
