import type { CommandEntry } from "../../../ui/terminal/command-entry.js";

// prettier-ignore
export const setupCommands: CommandEntry[] = [
  ["Setting up", "init", "write a station file", () => import("./init.js")],
  ["Setting up", "flash --port /dev/ttyUSB0", "load the firmware into the Arduino", () => import("./flash.js")],
  ["Setting up", "doctor", "check each device and name the remedy", () => import("./doctor.js")],
  ["Setting up", "forget", "have the board forget a removed head or taps", () => import("./forget.js")],
  ["Setting up", "bug-report", "pack what a report of a fault needs", () => import("./bug-report.js")],
];
