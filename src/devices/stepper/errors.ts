import { DeviceError } from "../../core/errors.js";
import type { Report } from "../board/protocol.js";

export function transmittingError(): DeviceError {
  return new DeviceError("transmitting", "The shaft may not turn while the PTT input is keyed.");
}

export function stoppedError(): DeviceError {
  return new DeviceError("stopped", "The move was stopped.");
}

/** It turned one way and met the switch at the other end. */
export function isWrongWay({ moveEnd }: Report, upward: boolean): boolean {
  return moveEnd === (upward ? "low-limit" : "high-limit");
}

export function limitSwitchError(report: Report, upward: boolean): DeviceError {
  const [ahead, behind] = upward ? ["high", "low"] : ["low", "high"];
  const explain = (): string => {
    if (report.lowLimit && report.highLimit) {
      return "Both limit inputs are open. Check their wiring; where no switch is fitted, link D4 and D5 to GND.";
    }
    if (report.result !== "limit-switch" && isWrongWay(report, upward)) {
      const advice =
        "Turn it clear by hand. Then check the coupling, drive.reversed, and that D4 and D5 are not swapped.";
      return `The ${behind} limit switch is open though the shaft should have been turning away from it. ${advice}`;
    }
    return `The ${ahead} limit switch opened. Check the switch, the coupling and drive.steps_per_turn, then home.`;
  };
  return new DeviceError("limit-switch", explain());
}

/** For a move that ended short of what was asked. */
export function endedEarlyError(report: Report, upward: boolean): DeviceError {
  switch (report.moveEnd) {
    case "transmitting":
      return transmittingError();
    case "low-limit":
    case "high-limit":
      return limitSwitchError(report, upward);
    case "silence":
      return new DeviceError(
        "host-silent",
        "The board stopped the move, having heard nothing from this computer for 2 s. Is the computer overloaded, or the link slow?",
      );
    default:
      return stoppedError();
  }
}
