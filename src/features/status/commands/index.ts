import type { CommandEntry } from "../../../ui/terminal/command-entry.js";

export const statusCommands: CommandEntry[] = [
  ["Tuning", "hold", "show why RF is forbidden, or clear that", () => import("./hold.js")],
];
