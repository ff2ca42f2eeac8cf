import { expect, test } from "vitest";
import { DAY_MS } from "../../../../src/core/durations.js";
import { lossWarning, rangeWarning, relativeTo } from "../../../../src/features/unattended/method/trend.js";

// The variometer spans 580 to 700 µH, and stands at 640.
const reach = { least: 580 / 640, most: 700 / 640 };
const hours = <T>(at: (day: number) => T) =>
  Array.from({ length: 14 * 24 }, (_, hour) => ({ timeMs: (hour * DAY_MS) / 24, ...at(hour / 24) }));

function range(neededUh: number, neededAt?: (day: number) => number, standing = false) {
  const resonanceHz = 475_700 * Math.sqrt(neededUh / 640);
  const reading = { frequencyHz: 475_700, resonanceHz, inductanceH: null } as never;
  const past = neededAt ? hours((day) => ({ resistance: 1, capacitance: neededUh / neededAt(day) })) : [];
  return rangeWarning(reading, past, reach, standing);
}

test("a steady antenna gives no warning, and nor does one storm", () => {
  expect(range(610, () => 610)).toBeUndefined();
  expect(range(605, (day) => (day > 12 ? 605 : 630))).toBeUndefined();
});

test("a drift towards an end is foreseen, with the way to move the tap", () => {
  expect(range(600, (day) => 628 - 2 * day)).toMatch(
    /17% of its range left, which lasts about 1[01] days.*fewer turns, to remove about 6.[23]% of the inductance\.$/,
  );
  expect(range(695)).toMatch(/4% of its range left.*add about 8.6% of the inductance/);
  expect(range(600, (day) => 572 + 2 * day)).toBeUndefined();
});

test("a warning that stands takes more to clear than it took to raise", () => {
  expect(range(685)).toBeUndefined();
  expect(range(685, undefined, true)).toBeDefined();
});

const USUAL = {
  basis: "declared",
  resistanceOhms: 20,
  capacitanceF: null,
  unloadedQ: 70,
  midResonanceHz: 475_000,
};

function loss(changes: object, usual: object = USUAL, wetness?: number) {
  const now = { ...USUAL, ...changes };
  const past = hours(() => usual).map((hour) => relativeTo(now as never, hour as never));
  return lossWarning({ ...now, basis: { resistanceOhms: now.basis } } as never, past, wetness, false);
}

test("detuning is no loss; loss with water is told from loss without", () => {
  const lossy = { resistanceOhms: 28, unloadedQ: 50 };
  expect(loss({ unloadedQ: 67, midResonanceHz: 468_000 })).toBeUndefined();
  expect(loss({ ...lossy, midResonanceHz: 471_000 })).toBeUndefined();
  expect(loss({ resistanceOhms: 40, unloadedQ: 35, midResonanceHz: 471_000 })).toMatch(/100%.*with water/);
  expect(loss(lossy)).toMatch(/40%, from 20.0 to 28.0 Ω, costing 1.5 dB.*Nothing shows water/);
  expect(loss(lossy, USUAL, 0.8)).toMatch(/with water/);
});

test("with no anchor, loss is a percentage, and water is not ruled out where nothing would show it", () => {
  const warning = loss({ basis: "modelled", unloadedQ: 50, midResonanceHz: null });
  expect(warning).toMatch(/risen by 40%, costing 1.5 dB.*Look for a wet coil/);
});

test("a new anchor is no new loss, and checks from a version 1 logbook still count", () => {
  const old = { basis: null, resistanceOhms: 20, capacitanceF: null, unloadedQ: null, midResonanceHz: null };
  expect(loss({ basis: "measured", resistanceOhms: 60 })).toBeUndefined();
  expect(loss({ basis: "measured", resistanceOhms: 60 }, old)).toBeUndefined();
  expect(loss({ resistanceOhms: 28 }, old)).toMatch(/from 20.0 to 28.0 Ω/);
});
