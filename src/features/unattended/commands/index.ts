import type { CommandEntry } from "../../../ui/terminal/command-entry.js";

// prettier-ignore
export const unattendedCommands: CommandEntry[] = [
  ["Tuning", "auto on", "switch a running serve's retuning on or off", () => import("./auto.js")],
];
