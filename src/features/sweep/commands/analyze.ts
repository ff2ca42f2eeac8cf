import { stat } from "node:fs/promises";
import { InputError } from "../../../core/errors.js";
import { expectShortRun } from "../../../core/short-run.js";
import { type Define, addExamples } from "../../../ui/terminal/command.js";
import type { CliContext, CommandResult } from "../../../ui/terminal/context.js";
import { type FeedOptions, addFeedOptions, feedOf } from "../../../ui/terminal/feed-options.js";
import { type SweepOutputOptions, addSweepOutputOptions, presentSweep } from "./sweep-output.js";

interface Options extends SweepOutputOptions, FeedOptions {
  cal?: string;
}

export const define: Define = (command, action) => {
  command
    .description(
      "Read a sweep from a file, and report its resonance, impedance or the loading that it needs.",
    )
    .argument("<file>", "Touchstone, an analyser's CSV, AntScope's .asd, or a sheet of frequency, R and X")
    .option("--cal <name or file>", "correct it with a stored calibration or a NanoVNA-Saver .cal");
  addSweepOutputOptions(addFeedOptions(command)).action(action(analyze));
  addExamples(
    command,
    "analyze antenna.s1p --plot antenna.svg",
    "analyze bare.s1p --frequency 475.7kHz",
    "analyze shack.s1p --frequency 475.7kHz --feedline 30m --turns-ratio 2:1",
  );
};

async function analyze(context: CliContext, path: string, options: Options): Promise<CommandResult> {
  const [{ readReflectionFile }, { describeSweep }] = await Promise.all([
    import("../../../formats/sweep-file.js"),
    import("../../../rf/sweep-report.js"),
  ]);
  // The file may be of any antenna, so a station file that merely lies here does not count.
  const config = context.options.station === undefined ? undefined : await context.config();
  const feed = feedOf(options, config?.feed);
  await refuseToReplace(path, options.out);
  const warnings: string[] = [];
  let sweep = await readReflectionFile(path, (warning) => warnings.push(warning));
  if (options.cal !== undefined) {
    const { loadCalibrationOption } = await import("../../../ui/terminal/calibration-option.js");
    const { applyCalibration } = await import("../../../rf/calibration.js");
    const corrected = applyCalibration(await loadCalibrationOption(context, options.cal), sweep);
    sweep = corrected.sweep;
    warnings.push(...corrected.warnings);
  }
  expectShortRun();
  const report = describeSweep(sweep, { operatingHz: options.frequency ?? config?.frequencyHz, feed });
  return presentSweep(context, { ...report, warnings: [...warnings, ...report.warnings] }, options);
}

/** What is written keeps neither comments nor S12 and S22, so it must not take the place of its source. */
async function refuseToReplace(path: string, out: string | undefined): Promise<void> {
  if (out === undefined) return;
  const [source, target] = await Promise.all(
    [path, out].map((name) => stat(name, { bigint: true }).catch(() => undefined)),
  );
  if (source && source.ino === target?.ino && source.dev === target.dev) {
    throw new InputError("usage", `--out would replace ${path}, the file being read. Choose another name.`);
  }
}
