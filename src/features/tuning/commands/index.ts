import type { CommandEntry } from "../../../ui/terminal/command-entry.js";

// prettier-ignore
export const tuningCommands: CommandEntry[] = [
  ["Tuning", "tune --frequency 475.7kHz", "measure, move the variometer, verify", () => import("./tune.js")],
  ["Tuning", "learn", "measure the variometer's curve and backlash", () => import("./learn.js")],
  ["Tuning", "move 92.5", "turn the shaft to an angle", () => import("./move.js")],
  ["Tuning", "home", "find the shaft's position again", () => import("./home.js")],
];
