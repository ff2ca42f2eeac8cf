import { showAngle } from "../../core/display.js";
import { DeviceError } from "../../core/errors.js";
import type { Drive } from "../../devices/drives/drive.js";
import { type Claim, noGapError, within } from "./gaps.js";
import { gatedMotor } from "./gated-motor.js";
import { LEAST_GAP_MS } from "./slots.js";

const MOST_FRUITLESS_GAPS = 3;

/** A drive whose moves wait for the interlock. One too long for a gap goes in legs, a gap each. */
export function gatedDrive(drive: Drive, claim: Claim): Drive {
  const { minDeg, maxDeg, moved } = drive;
  return {
    minDeg,
    maxDeg,
    moved,
    get resolutionDeg() {
      return drive.resolutionDeg;
    },
    get scatterDeg() {
      return drive.scatterDeg;
    },
    get angleDeg() {
      return drive.angleDeg;
    },
    get isEstimate() {
      return drive.isEstimate;
    },
    get unprovenGearing() {
      return drive.unprovenGearing;
    },
    timed: drive.timed && gatedMotor(drive.timed, claim),
    get risenDeg() {
      return drive.risenDeg;
    },
    nearestStopDeg: (angleDeg) => drive.nearestStopDeg(angleDeg),
    travelTimeMs: (distanceDeg) => drive.travelTimeMs(distanceDeg),
    stop: () => drive.stop(),
    distrustPosition: () => drive.distrustPosition(),
    async home(signal) {
      const durationMs = drive.travelTimeMs(maxDeg - minDeg);
      for (let gaps = 0; gaps < MOST_FRUITLESS_GAPS + durationMs / LEAST_GAP_MS; gaps++) {
        const angleDeg = await within(await claim(durationMs), signal, (stop) => drive.home(stop));
        if (angleDeg !== undefined) return angleDeg;
      }
      throw noGapError("Home the shaft while the beacon is off");
    },
    moveTo: (targetDeg, signal) => moveInLegs(drive, claim, targetDeg, signal),
  };
}

async function moveInLegs(
  drive: Drive,
  claim: Claim,
  targetDeg: number,
  signal?: AbortSignal,
): Promise<number> {
  const leftDeg = (): number => targetDeg - (drive.angleDeg ?? targetDeg);
  for (let fruitless = 0; fruitless < MOST_FRUITLESS_GAPS;) {
    const gap = await claim(drive.travelTimeMs(Math.abs(leftDeg())));
    const wholeDeg = leftDeg();
    const shortestDeg = Math.max(1, 4 * drive.resolutionDeg);
    let legDeg = wholeDeg;
    while (drive.travelTimeMs(Math.abs(legDeg)) > gap.freeMs && Math.abs(legDeg) > shortestDeg) legDeg *= 0.8;
    const stopDeg = legDeg === wholeDeg ? targetDeg : drive.nearestStopDeg(targetDeg - wholeDeg + legDeg);
    const reachedDeg = await within(gap, signal, (stop) => drive.moveTo(stopDeg, stop));
    if (reachedDeg !== undefined && stopDeg === targetDeg) return reachedDeg;
    if (!(Math.abs(leftDeg()) < Math.abs(wholeDeg) - Math.min(0.5, Math.abs(wholeDeg) / 2))) fruitless++;
  }
  const advice = "Check the drive's power and the shaft";
  throw new DeviceError(
    "stalled",
    `The shaft came no nearer to ${showAngle(targetDeg)} in ${MOST_FRUITLESS_GAPS} gaps between transmissions. ${advice}.`,
  );
}
