import { type Define, addExamples } from "../../../ui/terminal/command.js";
import { quantityOption } from "../../../ui/terminal/options.js";
import { showTaps } from "../taps/wording.js";

export const define: Define = (command, action) => {
  command
    .description(
      "List the transformer's taps, or switch to one. Where they are moved by hand, this says which is in use.",
    )
    .argument("[ohms]", "the tap, as in the station file", quantityOption("resistance"))
    .action(
      action(async (context, tapOhms: number | undefined) => {
        const status = await (await context.station()).call("tap", { tapOhms }, context);
        return { json: status, text: showTaps(status) };
      }),
    );
  addExamples(command, "tap", "tap 44ohm");
};
