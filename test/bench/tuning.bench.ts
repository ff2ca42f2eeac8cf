// Seeded stations of every kind with no figures (`anyStation`), and plain ones from a nameplate, from a learned curve
// and by hill-climbing (`randomStation`). The circuit's true SWR is the judge.
import { median, quantile } from "../../src/core/numbers.js";
import { isSuccess } from "../../src/features/tuning/method/tune-result.js";
import { SHARPEST_STATIONS } from "../support/stations.js";
import {
  brokenShaftTrial,
  noFiguresTrial,
  rippleTrial,
  tapTrial,
  wrongFiguresTrial,
  hillClimbTrial,
  learnedTrial,
  nameplateTrial,
} from "../support/tuning-trials.js";
import { type Figure, figure, none, percent } from "./figure.js";
import { FIRST_SEED, STATIONS } from "./seeds.js";

async function run<T>(trial: (seed: number) => Promise<T>, count = STATIONS) {
  const trials: T[] = [];
  for (let index = 0; index < count; index++) trials.push(await trial(FIRST_SEED + index));
  return trials;
}

function tunerFigures(
  name: string,
  trials: Awaited<ReturnType<typeof nameplateTrial>>[],
  mostMedian: number,
) {
  const sweeps = trials.map(({ result }) => result.sweeps);
  const reached = trials.filter((trial) => trial.reached).length / trials.length;
  const falseClaims = trials.filter((trial) => trial.falseClaim).length;
  const withinThree = sweeps.filter((count) => count <= 3).length / trials.length;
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

type Tune = Awaited<ReturnType<typeof wrongFiguresTrial>>;

const secondsOf = (tunes: Tune[]) => median(tunes.map(({ sweepingS }) => sweepingS));
const sweepsOf = (tunes: Tune[]) => median(tunes.map(({ result }) => result.sweeps));

function reachedFigure(name: string, tunes: Tune[]) {
  const share = tunes.filter(({ reached }) => reached).length / tunes.length;
  return figure(`${name}: within 5% of the best SWR`, percent(share), "99.5%", share >= 0.995);
}

async function noFiguresFigures(): Promise<Figure[]> {
  const trials = await run(noFiguresTrial);
  const [first, fourth] = [0, 3].map((index) => trials.map(({ tunes }) => tunes[index]));
  const all = trials.flatMap(({ tunes }) => tunes);
  const wrong = await run(wrongFiguresTrial, STATIONS / 4);
  const taps = await run(tapTrial, STATIONS / 4);
  const advised = taps.flatMap(({ after }) => after ?? []);
  const byAir = ["calm", "wind", "noise"].map((air) => {
    const [tunes, ...ends] = [all, first, fourth].map((some) => some.filter(({ kind }) => kind.air === air));
    const missed = tunes.filter(({ reached }) => !reached).length;
    return figure(
      `no figures, ${air}: missed; median sweeps and seconds of sweeping, first and fourth`,
      `${missed} of ${tunes.length}; ${ends.map((some) => `${sweepsOf(some)} in ${secondsOf(some).toFixed(1)} s`).join(", ")}`,
    );
  });
  const rippled = (await run(rippleTrial, STATIONS / 10)).flat();
  const windyS = secondsOf(
    trials.flatMap(({ tunes }) => tunes.slice(1)).filter(({ kind }) => kind.air === "wind"),
  );
  const every = [...all, ...wrong, ...rippled, ...taps.map((tap) => tap.advised), ...advised];
  return [
    reachedFigure("no figures, first tune", first),
    reachedFigure("no figures, all four tunes", all),
    ...byAir,
    figure("no figures: median sweeps, first tune", sweepsOf(first), "5", sweepsOf(first) <= 5),
    figure("no figures: median sweeps, fourth tune", sweepsOf(fourth), "2", sweepsOf(fourth) <= 2),
    figure("retunes in wind: median seconds of sweeping", windyS.toFixed(1), "8", windyS <= 8),
    reachedFigure("wrong figures", wrong),
    reachedFigure("eccentric gears", rippled),
    none(
      "false successes",
      every.map(({ falseClaim }) => falseClaim),
    ),
    none(
      "sound shafts blamed",
      every.map(({ isBlamed }) => isBlamed),
    ),
    none(
      "tunes within reach that ended otherwise",
      [...all, ...wrong, ...rippled].map(({ result }) => !isSuccess(result.outcome)),
    ),
    none(
      "matching advice that made it worse",
      trials.flatMap(({ adviceHarms }) => adviceHarms ?? []),
    ),
    none(
      "tap advice that left it out of range",
      advised.map(({ result }) => result.outcome === "out-of-range"),
    ),
  ];
}

async function brokenShaftFigures(): Promise<Figure[]> {
  const figures: Figure[] = [];
  const faults = [
    ["stalled, never seen before", 0, false],
    ["stalled", 0, true],
    ["slipping by 60%", 0.4, true],
    ["reversed", -1, true],
  ] as const;
  for (const [name, coupling, isLearned] of faults) {
    const trials = await run((seed) => brokenShaftTrial(seed, coupling, isLearned), STATIONS / 10);
    const moved = trials.filter(({ result }) => result.moves > 0);
    figures.push(
      none(
        `shaft ${name}: not caught`,
        moved.map(({ isBlamed }) => !isBlamed),
      ),
      none(
        `shaft ${name}: false success or tap advice`,
        moved.map(({ falseClaim, result }) => falseClaim || result.outcome === "out-of-range"),
      ),
    );
  }
  return figures;
}

export default async function (): Promise<Figure[]> {
  const plain = <T>(trial: (seed: number) => Promise<T>) => run(trial, STATIONS / 4);
  const [nameplate, learned, climbs] = [
    await plain(nameplateTrial),
    await plain(learnedTrial),
    await plain(hillClimbTrial),
  ];
  return [
    ...(await noFiguresFigures()),
    ...(await brokenShaftFigures()),
    ...tunerFigures("nameplate", nameplate, 3),
    ...tunerFigures("learned", learned, 2),
    ...tunerFigures("sharpest, nameplate", await plain((seed) => nameplateTrial(seed, SHARPEST_STATIONS)), 3),
    ...tunerFigures("sharpest, learned", await plain((seed) => learnedTrial(seed, SHARPEST_STATIONS)), 2),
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
      percent(climbs.filter((climb) => climb.reached).length / climbs.length),
    ),
    figure("hill-climb: median moves", median(climbs.map((climb) => climb.moves))),
    figure("hill-climb: median travel", `${median(climbs.map((climb) => climb.travelDeg)).toFixed(0)}°`),
  ];
}
