// Builds dist/: the library and command with tsc, then the page and the help texts.
import { execFileSync } from "node:child_process";
import { chmodSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const runNode = (...args) => execFileSync(process.execPath, args, { stdio: "inherit" });

rmSync("dist", { recursive: true, force: true });
runNode(createRequire(import.meta.url).resolve("typescript/bin/tsc"), "-p", "tsconfig.json");
runNode("scripts/build-page.js");
const { helpTexts } = await import("../dist/cli/main.js");
writeFileSync("dist/cli/help.json", JSON.stringify(await helpTexts()));
chmodSync("dist/cli/bin.js", 0o755);
