import { LiveState, type StationState } from "../../../station/state.js";
import { type Trouble, troublesOf } from "../troubles.js";

/** What would raise an alert, by the page's copy of the state. Faults come first. */
export function troublesIn({
  notices = {},
  noticeKinds = {},
  devices = {},
}: Partial<StationState>): Trouble[] {
  const state = new LiveState();
  state.set("notices", notices);
  state.set("noticeKinds", noticeKinds);
  state.set("devices", devices);
  return [...troublesOf(state).values()].sort((a, b) => a.level.localeCompare(b.level));
}
