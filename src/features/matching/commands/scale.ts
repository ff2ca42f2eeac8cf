import { Option } from "commander";
import { showFrequency, showTable } from "../../../core/display.js";
import { InputError, codeOf, messageOf } from "../../../core/errors.js";
import type { StationClient } from "../../../station/client.js";
import { type Define, addExamples } from "../../../ui/terminal/command.js";
import type { CliContext, CommandResult } from "../../../ui/terminal/context.js";
import { quantityOption } from "../../../ui/terminal/options.js";
import {
  FIT_RESISTOR,
  REMOVE_RESISTOR,
  SELF_CAPACITANCE_NOTE,
  SIMULATED_RESISTOR_OHMS,
  scaleFacts,
} from "../method/scale-wording.js";

interface Options {
  resistor?: number;
  step?: "begin" | "measure" | "end" | "cancel";
  frequency?: number;
  profile?: string;
}

export const define: Define = (command, action) => {
  command
    .description(
      "Find the antenna's true ohms and henries from a known resistor put in series at its base, and keep them. " +
        "Use a resistor that is not wirewound, of about the antenna's own resistance.",
    )
    .option("--resistor <ohms>", "the resistor's value", quantityOption("resistance"))
    .addOption(
      new Option(
        "--step <step>",
        "ask nothing, and do one step: without the resistor, with it, without it again",
      ).choices(["begin", "measure", "end", "cancel"]),
    )
    .option(
      "--frequency <frequency>",
      "operating frequency (default: the station file's)",
      quantityOption("frequency"),
    )
    .option("--profile <name>", "band or tap to measure (default: the one for the frequency)")
    .action(action(scale));
  addExamples(command, "scale --simulate", "scale --resistor 22ohm", "scale --step measure --resistor 22ohm");
};

async function scale(context: CliContext, options: Options): Promise<CommandResult> {
  const { step, frequency, profile } = options;
  const station = await context.station();
  const isSimulated = Boolean(station.state.get("setup")?.simulation);
  const resistorOhms = options.resistor ?? (isSimulated ? SIMULATED_RESISTOR_OHMS : undefined);
  if (resistorOhms === undefined && (step ?? "measure") === "measure")
    throw new InputError("usage", "Give the resistor's value, as in --resistor 22ohm.");
  if (frequency ?? profile)
    await station.call("target.set", { frequencyHz: frequency, profile, keep: false }, context);
  const steps = new Steps(context, station, resistorOhms, isSimulated, step === undefined);
  if (step) return steps[step]();

  await steps.begin();
  try {
    const result = await steps.measure();
    // The result is kept by now, and is shown whatever becomes of the last sweeps.
    return await steps.end().then(
      () => result,
      async (error: unknown) => {
        context.warn(messageOf(error));
        if (codeOf(error) === "resistor-still-in") return { ...result, exitCode: 1 };
        await steps.cancel();
        return result;
      },
    );
  } catch (error) {
    // Ending it sweeps the antenna, which Stop forbids.
    if (codeOf(error) === "stopped")
      for (const { message } of station.state.get("holds")!) context.warn(message);
    else await steps.cancel().catch(() => undefined);
    throw error;
  }
}

class Steps {
  constructor(
    readonly context: CliContext,
    readonly station: StationClient,
    readonly resistorOhms: number | undefined,
    readonly isSimulated: boolean,
    readonly asks: boolean,
  ) {}

  async begin(): Promise<CommandResult> {
    this.context.progress("Measuring the antenna without the resistor");
    const begun = await this.station.call("scale.begin", {}, this.context);
    const next = `RF is forbidden until the last step. ${FIT_RESISTOR}, then run "variobench scale --step measure --resistor OHMS".`;
    return { json: begun, text: `Resonance at ${showFrequency(begun.resonanceHz)}. ${next}` };
  }

  async measure(): Promise<CommandResult> {
    await this.#have("resistor-in", FIT_RESISTOR);
    const found = await this.station.call(
      "scale.measure",
      { resistorOhms: this.resistorOhms! },
      this.context,
    );
    const lines = [
      `Measured and kept the scale for profile "${found.profile}".`,
      showTable(scaleFacts(found).map((row) => ["", ...row])),
      SELF_CAPACITANCE_NOTE,
      ...(this.asks ? [] : [`${REMOVE_RESISTOR}, then run "variobench scale --step end".`]),
    ];
    return { json: found, text: lines.join("\n") };
  }

  async end(): Promise<CommandResult> {
    await this.#have("resistor-out", REMOVE_RESISTOR);
    return { json: await this.station.call("scale.end", {}, this.context), text: "The resistor is out." };
  }

  async cancel(): Promise<CommandResult> {
    if (this.isSimulated) await this.station.call("simulate", { action: "resistor-out" });
    const json = await this.station.call("scale.cancel", {}, { warn: this.context.warn });
    return { json, text: "The scale measurement was ended." };
  }

  /** Has the owner or the simulator do something at the antenna. */
  async #have(action: string, instruction: string): Promise<void> {
    if (this.isSimulated) {
      this.context.progress(`${instruction}: the simulator does that.`);
      await this.station.call("simulate", { action, value: this.resistorOhms });
    } else if (
      this.asks &&
      (await this.context.terminal.ask(`${instruction}, then press Enter.`)) === undefined
    ) {
      throw new InputError(
        "input-ended",
        `The input ended before this was done: ${instruction}. In a script, use --step.`,
      );
    }
  }
}
