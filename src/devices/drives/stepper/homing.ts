import { showAngle } from "../../../core/display.js";
import { DeviceError } from "../../../core/errors.js";
import { endedEarlyError } from "./errors.js";
import { ANYWHERE_STEPS, type Motor } from "./motor.js";
import type { StepperSettings } from "./settings.js";

/** For play in the gears and in the switch. */
const MARGIN_DEG = 5;
const CREEP_SHARE = 0.1;

/** The board looks at a switch before each step, so a coarse drive needs a step beyond it. */
export function switchMarginDeg({ microsteps, stepsPerTurn }: StepperSettings): number {
  return Math.max(MARGIN_DEG, (2 * microsteps * 360) / stepsPerTurn);
}

/**
 * Stops where the home switch closes on the way down: quickly first, then at a creep.
 * The board halts 1 ms after the switch closes, which at a creep is before the next step.
 * The search covers the range once from `searchFromSteps`, however often it is interrupted.
 */
export async function findHome(
  motor: Motor,
  settings: StepperSettings,
  searchFromSteps: number,
  signal: AbortSignal,
): Promise<void> {
  const { minDeg, maxDeg, homeDeg } = settings;
  const marginDeg = switchMarginDeg(settings);
  const seek = async (distanceDeg: number, speedShare = 1): Promise<void> => {
    const upward = distanceDeg > 0;
    const targetSteps = motor.fullStepBeyond(distanceDeg);
    const run = {
      targetSteps,
      lowestSteps: targetSteps,
      highestSteps: targetSteps,
      speedShare,
      isHoming: true,
      leavesHome: upward,
      homeTopSteps: upward ? undefined : -ANYWHERE_STEPS,
    };
    const report = await motor.run(run, signal);
    if (report.moveEnd === "home-switch") return;
    if (report.moveEnd === "low-limit" && !upward && !report.highLimit) {
      throw notFound(
        "The low limit switch opened before the home switch closed. Check the home switch on D3, and the wire to D4.",
      );
    }
    if (report.moveEnd !== "arrived") throw endedEarlyError(report, upward);
    const turned = `${showAngle(Math.abs(distanceDeg))} ${upward ? "up" : "down"}`;
    throw notFound(
      `The home switch did not ${upward ? "open" : "close"} in ${turned}. Check the switch on D3, the motor's ` +
        "supply, the coupling and drive.reversed. With no switch, set drive.home_switch = false.",
    );
  };

  const searchedDeg = (searchFromSteps - motor.report.positionSteps) / motor.stepsPerDeg;
  // The high limit switch lies beyond the end of the travel.
  const topDeg = maxDeg + (motor.report.highLimit ? marginDeg : 0);
  const leftDeg = Math.max(0, topDeg - homeDeg) + marginDeg - Math.max(0, searchedDeg);
  if (!motor.report.homeSwitch) await seek(-Math.max(leftDeg, 1 / motor.stepsPerDeg));
  const closedSteps = motor.report.positionSteps;
  await seek(Math.max(0, homeDeg - minDeg) + 2 * marginDeg);
  await seek(-((motor.report.positionSteps - closedSteps) / motor.stepsPerDeg + marginDeg), CREEP_SHARE);
}

function notFound(message: string): DeviceError {
  return new DeviceError("home-not-found", message);
}
