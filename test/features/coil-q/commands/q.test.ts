import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { formatTouchstone } from "../../../../src/formats/touchstone/write.js";
import { Random } from "../../../../src/simulator/random.js";
import { variobench } from "../../../support/cli.js";
import { type CoilOnVna, coilSweep } from "../../../support/coil-sweep.js";
import { scratchFolder } from "../../../support/scratch.js";
import { BENCHES } from "../benches.js";

const WET_NIGHT = fileURLToPath(new URL("../../../../fixtures/coil-q/wet-night.csv", import.meta.url));

function file(name: string, text: string) {
  const path = join(scratchFolder(), name);
  writeFileSync(path, text);
  return path;
}
const touchstone = (bench: CoilOnVna, startHz = 455e3, stopHz = 495e3) =>
  file(
    bench.method === "reflection" ? "coil.s1p" : "coil.s2p",
    formatTouchstone(coilSweep(bench, startHz, stopHz, 201, new Random(1))),
  );
const simulating = (bench: keyof typeof BENCHES) => [
  "--simulate",
  "--speed",
  "1000",
  "--station",
  file("station.toml", `frequency = "475 kHz"\n${BENCHES[bench]}`),
];

it("analyzes a file", async () => {
  const { json } = await variobench([
    "q",
    "analyze",
    touchstone({ method: "shunt", q: 700 }),
    "--method",
    "shunt",
    "--json",
  ]);
  expect(json).toMatchObject({
    q: expect.closeTo(700, -1),
    frequencyHz: expect.closeTo(475e3, -1),
    resistanceOhms: expect.closeTo(2.77, 1),
  });
});

it.each([
  ["no-transmission", () => ["analyze", touchstone({ method: "reflection", q: 700 }), "--method", "series"]],
  [
    "no-resonance",
    () => ["analyze", touchstone({ method: "shunt", q: 700 }, 100e3, 200e3), "--method", "shunt"],
  ],
  [
    "bad-capacitor-q",
    () => ["analyze", touchstone({ method: "shunt", q: 700 }), "--method", "shunt", "--capacitor-q", "0"],
  ],
  ["usage", () => ["analyze", "coil.s2p"]],
  ["not-configured", () => ["measure"]],
  ["no-frequency", () => ["measure", "--q", "400"]],
  ["bad-params", () => ["measure", "--q", "-400", "--frequency", "475kHz"]],
  ["no-readings", () => ["report"]],
  ["usage", () => ["report", "--power", "-1W"]],
  ["file-not-found", () => ["import", "missing.csv"]],
])("exits 2 with %s (%#)", async (code, args) => {
  const { exitCode, json } = await variobench(["q", ...args(), "--json"]);
  expect([exitCode, json]).toEqual([2, { error: { code, message: expect.any(String) } }]);
});

it("measures the built-in coil with the meter and with the VNA", async () => {
  for (const method of [[], ["--method", "shunt"]]) {
    const { json } = await variobench(["q", "measure", "--simulate", "--json", ...method]);
    expect(json).toMatchObject({
      q: expect.closeTo(700, -1.3),
      inductanceH: expect.closeTo(1e-3, 5),
      saved: false,
    });
  }
});

it("keeps a typed log with no station file, and goes on after a slip", async () => {
  const where = ["--data-dir", scratchFolder(), "--json"];
  const input = "dry\n460\n4..6\n\nsprayed\n200,5\n";
  const logged = await variobench(
    ["q", "log", "bucket", "--typed", "--frequency", "475kHz", "--inductance", "650uH", ...where],
    { input },
  );
  expect(logged.json).toMatchObject({ status: "stopped", readings: 2, q: 200.5, inductanceH: 650e-6 });
  expect(logged.stderr).toMatch(/Warning: "4..6"/);
  const { json } = await variobench(["q", "report", ...where]);
  expect(json.coils[0].conditions).toMatchObject([
    { condition: "dry", firstQ: 460 },
    { condition: "sprayed", firstQ: 200.5 },
  ]);
});

it("takes conditions as it logs, pauses on Ctrl-C, and resumes", async () => {
  const args = ["q", "log", "cage", ...simulating("HP 4285A"), "--data-dir", scratchFolder(), "--json"];
  const [input, interrupt] = [new PassThrough(), new AbortController()];
  let isSprayed = false;
  const onOutput = (text: string) => {
    if (/Z {2}Q.*dry/.test(text) && !isSprayed) isSprayed = input.write("sprayed\n");
    if (/Q 4\d\d.*sprayed/.test(text)) interrupt.abort();
  };
  const first = await variobench([...args, "--condition", "dry"], {
    input,
    signal: interrupt.signal,
    onOutput,
  });
  expect([first.exitCode, first.json.status]).toEqual([0, "paused"]);
  const second = await variobench([...args, "--duration", "3min"]);
  expect(second.stderr).toMatch(/Going on with the log of cage.*"sprayed"/);
  expect(second.stderr).toContain(`It has ${first.json.readings} readings.`);
  expect(second.json.readings).toBe(first.json.readings + 3);
  expect(second.json).toMatchObject({ status: "finished", gaps: 0, q: expect.any(Number) });
});

it("fails a log that got no reading at all", async () => {
  const args = [
    "q",
    "log",
    ...simulating("HP 4285A"),
    "--frequency",
    "10kHz",
    "--duration",
    "2min",
    "--json",
  ];
  const { exitCode, json } = await variobench(args);
  expect([exitCode, json]).toMatchObject([
    1,
    { q: null, readings: 0, error: { message: expect.stringMatching(/out of range/) } },
  ]);
});

it("warns that a peak nobody tuned through is a lower bound", async () => {
  const { json, stderr } = await variobench(
    ["q", "measure", "--peak", ...simulating("HP 4342A and 34401A"), "--json"],
    { input: "\n" },
  );
  expect(json).toMatchObject({ q: expect.closeTo(700, -1), lowerBound: true });
  expect(stderr).toMatch(/only a lower bound/);
});

it("imports a log once, and reports on it", async () => {
  const where = ["--data-dir", scratchFolder()];
  const out = join(scratchFolder(), "report");
  expect((await variobench(["q", "import", WET_NIGHT, ...where, "--json"])).json).toMatchObject({
    added: 9,
    coils: ["wet-night"],
  });
  expect((await variobench(["q", "import", WET_NIGHT, ...where, "--json"])).json).toMatchObject({
    added: 0,
    alreadyThere: 9,
  });
  expect((await variobench(["q", "report", "wet night", ...where])).stderr).toMatch(
    /Did you mean "wet-night"/,
  );

  const { stdout } = await variobench([
    "q",
    "report",
    "--resistance",
    "20",
    "--power",
    "100W",
    "--out",
    out,
    ...where,
  ]);
  expect(stdout).toMatch(/Drying time constant +2 h/);
  expect(stdout).toMatch(/sprayed +1 +400 .* 0.65 dB +13.8 W/);
  expect(readdirSync(out).sort()).toEqual(["conditions.csv", "drying.csv", "readings.csv", "report.html"]);
  expect(readFileSync(join(out, "report.html"), "utf8")).toContain("Q against wetness");
  expect(
    (await variobench(["q", "report", "--to", "2026-03-14T18:10", ...where, "--json"])).json.coils[0]
      .readings,
  ).toBe(2);
});

it("costs the loss on the station file's antenna", async () => {
  const antenna = '[antenna]\nheight = "50 ft"\nwire = "12 awg"\npower = "100 W"';
  const where = ["--data-dir", scratchFolder(), "--station", file("station.toml", antenna), "--json"];
  await variobench(["q", "import", WET_NIGHT, ...where]);
  const { antenna: used, lowest } = (await variobench(["q", "report", ...where])).json.coils[0];
  // The dry coil's 4.3 Ω, with about 0.23 Ω of radiation and 0.1 Ω in the wire.
  expect(used).toEqual({ basis: "modelled", powerW: 100, totalOhms: expect.closeTo(4.6, 0.7) });
  expect(lowest.lossDb).toBeCloseTo(2.3, 0.7);
});

it("finds self-capacitance from two files", async () => {
  const [low, high] = [400e-12, 100e-12].map((capacitanceF) => {
    const frequencyHz = 1 / (2 * Math.PI * Math.sqrt(650e-6 * (capacitanceF + 15e-12)));
    return touchstone(
      { method: "shunt", q: 400, frequencyHz, selfCapacitanceF: 15e-12 },
      0.95 * frequencyHz,
      1.05 * frequencyHz,
    );
  });
  const { json } = await variobench([
    "q",
    "self-capacitance",
    "400pF",
    low!,
    "100pF",
    high!,
    "--method",
    "shunt",
    "--json",
  ]);
  expect(json).toMatchObject({
    selfCapacitanceF: expect.closeTo(15e-12, 13),
    inductanceH: expect.closeTo(650e-6, 7),
  });
});
