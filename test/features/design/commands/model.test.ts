import { describe, expect, it } from "vitest";
import { modelOperations } from "../../../../src/features/design/operations.js";
import { BUCKET, MAST, TEE, errorOf, model, runModel } from "../../../models/support.js";
import { parseStationFile } from "../../../support/station-file.js";

const COIL = "coil --frequency 475kHz --wire 12awg";
const VARIOMETER = `variometer ${BUCKET} --rotor-diameter 106mm`;

describe("model antenna", () => {
  it("gives the inductance that cancels the reactance", async () => {
    const { reactanceOhms, inductanceH, radiationOhms } = await model(`antenna ${TEE}`);
    expect(2 * Math.PI * 475e3 * inductanceH).toBeCloseTo(-reactanceOhms, 6);
    expect(errorOf(radiationOhms, 0.62)).toBeLessThan(0.03);
    expect((await runModel(`antenna ${TEE}`)).stdout).toMatch(/To resonate +41\d.\d µH of coil/);
  });

  it("ends nec2c when a page's question is cancelled", async () => {
    const { params, run } = modelOperations["model.antenna"];
    const values = params.parse({ frequencyHz: 475e3, heightM: 15, wireM: 0.002, nec: true });
    const signal = AbortSignal.abort(new Error("cancelled"));
    await expect(run({ signal }, values)).rejects.toThrow("cancelled");
  });

  it("answers the same in feet or metres, AWG or mm", async () => {
    const imperial = await model(`antenna ${TEE}`);
    const metric = await model(
      "antenna --frequency 475000 --height 15.24 --wire 2.0525mm --top-wires 2 --top-length 1524cm",
    );
    for (const key of ["reactanceOhms", "radiationOhms", "wireOhms"])
      expect(errorOf(metric[key], imperial[key])).toBeLessThan(1e-4);
  });

  it("warns outside its range, on standard error and in the JSON", async () => {
    const { stderr, json } = await runModel(`antenna ${TEE} --top-wires 12 --json`);
    expect(stderr).toContain("Outside the formulas' range");
    expect(json.warnings).toHaveLength(1);
  });
});

describe("model coil", () => {
  it("designs a coil that works out to the inductance wanted", async () => {
    const { turns, pitchM, taps } = await model(`${COIL} --inductance 400uH --diameter 10.8in --length 12in`);
    const wound = (count: number) => model(`${COIL} --diameter 274.32mm --turns ${count} --pitch ${pitchM}`);
    expect(errorOf((await wound(turns)).inductanceH, 400e-6)).toBeLessThan(0.001);
    expect((await wound(taps[3].turns)).inductanceH).toBeCloseTo(taps[3].inductanceH, 9);
  });
});

describe("model coil, near its limits", () => {
  it("warns of insulated turns that touch, and leaves a gap in its own designs", async () => {
    const wire = "coil --frequency 475kHz --wire 14awg --outer-diameter 0.098in --diameter 274mm";
    expect((await model(`${wire} --turns 56`)).warnings.join()).toMatch(/turns touch.*gap/);
    expect((await model(`${wire} --inductance 400uH`)).warnings).toEqual([]);
  });

  it("follows the best Q past half the self-resonance, and says that it is rough", async () => {
    const { diameterM, q, warnings } = await model("coil --frequency 137kHz --wire 10awg --inductance 20mH");
    expect(errorOf(diameterM, 36 * 0.0254)).toBeLessThan(0.1);
    expect(q).toBeGreaterThan(900);
    expect(warnings.join()).toContain("half the self-resonant");
  });
});

describe("model variometer", () => {
  it("prints a section that the station file accepts", async () => {
    const { stdout } = await runModel(`${VARIOMETER} --rotor-turns 19 --inductance 639uH`);
    const [profile] = parseStationFile(stdout.slice(stdout.indexOf("[variometer]"))).profiles;
    expect([profile.minInductanceH * 1e6, profile.maxInductanceH * 1e6]).toEqual([
      expect.closeTo(582.3, 0),
      expect.closeTo(695.7, 0),
    ]);
  });

  it("chooses the fewest turns that cover the band and the seasons", async () => {
    const { rotorTurns, coversSeasons } = await model(VARIOMETER);
    expect(coversSeasons).toBe(true);
    expect(await model(`${VARIOMETER} --rotor-turns ${rotorTurns - 1}`)).toMatchObject({
      coversBand: true,
      coversSeasons: false,
    });
    expect((await model(`${VARIOMETER} --rotor-turns 2`)).coversBand).toBe(false);
    expect((await model(`${VARIOMETER} --swing 56uH`)).rotorTurns).toBe(19);
  });

  it("gives the frequency change of one step from 90°", async () => {
    const { hzPerStep, swingH } = await model(
      `${VARIOMETER} --rotor-turns 19 --inductance 639uH --steps-per-turn 16000`,
    );
    const steppedH = 639e-6 - swingH * Math.sin((2 * Math.PI) / 16_000);
    expect(hzPerStep).toBeCloseTo(475e3 * (Math.sqrt(639e-6 / steppedH) - 1), 2);
  });
});

describe("model ground", () => {
  it("gives the soil alone, or ranks a length of wire", async () => {
    expect((await model("ground --frequency 475kHz --conductivity 5mS/m")).skinDepthM).toBeCloseTo(10.7, 1);
    const { stdout } = await runModel(`ground ${TEE} --total-wire 2000ft`);
    expect(stdout).toMatch(/best ways to cut it:\n24 radials[^]*Assumes/);
  });

  it("ranks by the whole antenna's decibels, within the plot", async () => {
    const { ranking } = await model(`ground ${TEE} --total-wire 1000ft --max-radial 25ft`);
    expect(ranking[0]).toMatchObject({ radials: 40, areaM2: expect.closeTo(182.4, 1) });
    for (const { radialLengthM } of ranking) expect(radialLengthM).toBeLessThanOrEqual(7.62);
    const { efficiency } = await model(`antenna ${TEE} --radials 40 --radial-length 25ft`);
    expect(ranking[0].efficiencyDb).toBeCloseTo(10 * Math.log10(efficiency), 6);
  });

  it("finds rods at the radials' ends worth more than twice the radials", async () => {
    const efficiency = async (flags: string) =>
      (await model(`ground ${TEE} --radial-length 25ft ${flags}`)).efficiency;
    expect(await efficiency("--radials 32 --rods 32")).toBeGreaterThan(await efficiency("--radials 64"));
  });

  it("says why it ranks nothing", async () => {
    expect((await runModel(`ground ${MAST} --radials 1 --radial-length 1ft`)).stdout).toContain(
      "too little to cut",
    );
  });
});

describe("model power", () => {
  it("works from a measured resistance", async () => {
    const answer = await model(
      `power ${TEE} --power 100W --resistance 25ohm --inductance 400uH --radiation-resistance 0.5ohm`,
    );
    expect(answer).toMatchObject({ currentA: 2, eirpW: 6, overLimit: true, limitEirpW: 5 });
    expect(answer.baseVoltageV).toBeCloseTo(2387.6, 0);
    expect(answer.coilHeatW).toBeCloseTo(11.94, 2);
  });

  it("uses the most power allowed when none is given", async () => {
    const { erpW, overLimit } = await model(`power ${TEE} --ground-loss 15ohm --erp-limit 1W`);
    expect(erpW).toBeCloseTo(0.995, 2);
    expect(overLimit).toBe(false);
  });

  it("takes EIRP from a measured current, whatever the losses", async () => {
    for (const loss of ["--ground-loss 0ohm", "--ground-loss 40ohm", "--power 90W"]) {
      expect(await model(`power ${TEE} --radiation-resistance 0.63ohm --current 1.7A ${loss}`)).toMatchObject(
        {
          eirpW: expect.closeTo(5.462, 3),
          maxCurrentA: expect.closeTo(1.63, 2),
          overLimit: true,
        },
      );
    }
  });

  it("advises in amperes when it was given amperes", async () => {
    expect((await model(`power ${TEE} --current 2A`)).warnings[0]).toMatch(/^2 A gives .* at most 1.64 A/);
  });

  it("names the limit that is broken", async () => {
    const { stdout } = await runModel(`power ${MAST} --height 20ft --power 600W --ground-loss 30ohm`);
    expect(stdout).toContain(
      "500 W from the transmitter on 630 m (US rules, as none is set): OVER THE LIMIT",
    );
  });

  it("warns of a hot coil, and gives the volts between its turns", async () => {
    const hat = "--frequency 137kHz --height 40ft --top-wires 4 --ground-loss 5ohm --turns 100";
    const { warnings, voltsPerTurn, baseVoltageV } = await model(`power ${TEE} ${hat}`);
    expect(warnings.join()).toContain("131 W into heat");
    expect(voltsPerTurn).toBeCloseTo(baseVoltageV / 100);
  });

  it("warns of corona on a bare vertical at full power on 2200 m", async () => {
    expect((await model(`power ${MAST} --frequency 137kHz --power 1kW`)).warnings.join()).toContain("corona");
  });
});

describe("impossible input", () => {
  it.each([
    [`antenna ${MAST} --height 0`, /--height.*out of range/],
    [`antenna ${MAST} --height -5m`, /--height.*out of range/],
    [`antenna ${MAST} --frequency NaN`, /--frequency.*not a number/],
    [`antenna ${MAST} --wire 12`, /--wire.*needs a unit/],
    ["antenna --frequency 475kHz --wire 2mm", /--height is missing/],
    [`antenna ${TEE} --top-wires 2.5`, /--top-wires.*whole number/],
    [`antenna ${MAST} --top-wires 2`, /need a top length/],
    [`antenna ${MAST} --top-length 10m`, /number of top wires/],
    [`antenna ${MAST} --height 200m`, /past a quarter wave/],
    [`antenna ${TEE} --top-length 400m`, /past a quarter wave/],
    [`antenna ${MAST} --height 1m --wire 0.4m`, /too thick/],
    [`antenna ${TEE} --cage-wires 6`, /cage needs both/],
    [`antenna ${TEE} --nec-file fixtures/nec/inverted-l.nec`, /cannot go with --nec-file/],
    ["antenna --nec-file no-such.nec", /no such file/],
    [`antenna ${TEE} --nec --skirt`, /skirt needs three/],
    [`antenna ${TEE} --nec --top-drop 60ft`, /top drop/],
    [`antenna ${TEE} --nec --top-wires 3 --top-angle 180`, /lie on one another/],
    [`antenna ${TEE} --nec --coil-height 60ft`, /coil height/],
    [`antenna ${TEE} --nec --downleads 3`, /umbrella shape has no downlead/],
    [`antenna ${TEE} --nec --soil poor`, /cannot join a wire to real soil/],
    [`antenna ${TEE} --nec --base-height 2m`, /counterpoise wires/],
    [`antenna ${TEE} --sag 30ft`, /sag must be under half/],
    [`antenna ${MAST} --sag 3ft`, /needs top wires/],
    [`antenna ${TEE} --drop-length 50ft`, /hang down to the base/],
    [`antenna ${TEE} --end-heights 40ft,40ft,40ft`, /for each of the 2 top wires/],
    [`antenna ${TEE} --top-lengths 25ft,75ft`, /not both/],
    [`antenna ${MAST} --top-lengths 25ft,long`, /--top-lengths.*"long"/],
    [`antenna ${TEE} --level-length 50ft`, /level length/],
    [`antenna ${TEE} --base-coil 100uH`, /needs a coil height/],
    [`antenna ${TEE} --outer-diameter 1mm`, /over the insulation/],
    [`antenna ${TEE} --cage-wires 8 --cage-diameter 1cm`, /too narrow/],
    [`${VARIOMETER} --inductance 417uH`, /at least 617 µH.*about 42 turns/],
    [`ground ${TEE} --radials 16 --radial-length 60ft --max-radial 25ft`, /longer than the plot/],
    [`ground ${TEE} --total-wire 100m --rod-length 1m`, /number of rods/],
    [`power ${TEE} --power 50W --current 1A --resistance 20ohm`, /two of power/],
    [`antenna ${MAST} --nec --shape tower`, /needs top wires/],
    [`antenna ${MAST} --nec --shape loop --top-length 30m`, /base height/],
    [`${COIL} --turns 100 --diameter 10cm --length 10cm`, /closer .* than the wire is thick/],
    [`${COIL} --turns 10 --diameter 3mm`, /cannot be wound/],
    [`${COIL} --turns 10 --diameter 10cm --outer-diameter 1mm`, /too small to hold/],
    [`${COIL} --inductance 5mH --diameter 5cm --length 10cm`, /No single layer/],
    [`${COIL} --inductance 1mH --turns 20`, /either/],
    [`${VARIOMETER} --rotor-diameter 300mm`, /cannot turn inside/],
    [`${VARIOMETER} --swing 400uH`, /cannot turn inside/],
    [`${VARIOMETER} --rotor-turns 19 --inductance 20uH`, /cannot come from/],
    [`ground ${TEE} --radials 16`, /their length/],
    [`ground ${TEE} --radials 0 --radial-length 5m`, /--radials/],
    [`power ${TEE} --power -1W`, /--power/],
    [`power ${TEE} --resistance 0.1ohm`, /less than the radiation resistance/],
    [`power ${TEE} --eirp-limit 1W --erp-limit 1W`, /not both/],
    [`power ${TEE} --frequency 600kHz`, /give the power or a limit/],
  ])("%s", async (line, message) => {
    const { exitCode, json } = await runModel(line, "--json");
    expect(json.error.message).toMatch(message);
    expect(exitCode).toBe(2);
  });
});
