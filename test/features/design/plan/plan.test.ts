import { appendFileSync, existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { variobench } from "../../../support/cli.js";
import { judgedByNec, judgedBySimulator, randomSite } from "../../../support/planned-sites.js";
import { scratchFolder } from "../../../support/scratch.js";

const TEE = "--frequency 475kHz --height 50ft --wire 12awg --top-wires 2 --top-length 50ft";
const run = (flags: string, ...more: string[]) => variobench(["plan", ...flags.split(" "), ...more]);
const planOf = async (flags: string) => (await run(flags, "--json")).json;

describe("a plan, judged from outside", () => {
  test.each([1, 2, 4, 9])("site %i covers nec2c's antenna, is legal, and tunes", async (seed) => {
    const { flags, band } = randomSite(seed);
    const folder = scratchFolder();
    const { json } = await variobench(["plan", ...flags, "--out", folder, "--json"]);
    const nec = judgedByNec(folder, json, band);
    expect(nec.rangeMargin).toBeGreaterThan(0);
    expect(nec.eirpShareAtMostCurrent).toBeLessThanOrEqual(1);
    expect(nec.eirpShareAtMostCurrent).toBeGreaterThan(0.85);
    expect(nec.eirpShareAtPower).toBeLessThanOrEqual(1);
    const tuned = await judgedBySimulator(folder);
    expect(tuned.swr).toBeLessThan(1.5);
    expect(Math.abs(tuned.inductanceH / nec.inductanceH - 1)).toBeLessThan(0.1);
  });

  test("N6LF's T needs about 415 µH and may carry about 1.63 A, with no nec2c", async () => {
    vi.stubEnv("PATH", "");
    onTestFinished(() => void vi.unstubAllEnvs());
    const folder = scratchFolder();
    const { json } = await run(TEE, "--out", folder, "--json");
    expect(json.minInductanceH).toBeLessThan(0.95 * 415e-6);
    expect(json.maxInductanceH).toBeGreaterThan(1.05 * 415e-6);
    expect(json.maxCurrentA).toBeGreaterThan(1.55);
    expect(json.maxCurrentA).toBeLessThan(1.63);
    expect(json.limitedBy).toBe("eirp");
    expect(readdirSync(folder).sort()).toEqual(["antenna.nec", "plan.html", "station.toml"]);
  });

  test("with no nec2c, a crowded top still gets a plan that covers it", async () => {
    const folder = scratchFolder();
    vi.stubEnv("PATH", "");
    const site = "--frequency 137kHz --height 20m --wire 2mm --top-wires 16 --top-length 6m";
    const { json } = await run(site, "--out", folder, "--json").finally(() => vi.unstubAllEnvs());
    const nec = judgedByNec(folder, json, randomSite(2).band);
    expect(nec.rangeMargin).toBeGreaterThan(0);
    expect(nec.eirpShareAtMostCurrent).toBeLessThanOrEqual(1);
  });

  test("the cutting list has whole wires, where the model has parts", async () => {
    const { antenna } = await planOf(
      "--frequency 475kHz --height 12m --wire 2mm --top-wires 4 --top-length 5m --skirt",
    );
    expect(antenna.piecesM.map(Math.round)).toEqual([12, 5, 5, 5, 5, 7, 7, 7, 7]);
  });

  test("the winding has its inductance by Wheeler's formula, and its taps leave no gap", async () => {
    const { coil, inductanceH } = await planOf(TEE);
    const wheelerH = ({ diameterM, pitchM }: typeof coil.stator, turns: number) =>
      (1e-6 * (diameterM * turns) ** 2) / (0.0254 * (18 * diameterM + 40 * turns * pitchM));
    const woundH = wheelerH(coil.stator, coil.advisedTap.turns) + wheelerH(coil.rotor, coil.rotor.turns);
    expect(Math.abs(woundH / inductanceH - 1)).toBeLessThan(0.08);
    const middlesH = coil.taps.map(
      (tap: typeof coil.advisedTap) => (tap.minInductanceH + tap.maxInductanceH) / 2,
    );
    expect(middlesH[0] / inductanceH).toBeGreaterThan(1.05);
    expect(middlesH.at(-1) / inductanceH).toBeLessThan(0.85);
    for (let tap = 1; tap < middlesH.length; tap++)
      expect(middlesH[tap]).toBeGreaterThan(coil.taps[tap - 1].minInductanceH);
  });
});

describe("what could hurt the builder", () => {
  test("a counterpoise's kilovolt is in the plan, on its sheet and in model power", async () => {
    const raised = `${TEE} --base-height 8ft --counterpoise-wires 16 --counterpoise-length 25ft`;
    const folder = scratchFolder();
    const { json } = await run(raised, "--out", folder, "--json");
    // nec2c's near field, summed from the ground up to a wire, gives 1037 V at 1.89 A.
    expect(json.counterpoiseVoltageV / json.currentA / (1037 / 1.89)).toBeCloseTo(1, 1.7);
    const sheet = readFileSync(join(folder, "plan.html"), "utf8");
    expect(sheet).toMatch(/The counterpoise is live: 1(\.0)? kV/);
    expect(sheet).toMatch(/LIVE at 1\.03\skV/);
    const { stdout } = await variobench(`model power ${raised} --current 1.89A`.split(" "));
    expect(stdout).toMatch(/Counterpoise +LIVE at 1\.03 kV/);
  });

  test("a plan with radials warns of mains earth, and has no counterpoise", async () => {
    const { stdout } = await run(TEE);
    expect(stdout).toMatch(/Earths .* mains earth.* radials/);
    expect(stdout).not.toMatch(/counterpoise/i);
  });
});

describe("the site's limits", () => {
  test("a site that cannot reach the limit safely gets a plan for what it can", async () => {
    const plan = await planOf(
      "--frequency 137kHz --height 20ft --wire 14awg --top-wires 1 --top-length 20ft --power 1500W",
    );
    expect(plan.limitedBy).toMatch(/coil-heat|corona|turn-voltage/);
    expect(plan.coilHeatW).toBeLessThanOrEqual(100);
    expect(plan.eirpW).toBeLessThan(0.1);
  });

  test("thin wire is held below corona, and a lossy site below the cap on power", async () => {
    const thin = await planOf("--frequency 137kHz --height 8m --wire 0.3mm --power 1500W");
    expect(thin.limitedBy).toBe("corona");
    expect(thin.baseVoltageV).toBeLessThan(7000);
    expect(await planOf(`${TEE} --ground-loss 400ohm --power 1kW`)).toMatchObject({
      powerW: 500,
      limitedBy: "transmitter-cap",
    });
  });

  test("a coil that stays cool is held below an arc between its turns", async () => {
    const plan = await planOf(
      "--frequency 475kHz --height 10m --wire 50mm --coil-q 5000 --ground-loss 1ohm --power 1500W --eirp-limit 500W",
    );
    expect(plan.limitedBy).toBe("turn-voltage");
    const { pitchM, wire } = plan.coil.stator;
    // Dry air stands about 500 V peak a millimetre between sharp points.
    expect((Math.SQRT2 * plan.voltsPerTurn) / (1000 * (pitchM - wire.diameterM))).toBeLessThan(260);
  });

  test("a lossy coil is held to 100 W of heat", async () => {
    const plan = await planOf(`${TEE} --coil-q 10 --power 500W`);
    expect(plan.limitedBy).toBe("coil-heat");
    expect((plan.currentA ** 2 * -plan.reactanceOhms) / 10).toBeLessThanOrEqual(100);
  });

  test("keeps to the plot, the wire, the form and the licence", async () => {
    const plan = await planOf(
      `${TEE} --max-radial 25ft --total-wire 300ft --form-diameter 200mm --form-length 300mm --eirp-limit 1W`,
    );
    const { count, lengthM } = plan.ground.radials;
    expect(lengthM).toBeLessThanOrEqual(7.62);
    expect(count * lengthM).toBeLessThanOrEqual(91.45);
    expect(plan.coil.form.diameterM).toBe(0.2);
    expect(plan.coil.stator.turns * plan.coil.stator.pitchM).toBeLessThanOrEqual(0.3);
    expect(plan.eirpW).toBeLessThanOrEqual(1);
  });

  test("the best change gains what a new plan of it gains", async () => {
    const fixed =
      "--frequency 475kHz --wire 12awg --coil-q 400 --radials 16 --radial-length 10m --top-wires 2 --top-length 15m";
    const [now, taller] = [await planOf(`${fixed} --height 10m`), await planOf(`${fixed} --height 12m`)];
    expect(now.gains).toHaveLength(3);
    const { gainDb } = now.gains.find(({ advice }: { advice: string }) => advice.includes("to 12 m"));
    expect(gainDb).toBeCloseTo(10 * Math.log10(taller.efficiency / now.efficiency), 1);
  });

  test.each([
    [`${TEE} --form-diameter 50mm --form-length 50mm`, /No single layer on your form/],
    [`${TEE} --form-length 300mm`, /needs that form's diameter/],
    [`${TEE} --radial-length 30m --max-radial 10m`, /longer than the longest/],
    [`${TEE} --compare`, /cannot go with --compare/],
    [
      "--frequency 475kHz --height 15m --wire 2mm --shape loop --top-length 30m --base-height 2.5m",
      /inductive/,
    ],
  ])("refuses %s and writes nothing", async (flags, cause) => {
    const folder = join(scratchFolder(), "plan");
    const { exitCode, stderr } = await run(flags, "--out", folder);
    expect([exitCode, stderr]).toEqual([2, expect.stringMatching(cause)]);
    expect(existsSync(folder)).toBe(false);
  });
});

test("replaces its own station file, but not one that was edited", async () => {
  const folder = scratchFolder();
  const path = join(folder, "station.toml");
  await run(TEE, "--out", folder);
  expect((await run(`${TEE} --power 5W`, "--out", folder)).exitCode).toBe(0);
  appendFileSync(path, "# mine\n");
  expect(await run(TEE, "--out", folder)).toMatchObject({
    exitCode: 2,
    stderr: expect.stringContaining("--force"),
  });
  expect(readFileSync(path, "utf8")).toMatch(/"5 W"[^]*# mine/);
  await run(TEE, "--out", folder, "--force");
  expect(readFileSync(path, "utf8")).not.toContain("# mine");
});
