import { showDuration, showFrequency, showTable } from "../../../core/display.js";
import { type Define, addExamples } from "../../../ui/terminal/command.js";
import type { CliContext, CommandResult } from "../../../ui/terminal/context.js";
import type { Answer } from "../answers.js";

export const define: Define = (command, action) => {
  command
    .description(
      "Give the page's four answers: may I transmit, the SWR, the EIRP, and what needs me. It measures nothing.",
    )
    .action(action(status));
  addExamples(command, "status", "status --json");
};

async function status(context: CliContext): Promise<CommandResult> {
  const json = await (await context.station()).call("status", {}, context);
  const { mayTransmit, frequencyHz, match, eirp, needs, ageS, isServing } = json;
  const said = ({ headline, reason }: Answer): string =>
    headline === "–" ? reason : `${headline}. ${reason}`;
  const age = ageS === null ? "" : ` Measured ${showDuration(Math.max(0, ageS))} ago.`;
  const rows = [
    ["May I transmit?", said(mayTransmit)],
    [frequencyHz ? `SWR at ${showFrequency(frequencyHz)}` : "SWR", said(match) + age],
    ["EIRP", said(eirp)],
    ...(needs.length > 0 ? needs : [{ message: "Nothing." }]).map(({ message }, index) => [
      index === 0 ? "What needs me?" : "",
      message,
    ]),
  ];
  const source = isServing ? [] : ['"variobench serve" is not running, so this is from what was stored.'];
  return { json, text: [showTable(rows), ...source].join("\n") };
}
