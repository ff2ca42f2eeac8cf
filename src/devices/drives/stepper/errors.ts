import { DeviceError } from "../../../core/errors.js";
import type { Report } from "../../board/protocol.js";
import { type End, LIMIT_PINS, haltedError } from "../board-errors.js";
import type { StepperSettings } from "./settings.js";

/** Throws if the switches are in a state that no angle of the shaft can explain. */
export function checkLimitWiring(report: Report, { hasHomeSwitch }: StepperSettings): void {
  const { lowLimit, highLimit, homeSwitch } = report;
  if (lowLimit && highLimit) {
    throw new DeviceError(
      "limit-switch",
      "Both limit inputs are open. Check their wiring; where no switch is fitted, link D4 and D5 to GND.",
    );
  }
  if (!hasHomeSwitch || !(homeSwitch ? highLimit : lowLimit)) return;
  const end = lowLimit ? "low" : "high";
  throw new DeviceError(
    "limit-switch",
    `The ${end} limit input is open, but the home switch says that the shaft is not at that end. ` +
      `Look for a broken wire to ${LIMIT_PINS[end]}. If it is sound, check the home switch on D3, and that D4 and D5 are not swapped.`,
  );
}

export function limitAheadError(end: End, what: "opened" | "is open"): DeviceError {
  return new DeviceError(
    "limit-switch",
    `The ${end} limit switch ${what}. If the shaft is not on it, look for a broken wire to ${LIMIT_PINS[end]}. ` +
      "If it is, check for lost steps, drive.microsteps and drive.steps_per_turn, then home.",
  );
}

export function limitBehindError(end: End): DeviceError {
  return new DeviceError(
    "limit-switch",
    `The ${end} limit switch is open though the shaft should have been turning away from it. ` +
      `If the shaft is not on it, look for a broken wire to ${LIMIT_PINS[end]}. ` +
      "If it is, the motor may be wired backwards: change drive.reversed, or turn the shaft clear by hand and check " +
      "the motor's supply and that D4 and D5 are not swapped. Until then the motor stays off.",
  );
}

export function noisySwitchError({ moveEnd }: Report): DeviceError {
  return new DeviceError(
    "noisy-switch",
    `${falseSignal(moveEnd)} again and again. Look for a loose contact, and fit 1 kΩ in series and 10 nF to GND at the board.`,
  );
}

export function falseSignal(moveEnd: Report["moveEnd"]): string {
  const end = moveEnd === "low-limit" ? "low" : "high";
  const input = moveEnd === "home-switch" ? "home switch on D3" : `${end} limit switch on ${LIMIT_PINS[end]}`;
  return `A false signal from the ${input} halted the motor`;
}

/** For a move that ended short of what was asked. */
export function endedEarlyError(report: Report, upward: boolean): DeviceError {
  if (report.moveEnd === "low-limit")
    return upward ? limitBehindError("low") : limitAheadError("low", "opened");
  if (report.moveEnd === "high-limit")
    return upward ? limitAheadError("high", "opened") : limitBehindError("high");
  return haltedError(report);
}
