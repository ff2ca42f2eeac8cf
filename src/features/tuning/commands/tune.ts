import { showFrequency } from "../../../core/display.js";
import { InputError } from "../../../core/errors.js";
import { bandOf } from "../../../rf/bands.js";
import { type Define, addExamples } from "../../../ui/terminal/command.js";
import { quantityOption } from "../../../ui/terminal/options.js";
import { isSuccess } from "../method/tune-result.js";

interface Options {
  frequency?: number;
  profile?: string;
  wait?: boolean;
}

export const define: Define = (command, action) => {
  command
    .description(
      "Measure the antenna, compute the inductance it needs, turn the variometer, and verify the match.",
    )
    .option(
      "--frequency <frequency>",
      "operating frequency (default: the one last set, or the station file's)",
      quantityOption("frequency"),
    )
    .option("--profile <name>", "band or tap to use (default: the one for the frequency)")
    .option("--wait", "wait for the transmitter to stop, instead of giving up")
    .action(
      action(async (context, { frequency, profile, wait }: Options) => {
        if (frequency && !bandOf(frequency) && context.terminal.isInteractive) {
          const typed = await context.terminal.ask(
            `${showFrequency(frequency)} is outside both bands. Tune there? [y/N]`,
          );
          if (!/^y/i.test(typed ?? "")) throw new InputError("usage", "Nothing was moved.");
        }
        const station = await context.station();
        const report = await station.call("tune", { frequencyHz: frequency, profile, wait }, context);
        report.warnings.forEach(context.warn);
        const { showTune } = await import("./show-tune.js");
        return { json: report, text: showTune(report), exitCode: isSuccess(report.outcome) ? 0 : 1 };
      }),
    );
  addExamples(command, "tune --simulate", "tune --frequency 475.7kHz");
};
