export interface Band {
  name: "2200m" | "630m";
  lowHz: number;
  highHz: number;
}

export const BANDS: readonly Band[] = [
  { name: "2200m", lowHz: 135_700, highHz: 137_800 },
  { name: "630m", lowHz: 472_000, highHz: 479_000 },
];

export function bandOf(frequencyHz: number): Band | undefined {
  return BANDS.find((band) => frequencyHz >= band.lowHz && frequencyHz <= band.highHz);
}
