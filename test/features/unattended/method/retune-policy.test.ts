import { expect, test } from "vitest";
import type { Reading } from "../../../../src/features/matching/method/reading.js";
import {
  needsRetune,
  nextCheckInMs,
  rationedThreshold,
  swrRise,
} from "../../../../src/features/unattended/method/retune-policy.js";

test.each([
  [1.31, 1, true],
  [1.3, 1, false],
  [2.2, 2, true],
  [2.12, 2, false],
])("SWR %d, where %d is possible and 1.3 allowed, needs a retune: %s", (swr, bestSwr, expected) => {
  expect(needsRetune({ swr, bestSwr } as Reading, 1.3)).toBe(expected);
});

test("the threshold is the owner's while moves are plenty, and rises by 0.15 as they run low", () => {
  const thresholds = [0, 8, 16, 24, 47].map((moves) => rationedThreshold(1.25, moves / 48).toFixed(3));
  expect(thresholds).toEqual(["1.250", "1.250", "1.325", "1.400", "1.400"]);
});

test("a small shift raises the SWR as it does in a matched series circuit", () => {
  // X/R is 2·Q·shift, and a matched circuit's own Q is twice its loaded Q.
  const reactance = 2 * 200 * 1e-4;
  const reflection = reactance / Math.hypot(2, reactance);
  expect(swrRise(-1e-4, 100)).toBeCloseTo((1 + reflection) / (1 - reflection) - 1, 2);
});

test("drift shortens the interval, down to a minute", () => {
  const intervalsMs = [0, 1e-6, 1].map((risePerMs) => nextCheckInMs(600_000, 1.5, risePerMs));
  expect(intervalsMs.map(Math.round)).toEqual([600_000, 200_000, 60_000]);
  expect(nextCheckInMs(20_000, 1.5, 1)).toBe(20_000);
});
