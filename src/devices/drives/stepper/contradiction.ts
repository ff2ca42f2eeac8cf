// The switches are the only witnesses of where the shaft really is. When they disagree with the count, it is wrong.
import { showAngle } from "../../../core/display.js";
import { DeviceError } from "../../../core/errors.js";
import type { Report } from "../../board/protocol.js";
import { LIMIT_PINS } from "../board-errors.js";
import { switchMarginDeg } from "./homing.js";
import type { StepperSettings } from "./settings.js";

/** Above this angle a closed home switch is a contradiction. One that is closed already opens later than it closed. */
export function homeClosedUpToDeg(settings: StepperSettings, isClosed: boolean): number {
  return settings.homeDeg + (isClosed ? 2 : 1) * switchMarginDeg(settings) + (settings.backlashDeg ?? 0);
}

export function homeSwitchError(isClosed: boolean, angleDeg: number, homeDeg: number): DeviceError {
  return new DeviceError(
    "position-lost",
    `The shaft's position is lost: the home switch is ${isClosed ? "closed" : "open"} at a count of ${showAngle(angleDeg)}, ` +
      `with home at ${showAngle(homeDeg)}. The motor has lost steps, drive.steps_per_turn is wrong, or the switch on D3 is faulty. Run "variobench home".`,
  );
}

/** For a shaft at rest. Undefined if every switch agrees with the counted angle. */
export function contradiction(
  report: Report,
  angleDeg: number,
  settings: StepperSettings,
): DeviceError | undefined {
  const { minDeg, maxDeg, homeDeg, hasHomeSwitch } = settings;
  const playDeg = switchMarginDeg(settings) + (settings.backlashDeg ?? 0);
  const homeDisagrees = report.homeSwitch
    ? angleDeg > homeClosedUpToDeg(settings, true)
    : angleDeg < homeDeg - playDeg;
  if (hasHomeSwitch && homeDisagrees) return homeSwitchError(report.homeSwitch, angleDeg, homeDeg);

  const end = report.lowLimit ? "low" : "high";
  const fromEndDeg = end === "low" ? angleDeg - minDeg : maxDeg - angleDeg;
  if (!report[`${end}Limit`] || fromEndDeg <= playDeg) return undefined;
  return new DeviceError(
    "limit-switch",
    `The ${end} limit switch is open at a count of ${showAngle(angleDeg)}, so the shaft's position is lost. ` +
      `If the shaft is not on the switch, look for a broken wire to ${LIMIT_PINS[end]}. Then home.`,
  );
}
