// The driver is off between moves, so the motor rests on a full step and only the gear holds the shaft.
// The resolution must therefore come from the gear, and docs/images/stepper.svg wires the driver for full steps.
import { radians } from "../../../core/numbers.js";

export interface PlannedGearing {
  motorSteps: number;
  microsteps: number;
  /** The whole reduction. What the worm does not give, a belt or a pair of gears before it does. */
  gearRatio: number;
  wormRatio: number;
  stepsPerTurn: number;
  speedDegPerS: number;
  /** How far the shaft may be out, at the rotor's steepest, before the SWR shows it. */
  toleranceDeg: number;
  warnings: string[];
}

const MOTOR_STEPS = 200;
/** A worm of under 30:1 may be turned backwards by the rotor's weight and leads. Few are sold above 100:1. */
const MOST_WORM_RATIO = 100;
const GEAR_RATIOS = [30, 40, 50, 60, 80, MOST_WORM_RATIO, 200, 300, 400];
/** 300 rpm. Much faster, a NEMA 17 on 12 V has little torque left. The firmware can do four times this. */
const MOST_STEPS_PER_S = 1000;
const MOST_DEG_PER_S = 30;
const UNNOTICED_SWR = 1.035;

/** The least usual reduction that puts two steps inside the tolerance. `swingOhms` is the rotor's reach each way. */
export function planGearing(swingOhms: number, totalOhms: number): PlannedGearing {
  const allowedOhms = (totalOhms * (UNNOTICED_SWR - 1)) / Math.sqrt(UNNOTICED_SWR);
  const toleranceDeg = allowedOhms / (swingOhms * radians(1));
  const stepDegAt = (ratio: number): number => 360 / (MOTOR_STEPS * ratio);
  const gearRatio = GEAR_RATIOS.find((ratio) => stepDegAt(ratio) <= toleranceDeg / 2) ?? GEAR_RATIOS.at(-1)!;
  const stepDeg = stepDegAt(gearRatio);
  const tooCoarse = `The antenna is so sharp that one step shows in the SWR, even geared ${gearRatio}:1. Plan for a smaller seasonal change, which needs less of the rotor.`;
  return {
    motorSteps: MOTOR_STEPS,
    microsteps: 1,
    gearRatio,
    wormRatio: Math.min(gearRatio, MOST_WORM_RATIO),
    stepsPerTurn: MOTOR_STEPS * gearRatio,
    speedDegPerS: Math.min(MOST_DEG_PER_S, Math.floor(MOST_STEPS_PER_S * stepDeg)),
    toleranceDeg,
    // The nearest step is at most half a step out.
    warnings: stepDeg / 2 > toleranceDeg ? [tooCoarse] : [],
  };
}
