// npm's `prepare`: builds dist/, also for an install from a git URL.
//
// For that, npm runs `npm install` in its clone, then this script once more, then packs the clone. With `-g` the inner
// install is global too. It brings no devDependencies, and it replaces the folder that the outer install is filling with
// a link to the clone, which is then deleted. Both are made good here.
import { execFileSync } from "node:child_process";
import { existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = realpathSync(fileURLToPath(new URL("..", import.meta.url)));
const { env } = process;

function npmIn(cwd, ...args) {
  const quiet = ["--ignore-scripts", "--no-audit", "--no-fund", "--no-dry-run"];
  const local = ["--global=false", "--location=project", "--prefix", cwd];
  execFileSync(process.execPath, [env.npm_execpath, ...args, ...quiet, ...local], {
    cwd,
    stdio: ["ignore", 2, 2],
  });
}

function replaceLinkToClone() {
  const { name, version, dependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  const folder = join(
    env.npm_config_global_prefix,
    process.platform === "win32" ? "" : "lib",
    "node_modules",
    name,
  );
  if (!lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink() || realpathSync(folder) !== root)
    return;
  rmSync(folder);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, "package.json"), JSON.stringify({ name, version, dependencies }));
  npmIn(folder, "install", "--no-package-lock");
}

const isInnerInstall = env._PACOTE_NO_PREPARE_ && realpathSync(env.npm_config_local_prefix ?? "/") === root;
if (isInnerInstall) {
  if (env.npm_config_global === "true" || env.npm_config_location === "global") replaceLinkToClone();
} else {
  if (!existsSync(join(root, "node_modules", "typescript"))) npmIn(root, "ci", "--include=dev");
  await import("./build.js");
}
