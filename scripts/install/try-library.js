import assert from "node:assert/strict";
import { copyFileSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { run } from "./run.js";

const IMPORT_ONLY = `
import { setImmediate } from "node:timers/promises";
const look = async () => {
  await setImmediate();
  await setImmediate();
  return JSON.stringify([Object.keys(globalThis), process.eventNames(), process.getActiveResourcesInfo(), process.env]);
};
const before = await look();
const library = await import("variobench");
const after = await look();
console.log(before === after && library.openStation ? "clean" : before + "\\n" + after);
`;

const CONSUMER = `
import { openStation, parseQuantity, parseTouchstone, type ResultOf } from "variobench";
import { DeviceError, InputError, VariobenchError } from "variobench";

const frequencyHz: number = parseQuantity("475,7 kHz", "frequency");
const station = await openStation({ simulate: true });
const report: ResultOf<"tune"> = await station.call("tune", { frequencyHz });
export const outcome: string = report.outcome;
export const read = parseTouchstone;
export const isAutomatic: boolean | undefined = station.state.get("auto")?.enabled;
// @ts-expect-error: the result is typed, not any
report.noSuchKey;
// @ts-expect-error: and so are the operations' names
await station.call("noSuchOperation", {});
class OwnError extends InputError {}
export const errors: VariobenchError[] = [new OwnError("own", "x"), new DeviceError(outcome, "x", { cause: 1 })];
export const isOwn = (error: unknown) => error instanceof VariobenchError && error.code === "own";
`;

/** In a project that has the package installed. */
export async function tryLibrary(node, { cwd, env }) {
  const dataDir = join(cwd, "untouched");
  const importing = { cwd, env: { ...env, VARIOBENCH_DATA_DIR: dataDir } };
  assert.equal(await run(node, ["--input-type=module", "-e", IMPORT_ONLY], importing), "clean\n");
  assert.ok(!existsSync(dataDir), "importing made the data folder");

  copyFileSync(join(cwd, "node_modules/variobench/examples/tune.js"), join(cwd, "example.js"));
  assert.match(
    await run(node, ["example.js"], { cwd, env }),
    /^Dry: (already-)?tuned.*\nWet: (already-)?tuned/,
  );
}

export async function tryTypes(tsc, { cwd, env }) {
  const compilerOptions = {
    strict: true,
    skipLibCheck: false,
    noEmit: true,
    module: "NodeNext",
    target: "ES2023",
    types: ["node"],
  };
  writeFileSync(join(cwd, "consumer.ts"), CONSUMER);
  writeFileSync(join(cwd, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["consumer.ts"] }));
  await run(process.execPath, [tsc, "-p", "."], { cwd, env });
}
