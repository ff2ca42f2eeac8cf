import { InputError } from "../../../core/errors.js";
import type { Answers, Settings } from "../../../devices/device-setup.js";
import { DRIVE_KINDS } from "../../../devices/drives/kinds.js";
import type { StationConfig } from "../../../station/file/schema.js";
import type { StationFile } from "../../../station/file/station-file.js";
import { UNSET_PORT } from "../../../transport/port-names.js";
import { type FoundPorts, lastingFormOf, usualPort } from "./find-ports.js";
import { NONE, QUESTIONS, flagOf } from "./questions.js";
import { type StationKind, stationFileText } from "./template.js";

export interface Draft {
  kind: StationKind;
  /** To each question that applies, given or by default. */
  answers: Answers;
  /** The keys that hold an example or a doubtful port. */
  guessed: string[];
  text: string;
  config: StationConfig;
}

/** The file that these answers give, with defaults for the rest. It is read back, so a bad answer is an InputError. */
export function draftStationFile(given: Answers, found: FoundPorts, file: StationFile): Draft {
  const answers: Answers = {};
  const settings: Record<string, Settings[string]> = {};
  const guessed: string[] = [];
  for (const [id, { applies, key: keyOrRule, implies, isWholeNumber }] of Object.entries(QUESTIONS)) {
    if (applies?.(answers) === false) {
      if (given[id] === undefined) continue;
      throw new InputError("usage", `${flagOf(id)} has no use in ${describe(answers)}: leave it out.`);
    }
    const usual = usualAnswer(id, { ...given, ...answers }, found);
    const typed = given[id]?.trim() ?? usual.answer;
    const isPort = typeof QUESTIONS[id]!.usual === "object";
    const answer = (answers[id] = isPort ? lastingFormOf(typed, found) : chosen(id, typed));
    Object.assign(settings, implies?.(answer));
    const key = typeof keyOrRule === "function" ? keyOrRule(answers) : keyOrRule;
    if (key === undefined || (usual.answer === NONE && answer.toLowerCase() === NONE)) continue;
    settings[key] = isWholeNumber && /^\d{1,9}$/.test(answer) ? Number(answer) : answer;
    if (answer === UNSET_PORT || (given[id] === undefined && usual.isGuess)) guessed.push(key);
  }
  const kind = answers.kind as StationKind;
  const text = stationFileText(kind, settings, guessed, file.templates);
  return { kind, answers, guessed, text, config: file.parse(text, "That will not do") };
}

function usualAnswer(id: string, answers: Answers, found: FoundPorts): ReturnType<typeof usualPort> {
  const { usual, isGuess = false } = QUESTIONS[id]!;
  if (typeof usual === "object")
    return usualPort(usual.role, found, [answers.vnaPort, answers.boardPort, answers.gpibPort]);
  return { answer: typeof usual === "string" ? usual : usual(answers), isGuess };
}

/** A choice may be cut short, or carry its maker's name: "r" for relay, "HP 4285A". */
function chosen(id: string, typed: string): string {
  const { choices } = QUESTIONS[id]!;
  if (!choices) return typed;
  const word = typed
    .toLowerCase()
    .replace(/^(hp|agilent|keysight)\s*/, "")
    .replace(/.+/, (name) => DRIVE_KINDS.find(({ nickname }) => nickname === name)?.names[0] ?? name)
    .replace(" ", "-");
  const matches = choices.filter((choice) => choice.startsWith(word));
  if (matches.length === 1) return matches[0]!;
  throw new InputError("usage", `"${typed}" is no choice for ${flagOf(id)}: expected ${choices.join(", ")}`);
}

function describe({ kind, drive, meter }: Answers): string {
  if (kind === "vna") return "a file for a VNA alone";
  return kind === "station"
    ? `a station${drive ? ` with a ${drive} drive` : ""}`
    : `a Q bench with the meter "${meter}"`;
}
