import { showFrequency } from "../../core/display.js";
import { InputError } from "../../core/errors.js";
import type { SweepRequest, VnaIdentity } from "./vna.js";

export const MOST_POINTS = 100_001;

/** Throws `bad-sweep`. With no `device`, checks what can be checked before a port is opened. */
export function checkRequest(request: SweepRequest, device?: VnaIdentity): void {
  const { startHz, stopHz, points, averages = 1, bandwidthHz = 1 } = request;
  const refuse = (why: string): never => {
    throw new InputError("bad-sweep", why);
  };
  const [start, stop] = [showFrequency(startHz), showFrequency(stopHz)];
  const spanHz = Math.round(stopHz) - Math.round(startHz);
  if (!Number.isInteger(points) || points < 2 || points > MOST_POINTS) {
    refuse(`A sweep has 2 to ${MOST_POINTS} points, not ${points}.`);
  }
  if (!Number.isInteger(averages) || averages < 1) refuse(`Cannot average ${averages} readings.`);
  if (!(bandwidthHz > 0)) refuse(`A bandwidth must be above zero, not ${bandwidthHz} Hz.`);
  if (!(spanHz > 0 && spanHz < Infinity))
    refuse(`The stop frequency, ${stop}, must be above the start, ${start}.`);
  if (spanHz < points - 1) {
    refuse(`The VNA steps in whole hertz: ${start} to ${stop} holds ${spanHz + 1} points at most.`);
  }
  if (device && startHz < device.minHz) {
    refuse(
      `This ${device.model} measures from ${showFrequency(device.minHz)} up, so cannot start at ${start}.`,
    );
  }
}
