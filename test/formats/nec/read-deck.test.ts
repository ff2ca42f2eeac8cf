import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readDeck } from "../../../src/formats/nec/read-deck.js";
import { readNecOutput } from "../../../src/formats/nec/read-output.js";

const DECK = readFileSync(new URL("../../../fixtures/nec/inverted-l.nec", import.meta.url), "utf8");
const read = (text: string) => readDeck(text, "mine.nec");

describe("a NEC deck", () => {
  it("gives its cards without comments and output requests", () => {
    expect(read(DECK).map(([name]) => name)).toEqual(["GW", "GW", "GE", "GN", "LD", "EX", "FR"]);
    expect(read(DECK)[1]).toEqual(["GW", 2, 40, 0, 0, 12, 20, 0, 12, 0.001]);
  });

  it.each([
    ["Windows line ends", DECK.replaceAll("\n", "\r\n")],
    ["tabs", DECK.replaceAll(" ", "\t")],
    ["commas", DECK.replaceAll(" ", ",")],
    ["lower case", DECK.toLowerCase()],
    ["4nec2's comments", `' mine\n${DECK.replace("GE 1", "GE 1 ' grounded")}`],
    ["no comment cards or end", DECK.replace(/^C.*\n|^EN\n/gm, "")],
    ["a Fortran exponent", DECK.replace("E+07", "D+07")],
    ["a second run", DECK.replace("EN\n", "LD 0 1 1 1 50\nXQ\nEN\n")],
  ])("reads the same with %s", (_, text) => {
    expect(read(text)).toEqual(read(DECK));
  });

  it.each([
    ["CE\n", "CE\nSY h=12\n", /line 3: SY symbols are a 4nec2 extension/],
    ["0.001", "#12", /"#12" is not a number.*4nec2/],
    ["20.0", "66ft", /"66ft" is not a number.*4nec2/],
    ["LD 5", "LD 6", /LD 6 is a 4nec2 extension/],
    ["EX 0", "EX 6", /EX 6 is a 4nec2 extension/],
    ["GN 1", "GN 3", /GN 3 is a 4nec2 extension/],
    ["0.4757", "0,4757", /with a point/],
    [" 0.001\n", "\n", /two ends and a radius/],
    ["20.0", "0.0", /no length/],
    ["GW 1 24", "GW 1 2.5", /whole/],
    ["GW 1 24", "GW 1 900000", /segments/],
    ["GE 1\n", "", /no GE card/],
    ["EX 0", "EX 1", /no voltage source/],
    ["CM", "My", /line 1: expected a NEC-2 card/],
  ])("refuses %j changed to %j", (from, to, message) => {
    expect(() => read(DECK.replace(from, to))).toThrow(message);
  });
});

describe("nec2c's output", () => {
  const output = (reactance: string) => `--- ANTENNA INPUT PARAMETERS ---
    1     1  1.0000E+00  0.0000E+00  3.0000E-03  4.0000E-03  1.2000E+02${reactance}  3.0000E-03  4.0000E-03  1.5000E-03
    --- CURRENTS AND LOCATION ---
     1    1    0.0000    0.0000    0.0052   0.00412  3.0000E-03  4.0000E-03  5.0000E-03   53.130
    --- POWER BUDGET ---
    INPUT POWER   =  1.5000E-03 Watts
    RADIATED POWER=  1.0000E-03 Watts`;

  it("is read where its numbers run together", () => {
    const sources = [{ impedanceOhms: { re: 120, im: -160 }, currentA: 0.005 }];
    expect(readNecOutput(output("-1.6000E+02"))).toEqual([
      { sources, currentsA: [0.005], inputW: 0.0015, radiatedW: 0.001 },
    ]);
  });

  it.each([output(" -NAN"), output("-1.6000E+02").slice(0, 200), ""])(
    "is refused when unsound or cut short",
    (text) => {
      expect(() => readNecOutput(text)).toThrow(/no solution/);
    },
  );
});
