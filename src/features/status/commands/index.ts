import type { CommandEntry } from "../../../ui/terminal/command-entry.js";

export const statusCommands: CommandEntry[] = [
  ["Tuning", "status", "say whether you may transmit, and what needs you", () => import("./status.js")],
  ["Tuning", "hold", "show why RF is forbidden, or clear that", () => import("./hold.js")],
];
