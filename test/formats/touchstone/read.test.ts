import { describe, expect, it } from "vitest";
import { InputError } from "../../../src/core/errors.js";
import { parseTouchstone } from "../../../src/formats/touchstone/read.js";

function read(text: string, name = "test") {
  const warnings: string[] = [];
  return { ...parseTouchstone(text, name, (warning) => warnings.push(warning)), warnings };
}

const near = (re: number, im = 0) => ({ re: expect.closeTo(re, 9), im: expect.closeTo(im, 9) });
const version2 = (ports: number, options: string, body: string) =>
  `[Version] 2.0\n${options}\n[Number of Ports] ${ports}\n${body}\n[End]\n`;

describe("a one-port file", () => {
  const expected = [
    { frequencyHz: 475_700, s11: near(0, 0.1) },
    { frequencyHz: 479_000, s11: near(-1) },
  ];
  it.each(
    Object.entries({
      RI: "# Hz S RI R 50\n475700 0 0.1\n479000 -1 0\n",
      MA: "# kHz S MA R 50\n475.7 .1 90\n479 1. 180",
      DB: "# MHZ s db r 50.0\n0.4757 -20 +90\n0.479 0 -180",
      "an empty option line": "#\n4.757E-4 0.1 90\n4.79e-004 1 180",
      "options in any order": "#R 50 RI kHz\n475.7 0 0.1\n479 -1 0",
      "R50 Ohm": "# kHz S RI R50 Ohm\n475.7 0 0.1\n479 -1 0",
      "a complex way of writing 50": "# kHz S RI R (50+0j)\n475.7 0 0.1\n479 -1 0",
      comments: " ! a\n# kHz S RI R 50 ! b\n!# GHz\n475.7 0 0.1! 1 2 3\n\n!c\n479 -1 0\n!",
      "a memory card's padding":
        "!NanoVNA\r\n# Hz S RI R 50\r\n    475700  0.0  0.1\r\n    479000 -1.0  0.0\r\n\x1a\0\0",
      "CR alone": "# kHz S RI\r475.7 0 0.1\r479 -1 0\r",
      "Fortran exponents": "# Hz S RI\n4.757D+05 0D0 1.0d-1\n4.79D5 -1 0",
      "decimal commas": "# kHz S RI R 50,0\n475,700 0 0,1\n479 -1,0 0",
      semicolons: "#;kHz;S;RI;R;50\n475,7;0;0,1;;;\n;;;;;\n479;-1;0;;;",
      commas: "# kHz S RI R 50,,\n475.7,0,0.1\n,,\n479, -1, 0",
      "quoted cells": '"! a, b",,\n"# kHz S RI R 50",,\n"475,7",0,"0,1"\n"479","-1","0"',
      "tabs, hard spaces and minus signs": "#\tkHz\tS\tRI\n475.7\t0\u00a00.1\n479\t−1\t0",
      "a title":
        "Antenna 2 on 12 March\n2026-03-12 north field\n# my notes\n# kHz S RI\n475.7 0 0.1\n479 -1 0",
      "a repeated option line": "# kHz S RI\n475.7 0 0.1\n# KHZ S RI\n479 -1 0",
      "version 2":
        version2(1, "# kHz S RI", "[number of frequencies] 2\n[Network Data]\n475.7 0\n0.1\n479\n-1 0") +
        "rest",
      "an information block": version2(
        1,
        "# kHz S RI",
        "[Begin Information]\n[Maker] 5\n1 2\n[End Information]\n475.7 0 .1\n479 -1 0",
      ),
    }),
  )("is read with %s", (_, text) => {
    expect(read(text)).toEqual({ referenceOhms: 50, points: expected, warnings: [] });
  });

  it.each([
    ["# kHz S RI\n479 -1 0\n475.7 0 0.1", "test", /line 3: .*out of order/],
    ["# kHz S RI\nfreq re im\n475.7 0 0.1\n479 -1 0", "test", /line 2: .*not data/],
    ["# kHz S RI\n# GHz S MA\n475.7 0 0.1\n479 -1 0", "test", /line 2: a second option line/],
    ["0.0004757 0.1 90\n0.000479 1 180", "test", /no option line/],
    ["# kHz S RI\n475.7 0 0.1\n479 -1 0", "test.s2p", /read as 1-port/],
  ])("is read with a warning: %j", (text, name, warning) => {
    expect(read(text, name)).toMatchObject({ points: expected, warnings: [expect.stringMatching(warning)] });
  });

  it("keeps 0 Hz, and both rows of a repeated frequency", () => {
    const { points, warnings } = read("# Hz S RI\n0 1 0\n5 0.1 0\n5 0.2 0");
    expect(points.map(({ frequencyHz, s11 }) => [frequencyHz, s11.re])).toEqual([
      [0, 1],
      [5, 0.1],
      [5, 0.2],
    ]);
    expect(warnings).toEqual([expect.stringContaining("5 Hz has more than one row")]);
  });

  it.each([
    "# Hz Z RI R 75\n1 2 0",
    "# Hz Y RI R 75\n1 0.5 0",
    version2(1, "# Hz Z RI R 75", "1 150 0"),
    version2(1, "# Hz Y RI R 50", `[Reference]\n75\n1 ${1 / 150} 0`),
  ])("takes Z and Y as normalised in version 1 only: %j", (text) => {
    expect(read(text)).toMatchObject({ referenceOhms: 75, points: [{ s11: near(1 / 3) }] });
  });

  it("honours HFSS's port impedances where the data is not renormalised", () => {
    const file = (options: string, second: string) =>
      `${options}\n1 0 0\n! Gamma ! 1 2\n! Port Impedance150 0\n2 0 0\n! Port Impedance ${second}\n`;
    expect(read(file("# GHZ S MA", "150 0"))).toMatchObject({
      referenceOhms: 150,
      points: [{ s11: near(0) }, {}],
    });
    expect(read(file("# GHZ S MA", "50 100"))).toMatchObject({
      referenceOhms: 50,
      points: [{ s11: near(0.5) }, { s11: near(0.5, 0.5) }],
    });
    expect(read(file("# GHZ S MA R 50", "150 0")).referenceOhms).toBe(50);
  });
});

describe("a two-port file", () => {
  const row = "0.11 0 0.21 0 0.12 0 0.22 0";
  it.each(
    Object.entries({
      "one row a line": `# Hz S RI\n1 ${row}\n2 ${row}`,
      "wrapped rows": "# Hz S RI\n1 0.11 0 0.21 0\n 0.12 0 0.22 0\n2 0.11 0\n0.21 0\n0.12 0\n0.22 0",
      "noise rows": `# Hz S RI\n1 ${row}\n2 ${row}\n2 .7 .6 69 .4\n9 2.7 .4 -33 .4`,
      "unordered rows, which are not noise": `# Hz S RI\n2 ${row}\n1 ${row}`,
      "unordered wrapped rows": "# Hz S RI\n2 0.11 0 0.21 0\n0.12 0 0.22 0\n1 0.11 0 0.21 0\n0.12 0 0.22 0",
      "-inf dB": `# Hz S DB\n${[1, 2].map((hz) => `${hz} ${20 * Math.log10(0.11)} 0 ${20 * Math.log10(0.21)} 0 -inf 0 -inf 0`).join("\n")}`,
      "21_12": version2(
        2,
        "# Hz S RI",
        `[Two-Port Data Order] 21_12\n1 ${row}\n2 ${row}\n[Noise Data]\n7 1 1 1 1`,
      ),
      "12_21": version2(
        2,
        "# Hz S RI",
        "[Two-Port Data Order] 12_21\n1 .11 0 .12 0 .21 0 .22 0\n2 .11 0 .12 0 .21 0 .22 0",
      ),
      "half a matrix": version2(
        2,
        "# Hz S RI",
        "[Matrix Format] Lower\n1 .11 0\n.21 0 .22 0\n2 .11 0 .21 0 .22 0",
      ),
    }),
  )("is read with %s", (_, text) => {
    expect(read(text).points).toEqual(
      [1, 2].map((frequencyHz) => ({ frequencyHz, s11: near(0.11), s21: near(0.21) })),
    );
  });

  // Between 50-ohm ports, 25 ohms in shunt gives S11 -0.5 and S21 0.5; 100 ohms in series, 0.5 and 0.5.
  it.each([
    ["# Hz Z RI R 50\n1 .5 0 .5 0 .5 0 .5 0", -0.5],
    ["# Hz Y RI R 50\n1 .5 0 -.5 0 -.5 0 .5 0", 0.5],
    [version2(2, "# Hz Z RI", "1 25 0 25 0 25 0 25 0"), -0.5],
    [version2(2, "# Hz Y RI", "1 .01 0 -.01 0 -.01 0 .01 0"), 0.5],
    [version2(2, "# Hz H RI", "1 100 0 -1 0 1 0 0 0"), 0.5],
    [version2(2, "# Hz G RI", "1 .04 0 1 0 -1 0 0 0"), -0.5],
  ])("is turned into S-parameters: %j", (text, s11) => {
    expect(read(text).points).toEqual([{ frequencyHz: 1, s11: near(s11), s21: near(0.5) }]);
  });

  it("has a reference for each port", () => {
    // 150 ohms in series with 200 is 350, and the load gets 200/400 of the source's voltage.
    const y = 1 / 150;
    const sweep = read(version2(2, "# Hz Y RI R 75", `[Reference] 50\n200\n1 ${y} 0 ${-y} 0 ${-y} 0 ${y} 0`));
    expect(sweep).toMatchObject({ referenceOhms: 50, points: [{ s11: near(0.75), s21: near(0.5) }] });
    expect(sweep.warnings).toEqual([expect.stringContaining("into 200 ohms")]);
    expect(read(`# Hz S RI R 75 25\n1 ${row}`).referenceOhms).toBe(75);
  });
});

describe("a damaged file", () => {
  const row = "0 0 0 0 0 0 0 0";
  it.each([
    ["", /holds no data/],
    ["# Hz S RI\n! nothing", /holds no data/],
    ["Dear reader,\nthis is a letter.", /line 1: .*not Touchstone/],
    ["\xff\xd8\xff\xe0\0\x10JFIF\0\x01", /binary/],
    ["# Hz S XY R 50\n1 0 0", /line 1: .*"XY"/],
    ["# Hz S RI MA\n1 0 0", /line 1: "MA" contradicts/],
    ["# Hz S RI R 0\n1 0 0", /line 1: the reference "0"/],
    ["# Hz S RI R (50+50j)\n1 0 0", /line 1: .*must be a real/],
    ["# Hz H RI\n1 0 0", /need two ports/],
    ["475700 0.1 0.2", /line 1: there is no option line/],
    ["1 0 0\n# Hz S RI", /line 2: the option line must come before/],
    ["# Hz S RI\n1 0 0\n# MHz S RI\n2 0 0", /line 3: .*two files joined/],
    ["# Hz S RI\n1 0 0\n# MHz S XX\n2 0 0", /line 3: .*"XX"/],
    ["# Hz S RI\n1 abc def\n2 0 0", /line 2: "abc" is not a number/],
    ["# Hz S RI\nx1 0 0\n2 0 0", /line 2: "x1" is not a number/],
    ["# Hz S RI\r\n1 0 0\r\n\r\n2 nan 0", /line 4: "nan" is not a number/],
    ["# Hz S RI\n1 0x10 0", /line 2: "0x10"/],
    ["# Hz S RI\n1 1e999 0", /line 2: "1e999"/],
    ["# Hz S RI\n1 0.1.2 0", /line 2: "0.1.2"/],
    ["# Hz S RI\n475,700 0.1 0.2", /line 2: "475,700" is ambiguous/],
    ["# Hz S RI\n-1 0 0", /line 2: -1 Hz is not a possible/],
    ["# Hz Z RI\n1 -1 0", /line 2: .*too large/],
    ["# Hz S RI\n1 0 0\n2 0\n3 0 0", /line 3: 2 numbers, where a one-port row has 3$/],
    ["# Hz S RI\n1 0 0\n2 0 0 0", /line 3: 4 numbers/],
    ["# Hz S RI\n1 0 0\n2", /line 3: 1 number, .*cut short/],
    [`# Hz S RI\n1 0 0 0 0 0 0 0\n2 ${row}`, /line 2: 8 numbers, where a two-port row has 9/],
    [`# Hz S RI\n1 ${row}\n2 0 0\n3 0 0\n4 0 0`, /line 3: 3 numbers/],
    [`# Hz S RI\n1 ${row}\n2 0 0 0 0`, /line 3: 5 numbers.*cut short/],
    [`# Hz S RI\n1 ${row}\n${row}\n${row}\n${row}`, /line 2: it has 4 ports/],
    [version2(3, "#", ""), /line 3: it has 3 ports/],
    [version2(1, "#", "[Number of Frequencies] 2\n1 0 0"), /line 4: .* is 2, but the file holds 1/],
    [version2(2, "#", "[Two-Port Data Order] 11_22"), /line 4: .*12_21 or 21_12/],
    [version2(2, "#", `[Reference] 50\n1 1 1 1 1 1 1 1 1`), /line 5: .*one value for each port/],
    [version2(2, "#", "[Mixed-Mode Order] D1,2 C1,2"), /line 4: .*mixed modes/],
    [version2(1, "#", "[Netwrk Data]"), /line 4: .*not a Touchstone keyword/],
    [version2(1, "#", "[Number of Frequencies] 5000000"), /over the limit of 1,200,000 points/],
  ])("is refused with the cause: %j", (text, message) => {
    expect(() => read(text)).toThrow(InputError);
    expect(() => read(text)).toThrow(message);
  });
});
