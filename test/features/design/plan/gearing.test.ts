// A station file that counts microsteps, with a driver wired for full steps, turns the shaft many times too far.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { stepperKind } from "../../../../src/devices/drives/stepper/index.js";
import { planGearing } from "../../../../src/features/design/plan/gearing.js";
import { BUILT_IN_STATION_FILE } from "../../../../src/simulator/built-in-station.js";
import { variobench } from "../../../support/cli.js";
import { scratchFolder } from "../../../support/scratch.js";
import { parseStationFile } from "../../../support/station-file.js";

const doc = (name: string) => readFileSync(new URL(`../../../../docs/${name}`, import.meta.url), "utf8");
const DRAWN_MICROSTEPS = Number(/microsteps = (\d+)/.exec(doc("images/stepper.svg"))![1]);
const DRAWN_LEAST_RATIO = Number(/of (\d+):1 or more/.exec(doc("images/stepper.svg"))![1]);
const FIRMWARE_STEPS_PER_S = 4000;

async function plannedFile() {
  const folder = scratchFolder();
  await variobench([..."plan --frequency 137kHz --height 15m --wire 2mm --out".split(" "), folder]);
  return readFileSync(join(folder, "station.toml"), "utf8");
}

test.each([
  ["a plan", plannedFile],
  ["init's template", () => stepperKind.template],
  ["the demo", () => BUILT_IN_STATION_FILE],
  ["the manual's example", () => /```toml\n(.*?)```/s.exec(doc("station-file.md"))![1]],
])("%s suits the stepper as it is drawn", async (_, text) => {
  const { drive } = parseStationFile(await text());
  if (drive?.kind !== "stepper") throw new Error("It has no stepper.");
  expect(drive.microsteps).toBe(DRAWN_MICROSTEPS);
  expect(drive.stepsPerTurn / (200 * DRAWN_MICROSTEPS)).toBeGreaterThanOrEqual(DRAWN_LEAST_RATIO);
  expect((drive.speedDegPerS * drive.stepsPerTurn) / 360).toBeLessThanOrEqual(FIRMWARE_STEPS_PER_S);
});

test.each([1, 10, 20, 40, 80, 160, 400])(
  "with a swing of %d times the resistance, the gear holds and the nearest full step is in tune",
  (swingOhms) => {
    const { stepsPerTurn, wormRatio, speedDegPerS, warnings } = planGearing(swingOhms, 1);
    const reactance = swingOhms * Math.sin(Math.PI / stepsPerTurn);
    const reflection = reactance / Math.hypot(2, reactance);
    expect((1 + reflection) / (1 - reflection)).toBeLessThan(1.035);
    expect(wormRatio).toBeGreaterThanOrEqual(DRAWN_LEAST_RATIO);
    expect((speedDegPerS * stepsPerTurn) / 360).toSatisfy((rate) => rate > 400 && rate <= 1000);
    expect(warnings).toEqual([]);
  },
);

test("a plan says so if no gear is fine enough", () => {
  expect(planGearing(2000, 1).warnings).toEqual([expect.stringContaining("one step shows")]);
});
