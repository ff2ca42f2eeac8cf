import { TomlError, parse } from "smol-toml";
import { InputError } from "../../core/errors.js";
import { readTextFile } from "../../formats/files.js";
import { describeIssues } from "../../formats/schema.js";
import { type StationConfig, stationFileSchema } from "./schema.js";

const MOST_BYTES = 1e6;

export async function loadStationFile(path: string): Promise<StationConfig> {
  return parseStationFile(await readTextFile(path, MOST_BYTES), path);
}

/** Reports every problem at once, each with its key, its value and what was expected. */
export function parseStationFile(text: string, sourceName = "The station file"): StationConfig {
  const document = parseToml(text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n"), sourceName);
  const parsed = stationFileSchema.safeParse(document);
  if (parsed.success) return parsed.data;
  const problems = describeIssues(parsed.error, document);
  const list = problems.length === 1 ? ` ${problems[0]}` : problems.map((line) => `\n  ${line}`).join("");
  throw new InputError("bad-station-file", `${sourceName}:${list}`);
}

function parseToml(text: string, sourceName: string): unknown {
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const line = (text.split("\n")[error.line - 1] ?? "").trim().slice(0, 120);
    const cause = hintFor(line) ?? error.message.split("\n")[0]!.replace("Invalid TOML document: ", "");
    const shown = line.replace(/^(password\s*=).*/, "$1 …");
    throw new InputError("bad-station-file", `${sourceName}, line ${error.line}: ${cause}\n  ${shown}`);
  }
}

function hintFor(line: string): string | undefined {
  const [, key, value = ""] = /^([\w.-]+)\s*=\s*(.*?)\s*(?:\s#.*)?$/.exec(line) ?? [];
  if (/[“”‘’]/.test(line)) return 'expected straight quotes ("), not curly ones';
  if (/[\u00a0\u200b]/.test(line)) return "the line holds an invisible character: type it again";
  if (key === undefined) {
    return line.startsWith("[") ? undefined : "expected key = value or a [section]; a comment begins with #";
  }
  if (key === "password") return undefined;
  if (/^".*\\/.test(value)) return "expected single quotes round a value with a backslash";
  if (/^(?!true$|false$|[\d._]+$)[^"'[{]/.test(value))
    return `expected quotes round the value: ${key} = "${value}"`;
  return undefined;
}

/** A part of the station file that a command cannot do without. */
export function required<T>(part: T | undefined, what: string): T {
  if (part !== undefined) return part;
  throw new InputError("not-configured", `This needs ${what} in the station file, which has none.`);
}
