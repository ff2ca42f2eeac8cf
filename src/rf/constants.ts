export const LIGHT_SPEED_M_PER_S = 299_792_458;
export const MU0_H_PER_M = 4e-7 * Math.PI;
export const EPSILON0_F_PER_M = 1 / (MU0_H_PER_M * LIGHT_SPEED_M_PER_S ** 2);

export function angularFrequency(frequencyHz: number): number {
  return 2 * Math.PI * frequencyHz;
}
