import type { Hold } from "../../../station/holds.js";
import { type Define, addExamples } from "../../../ui/terminal/command.js";
import type { CliContext, CommandResult } from "../../../ui/terminal/context.js";

export const define: Define = (command, action) => {
  command
    .description("List the reasons for which RF is forbidden. The exit status is 1 while one stands.")
    .option("--clear [name]", "give your word that the cause is gone")
    .action(action(hold));
  addExamples(command, "hold", "hold --clear", "hold --clear relay-stuck");
};

async function hold(context: CliContext, { clear }: { clear?: string | true }): Promise<CommandResult> {
  const station = await context.station();
  const result: { holds: Hold[]; cleared?: string | null } = clear
    ? await station.call("hold.clear", { code: clear === true ? undefined : clear }, context)
    : await station.call("hold", {}, context);
  const lines = [
    ...(result.cleared ? [`Cleared ${result.cleared}.`] : []),
    ...result.holds.map(({ code, message }) => `${code}: ${message}`),
    ...(result.holds.length === 0 ? ["No hold forbids RF."] : []),
  ];
  return { json: result, text: lines.join("\n"), exitCode: result.holds.length > 0 ? 1 : 0 };
}
