// Installs the committed tree in each way that a user might, in a scratch folder, and tries each install.
// It needs git and the npm registry. An argument names another repository to check.
import { mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { run, usersEnvironment } from "./install/run.js";
import { tryCommand } from "./install/try-command.js";
import { tryLibrary, tryTypes } from "./install/try-library.js";

const NODE_VERSIONS = ["20.19.0", "22", "24"];

const repository = process.argv[2] ?? fileURLToPath(new URL("..", import.meta.url));
const scratch = realpathSync(mkdtempSync(join(tmpdir(), "variobench-install-")));
const env = usersEnvironment(scratch);
const source = join(scratch, "source");
const gitUrl = `git+${pathToFileURL(source)}`;
const isWindows = process.platform === "win32";

async function step(name, work) {
  const startMs = performance.now();
  const failure = await work().then(
    () => undefined,
    (error) => error,
  );
  console.log(
    `${failure ? "FAILED" : "ok    "} ${name} (${((performance.now() - startMs) / 1000).toFixed(0)} s)`,
  );
  if (!failure) return true;
  console.log(failure.message);
  process.exitCode = 1;
  return false;
}

function project(name) {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), JSON.stringify({ private: true, type: "module" }));
  return { cwd, env };
}

async function tryLocal(place, ...packages) {
  await run("npm", ["install", ...packages], place);
  await tryCommand([join(place.cwd, "node_modules", ".bin", "variobench")], place);
}

async function tryGlobal(place, spec) {
  const prefix = join(place.cwd, "prefix");
  await run("npm", ["install", "--global", "--prefix", prefix, spec], place);
  await tryCommand([join(prefix, isWindows ? "" : "bin", "variobench")], place);
}

async function tryNode(version, consumer) {
  const place = project(`node-${version}`);
  await run("npm", ["install", `node@${version}`], place);
  const node = join(place.cwd, "node_modules", "node", "bin", isWindows ? "node.exe" : "node");
  const found = await run(node, ["--version"], place);
  if (!found.startsWith(`v${version}`)) throw new Error(`Expected Node ${version}, but got ${found}`);
  await tryCommand(
    [node, join(consumer.cwd, "node_modules", "variobench", "dist", "cli", "bin.js")],
    consumer,
  );
  await tryLibrary(node, consumer);
}

async function fromTarball() {
  const packed = await step("npm pack", async () => {
    await run("npm", ["ci", "--ignore-scripts"], { cwd: source, env });
    await run("npm", ["pack"], { cwd: source, env });
  });
  if (!packed) return;
  const tarball = join(
    source,
    readdirSync(source).find((file) => file.endsWith(".tgz")),
  );
  const consumer = project("tarball-local");
  if (!(await step("tarball, in a project", () => tryLocal(consumer, tarball, "@types/node@20")))) return;
  await step("import with no side effects, and the example", () => tryLibrary(process.execPath, consumer));
  await step("types, under strict", () =>
    tryTypes(join(source, "node_modules", "typescript", "bin", "tsc"), consumer),
  );
  for (const version of NODE_VERSIONS) await step(`Node ${version}`, () => tryNode(version, consumer));
  await step("tarball, global", () => tryGlobal(project("tarball-global"), tarball));
}

async function fromGit() {
  await step("git URL, global", () => tryGlobal(project("git-global"), gitUrl));
  await step("git URL, in a project", () => tryLocal(project("git-local"), gitUrl));
}

try {
  await run("git", ["clone", "--quiet", repository, source]);
  await Promise.all([fromTarball(), fromGit()]);
} finally {
  if (process.exitCode) console.log(`The installs are left in ${scratch}`);
  else rmSync(scratch, { recursive: true, force: true });
}
