import { existsSync } from "node:fs";
import { join } from "node:path";
import { showTable, showUtc } from "../../../core/display.js";
import { InputError } from "../../../core/errors.js";
import { readTextFile } from "../../../storage/files.js";
import { writeFolder } from "../../../storage/folder.js";
import { type Define, addExamples } from "../../../ui/terminal/command.js";
import { type CliContext, type CommandResult, STATION_FILE_NAME } from "../../../ui/terminal/context.js";
import { answerPlan } from "../plan/answer.js";
import { planFields } from "../plan/fields.js";
import { isUntouchedPlan } from "../plan/station-file.js";
import { buildRows, lossParts, powerRows, showGain, titleOf } from "../plan/wording.js";
import { type Flags, addFields, readFields, typedFields } from "./form-command.js";
import { showRows } from "./show-rows.js";

type PlanFlags = Flags & { out?: string; force?: boolean; compare?: boolean };

const MOST_STATION_FILE_BYTES = 1e6;

export const define: Define = (command, action) => {
  command
    .description("Plan a whole antenna from your site: coil, taps, rotor, ground, match and legal power.")
    .option("--out <folder>", "write station.toml, plan.html and antenna.nec there")
    .option("--force", "replace a station.toml there that has been edited")
    .option("--compare", "once it is built: set the station file's plan beside the latest check");
  addFields(command, planFields).action(
    action((context, flags: PlanFlags) => (flags.compare ? compare(context, flags) : plan(context, flags))),
  );
  addExamples(
    command,
    "plan --frequency 475kHz --height 50ft --wire 12awg --top-wires 2 --top-length 50ft --power 100W --max-radial 25ft --out plan",
    "plan --compare --station plan/station.toml",
  );
};

async function plan(context: CliContext, flags: PlanFlags): Promise<CommandResult> {
  const { out, force } = flags;
  const site = await readFields(planFields, flags);
  const stationPath = out === undefined ? undefined : join(out, STATION_FILE_NAME);
  if (stationPath !== undefined && !force) await refuseIfEdited(stationPath);
  const { plan, files } = await answerPlan(site, context.signal);
  const written = out === undefined ? [] : await files(typedFields(planFields, flags));
  if (out !== undefined) await writeFolder(out, written, context.signal);
  plan.warnings.forEach(context.warn);

  const paths = written.map(({ name }) => join(out!, name));
  const losses = lossParts(plan).map(({ name, text }) => ({ label: name, text }));
  const gains = plan.gains.map(({ advice, gainDb }) => ({ label: showGain(gainDb), text: advice }));
  const sections = [
    titleOf(plan),
    `What to build\n${showRows(buildRows(plan), "  ")}`,
    `Power, voltage and heat\n${showRows(powerRows(plan), "  ")}`,
    `Where the power goes\n${showRows(losses, "  ")}`,
    gains.length > 0 && `The changes that would gain most\n${showRows(gains, "  ")}`,
    stationPath === undefined
      ? "Add --out FOLDER for the drawings, the cutting list and a station file."
      : `Wrote ${paths.join(", ")}.\nTry it: variobench demo --station ${/^[\w./\\:-]+$/.test(stationPath) ? stationPath : `"${stationPath}"`}`,
  ];
  return { json: { ...plan, files: paths }, text: sections.filter(Boolean).join("\n\n") };
}

async function refuseIfEdited(path: string): Promise<void> {
  if (!existsSync(path) || isUntouchedPlan(await readTextFile(path, MOST_STATION_FILE_BYTES))) return;
  throw new InputError(
    "file-exists",
    `${path} holds settings that no plan wrote. Choose another folder, or add --force to replace it.`,
  );
}

async function compare(context: CliContext, flags: PlanFlags): Promise<CommandResult> {
  if (Object.keys(flags).length > 1)
    throw new InputError(
      "usage",
      "A site and its options cannot go with --compare, which reads the station file's plan.",
    );
  const [{ comparePlan }, { latestCheck }] = await Promise.all([
    import("../plan/compare.js"),
    import("../../../storage/logbook/checks.js"),
  ]);
  const config = await context.config();
  const check = existsSync(context.dataFolder.logbookPath)
    ? latestCheck(await context.logbook("read"))
    : undefined;
  const comparison = comparePlan(config.plan, config.frequencyHz, check, config);
  const { timeMs, figures, suggestions } = comparison;
  const table =
    timeMs === null
      ? []
      : [
          showTable([
            ["", "Planned", showUtc(timeMs), ""],
            ...figures.map(({ name, texts }) => [name, ...texts]),
          ]),
          "",
        ];
  return { json: comparison, text: [...table, ...suggestions].join("\n") };
}
