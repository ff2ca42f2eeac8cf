// Wall time from spawning `node dist/cli/bin.js ... --help` to its exit: the median of 11 runs after one to warm
// the file cache. Commands and subcommands are read from the help itself. Run `npm run build` first.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { COMMAND_GROUPS } from "../../src/cli/command-list.js";
import { median } from "../../src/core/numbers.js";
import { type Figure, figure } from "./figure.js";

const BIN = fileURLToPath(new URL("../../dist/cli/bin.js", import.meta.url));
const RUNS = 11;
const TARGET_MS = 150;

function timed(args: string[]) {
  const once = () => execFileSync(process.execPath, args, { encoding: "utf8" });
  const output = once();
  const timesMs = Array.from({ length: RUNS }, () => {
    const startMs = performance.now();
    once();
    return performance.now() - startMs;
  });
  return { output, timeMs: median(timesMs) };
}

function helpFigures(words: string[]): Figure[] {
  const { output, timeMs } = timed([BIN, ...words, "--help"]);
  const listed = output.split(/^Commands:$/m)[1]?.split("\n\n")[0] ?? "";
  const subcommands = [...listed.matchAll(/^ {2}(?!help\b)([a-z][\w-]*)/gm)].map(([, name]) => [
    ...words,
    name,
  ]);
  const met = timeMs < TARGET_MS && /^Examples?:$/m.test(output);
  return [
    figure(
      [...words, "--help"].join(" "),
      `${timeMs.toFixed(0)} ms`,
      `under ${TARGET_MS} ms, with an example`,
      met,
    ),
    ...subcommands.flatMap(helpFigures),
  ];
}

export default async function (): Promise<Figure[]> {
  const commands = Object.values(COMMAND_GROUPS).flatMap((group) => group.map(({ name }) => [name]));
  return [
    figure("Node alone, with an empty script", `${timed(["-e", ""]).timeMs.toFixed(0)} ms`),
    ...[[], ...commands].flatMap(helpFigures),
  ];
}
