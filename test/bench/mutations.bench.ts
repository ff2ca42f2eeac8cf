// Changes the logic of the code that keeps a station safe, one place at a time, and counts the changes that no test notices.
// `AREAS=retuning,interlock` picks some areas. With one area, `FILES=src/a.ts,src/b.ts:10-40` narrows it.
// `WORKERS=4` runs that many at once. Each survivor is printed on standard error as it is found, to be judged by a reader.
import { fileURLToPath } from "node:url";
import { Stryker } from "@stryker-mutator/core";
import { type Figure, figure, percent } from "./figure.js";

const testsIn = (folder: string, names: string[]) => names.map((name) => `test/${folder}/${name}.test.ts`);

// Only tests that keep to memory are listed, so a survivor may yet be noticed by a test of the whole station.
const AREAS: Record<string, { sources: string[]; tests: string[] }> = {
  interlock: {
    sources: ["src/station/interlock/*.ts"],
    tests: testsIn("station/interlock", ["slots", "interlock", "gated", "relay-witness", "antenna-access"]),
  },
  sources: {
    sources: ["src/devices/transmitters/**/{*-source,status-reader}.ts"],
    tests: testsIn("devices/transmitters", [
      "rigctld/rig-source",
      "wsjtx/wsjtx-source",
      "wsjtx/status-reader",
    ]),
  },
  stepper: {
    sources: [
      "src/devices/drives/stepper/{contradiction,homing,saved-position,stepper-drive,motor,scale,errors}.ts",
      "src/devices/drives/{board-errors,limit-guard}.ts",
    ],
    tests: testsIn("devices/drives", ["stepper/count", "limit-guard"]),
  },
  rotor: {
    sources: ["src/devices/drives/rotctld/rotor-*.ts"],
    tests: testsIn("devices/drives/rotctld", ["rotor-motion"]),
  },
  "two-way": {
    sources: [
      "src/devices/drives/two-way/{two-way-drive,reckoning,saved-knowledge,feedback,board-switch}.ts",
    ],
    tests: testsIn("devices/drives/two-way", ["two-way-drive", "board-switch"]),
  },
  holds: { sources: ["src/station/holds.ts"], tests: testsIn("station", ["holds"]) },
  trips: {
    sources: ["src/features/on-air/trip-keeper.ts"],
    tests: testsIn("features/on-air", ["trip-decisions"]),
  },
  taps: {
    sources: ["src/features/matching/taps/{choose,relays,recognise}.ts"],
    tests: testsIn("features/matching/taps", ["decisions"]),
  },
  retuning: {
    sources: [
      "src/features/unattended/{auto-*,daily-moves}.ts",
      "src/features/unattended/method/retune-policy.ts",
    ],
    tests: [
      "test/features/unattended/auto-check.test.ts",
      "test/features/unattended/method/retune-policy.test.ts",
    ],
  },
};

// These change wording and data, not decisions.
const SKIPPED_MUTATORS = ["StringLiteral", "Regex", "ObjectLiteral", "ArrayDeclaration", "OptionalChaining"];

async function mutate(name: string): Promise<Figure> {
  if (!Object.hasOwn(AREAS, name))
    throw new Error(`There is no area called ${name}. Try: ${Object.keys(AREAS).join(", ")}`);
  const { sources, tests } = AREAS[name];
  process.env.MUTATION_TESTS = tests.join();
  const mutants = await new Stryker({
    plugins: [fileURLToPath(new URL("mutations/plugins.js", import.meta.url))],
    testRunner: "in-memory",
    ignorePatterns: ["/*", "!/src", "!/test", "!/*.json"],
    disableTypeChecks: false,
    mutate: process.env.FILES?.split(",") ?? sources,
    mutator: { excludedMutations: SKIPPED_MUTATORS },
    ignoreStatic: true,
    concurrency: Number(process.env.WORKERS ?? 1),
    // The runner finds hangs by counting. This is for a loop that it cannot count.
    timeoutMS: 30_000,
    reporters: ["survivors"],
    logLevel: "error",
    cleanTempDir: "always",
  }).runMutationTest();
  const count = (wanted: string) => mutants.filter(({ status }) => status === wanted).length;
  const noticed = count("Killed") + count("Timeout");
  // A mutation that crashed the runner is counted, but not as noticed.
  const all = mutants.length - count("Ignored");
  return figure(
    `${name}: mutations that a test noticed`,
    `${noticed} of ${all} (${percent(noticed / all)}), ${count("Timeout")} of them by a hang`,
  );
}

export default async function (): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const name of process.env.AREAS?.split(",") ?? Object.keys(AREAS)) figures.push(await mutate(name));
  return figures;
}
