import { expect, test } from "vitest";
import { gearingTrial } from "../../support/gearing-trials.js";

const trials = (choices) =>
  Promise.all(Array.from({ length: 20 }, (_, index) => gearingTrial(index + 1, choices)));

test.each([
  {},
  { hasDial: true },
  { skewDeg: 40 },
  { hasDial: true, skewDeg: 40 },
  { sway: 0.003 },
  { weatherStep: 0.003 },
  { isFerrite: true },
])("with %j, a sound gearing is proven and one that is twice too far is not", async (choices) => {
  const outcomesOf = async (times) =>
    new Set((await trials({ ...choices, times })).map(({ outcome }) => outcome));
  expect([await outcomesOf(1), await outcomesOf(2)]).toEqual([new Set(["done"]), new Set(["wrong-gearing"])]);
});

test.each([2, 3, 8, 32])(
  "a shaft that turns %i times too far is stopped by the ends of its travel",
  async (times) => {
    for (const hasDial of [false, true])
      for (const { beyondEndsDeg } of await trials({ times, hasDial, skewDeg: 0 }))
        expect(beyondEndsDeg).toBeLessThan(times / 2);
  },
);

test("a squall that looks like the end of the curve is not taken for a wrong gearing", async () => {
  const calm = await gearingTrial(1, { times: 1 });
  for (const squall of [0.05, -0.05]) {
    const { isProven, sweeps } = await gearingTrial(1, { times: 1, squalls: { [calm.sweeps - 4]: squall } });
    expect([isProven, sweeps > 1.5 * calm.sweeps]).toEqual([true, true]);
  }
});
