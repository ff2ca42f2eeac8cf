// A tune with a budget of one move and no sweep, for a sense head that has measured the detuning.
import { aimFor } from "./aim.js";
import { actuatorFor } from "./drives/actuator-for.js";
import { NO_RESPONSE } from "./estimate/evidence.js";
import { changeBy } from "./estimate/hypothesis.js";
import { normalised, pooled } from "./estimate/rivals.js";
import type { TuningRig, Variometer } from "./rig.js";

export interface Correction {
  /** How far the shaft must turn. */
  byDeg: number;
  /** False if play in the gears or the size of the drive's steps would spoil it. */
  isExact: boolean;
  timeMs: number;
  make(signal?: AbortSignal): Promise<void>;
}

/** Nothing verifies the move until RF is next heard, so it must be known to within this share. */
const MOST_ERROR = 0.35;

/** `wanted` is the change of ln L. */
export function correction(
  rig: Pick<TuningRig, "drive" | "backlashDeg">,
  variometer: Variometer,
  wanted: number,
): Correction | undefined {
  const actuator = actuatorFor(rig, variometer);
  const { hypotheses, isTaught } = actuator.prior();
  // The station file's inductances do not say which way the shaft really works.
  if (!isTaught || actuator.home) return undefined;
  const sound = normalised(hypotheses.filter(({ isStale }) => !isStale));
  const { turn } = aimFor(sound, wanted);
  const change = pooled(sound, (each) => changeBy(each, turn.byDeg));
  const isSafe = Math.abs(turn.byDeg) <= actuator.longestDeg(NO_RESPONSE, 0);
  if (!isSafe || Math.hypot(change.value - wanted, change.sigma) > MOST_ERROR * Math.abs(wanted))
    return undefined;
  const playDeg = actuator.playSigmaDeg(turn);
  return {
    byDeg: turn.byDeg,
    isExact:
      Math.abs(turn.byDeg) > actuator.smallestStepDeg / 2 && playDeg < MOST_ERROR * Math.abs(turn.byDeg),
    timeMs: actuator.timeMs(turn),
    async make(signal) {
      const { met } = await actuator.turn(turn, signal);
      if (met) throw met.error;
    },
  };
}
