import { TomlError, parse } from "smol-toml";
import { InputError } from "../../core/errors.js";
import { readTextFile } from "../../formats/files.js";
import { describeIssues } from "../../formats/schema.js";
import { withHomesNamed } from "./keys.js";
import { type StationConfig, stationFileSchema } from "./schema.js";

const MOST_BYTES = 1e6;
// TOML reads 48.000 as 48, which would pass for a count of steps.
const DOTTED_COUNT = /^[ \t]*(steps_per_turn)[ \t]*=[ \t]*["']?(\d{1,3})\.(\d{3})\b(?!\.)/m;

export async function loadStationFile(path: string): Promise<StationConfig> {
  return parseStationFile(await readTextFile(path, MOST_BYTES), path);
}

/** Reports every problem at once, each with its key, its value and what was expected. */
export function parseStationFile(text: string, sourceName = "The station file"): StationConfig {
  const document = parseToml(plainLines(text), sourceName);
  const parsed = stationFileSchema.safeParse(document);
  if (parsed.success) return parsed.data;
  const problems = describeIssues(withHomesNamed(parsed.error), document).map(withoutPassword);
  const list = problems.length === 1 ? ` ${problems[0]}` : problems.map((line) => `\n  ${line}`).join("");
  throw new InputError("bad-station-file", `${sourceName}:${list}`);
}

/** Without a BOM, DOS's end-of-file mark, or the no-break spaces that a web page or a word processor leaves. */
function plainLines(text: string): string {
  return text
    .replace(/^\uFEFF+|\cZ$/g, "")
    .replace(/\r\n?/g, "\n")
    .replace(/"(?:[^"\\\n]|\\.)*"?|'[^'\n]*'?|\u00a0/g, (found) => (found === "\u00a0" ? " " : found));
}

function withoutPassword(line: string): string {
  return line.replace(/(passw\w*\s*[=:]).*/i, "$1 …").replace(/(:\/\/[^/:]*:).*@/, "$1…@");
}

function parseToml(text: string, sourceName: string): unknown {
  const [, count, whole, thousands] = DOTTED_COUNT.exec(text) ?? [];
  if (count) {
    const advice = `the point may be a decimal mark or not. Write ${whole}${thousands} or ${whole}`;
    throw new InputError(
      "bad-station-file",
      `${sourceName}: ${count} = ${whole}.${thousands} is ambiguous: ${advice}`,
    );
  }
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const line = (text.split("\n")[error.line - 1] ?? "").trim().slice(0, 120);
    const isRepeat = error.message.includes("redefine");
    const cause = isRepeat
      ? "this is given twice: keep one"
      : withoutPassword(
          hintFor(line) ?? error.message.split("\n")[0]!.replace("Invalid TOML document: ", ""),
        );
    const shown = withoutPassword(line);
    throw new InputError("bad-station-file", `${sourceName}, line ${error.line}: ${cause}\n  ${shown}`);
  }
}

function hintFor(line: string): string | undefined {
  const [, key, value = ""] = /^([\w.-]+)\s*=\s*(.*?)\s*(?:\s#.*)?$/.exec(line) ?? [];
  if (/[“”‘’]/.test(line)) return 'expected straight quotes ("), not curly ones';
  if (/[\u00a0\u200b]/.test(line)) return "the line holds an invisible character: type it again";
  if (line.startsWith("```")) return "this line is from the page that the file was copied from: delete it";
  if (key === undefined) {
    return line.startsWith("[") ? undefined : "expected key = value or a [section]; a comment begins with #";
  }
  if (/passw/i.test(key)) return "expected the password in quotes";
  if (/^(true|false|yes|no|on|off)$/i.test(value)) return "expected true or false, in lower case";
  if (/^".+""$/.test(value)) return "expected single quotes round a value with an inch mark";
  if (/^".*\\/.test(value)) return "expected single quotes round a value with a backslash";
  if (/^(?!true$|false$|[\d._]+$)[^"'[{]/.test(value))
    return `expected quotes round the value: ${key} = ${JSON.stringify(value)}`;
  return undefined;
}

/** A part of the station file that a command cannot do without. */
export function required<T>(part: T | undefined, what: string): T {
  if (part !== undefined) return part;
  throw new InputError("not-configured", `This needs ${what} in the station file, which has none.`);
}
