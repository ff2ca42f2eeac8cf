import { showOhms } from "../../../core/display.js";
import type { Tap, TapsStatus } from "../method/taps-status.js";

export function showMeasured({ measuredOhms, reactanceOhms }: Tap): string {
  if (measuredOhms === null || reactanceOhms === null) return "not measured yet";
  if (reactanceOhms === 0) return "the others are measured against it";
  return `measured ${showOhms(measuredOhms)}, with ${showOhms(Math.abs(reactanceOhms))} ${reactanceOhms > 0 ? "more" : "less"} reactance`;
}

/** A line for each tap. */
export function showTaps({ taps, tapOhms, advisedTapOhms }: TapsStatus): string {
  const remark = ({ ohms }: Tap): string =>
    ohms === tapOhms ? " (in use)" : ohms === advisedTapOhms ? " (would match better)" : "";
  return taps
    .map((tap) => `${showOhms(tap.ohms, "computed")}${remark(tap)}: ${showMeasured(tap)}`)
    .join("\n");
}
