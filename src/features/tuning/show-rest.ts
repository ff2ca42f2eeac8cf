import { fixed, showAngle } from "../../core/display.js";
import type { ShaftRest } from "./move-shaft.js";

export function showRest({ angleDeg, angleIsEstimate }: ShaftRest): string {
  return `The shaft is at ${angleIsEstimate ? `about ${fixed(angleDeg, 0)}° (an estimate)` : showAngle(angleDeg)}.`;
}
