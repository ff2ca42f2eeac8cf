import { expect, test } from "vitest";
import { FAULTS, faultTrial } from "../support/fault-trials.js";

test.each(FAULTS)("%s in mid-tune ends safely, and the next tune works", async (fault) => {
  const trials = [];
  for (const round of [1000, 1001, 1002])
    trials.push(await faultTrial(round * FAULTS.length + FAULTS.indexOf(fault)));
  expect(trials.filter(({ problems, recovered }) => problems.length > 0 || !recovered)).toEqual([]);
  expect(trials.some(({ struck }) => struck)).toBe(true);
});

test.each([761, 768])(
  "a stall in a short move is a fault, and leaves no wrong position (%i)",
  async (seed) => {
    expect(await faultTrial(seed)).toMatchObject({ fault: "stall", outcome: "fault", recovered: true });
  },
);
