import { type Define, addExamples } from "../../../ui/terminal/command.js";
import { quantityOption } from "../../../ui/terminal/options.js";
import { showRest } from "../show-rest.js";

export const define: Define = (command, action) => {
  command
    .description("Turn the shaft to an angle, arriving from below. It homes first if the position is lost.")
    .argument("<angle>", "in degrees", quantityOption("angle"))
    .action(
      action(async (context, angleDeg: number) => {
        const reached = await (await context.station()).call("move", { angleDeg }, context);
        return { json: reached, text: showRest(reached) };
      }),
    );
  addExamples(command, "move 92.5");
};
