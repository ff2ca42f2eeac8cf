import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { spawnVariobench, variobench } from "../../../support/cli.js";
import { scratchFolder } from "../../../support/scratch.js";

const QUICKLY = ["--simulate", "--speed", "1000"];
const failuresOf = (json: { checks: { id: string; status: string }[] }) =>
  json.checks.filter(({ status }) => status === "failed").map(({ id }) => id);

test("a missing device exits with 1, and shows its remedy", async () => {
  const folder = scratchFolder();
  const path = join(folder, "station.toml");
  writeFileSync(path, `vna.port = '${join(folder, "no-such-port")}'`);
  const { exitCode, stdout } = await variobench(["doctor", "--station", path]);
  expect(stdout).toMatch(/^FAILED +VNA +Cannot open .*no such port.*\n +Remedy: .*vna\.port/m);
  expect(exitCode).toBe(1);
});

test("a damaged logbook fails, and the devices are still checked", async () => {
  const dataDir = scratchFolder();
  mkdirSync(join(dataDir, "simulated"));
  writeFileSync(join(dataDir, "simulated", "logbook.sqlite"), "not a database ".repeat(100));
  const { exitCode, json } = await variobench(["doctor", ...QUICKLY, "--data-dir", dataDir, "--json"]);
  expect([exitCode, json.ok, failuresOf(json)]).toEqual([1, false, ["logbook"]]);
  expect(json.checks).toContainEqual(expect.objectContaining({ id: "board", status: "ok" }));
}, 60_000);

test("a data folder that cannot be made fails", async () => {
  const dataDir = join(scratchFolder(), "a-file");
  writeFileSync(dataDir, "");
  const { json } = await variobench(["doctor", ...QUICKLY, "--data-dir", dataDir, "--json"]);
  expect(failuresOf(json)).toEqual(expect.arrayContaining(["dataFolder", "logbook"]));
}, 60_000);

test("goes through a running serve", async () => {
  const common = ["--simulate", "--data-dir", scratchFolder()];
  const serve = spawnVariobench(["serve", "--http-port", "0", "--speed", "20", ...common]);
  await serve.printed(/Dashboard: /);
  const { exitCode, stderr, json } = await variobench(["doctor", "--relay", "--json", ...common]);
  expect(stderr).toContain("Going through");
  expect(json.checks.filter(({ id }) => ["relay", "automatic"].includes(id))).toMatchObject([
    { id: "relay", status: "ok" },
    { id: "automatic", detail: "possible, and now on" },
  ]);
  expect(exitCode).toBe(0);

  const guided = await variobench(["doctor", "--guided", "--json", ...common]);
  expect(guided.json.checks.filter(({ id }) => ["guided.restored", "automatic"].includes(id))).toMatchObject([
    { id: "guided.restored", status: "ok" },
    { id: "automatic", detail: "possible, and now on" },
  ]);
}, 120_000);
