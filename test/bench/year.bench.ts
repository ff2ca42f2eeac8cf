// A simulated year of soil moisture, rain and frost (see test/support/seasons.ts) with WSPR in 20% of the slots,
// on one station for each band, both with default settings and a learned curve. "Without" leaves the shaft as tuned on day one.
import { runSeasons } from "../support/seasons.js";
import { ALL_STATIONS, SHARPEST_STATIONS } from "../support/stations.js";
import { type Figure, figure, percent } from "./figure.js";

const DAYS = 365;

export default async function (): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [seed, ranges] of [
    [19, ALL_STATIONS],
    [2, SHARPEST_STATIONS],
  ] as const) {
    const year = await runSeasons(seed, DAYS, ranges);
    const name = `${year.frequencyHz > 300e3 ? "630 m" : "2200 m"}, loaded Q ${year.loadedQ.toFixed(0)}`;
    const share = year.withTuner / year.matchable;
    figures.push(
      figure(`${name}: transmissions, and those the match allows`, `${year.sent}, ${year.matchable}`),
      figure(`${name}: begun under SWR 1.5, with the tuner`, percent(share), "99%", share >= 0.99),
      figure(`${name}: begun under SWR 1.5, without`, percent(year.withoutTuner / year.matchable)),
      figure(
        `${name}: checks, retunes, travel`,
        `${year.checks}, ${year.retunes}, ${(year.travelDeg / 360).toFixed(1)} turns`,
      ),
      figure(`${name}: keyed with the VNA on or the motor turning`, year.clashes, "none", year.clashes === 0),
    );
  }
  return figures;
}
