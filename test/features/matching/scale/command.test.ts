import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PassThrough } from "node:stream";
import { expect, test } from "vitest";
import { variobench } from "../../../support/cli.js";
import { matchedStation } from "../../../support/scale-trials.js";
import { servedVna } from "../../sweep/commands/served-vna.js";

/** A VNA on loopback with no drive or variometer, and an owner who does as asked unless `forgets` to take the resistor out. */
async function scaleByHand({ forgets = false, correcting = true }) {
  const { circuit, frequencyHz } = matchedStation(3);
  const network = (hz: number) => ({ s11: circuit.s11(hz), s21: { re: 0, im: 0 } });
  const { address, dataDir } = await servedVna({ network, settings: { correcting } });
  const path = join(dataDir, "station.toml");
  writeFileSync(path, `frequency = ${frequencyHz}\nvna = { port = "${address}" }`);
  const trueOhms = circuit.feedpointOhms(frequencyHz).re;
  const input = new PassThrough();
  const onOutput = (text: string) => {
    if (!text.includes("press Enter")) return;
    circuit.baseResistorOhms = text.includes("in series") || forgets ? 22 : 0;
    input.write("\n");
  };
  const args = ["scale", "--resistor", "22ohm", "--json", "--station", path, "--data-dir", dataDir];
  return { trueOhms, ...(await variobench(args, { input, onOutput })) };
}

test("it asks for the resistor, and fails with the result shown if that is left in", async () => {
  const { json, exitCode, trueOhms } = await scaleByHand({ forgets: true });
  expect(json.resistanceOhms / trueOhms).toBeCloseTo(1, 1);
  expect([exitCode, json.warnings]).toEqual([1, [expect.stringContaining("still in")]]);
});

test("an uncalibrated VNA is among the JSON's warnings", async () => {
  const { json } = await scaleByHand({ correcting: false });
  expect(json.warnings).toContainEqual(expect.stringContaining("uncalibrated"));
});
