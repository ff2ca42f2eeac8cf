import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { sleep } from "../../../../src/core/clock.js";
import { HOUR_MS } from "../../../../src/core/durations.js";
import { showTune } from "../../../../src/features/tuning/commands/show-tune.js";
import { lookAtAntenna, solveScale } from "../../../../src/features/matching/method/solve-scale.js";
import { matchAdvice } from "../../../../src/features/matching/method/match-advice.js";
import type { CircuitParts } from "../../../../src/simulator/antenna-circuit.js";
import { latestCheck, saveCheck } from "../../../../src/storage/logbook/checks.js";
import { variobench } from "../../../support/cli.js";
import { NETWORKS, matchedStation, noisyVna, scaleTrial } from "../../../support/scale-trials.js";
import { scratchFolder } from "../../../support/scratch.js";
import { simulatedStation } from "../../../support/simulated-station.js";

const circuitOf = (designHz: number, coilUh: number, swingUh: number, antennaPf: number, more: object) =>
  ({
    ...{
      designHz,
      coilInductanceH: coilUh * 1e-6,
      swing: swingUh / coilUh,
      antennaCapacitanceF: antennaPf * 1e-12,
    },
    ...{ coilSelfCapacitanceF: 0, zeroDeg: 0, harmonics: [0, 0], backlashDeg: 0, magnetisingH: 1 },
    ...{ coaxLengthM: 20, coaxVelocityFactor: 0.66, coaxLossDbPerM: 0.004, ...more },
  }) as CircuitParts;
const MF = circuitOf(475_906, 351.3, 41.4, 305.72, { antennaOhms: 8.5, coilQ: 516, impedanceRatio: 4.379 });
const LF = circuitOf(136_237, 7102.6, 498.5, 184.78, {
  antennaOhms: 44.7,
  coilQ: 296,
  impedanceRatio: 0.795,
});
const SELF_CAPACITIVE = {
  ...MF,
  coilSelfCapacitanceF: 109e-12,
  antennaCapacitanceF: 196.7e-12,
  impedanceRatio: 3.674,
};
const ANTENNA =
  'antenna = { height = "15 m", wire = "2 mm", top_wires = 2, top_length = "15 m", power = "60 W" }';
const declaring = (mostUh: number, leastUh: number) =>
  `variometer = { max_inductance = "${mostUh} uH", min_inductance = "${leastUh} uH" }\n`;

/** It starts in tune. */
async function open(parts: CircuitParts, more = "", setup = {}) {
  const toml = `frequency = ${parts.designHz}\nvna = { port = "vna" }\ndrive = { kind = "rotctld", address = "127.0.0.1:4533" }\n${more}`;
  const probe = await simulatedStation(toml, { parts });
  let startDeg = 0;
  for (let deg = 0; deg < 180; deg += 0.1)
    if (probe.world.circuit.swr(parts.designHz, deg) < probe.world.circuit.swr(parts.designHz, startDeg))
      startDeg = deg;
  await probe.close();
  const {
    station,
    world,
    close,
    setup: made,
  } = await simulatedStation(toml, { parts: { ...parts }, startDeg }, setup);
  onTestFinished(close);
  const { circuit } = world;
  const scale = async (resistorOhms: number) => {
    await station.call("scale.begin", {});
    circuit.baseResistorOhms = resistorOhms;
    const found = await station.call("scale.measure", { resistorOhms });
    circuit.baseResistorOhms = 0;
    await station.call("scale.end", {});
    return found;
  };
  const read = async () => (await station.call("check", {})).reading!;
  return {
    station,
    circuit,
    scale,
    read,
    store: made.store,
    trueOhms: circuit.feedpointOhms(parts.designHz).re,
  };
}

const errorOf = (value: number | null, truth: number) => Math.abs(value! / truth - 1);

test.each([
  ["twice the inductance", MF, declaring(780, 601)],
  ["the variometer's own inductance", LF, declaring(1396, 399)],
  ["a coil with much capacitance", SELF_CAPACITIVE, declaring(390, 301)],
  ["no figures", MF, ""],
])("with %s, only ratios are claimed until scale gives the ohms", async (_, parts, file) => {
  const { station, circuit, scale, read, trueOhms } = await open(parts, file);
  const before = await read();
  expect(before).toMatchObject({ matchingRatio: null, basis: { resistanceOhms: file ? "modelled" : null } });
  expect(errorOf(before.ratioCorrection * parts.impedanceRatio, 50 / trueOhms)).toBeLessThan(0.02);
  expect(latestCheck(station.journal.logbook)).toMatchObject({ unloadedQ: before.unloadedQ });

  const found = await scale(Math.round(trueOhms));
  expect(errorOf(found.resistanceOhms, trueOhms)).toBeLessThan(0.02);
  const after = await read();
  expect(after.basis).toMatchObject({ resistanceOhms: "measured", inductanceH: "measured" });
  const selfShare = parts.coilSelfCapacitanceF / parts.antennaCapacitanceF;
  expect(errorOf(after.inductanceH, circuit.inductanceH() * (1 + selfShare) ** 2)).toBeLessThan(0.03);
  circuit.parts.impedanceRatio = after.matchingRatio!.impedance;
  expect(circuit.bestSwr(parts.designHz)).toBeLessThan(1.03);
});

test("a doubled inductance does not double the power allowed, and the limit is given as current", async () => {
  const { station, scale, trueOhms } = await open(MF, declaring(780, 601) + ANTENNA);
  const report = await station.call("tune", {});
  const { maxPowerW, maxCurrentA, radiationOhms, basis } = report.lossBudget!;
  expect(3 * maxCurrentA! ** 2 * radiationOhms).toBeCloseTo(5, 6);
  expect(maxPowerW! / (maxCurrentA! ** 2 * trueOhms)).toBeLessThan(1.3);
  expect(basis.totalOhms).toBe("estimated");
  expect(report.warnings.join()).toMatch(
    /may be over the limit of 5 W .* Keep the antenna current under [\d.]+ A/,
  );
  expect(showTune(report)).toMatch(/Whole resistance .* a guess/);
  expect(showTune(report)).not.toMatch(/measured|:1/);

  await scale(10);
  const { lossBudget } = await station.call("tune", {});
  expect(errorOf(lossBudget!.maxPowerW, maxCurrentA! ** 2 * trueOhms)).toBeLessThan(0.02);
  expect(lossBudget).toMatchObject({ resistanceBasis: "measured", overLimit: true });
});

test("a declared ratio is an anchor, and scale overrules a wrong one with a warning", async () => {
  const right = await open(MF, `${declaring(780, 601)}transformer = { impedance_ratio = 4.379 }`);
  expect(errorOf((await right.read()).resistanceOhms, right.trueOhms)).toBeLessThan(0.02);
  const { station, circuit, read, trueOhms } = await open(MF, "transformer = { impedance_ratio = 2 }");
  expect((await read()).basis.resistanceOhms).toBe("declared");
  const warnings: string[] = [];
  await station.call("scale.begin", {});
  circuit.baseResistorOhms = 10;
  await station.call("scale.measure", { resistorOhms: 10 }, { warn: (text) => void warnings.push(text) });
  expect(warnings.join()).toMatch(/ratio of 2.00 .* the 4.3\d measured/);
  expect(errorOf((await read()).resistanceOhms, trueOhms + 10)).toBeLessThan(0.02);
});

test("sweeps and field records give the ohms that scale measured, not the declared ratio's", async () => {
  const { station, circuit, trueOhms } = await open(MF, "transformer = { impedance_ratio = 2 }");
  await station.call("scale.begin", {});
  circuit.baseResistorOhms = 10;
  await station.call("scale.measure", { resistorOhms: 10 });
  circuit.baseResistorOhms = 0;
  await station.call("scale.end", {});
  const { operating } = await station.call("sweep", {});
  expect(errorOf(operating.feedpointZ.re, trueOhms)).toBeLessThan(0.03);
  await station.call("field.open", { record: "garden" });
  const { sweeps } = await station.call("field.sweep", { record: "garden", label: "dry" });
  expect(errorOf(sweeps[0].findings.resistanceOhms, trueOhms)).toBeLessThan(0.03);
});

test("the scale outlives new loss and rain, but not a rewound transformer or a newly declared one", async () => {
  const { station, circuit, scale, read, store, trueOhms } = await open(MF);
  await scale(10);
  circuit.drift = () => ({ capacitance: 0.04, groundLoss: 1, coilLoss: 0 });
  expect(errorOf((await read()).resistanceOhms, trueOhms + 8.5)).toBeLessThan(0.02);
  circuit.parts.impedanceRatio = 3;
  expect(await read()).toMatchObject({ resistanceOhms: null, matchingRatio: null });
  expect(station.state.get("notices")).toHaveProperty("scale-outdated");
  const edited = await open(MF, "transformer = { impedance_ratio = 4 }", { store });
  expect(await edited.station.call("anchor", {})).toMatchObject({ basis: "declared", matchedOhms: 12.5 });
});

test("a resistor that is missing or left in is refused, and is never logged as the antenna's", async () => {
  const { station, circuit, read } = await open(MF);
  const measure = () => station.call("scale.measure", { resistorOhms: 10 });
  await expect(measure()).rejects.toMatchObject({ code: "scale-not-begun" });
  await station.call("scale.begin", {});
  await expect(measure()).rejects.toThrow(/changed by only 0%/);
  expect(await station.call("anchor", {})).toMatchObject({ basis: null });
  circuit.baseResistorOhms = 10;
  await measure();
  await read();
  expect(latestCheck(station.journal.logbook)).toBeUndefined();
  await expect(station.call("scale.end", {})).rejects.toMatchObject({ code: "resistor-still-in" });
  expect(station.state.get("notices")).toHaveProperty("scale-resistor");
  await expect(station.call("scale.begin", {})).rejects.toMatchObject({ code: "resistor-still-in" });
  await station.call("hold.clear", {});
  await station.call("scale.begin", {});
  circuit.baseResistorOhms = 0;
  await expect(measure()).rejects.toThrow(/resistance fell/);
});

test("a network that was changed between the sweeps is refused", async () => {
  const { circuit, frequencyHz, random } = matchedStation(3);
  const vna = noisyVna(circuit, random);
  const without = await lookAtAntenna(vna, frequencyHz, {});
  circuit.parts.impedanceRatio *= 1.5;
  const changed = await lookAtAntenna(vna, frequencyHz, {});
  expect(() => solveScale(without, changed, 10)).toThrow(/slope changed by/);
});

test.each([1, 2, 3, 4, 5, 6])("scale is within 3% on station %d", async (seed) => {
  expect(Math.max(...Object.values(await scaleTrial(seed)))).toBeLessThan(0.03);
});

test.each(NETWORKS)("following the advice for a %s improves the match", async (network) => {
  for (let seed = 1; seed <= 12; seed++) {
    const { circuit, frequencyHz, random } = matchedStation(seed, network);
    const { resistanceRatio } = await lookAtAntenna(noisyVna(circuit, random), frequencyHz, {});
    const excess = circuit.bestSwr(frequencyHz) - 1;
    if (excess < 0.1) continue;
    const [, percent, way] = /(\d+)% (\w+)/.exec(matchAdvice(resistanceRatio, network, null))!;
    const factor = 1 + (way === "more" ? 0.01 : -0.01) * Number(percent);
    if (network === "transformer") circuit.parts.impedanceRatio /= factor ** 2;
    else if (network === "coil-tap") circuit.parts.magnetisingH *= factor ** 2;
    else circuit.parts.shuntCapacitanceF! *= factor;
    expect(circuit.bestSwr(frequencyHz) - 1).toBeLessThan((network === "transformer" ? 0.15 : 0.95) * excess);
  }
});

test("with an anchor, an L-network's capacitor is worked out", () => {
  // From 20 to 30 ohms it goes from 8.2 to 5.5 nF at 475 kHz.
  expect(matchAdvice(1.5, "l-network", 20)).toMatch(/^33% less capacitance/);
  expect(matchAdvice(1.5, "l-network", 40)).toMatch(/only a transformer/);
});

test("the command runs in one go or step by step, and later tunes use the result", async () => {
  const folder = scratchFolder();
  const run = (...args: string[]) => variobench([...args, "--simulate", "--json", "--data-dir", folder]);
  const whole = await run("scale", "--resistor", "15ohm");
  expect(whole.exitCode).toBe(0);
  expect(errorOf(whole.json.resistanceOhms, 20.9)).toBeLessThan(0.03);
  expect((await run("tune")).json.reading.basis.resistanceOhms).toBe("measured");
  expect((await run("scale", "--step", "measure")).json.error.code).toBe("scale-not-begun");
  await run("scale", "--step", "begin");
  expect(errorOf((await run("scale", "--step", "measure")).json.resistanceOhms, 20.9)).toBeLessThan(0.03);
  expect((await run("scale", "--step", "end")).exitCode).toBe(0);
});

test("a warning that was said on standard error is in the JSON too", async () => {
  const folder = scratchFolder();
  const run = (command: string) => variobench([command, "--simulate", "--json", "--data-dir", folder]);
  await run("scale");
  writeFileSync(join(folder, "simulated/scales/default.json"), "{");
  expect((await run("tune")).json.warnings).toEqual([expect.stringMatching(/damaged.*scale/)]);
});

test("with no anchor and no variometer, new loss is still seen, and a new network is not taken for it", async () => {
  const { station, circuit, read, trueOhms } = await open(MF);
  await read();
  const { logbook } = station.journal;
  const usual = { ...latestCheck(logbook)!, id: null };
  for (let hours = 1; hours <= 8; hours++)
    saveCheck(logbook, { ...usual, timeMs: usual.timeMs - hours * HOUR_MS } as never);
  await sleep(station.clock, HOUR_MS);
  circuit.parts.impedanceRatio *= 1.5;
  await read();
  expect(station.state.get("notices")).toEqual({});
  circuit.baseResistorOhms = trueOhms / 2;
  await read();
  expect(station.state.get("notices")!["new-loss"]).toMatch(/risen by (49|50|51)%, costing 1.[78] dB/);
});
