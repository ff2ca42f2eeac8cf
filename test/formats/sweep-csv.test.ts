import { expect, it } from "vitest";
import { findCsvHeadings, parseSweepCsv } from "../../src/formats/sweep-csv.js";

it.each([
  "frequency_hz,s11_re,s11_im\n475700,0.5,0\n",
  'North field\r\n\r\nS11_IM;note;Frequency (Hz);s11_re\r\n0;"a; b";475700;0,5\r\n;;;\r\n',
  "frequency_hz\tresistance_ohms\treactance_ohms\r475700\t150\t0",
])("reads columns by their names: %j", (text) => {
  expect(parseSweepCsv(text, "x.csv")).toEqual({
    referenceOhms: 50,
    points: [{ frequencyHz: 475_700, s11: { re: 0.5, im: 0 } }],
  });
});

it.each([
  ["frequency_hz,swr\n1,2", /line 1: there is no resistance_ohms column/],
  ["title\nfrequency_hz,s11_re,s11_im\n1,0,0\n\n2,x,0", /line 5: "x" is not a number/],
  ["frequency_hz,s11_re,s11_im\n1,0", /line 2: s11_im is empty/],
  ["frequency_hz,s11_re,s11_im\n1,0,5,0,2", /line 2: 5 cells under 3 headings/],
  ['frequency_hz,s11_re,s11_im\n"475,700",0.5,0', /line 2: .*ambiguous/],
  ["frequency_hz,s11_re,s11_im,reference_ohms\n1,0,0,50\n2,0,0,75", /line 3: reference_ohms/],
  ["frequency_hz,s11_re,s11_im\n", /no data/],
])("refuses %j with the cause", (text, message) => {
  expect(() => parseSweepCsv(text, "x.csv")).toThrow(message);
});

it("does not take Touchstone's comments for headings", () => {
  expect(findCsvHeadings("! Frequency (Hz), re, im\n# Hz S RI R 50\n1 0 0")).toBeUndefined();
});
