import type { CommandEntry } from "../../../ui/terminal/command-entry.js";

// prettier-ignore
export const matchingCommands: CommandEntry[] = [
  ["Tuning", "scale --resistor 22ohm", "find the true ohms with a known resistor", () => import("./scale.js")],
  ["Tuning", "tap 44ohm", "list the transformer's taps, or switch to one", () => import("./tap.js")],
];
