// The proof of a new stepper's gearing, on sound stations and on ones that turn 2 to 32 times too far.
import { median } from "../../src/core/numbers.js";
import { gearingTrial } from "../support/gearing-trials.js";
import { type Figure, figure } from "./figure.js";

const SEEDS = Array.from({ length: 1000 }, (_, index) => 50_001 + index);
const MISTAKES = [2, 3, 4, 5, 8, 16, 32];
const GROUPS = {
  calm: {},
  "in wind": { sway: 0.003 },
  "between transmissions": { weatherStep: 0.003 },
  "ends up to 45° out": { skewDeg: 45 },
  "ferrite core": { isFerrite: true },
};

export default async function (): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [group, choices] of Object.entries(GROUPS))
    for (const hasDial of [false, true]) {
      const trials = (timesFor: (seed: number) => number) =>
        Promise.all(SEEDS.map((seed) => gearingTrial(seed, { ...choices, hasDial, times: timesFor(seed) })));
      const [sound, wrong] = [
        await trials(() => 1),
        await trials((seed) => MISTAKES[seed % MISTAKES.length]),
      ];
      const name = `${group}, from ${hasDial ? "the dial" : "home"}`;
      const beyondDeg = wrong.map(({ beyondEndsDeg }) => beyondEndsDeg);
      const proven = (all) => all.filter(({ isProven }) => isProven).length;
      figures.push(
        figure(
          `${name}: sound ones proven, median sweeps`,
          `${proven(sound)}, ${median(sound.map(({ sweeps }) => sweeps))}`,
        ),
        figure(
          `${name}: wrong ones proven, over 5° past an end, most`,
          `${proven(wrong)}, ${beyondDeg.filter((deg) => deg > 5).length}, ${Math.max(...beyondDeg).toFixed(0)}°`,
        ),
      );
    }
  return figures;
}
