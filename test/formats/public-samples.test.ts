// Public files, with what scikit-rf and NanoVNA-Saver read in them. Their licences keep them out of this repository.
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { parseSaverCal } from "../../src/formats/saver-cal.js";
import { readSweepFile } from "../../src/formats/sweep-file.js";

const folder = fileURLToPath(new URL("../../../shared/samples/touchstone/", import.meta.url));
const isPresent = existsSync(`${folder}expected.json`);
const samples = isPresent ? JSON.parse(readFileSync(`${folder}expected.json`, "utf8")) : {};
const near = ([re, im]: number[]) => ({ re: expect.closeTo(re, 12), im: expect.closeTo(im, 12) });
const standards = (given: object) =>
  Object.fromEntries(Object.entries(given).map(([name, pair]) => [name, near(pair)]));

describe.skipIf(!isPresent)("public samples", () => {
  it.each(Object.keys(samples))("%s agrees with the outside reader", async (name) => {
    const expected = samples[name];
    if (expected.refused) return expect(readSweepFile(folder + name)).rejects.toThrow(/line \d+/);
    const isCal = name.endsWith(".cal");
    const read = isCal
      ? parseSaverCal(readFileSync(folder + name, "utf8"), name)
      : await readSweepFile(folder + name);
    expect(read.points).toHaveLength(expected.points);
    if (!isCal) expect(read).toHaveProperty("referenceOhms", expected.z0[0]);
    expect((isCal ? "through" : "s21") in read.points[0]).toBe(expected.ports === 2);
    for (const [end, point] of Object.entries({ first: read.points[0], last: read.points.at(-1) })) {
      const values = isCal ? standards(expected[`standards_${end}`]) : { s11: near(expected[`s11_${end}`]) };
      expect(point).toMatchObject({ frequencyHz: expect.closeTo(expected[`${end}_hz`], 4), ...values });
    }
  });
});
