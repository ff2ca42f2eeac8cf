export interface MotorOptions {
  /** STEP pulses for one turn of the variometer's shaft. */
  stepsPerTurn: number;
  /** STEP pulses for one full step. Default 1. */
  microsteps?: number;
  startDeg: number;
  /** The motor is wired so that DIR high turns the shaft downward. */
  reversed?: boolean;
}

/** A step/dir driver and its motor. The driver keeps its place in the microstep cycle while switched off. */
export class Motor {
  /** The share of steps that the rotor fails to follow. */
  slipShare = 0;
  readonly #options: MotorOptions;
  #pulses = 0;
  #followedSteps = 0;
  #enabled = false;

  constructor(options: MotorOptions) {
    this.#options = options;
  }

  get angleDeg(): number {
    const { startDeg, stepsPerTurn, microsteps = 1, reversed } = this.#options;
    // Without current the rotor falls to the nearest full step.
    const fall = this.#enabled ? 0 : Math.round(this.#pulses / microsteps) * microsteps - this.#pulses;
    return startDeg + ((reversed ? -360 : 360) * (this.#followedSteps + fall)) / stepsPerTurn;
  }

  setEnabled(enabled: boolean): void {
    this.#enabled = enabled;
  }

  pulse(directionHigh: boolean): void {
    if (!this.#enabled) return;
    const step = directionHigh ? 1 : -1;
    this.#pulses += step;
    this.#followedSteps += step * (1 - this.slipShare);
  }
}
