// rotctld acknowledges a move long before it ends, so the only way to know is to watch the reading.
import { type Clock, sleep } from "../../core/clock.js";
import { DeviceError } from "../../core/errors.js";
import { showAngle } from "../../formats/display.js";

const POLL_MS = 100;
/** How long the reading must stand still: on the target, near it, and anywhere else (brakes take seconds to lift). */
export const STILL_MS = { arrived: 300, near: 1500, stalled: 6000 };
const NEAR_DEG = 2;
const MOST_COASTING_POLLS = 10;

export interface Turn {
  startDeg: number;
  targetDeg: number;
  stepDeg: number;
}

/** Resolves once the rotor is near its target and at rest. */
export async function untilArrived(
  readAngle: () => Promise<number>,
  clock: Clock,
  { startDeg, targetDeg, stepDeg }: Turn,
  signal: AbortSignal,
): Promise<void> {
  const nearDeg = Math.max(NEAR_DEG, stepDeg);
  // Only ground not yet covered counts as movement, so that a reading that flickers does not.
  let [lowestDeg, highestDeg, nearestDeg] = [startDeg, startDeg, Math.abs(targetDeg - startDeg)];
  let movedAtMs = clock.monotonicMs();
  for (;;) {
    await sleep(clock, POLL_MS, signal);
    const angleDeg = await readAngle();
    const leftDeg = Math.abs(targetDeg - angleDeg);
    if (angleDeg < lowestDeg || angleDeg > highestDeg || leftDeg < nearestDeg)
      movedAtMs = clock.monotonicMs();
    [lowestDeg, highestDeg, nearestDeg] = [
      Math.min(lowestDeg, angleDeg),
      Math.max(highestDeg, angleDeg),
      Math.min(nearestDeg, leftDeg),
    ];

    const where = `at ${showAngle(angleDeg)} on its way to ${showAngle(targetDeg)}`;
    if (leftDeg > nearestDeg + 2 * nearDeg) {
      throw new DeviceError("wrong-way", `The rotor turned away from its target, and was stopped ${where}.`);
    }
    const stillMs = clock.monotonicMs() - movedAtMs;
    if (leftDeg <= stepDeg / 2 + 0.005 && stillMs >= STILL_MS.arrived) return;
    if (leftDeg <= nearDeg && stillMs >= (highestDeg > lowestDeg ? STILL_MS.near : STILL_MS.stalled / 2))
      return;
    if (stillMs >= STILL_MS.stalled) {
      throw new DeviceError(
        "stalled",
        `The rotor stalled ${where}. Check its power, its brake and the shaft.`,
      );
    }
  }
}

/** After a stop it coasts a little. */
export async function untilStill(readAngle: () => Promise<number>, clock: Clock): Promise<void> {
  let lastDeg = await readAngle();
  for (let polls = 0; polls < MOST_COASTING_POLLS; polls++) {
    await sleep(clock, POLL_MS);
    if (lastDeg === (lastDeg = await readAngle())) return;
  }
}
