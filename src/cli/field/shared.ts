import type { Command } from "commander";
import { InputError } from "../../core/errors.js";
import { showTable } from "../../formats/display.js";
import type { SavedCalibration } from "../../station/calibration/saved.js";
import type { Comparison } from "../../station/field/comparison.js";
import { COMPARISON_HEADINGS, comparisonNotes, comparisonRow } from "../../station/field/tables.js";
import type { Basis } from "../calibration-option.js";
import type { CliContext } from "../context.js";
import { type FeedOptions, addFeedOptions } from "../feed-options.js";
import { quantityOption } from "../options.js";
import { basisOption } from "../vna-options.js";

export interface CircuitOptions extends FeedOptions {
  inductance?: number;
}

export interface CalibrationOptions {
  cal?: string;
  basis?: Basis;
}

export function addCircuitOptions(command: Command): Command {
  const description = "all the loading inductance, roughly: for when the transformer's ratio is not known";
  return addFeedOptions(command).option(
    "--inductance <inductance>",
    description,
    quantityOption("inductance"),
  );
}

export function addCalibrationOptions(command: Command): Command {
  return command
    .option("--cal <name or file>", "a stored calibration or a NanoVNA-Saver .cal")
    .addOption(basisOption());
}

export async function calibrationOf(
  context: CliContext,
  { cal, basis }: CalibrationOptions,
): Promise<SavedCalibration | undefined> {
  if (cal !== undefined)
    return (await import("../calibration-option.js")).readCalibrationOption(context, cal, basis);
  if (basis) throw new InputError("usage", "--basis needs --cal.");
  return undefined;
}

export function showComparison(comparison: Comparison): string {
  if (comparison.sweeps.length === 0) return 'No sweeps yet. Take one with "variobench field sweep".';
  const table = showTable([COMPARISON_HEADINGS, ...comparison.sweeps.map(comparisonRow)]);
  return [table, "", ...comparisonNotes(comparison)].join("\n");
}
