import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { variobench } from "../support/cli.js";

export const HAS_NEC2C = spawnSync("nec2c", ["-v"]).error === undefined;

export const MAST = "--frequency 475kHz --height 50ft --wire 12awg";
export const TEE = `${MAST} --top-wires 2 --top-length 50ft`;
export const BUCKET =
  "--frequency 475kHz --wire 14awg --stator-turns 56 --stator-diameter 274mm --stator-length 279mm";

/** Runs `variobench model ...`. Of a flag given twice, the later holds. */
export function runModel(line: string, ...more: string[]) {
  return variobench(["model", ...line.split(" "), ...more]);
}

export async function model(line: string, ...more: string[]) {
  const { json, exitCode, stderr } = await runModel(line, ...more, "--json");
  if (exitCode !== 0) throw new Error(stderr);
  return json;
}

export function errorOf(value: number, reference: number) {
  return Math.abs(value / reference - 1);
}

export function numberRows(file: URL) {
  const lines = readFileSync(file, "utf8").split("\n");
  return lines.filter((line) => /^\d/.test(line)).map((line) => line.split(",").map(Number));
}

/** The antennas that nec2c solved for fixtures/nec/reference.csv. */
export const NEC_REFERENCE = numberRows(new URL("../../fixtures/nec/reference.csv", import.meta.url)).map(
  ([frequencyHz, heightM, topWires, topLengthM, wireMm, radiationOhms, reactanceOhms]) => ({
    antenna: { heightM, topWires, topLengthM, wire: { diameterM: wireMm / 1000 } },
    frequencyHz,
    radiationOhms,
    reactanceOhms,
  }),
);
