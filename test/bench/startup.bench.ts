// Processor time, user and system, of whole commands beside that of bare Node: the median of 21 runs each, taken in
// turns. Run `npm run build` first.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { median } from "../../src/core/numbers.js";
import { packagePath } from "../../src/core/package.js";
import { type Figure, figure } from "./figure.js";

const BIN = packagePath("dist/cli/bin.js");
const RUNS = 21;
/** `analyze` also fits a resonance. */
const mostTimesBare = (name: string) => (name.startsWith("analyze") ? 5 : 3);

// With it, bare Node reads a file of certificates, which would flatter the ratio.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

function processorMs(args: string[]) {
  const timed = 'TIMEFORMAT="%3U %3S"; { time "$@" >/dev/null 2>&1; } 2>&1';
  const printed = execFileSync("bash", ["-c", timed, "bash", process.execPath, ...args], {
    env: { ...env, LC_ALL: "C" },
    encoding: "utf8",
  });
  const [userS, systemS] = printed.split(" ").map(Number);
  return 1000 * (userS + systemS);
}

export default async function (): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), "variobench-startup-"));
  const [empty, sweep] = [join(folder, "empty.js"), join(folder, "antenna.s1p")];
  writeFileSync(empty, "");
  const sweeping = "sweep --simulate --speed 1000 --points 500".split(" ");
  execFileSync(process.execPath, [BIN, ...sweeping, "--out", sweep, "--data-dir", folder], {
    stdio: "ignore",
  });
  const commands = Object.entries({
    "Node alone, with an empty script": [empty],
    "analyze, 500 points": [BIN, "analyze", sweep],
    "model antenna": [BIN, ..."model antenna --frequency 475kHz --height 50ft --wire 12awg".split(" ")],
    "tune --help": [BIN, "tune", "--help"],
  });
  const rounds = Array.from({ length: RUNS }, () => commands.map(([, args]) => processorMs(args)));
  rmSync(folder, { recursive: true });
  const timesMs = commands.map((_, index) => median(rounds.map((round) => round[index])));
  return commands.map(([name], index) => {
    const [shown, times] = [`${timesMs[index].toFixed(0)} ms`, timesMs[index] / timesMs[0]];
    return index === 0
      ? figure(name, shown)
      : figure(
          name,
          `${shown}, ${times.toFixed(1)} times`,
          `within ${mostTimesBare(name)} times`,
          times <= mostTimesBare(name),
        );
  });
}
