import type { LiveState } from "../../station/state.js";

/** Something that needs a person. */
export interface Trouble {
  code: string;
  message: string;
  level: "warning" | "fault";
  /** It often mends itself, so it counts only once it has lasted a few minutes. */
  mayPass: boolean;
}

// Every other notice needs a person, so that a new kind is never left out by oversight.
const ONLY_FOR_INFORMATION = ["auto-held", "check-warning", "offset-doubtful", "alerts-undelivered"];
const WARNINGS = [
  "new-loss",
  "tap-advice",
  "range-low",
  "daily-cap",
  "curve-misfits",
  "mqtt",
  "auto-held-long",
  "board-guards",
  "foreign-rf",
];
const MAY_PASS = ["check-failed", "no-resonance", "mqtt", "scale-resistor", "foreign-rf"];

/** What is wrong now, each under a key that stays the same for as long as it lasts. */
export function troublesOf(state: LiveState): Map<string, Trouble> {
  const troubles = new Map<string, Trouble>();
  for (const [code, message] of Object.entries(state.get("notices") ?? {})) {
    if (ONLY_FOR_INFORMATION.includes(code)) continue;
    const level = WARNINGS.includes(code) ? "warning" : "fault";
    troubles.set(code, { code, message, level, mayPass: MAY_PASS.includes(code) });
  }
  for (const [name, { state: health, detail }] of Object.entries(state.get("devices") ?? {})) {
    if (health !== "failed") continue;
    const message = `The station has lost its ${name}. ${detail}`;
    troubles.set(`device ${name}`, { code: "device-lost", message, level: "fault", mayPass: true });
  }
  return troubles;
}
