import { type Command, Option } from "commander";
import { InputError } from "../../../core/errors.js";
import type { CliContext, CommandResult } from "../../../ui/terminal/context.js";
import { MOST_DECK_BYTES } from "../forms/antenna-fields.js";
import {
  type Answer,
  type AsTyped,
  type Fields,
  type Values,
  describeFields,
  paramsOf,
  wordsOf,
} from "../forms/form.js";
import { showRows } from "./show-rows.js";

export type Flags = Record<string, string | boolean | undefined>;

function flagFor(name: string): string {
  return name === "deck" ? "--nec-file" : `--${wordsOf(name).join("-")}`;
}

export function addFields(command: Command, fields: Fields): Command {
  for (const { name, label, example, required, kind, group } of describeFields(fields)) {
    const hint = ` (${required ? "needed; " : ""}such as ${example.replace(" ", "")})`;
    const help = `${label[0]!.toLowerCase()}${label.slice(1)}${kind === "value" ? hint : ""}`;
    const option = new Option(flagFor(name) + { value: " <value>", text: " <file>", switch: "" }[kind], help);
    command.addOption(group ? option.helpGroup(`${group}:`) : option);
  }
  return command;
}

/** What was typed for these fields, by field name. */
export function typedFields(fields: Fields, flags: Flags): AsTyped {
  const entries = Object.keys(fields).map(
    (name) => [name, flags[new Option(flagFor(name)).attributeName()]] as const,
  );
  return Object.fromEntries(entries.filter(([, typed]) => typed !== undefined));
}

/** Checks the flags. A deck is given as a file's name, so that file is read. */
export async function readFields<Given extends Fields>(fields: Given, flags: Flags): Promise<Values<Given>> {
  const typed = typedFields(fields, flags);
  if (typeof typed.deck === "string") {
    const { readTextFile } = await import("../../../storage/files.js");
    typed.deck = { name: typed.deck, text: await readTextFile(typed.deck, MOST_DECK_BYTES) };
  }
  const parsed = paramsOf(fields).safeParse(typed);
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.map(({ path, message }) => {
    const name = String(path[0]);
    return `${flagFor(name)}${name in typed ? "" : " is missing"}: ${message}`;
  });
  throw new InputError("usage", problems.join("\n"));
}

export function showAnswer(context: CliContext, { rows, ...json }: Answer): CommandResult {
  json.warnings.forEach(context.warn);
  return { json, text: showRows(rows) };
}
