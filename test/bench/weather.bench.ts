// Tunes in drift and slow gusts, through a bad contact and beside a second resonance. See test/support/weather-trials.ts.
import { median } from "../../src/core/numbers.js";
import { isSuccess } from "../../src/features/tuning/method/tune-result.js";
import { DRIVES, driftTrial, filmTrial, gustTrial, neighbourTrial } from "../support/weather-trials.js";
import { type Figure, figure, none, percent } from "./figure.js";
import { FIRST_SEED, STATIONS } from "./seeds.js";

type Trial = Awaited<ReturnType<typeof neighbourTrial>>;

const count = <T>(trials: T[], test: (trial: T) => unknown) =>
  `${trials.filter(test).length} of ${trials.length}`;
const saysTuned = ({ result }: Pick<Trial, "result">) => isSuccess(result.outcome);
const says = ({ result }: Trial, pattern: RegExp) =>
  pattern.test([result.message, ...result.warnings].join());
const spread = (values: number[]) => `${median(values).toFixed(1)}, ${Math.max(...values).toFixed(1)}`;

async function figuresFor(drive: (typeof DRIVES)[number]): Promise<Figure[]> {
  const run = async <T>(trial: (name: typeof drive, seed: number) => Promise<T>, stations: number) => {
    const trials: T[] = [];
    while (trials.length < stations) trials.push(await trial(drive, FIRST_SEED + trials.length));
    return trials;
  };
  const drift = await run(driftTrial, STATIONS / 2);
  // An antenna that has drifted out of range ends true at the end of it.
  const endsTrue = ({ reached, sweepingS, result }: (typeof drift)[number]) =>
    reached && sweepingS <= 20 && result.outcome !== "fault";
  const driftShare = drift.filter(endsTrue).length / drift.length;
  const gusts = await run(gustTrial, STATIONS / 10);
  const tunedInGusts = gusts.filter(saysTuned);
  const film = (await run(filmTrial, STATIONS / 5)).filter(({ spoilt }) => spoilt > 0);
  const neighbour = await run(neighbourTrial, STATIONS / 10);
  const misleading = (name: string, trials: Trial[], pattern: RegExp) => [
    figure(
      `${name}: tuned truly`,
      count(trials, (trial) => saysTuned(trial) && trial.reached),
    ),
    none(
      `${name}: false successes`,
      trials.map(({ falseClaim }) => falseClaim),
    ),
    none(
      `${name}: SWR reported 5% wrong`,
      trials.filter(saysTuned).map(({ result, trueSwr }) => Math.abs(result.swr! / trueSwr - 1) > 0.05),
    ),
    figure(
      `${name}: named`,
      count(trials, (trial) => says(trial, pattern)),
    ),
    figure(
      `${name}: matching advice given`,
      count(trials, ({ result }) => result.reading?.matchAdvice),
    ),
    figure(`${name}: sweeps, median and most`, spread(trials.map(({ result }) => result.sweeps))),
  ];
  return [
    figure("drift: ended true within 20 s of sweeping", percent(driftShare), "99%", driftShare >= 0.99),
    none(
      "drift: false successes",
      drift.map(({ falseClaim }) => falseClaim),
    ),
    figure("drift: seconds of sweeping, median and most", spread(drift.map(({ sweepingS }) => sweepingS))),
    none(
      "slow gusts: took over 45 s",
      gusts.map(({ tookS }) => tookS > 45),
    ),
    figure("slow gusts: seconds in all, median and most", spread(gusts.map(({ tookS }) => tookS))),
    figure("slow gusts: said tuned", count(gusts, saysTuned)),
    none(
      "slow gusts: false successes, by the mean SWR",
      tunedInGusts.map(({ reached }) => !reached),
    ),
    figure(
      "slow gusts: of those, true at that moment",
      count(
        tunedInGusts.filter(({ reached }) => !reached),
        (trial) => trial.isTrueNow,
      ),
    ),
    figure(
      "slow gusts: worse than it said it might be",
      count(tunedInGusts, ({ reached, excess, result }) => !reached && !(excess <= result.mostSwrOverBest!)),
    ),
    figure("slow gusts: median SWR over the best", median(gusts.map(({ excess }) => excess)).toFixed(3)),
    ...misleading("film on the contact", film, /contact/),
    ...misleading("second resonance", neighbour, /second resonance/),
  ].map((each) => ({ ...each, name: `${drive}, ${each.name}` }));
}

export default async function (): Promise<Figure[]> {
  return [...(await figuresFor("rotor")), ...(await figuresFor("two-way"))];
}
