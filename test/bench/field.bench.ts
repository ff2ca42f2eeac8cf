// Live advice judged by a simulated circuit's truth: 200 seeded stations on both bands, with an undeclared
// feedline, a transformer, a coil with self-capacitance, and noise of 0.001 in S11. See support/hand-tuning.ts.
import { quantile } from "../../src/core/numbers.js";
import { handTuning } from "../support/hand-tuning.js";
import type { Figure } from "./figure.js";

const STATIONS = 200;

export default async function (): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const known of ["ratio", "inductance"] as const) {
    const trials: Awaited<ReturnType<typeof handTuning>>[] = [];
    for (let seed = 1; seed <= STATIONS; seed++) trials.push(await handTuning(seed, known));
    const spread = (
      name: string,
      pick: (trial: (typeof trials)[number]) => number,
      scale = 100,
      unit = "%",
    ) => {
      const at = (share: number) =>
        `${Number((scale * quantile(trials.map(pick).map(Math.abs), share)).toFixed(1))}${unit}`;
      figures.push({
        name: `${known} known: ${name}`,
        measured: `median ${at(0.5)}, 95% ${at(0.95)}, worst ${at(1)}`,
      });
    };
    spread("error of the first advice", (trial) => trial.firstAdviceError);
    spread('adjustments until "on frequency"', (trial) => trial.adjustments, 1, "");
    spread("SWR then above the best possible", (trial) => trial.swrOverBest - 1);
    if (known === "ratio") spread("error of R", (trial) => trial.resistanceError);
  }
  return figures;
}
