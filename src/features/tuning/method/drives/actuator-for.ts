import type { Actuator } from "./actuator.js";
import { AngleActuator } from "./angle-actuator.js";
import type { TuningRig, Variometer } from "../rig.js";
import { TimedActuator } from "./timed-actuator.js";

/** The one place in the tuner that asks what kind of drive it has. */
export function actuatorFor(
  { drive, backlashDeg }: Pick<TuningRig, "drive" | "backlashDeg">,
  variometer: Variometer,
): Actuator {
  return drive.timed
    ? new TimedActuator(drive, drive.timed, backlashDeg, variometer)
    : new AngleActuator(drive, backlashDeg, variometer);
}
