import { type Define, addExamples } from "../../../ui/terminal/command.js";
import { quantityOption } from "../../../ui/terminal/options.js";
import { showRest } from "../show-rest.js";

export const define: Define = (command, action) => {
  command
    .description(
      "Find the shaft's angle again: at its home switch, or for a two-way drive from the resonance.",
    )
    .option(
      "--at <angle>",
      "move nothing: take the shaft to be at this angle, as read from its dial",
      quantityOption("angle"),
    )
    .action(
      action(async (context, { at }: { at?: number }) => {
        const reached = await (await context.station()).call("home", { atDeg: at }, context);
        return { json: reached, text: showRest(reached) };
      }),
    );
  addExamples(command, "home", "home --at 90");
};
