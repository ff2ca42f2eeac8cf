// A file that says 8 microsteps, on a driver that is wired for full steps, turns a move of 63° into 504°.
// Until the gearing is proven, the shaft therefore keeps so close to its last true angle that the worst such
// mistake leaves it within its travel.
import { showAngle } from "../../../core/display.js";
import { DeviceError } from "../../../core/errors.js";
import { ROUNDING_DEG, type UnprovenGearing } from "../drive.js";
import type { StepperSettings } from "./settings.js";

/** Common drivers divide a step by up to this. */
const MOST_TIMES_TOO_FAR = 32;
/** Over less than this, a misread dial and the backlash could hide a mistake of two times. */
const LEAST_TELLING_DEG = 30;
const MOST_DISAGREEMENT = 0.25;

export class GearingProof implements UnprovenGearing {
  trueAtDeg: number | undefined;
  readonly advice: string;
  /** Something other than the count is keeping the shaft from its ends. */
  isWatched = false;
  readonly #settings: StepperSettings;
  readonly #angleDeg: () => number | undefined;

  constructor(
    settings: StepperSettings,
    angleDeg: () => number | undefined,
    readonly accept: () => Promise<void>,
  ) {
    this.#settings = settings;
    this.#angleDeg = angleDeg;
    this.advice =
      `Check drive.microsteps (${settings.microsteps}) against the driver's jumpers, and ` +
      `drive.steps_per_turn (${settings.stepsPerTurn}), which is the motor's steps × microsteps × gear ratio.`;
  }

  allows(targetDeg: number): boolean {
    const [fromDeg, nowDeg] = [this.trueAtDeg, this.#angleDeg()];
    if (this.isWatched || fromDeg === undefined || nowDeg === undefined) return true;
    const { minDeg, maxDeg, microsteps, stepsPerTurn } = this.#settings;
    const safeDeg = [minDeg, maxDeg].map((endDeg) => fromDeg + (endDeg - fromDeg) / MOST_TIMES_TOO_FAR);
    // The shaft may always come back, and it can only rest on a full step.
    const bounds = [...safeDeg, fromDeg, nowDeg];
    const roundingDeg = (180 * microsteps) / stepsPerTurn + ROUNDING_DEG;
    const isBetween = (deg: number[], slackDeg: number): boolean =>
      targetDeg >= Math.min(...deg) - slackDeg && targetDeg <= Math.max(...deg) + slackDeg;
    return isBetween(bounds, ROUNDING_DEG) || isBetween([fromDeg], roundingDeg);
  }

  refusal(targetDeg: number): DeviceError {
    return new DeviceError(
      "gearing-unproven",
      `The shaft was not turned to ${showAngle(targetDeg)}, as a wrong drive.microsteps or drive.steps_per_turn ` +
        'could carry it past its ends. Prove them once: run "variobench learn" with the VNA on the antenna, or "variobench doctor --guided".',
    );
  }

  async underWatch<T>(work: () => Promise<T>): Promise<T> {
    this.isWatched = true;
    try {
      return await work();
    } finally {
      this.isWatched = false;
    }
  }
}

/** True if the count ran true from a dial's reading of `fromDeg` to the home switch, which it met at `countDeg`. */
export function homeBearsOut(fromDeg: number, countDeg: number, homeDeg: number): boolean {
  const distanceDeg = Math.abs(fromDeg - homeDeg);
  return distanceDeg >= LEAST_TELLING_DEG && Math.abs(countDeg - homeDeg) < MOST_DISAGREEMENT * distanceDeg;
}
