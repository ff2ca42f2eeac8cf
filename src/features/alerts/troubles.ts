import type { LiveState } from "../../station/state.js";

/** Something that needs a person. */
export interface Trouble {
  code: string;
  message: string;
  level: "warning" | "fault";
  mayPass: boolean;
}

/** What is wrong now, each under a key that stays the same for as long as it lasts. */
export function troublesOf(state: LiveState): Map<string, Trouble> {
  const troubles = new Map<string, Trouble>();
  for (const [code, message] of Object.entries(state.get("notices") ?? {})) {
    const { level = "fault", mayPass = false } = state.get("noticeKinds")?.[code] ?? {};
    if (level !== "info") troubles.set(code, { code, message, level, mayPass });
  }
  for (const [name, { state: health, detail }] of Object.entries(state.get("devices") ?? {})) {
    if (health !== "failed") continue;
    const message = `The station has lost its ${name}. ${detail}`;
    troubles.set(`device ${name}`, { code: "device-lost", message, level: "fault", mayPass: true });
  }
  return troubles;
}
