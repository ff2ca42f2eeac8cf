import type { StationState } from "../../station/state.js";
// For its topic.
import type {} from "../unattended/index.js";
import { GOOD_SWR, isOffTune } from "./match.js";

/** Something that needs a person. */
export interface Need {
  code: string;
  message: string;
  level: "warning" | "fault";
  /** It often mends itself, so an alert waits until it has lasted a few minutes. */
  mayPass: boolean;
  /** With `device-lost`, which one. */
  device?: string;
}

/** The faults come first. */
export function needsOf(state: Partial<StationState>): Need[] {
  const { notices = {}, noticeKinds = {}, devices = {}, interlock } = state;
  const needs: Need[] = [];
  for (const [code, message] of Object.entries(notices)) {
    const { level = "fault", mayPass = false } = noticeKinds[code] ?? {};
    if (level !== "info") needs.push({ code, message, level, mayPass });
  }
  for (const [device, { state: health, detail }] of Object.entries(devices)) {
    const message = `The station has lost its ${device}. ${detail}`;
    if (health === "failed")
      needs.push({ code: "device-lost", message, level: "fault", mayPass: true, device });
  }
  if (needs.length > 0) return needs.sort((a, b) => a.level.localeCompare(b.level));

  // These follow from most of the above, and matter only where nothing explains them.
  const isWatching = devices.board?.state !== "idle";
  const blocked = isWatching && !interlock?.transmitting && interlock?.reason;
  if (blocked) return [{ code: "interlock-unknown", message: blocked, level: "warning", mayPass: true }];
  const poor = poorMatchOf(state);
  return poor ? [{ code: "poor-match", message: poor, level: "warning", mayPass: true }] : [];
}

function poorMatchOf({ match, auto, job, taps }: Partial<StationState>): string | undefined {
  const latest = match?.latest;
  if (!latest || latest.outdated || job?.name === "tune" || job?.isAutomatic) return undefined;
  if (latest.hasNoResonance) return "The antenna shows no resonance. Check the feedline and the coil.";
  if (latest.swr <= GOOD_SWR) return undefined;
  const isRetuning = auto?.enabled && !auto.unavailable;
  if (latest.bestSwr === undefined || isOffTune(latest))
    return isRetuning ? undefined : "The antenna is off tune, and nothing will retune it by itself.";
  const willSwitch = isRetuning && taps?.switching === "relay" && taps.advisedTapOhms !== null;
  return willSwitch ? undefined : "The match is poor even at resonance. Change the matching network.";
}
