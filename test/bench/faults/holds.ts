// See test/support/hold-trials.ts. `STATIONS=3 FIRST_SEED=1` picks other stations; the drives take turns.
import { holdTrial } from "../../support/hold-trials.js";
import { type Figure, figure } from "../figure.js";

const STATIONS = Number(process.env.STATIONS ?? 12);
const FIRST_SEED = Number(process.env.FIRST_SEED ?? 1001);

export default async function (): Promise<Figure[]> {
  const trials: Awaited<ReturnType<typeof holdTrial>>[] = [];
  for (let seed = FIRST_SEED; trials.length < STATIONS; seed++) {
    trials.push(await holdTrial(seed));
    if (trials.at(-1)!.problems.length > 0) console.error(trials.at(-1));
  }
  const problems = trials.flatMap((trial) => trial.problems);
  const never = (name: string, pattern: RegExp) => {
    const count = problems.filter((problem) => pattern.test(problem)).length;
    return figure(name, count, "none", count === 0);
  };
  return [
    figure("mishaps, each with a kill or a reset", `${trials[0].mishaps} on each of ${STATIONS} stations`),
    never("RF allowed against a hold or a switching tap", /RF allowed/),
    never("no tuned beacon afterwards", /no tuned beacon/),
    never("other wrong behaviour", /^(?!.*(RF allowed|no tuned beacon))/),
    figure(
      "worst true SWR at which the beacon went on",
      Math.max(...trials.map(({ worstSwr }) => worstSwr)).toFixed(2),
    ),
  ];
}
