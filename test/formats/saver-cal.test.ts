import { expect, it } from "vitest";
import { parseSaverCal } from "../../src/formats/saver-cal.js";

const HEAD =
  "# Calibration data for NanoVNA-Saver\n! my kit\n# Hz ShortR ShortI OpenR OpenI LoadR LoadI ThroughR ThroughI\n";
const SOL = { short: { re: -1, im: 0.1 }, open: { re: 1, im: -0.2 }, load: { re: 0, im: 0 } };
const read = (rows: string) => parseSaverCal(HEAD + rows, "kit.cal").points;

it.each([
  ["", {}],
  ["7 8 1e-05 +2", { through: { re: 7, im: 8 }, isolation: { re: 1e-5, im: 2 } }],
  [
    "7 8 3 4 1 2",
    { through: { re: 7, im: 8 }, throughReflection: { re: 3, im: 4 }, isolation: { re: 1, im: 2 } },
  ],
  ["0 0 0 0 0.0 0.0", {}],
])("goes by the count of columns and not the headings: %j", (more, others) => {
  expect(read(`475000 -1 0.1 1 -0.2 0 0 ${more}\n`)).toEqual([{ frequencyHz: 475_000, ...SOL, ...others }]);
});

it("sorts the rows, keeps the last of a repeated frequency, and bears a spreadsheet's habits", () => {
  expect(
    read("2;9;9;9;9;9;9\r\n;;;\r\n1\t-1\t0,1\t1\t-0,2\t0\t0\r\n\r\n2,-1,0.1,1,-0.2,0,0 ! again"),
  ).toEqual([
    { frequencyHz: 1, ...SOL },
    { frequencyHz: 2, ...SOL },
  ]);
});

it.each([
  ["", /no rows/],
  ["1 0.5 0.5", /line 4: 3 columns, .* 7, 11 or 13/],
  ["1 1 1 1 1 1 1 1 1 1 1\n2 1 1 1 1 1 1", /line 5: 7 columns, where the rows above have 11/],
  ["1 1 1 1 1 1 x", /line 4: "x" is not a number/],
  ["-1 1 1 1 1 1 1", /line 4: .*not a frequency/],
])("refuses %j with the cause", (rows, message) => {
  expect(() => read(rows)).toThrow(message);
});

it("names a .cal from the instrument's own card for what it is", () => {
  expect(() => parseSaverCal("VNOC\x50\xc3\0\0\x01\x02", "card.cal")).toThrow(/NanoVNA's own card/);
});
