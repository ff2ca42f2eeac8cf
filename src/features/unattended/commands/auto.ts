import { Argument } from "commander";
import { type Define, addExamples } from "../../../ui/terminal/command.js";

export const define: Define = (command, action) => {
  command
    .description(
      "Switch automatic retuning on or off in a running serve. Stop and mechanical faults switch it off.",
    )
    .addArgument(new Argument("<switch>").choices(["on", "off"]))
    .action(
      action(async (context, position: string) => {
        const status = await (
          await context.station()
        ).call("auto.set", { enabled: position === "on" }, context);
        return { json: status, text: `Automatic retuning is ${status.enabled ? "on" : "off"}.` };
      }),
    );
  addExamples(command, "auto on");
};
