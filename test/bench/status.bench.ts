// See test/support/status-model.ts. `SEQUENCES=500 FIRST_SEED=1` runs fewer, or others; `SHRINK=1` shortens those that fail.
import { checkStatusModel } from "../support/status-model.js";
import { type Figure, figure } from "./figure.js";

const SEQUENCES = Number(process.env.SEQUENCES ?? 10_000);
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 100_001);

export default async function (): Promise<Figure[]> {
  const total = { steps: 0, yeses: 0, wrong: 0 };
  for (let seed = FIRST_SEED; seed < FIRST_SEED + SEQUENCES; seed++) {
    try {
      const { steps, yeses } = await checkStatusModel(seed, 1, { shrinks: Boolean(process.env.SHRINK) });
      total.steps += steps;
      total.yeses += yeses;
    } catch (error) {
      total.wrong++;
      console.error(`${(error as Error).message}\n`);
    }
  }
  return [
    figure("steps, and those that ended on Yes", `${total.steps}, ${total.yeses}`),
    figure("sequences that went wrong", `${total.wrong} of ${SEQUENCES}`, "none", total.wrong === 0),
  ];
}
