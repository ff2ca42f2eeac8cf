import { clamp } from "../../../core/numbers.js";
import { ROUNDING_DEG } from "../drive.js";
import type { Run } from "./motor.js";
import type { StepperSettings } from "./settings.js";

/** Degrees of shaft against the board's step count, given one count whose angle is known. */
export class Scale {
  readonly #settings: StepperSettings;
  readonly #degPerStep: number;
  readonly #originDeg: number;

  constructor(settings: StepperSettings, steps: number, angleDeg: number) {
    this.#settings = settings;
    this.#degPerStep = 360 / settings.stepsPerTurn;
    this.#originDeg = angleDeg - steps * this.#degPerStep;
  }

  angleDeg(steps: number): number {
    const angleDeg = this.#originDeg + steps * this.#degPerStep;
    // Rounding must not put the last stop a hair outside a limit.
    const within = clamp(angleDeg, this.#settings.minDeg, this.#settings.maxDeg);
    return Math.abs(within - angleDeg) < 2 * ROUNDING_DEG ? within : Number(angleDeg.toFixed(9));
  }

  steps(angleDeg: number): number {
    return Math.round((angleDeg - this.#originDeg) / this.#degPerStep);
  }

  /** To the nearest full step within the limits. */
  runTo(angleDeg: number, minDeg = this.#settings.minDeg): Run {
    const { microsteps, maxDeg } = this.#settings;
    const fullSteps = (deg: number): number => (deg - this.#originDeg) / this.#degPerStep / microsteps;
    const lowestSteps = Math.ceil(fullSteps(minDeg - ROUNDING_DEG)) * microsteps;
    const highestSteps = Math.floor(fullSteps(maxDeg + ROUNDING_DEG)) * microsteps;
    const targetSteps = clamp(Math.round(fullSteps(angleDeg)) * microsteps, lowestSteps, highestSteps);
    return { targetSteps, lowestSteps, highestSteps };
  }
}
