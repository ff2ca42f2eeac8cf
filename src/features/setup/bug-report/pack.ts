import { mkdtemp, readFile, rm } from "node:fs/promises";
import { arch, platform, release, tmpdir } from "node:os";
import { join } from "node:path";
import { strToU8, zipSync } from "fflate";
import { InputError, hasCode, messageOf } from "../../../core/errors.js";
import { packageVersion } from "../../../core/package.js";
import { FIRMWARE_VERSION } from "../../../devices/board/firmware.js";
import type { Check } from "../../../devices/finding.js";
import { keysOf } from "../../../station/file/keys.js";
import { readTextFile } from "../../../storage/files.js";
import { TRACE_HEADER } from "../../../transport/trace.js";
import type { CliContext } from "../../../ui/terminal/context.js";
import { examineAll } from "../commands/diagnose.js";
import { SecretKeeper } from "./without-secrets.js";

const MOST_STATION_BYTES = 1e6;
const MOST_TRACE_BYTES = 200e6;

/** Runs `doctor` with a trace. `tracePath` is an earlier trace, of the fault itself. */
export async function packBugReport(
  context: CliContext,
  tracePath: string | undefined,
): Promise<{ zip: Uint8Array; names: string[] }> {
  const texts: Record<string, string> = {};
  const token = await readFile(join(context.dataFolder.path, "token"), "utf8").catch(() => "");
  const keeper = new SecretKeeper(keysOf((await context.stationFile()).schema), [token.trim()]);
  if (context.stationPath !== undefined)
    texts["station.toml"] = await readTextFile(context.stationPath, MOST_STATION_BYTES).then(
      (text) => keeper.stationFile(text),
      (error: unknown) => `# ${messageOf(error)}\n`,
    );
  if (tracePath !== undefined) texts["fault.jsonl"] = await readTrace(tracePath);

  const folder = await mkdtemp(join(tmpdir(), "variobench-"));
  context.defer(() => rm(folder, { recursive: true, force: true }));
  const ownTrace = (context.options.trace ??= join(folder, "doctor.jsonl"));
  const checks = (await examineAll(context, {})).map(withoutQuotations);
  texts["doctor.json"] = JSON.stringify(checks, null, 2);
  // There is none if the station file is bad, or if a running `serve` has the wires.
  await readTrace(ownTrace).then(
    (trace) => (texts["doctor.jsonl"] = trace),
    () => undefined,
  );
  const versions = {
    variobench: packageVersion(),
    shippedFirmware: FIRMWARE_VERSION,
    node: process.version,
    system: `${platform()} ${release()} ${arch()}`,
    simulated: context.options.simulate === true,
  };
  texts["versions.json"] = JSON.stringify(versions, null, 2);
  const files = Object.entries(texts).map(([name, text]) => [name, strToU8(keeper.scrub(text))] as const);
  return { zip: zipSync(Object.fromEntries(files)), names: Object.keys(texts) };
}

/** Any other file might hold anything. */
async function readTrace(path: string): Promise<string> {
  const text = await readTextFile(path, MOST_TRACE_BYTES);
  if (text.startsWith(TRACE_HEADER)) return text;
  throw new InputError("bad-params", `${path} is not a trace. Make one with --trace.`);
}

/** A complaint about the station file quotes it. */
function withoutQuotations(check: Check): Check {
  if (check.id !== "stationFile" || !hasCode(check, "bad-station-file")) return check;
  const [line] = /, line \d+(?=:)/.exec(check.detail) ?? [""];
  return { ...check, detail: `It is not valid${line}. The complaint is left out, as it may quote a secret.` };
}
