import { expect, test } from "vitest";
import { RESISTANCE_SWING } from "../../../src/simulator/weather.js";
import { lossTrials } from "../../support/loss-trials.js";
import { runSeasons } from "../../support/seasons.js";

test("through a frosty night a beacon's transmissions begin in tune, and a broken radial is seen", async () => {
  const run = await runSeasons(19, 0.4, undefined, { swing: RESISTANCE_SWING.hard, hasTaps: true });
  expect(run).toMatchObject({ clashes: 0, stillOn: true, lossWarnings: 0, sawBrokenRadial: true });
  expect(run.withTuner / run.sent).toBeGreaterThan(0.97);
  expect(run.withoutTuner / run.sent).toBeLessThan(0.9);
});

test("two months of ordinary weather raise no warning of new loss, and hide no broken radial", () => {
  const { warnings, breaks, caught } = lossTrials(19, RESISTANCE_SWING.usual, { days: 60 });
  expect([warnings, breaks, caught]).toEqual([0, 14, 14]);
});
