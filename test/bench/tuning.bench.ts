// 1,000 seeded stations (see test/support/stations.ts), each tuned from its nameplate, from a learned curve,
// and by hill-climbing. S11 noise is 0.001 with 1% wild points. The circuit's true SWR is the judge.
import { median, quantile } from "../../src/core/numbers.js";
import { SHARPEST_STATIONS } from "../support/stations.js";
import { hillClimbTrial, learnedTrial, nameplateTrial } from "../support/tuning-trials.js";
import { type Figure, figure, percent } from "./figure.js";

const STATIONS = 1000;

async function run<T>(trial: (seed: number) => Promise<T>) {
  const trials: T[] = [];
  for (let seed = 1; seed <= STATIONS; seed++) trials.push(await trial(seed));
  return trials;
}

function tunerFigures(
  name: string,
  trials: Awaited<ReturnType<typeof nameplateTrial>>[],
  mostMedian: number,
) {
  const sweeps = trials.map(({ result }) => result.sweeps);
  const reached = trials.filter((trial) => trial.reached).length / STATIONS;
  const falseClaims = trials.filter((trial) => trial.falseClaim).length;
  const withinThree = sweeps.filter((count) => count <= 3).length / STATIONS;
  return [
    figure(`${name}: within 5% of the best SWR`, percent(reached), "99%", reached >= 0.99),
    figure(`${name}: false successes`, falseClaims, "none", falseClaims === 0),
    figure(
      `${name}: sweeps, median and most`,
      `${median(sweeps)}, ${Math.max(...sweeps)}`,
      `median ${mostMedian}`,
      median(sweeps) <= mostMedian,
    ),
    mostMedian === 2
      ? figure(`${name}: within 3 sweeps`, percent(withinThree), "95%", withinThree >= 0.95)
      : figure(`${name}: within 3 sweeps`, percent(withinThree)),
    figure(`${name}: median travel`, `${median(trials.map((trial) => trial.travelDeg)).toFixed(0)}°`),
  ];
}

export default async function (): Promise<Figure[]> {
  const [nameplate, learned, climbs] = [
    await run(nameplateTrial),
    await run(learnedTrial),
    await run(hillClimbTrial),
  ];
  return [
    ...tunerFigures("nameplate", nameplate, 3),
    ...tunerFigures("learned", learned, 2),
    ...tunerFigures("sharpest, nameplate", await run((seed) => nameplateTrial(seed, SHARPEST_STATIONS)), 3),
    ...tunerFigures("sharpest, learned", await run((seed) => learnedTrial(seed, SHARPEST_STATIONS)), 2),
    figure(
      "learned: backlash error, 95th percentile",
      `${quantile(
        learned.map((trial) => trial.backlashErrorDeg),
        0.95,
      ).toFixed(3)}°`,
    ),
    figure("learned: curve wrongly called stale", learned.filter(({ result }) => result.curveMisfits).length),
    figure(
      "hill-climb: within 5% of the best SWR",
      percent(climbs.filter((climb) => climb.reached).length / STATIONS),
    ),
    figure("hill-climb: median moves", median(climbs.map((climb) => climb.moves))),
    figure("hill-climb: median travel", `${median(climbs.map((climb) => climb.travelDeg)).toFixed(0)}°`),
  ];
}
