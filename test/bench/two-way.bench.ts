// Seeded stations turned by a two-way drive with no feedback (see test/support/two-way-trials.ts). Each is tuned
// from an unknown angle, and again after a restart and a change of weather. The circuit's true SWR is the judge.
import { median, quantile } from "../../src/core/numbers.js";
import { SHARPEST_STATIONS } from "../support/stations.js";
import { type TwoWayChoices, twoWayStation, wiredTwoWayStation } from "../support/two-way-trials.js";
import { type Figure, figure, none, percent } from "./figure.js";
import { FIRST_SEED, STATIONS } from "./seeds.js";

const HARDER_STATIONS = STATIONS / 10;
const WIRED_STATIONS = STATIONS / 50;
/** Each takes a share that runs from 0 to 1 over its stations. */
const HARDER: Record<string, (share: number) => TwoWayChoices> = {
  "no figures": () => ({ hasFigures: false }),
  sharpest: () => ({ ranges: SHARPEST_STATIONS }),
  "in wind": (share) => ({ windRms: 0.0005 + 0.0025 * share }),
  "ferrite core": (share) => ({
    hasFigures: false,
    circuit: { shape: { kind: "ferrite", widthDeg: 22 + 28 * share } },
  }),
  "roller coil": () => ({ hasFigures: false, circuit: { shape: { kind: "roller" } } }),
  "eccentric gears": (share) => ({
    circuit: { gearError: { periodDeg: 8 + 50 * share, sizeDeg: 0.1 + 0.6 * share } },
  }),
  "zero up to 45° out": (share) => ({
    hasFigures: false,
    circuit: { zeroDeg: 90 * share - 45 },
  }),
};

interface Trial {
  result: { sweeps: number };
  reached: boolean;
  metLimit: boolean;
}

function figuresOf(name: string, trials: Trial[], mostMedian?: number): Figure[] {
  const sweeps = trials.map(({ result }) => result.sweeps);
  const reached = trials.filter((trial) => trial.reached).length / trials.length;
  const limits = trials.filter((trial) => trial.metLimit).length;
  return [
    figure(`${name}: within 10% of the best SWR`, percent(reached), "99%", reached >= 0.99),
    figure(
      `${name}: sweeps, median and most`,
      `${median(sweeps)}, ${Math.max(...sweeps)}`,
      mostMedian ? `median ${mostMedian}` : undefined,
      median(sweeps) <= (mostMedian ?? 0),
    ),
    figure(`${name}: limits reached`, limits, "none", limits === 0),
  ];
}

async function inMemory(count: number, choicesFor: (share: number) => TwoWayChoices = () => ({})) {
  const [first, later] = [[], []] as Awaited<
    ReturnType<Awaited<ReturnType<typeof twoWayStation>>["tune"]>
  >[][];
  for (let index = 0; index < count; index++) {
    const station = await twoWayStation(FIRST_SEED + index, choicesFor((index + 1) / count));
    first.push(await station.tune());
    station.waitForWeather();
    later.push(await station.tune());
  }
  return { first, later, both: [...first, ...later] };
}

async function throughFirmware() {
  const [first, later]: Trial[][] = [[], []];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + WIRED_STATIONS; seed++) {
    const { station, truth, drift, isMatched, close } = await wiredTwoWayStation(seed);
    for (const trials of [first, later]) {
      trials.push({ result: await station.call("tune", {}), reached: isMatched(), metLimit: truth.metLimit });
      drift.capacitance -= Math.sign(drift.capacitance) * 0.005;
    }
    await close();
  }
  return { first, later };
}

export default async function (): Promise<Figure[]> {
  const { first, later, both } = await inMemory(STATIONS);
  const wired = await throughFirmware();
  const harder: Figure[] = [];
  const every = [...both];
  for (const [name, choicesFor] of Object.entries(HARDER)) {
    const trials = (await inMemory(HARDER_STATIONS, choicesFor)).both;
    const sweepingS = median(trials.map((trial) => trial.sweepingS));
    harder.push(
      ...figuresOf(name, trials),
      figure(`${name}: median seconds of sweeping`, sweepingS.toFixed(1)),
    );
    every.push(...trials);
  }
  const errorsDeg = first.map((trial) => trial.angleErrorDeg).filter(Number.isFinite);
  return [
    ...figuresOf("first tune", first, 6),
    ...figuresOf("later tune", later, 3),
    none(
      "false successes",
      every.map((trial) => trial.falseClaim),
    ),
    none(
      "tunes that ended in no success",
      every.map(({ result }) => !/tuned/.test(result.outcome)),
    ),
    figure("first tune: an angle is estimated", percent(errorsDeg.length / STATIONS)),
    figure(
      "its error, median and 95th percentile",
      [0.5, 0.95].map((share) => `${quantile(errorsDeg, share).toFixed(0)}°`).join(", "),
    ),
    ...harder,
    ...figuresOf("firmware, first tune", wired.first, 6),
    ...figuresOf("firmware, later tune", wired.later, 3),
  ];
}
