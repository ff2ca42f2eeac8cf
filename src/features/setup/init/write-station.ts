import { lstat } from "node:fs/promises";
import { resolve } from "node:path";
import { InputError } from "../../../core/errors.js";
import { writeFileSafely } from "../../../storage/files.js";
import { UNSET_PORT } from "../../../transport/port-names.js";
import { systemHost } from "../../../transport/system.js";
import type { Ports } from "../../../transport/wire.js";
import { type CliContext, type CommandResult, STATION_FILE_NAME } from "../../../ui/terminal/context.js";
import { draftStationFile } from "./draft.js";
import { findPorts } from "./find-ports.js";
import { interview } from "./interview.js";
import { nextSteps, showNextSteps } from "./next-steps.js";

const CHOOSE_A_PORT =
  `Put the device's port in place of "${UNSET_PORT}". None is assumed that may be a radio's, as opening it can key the radio. ` +
  'To tell which it is, run "variobench doctor" with the device unplugged and plugged in.';

export type InitOptions = { yes?: boolean; force?: boolean };

export async function writeStation(
  context: CliContext,
  { yes, force, ...given }: InitOptions,
): Promise<CommandResult> {
  const path = resolve(context.options.station ?? STATION_FILE_NAME);
  const refuseToReplace = async (): Promise<void> => {
    if (force || !(await lstat(path).catch(() => undefined))) return;
    throw new InputError(
      "file-exists",
      `${path} exists. Add --force to replace it, or name another with --station.`,
    );
  };
  await refuseToReplace();
  const found = await findPorts(await portsOf(context), context.progress);
  const asksNothing = yes || Object.keys(given).length > 0;
  const file = await context.stationFile();
  const draft = asksNothing
    ? draftStationFile(given, found, file)
    : await interview(context.terminal, found, file);
  // The questions may have taken a while.
  await refuseToReplace();
  await writeFileSafely(path, draft.text);

  const { kind, guessed } = draft;
  const steps = nextSteps(draft, context.options);
  const lines = [
    `Wrote ${path}.`,
    ...(guessed.length > 0
      ? [`These are guesses, marked in the file. Check them first: ${guessed.join(", ")}.`]
      : []),
    ...(Object.values(draft.answers).includes(UNSET_PORT) ? [CHOOSE_A_PORT] : []),
    "Next:",
    showNextSteps(steps),
  ];
  return { json: { stationFile: path, kind, guessed, nextSteps: steps }, text: lines.join("\n") };
}

async function portsOf(context: CliContext): Promise<Ports> {
  if (!context.options.simulate) return (await context.traced(systemHost)).ports;
  const { BUILT_IN_STATION_FILE } = await import("../../../simulator/built-in-station.js");
  const world = new (await import("../../../simulator/world.js")).World(
    (await context.stationFile()).parse(BUILT_IN_STATION_FILE),
    { speed: 1 },
  );
  context.defer(() => world.dispose());
  return (await context.traced(world)).ports;
}
