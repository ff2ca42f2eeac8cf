import { type Define, addExamples } from "../../../ui/terminal/command.js";

export const define: Define = (command, action) => {
  addExamples(command, "forget")
    .description(
      "Have the board forget a sense head or tap relays that the station file no longer has. Holds and trips stay.",
    )
    .action(
      action(async (context) => {
        const result = await (await context.station()).call("forget", {}, context);
        const forgotten = result.forgotten.join(" and ");
        const text = forgotten
          ? `The board has forgotten its ${forgotten}.`
          : "The board keeps nothing that the station file lacks.";
        return { json: result, text };
      }),
    );
};
