import { DeviceError } from "../../core/errors.js";
import { showAngle } from "../../formats/display.js";
import { endedEarlyError } from "./errors.js";
import type { Motor } from "./motor.js";
import type { StepperSettings } from "./settings.js";

/** For play in the gears and in the switch. */
const MARGIN_DEG = 5;
const CREEP_SHARE = 0.1;

/**
 * Stops where the home switch closes on the way down: quickly first, then at a creep.
 * A glitch that ends the first approach leaves the second with no switch to find.
 * The board halts on the closing step, so the shaft never runs on past the switch.
 */
export async function findHome(motor: Motor, settings: StepperSettings, signal: AbortSignal): Promise<void> {
  const { minDeg, maxDeg, homeDeg } = settings;
  const seek = async (distanceDeg: number, speedShare = 1): Promise<void> => {
    const upward = distanceDeg > 0;
    const targetSteps = motor.fullStepBeyond(distanceDeg);
    const run = {
      targetSteps,
      lowestSteps: targetSteps,
      highestSteps: targetSteps,
      speedShare,
      seeksHome: true,
    };
    const report = await motor.run(run, signal);
    if (report.moveEnd === "home-switch") return;
    if (report.moveEnd === "low-limit" && !upward && !report.highLimit) {
      throw notFound(
        "The low limit switch opened before the home switch closed. Check the home switch on D3.",
      );
    }
    if (report.moveEnd !== "arrived") throw endedEarlyError(report, upward);
    const turned = `${showAngle(Math.abs(distanceDeg))} ${upward ? "up" : "down"}`;
    throw notFound(
      `The home switch did not ${upward ? "open" : "close"} in ${turned}. Check the switch on D3, the motor's ` +
        "supply, the coupling and drive.reversed. With no switch, set drive.home_switch = false.",
    );
  };

  if (!motor.report.homeSwitch) await seek(-(Math.max(0, maxDeg - homeDeg) + MARGIN_DEG));
  const closedSteps = motor.report.positionSteps;
  await seek(Math.max(0, homeDeg - minDeg) + 2 * MARGIN_DEG);
  await seek(-((motor.report.positionSteps - closedSteps) / motor.stepsPerDeg + MARGIN_DEG), CREEP_SHARE);
}

function notFound(message: string): DeviceError {
  return new DeviceError("home-not-found", message);
}
