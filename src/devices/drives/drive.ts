import { showAngle } from "../../core/display.js";
import { InputError } from "../../core/errors.js";
import type { Listeners } from "../../core/listeners.js";
import type { TimedMotor } from "./timed-motor.js";

export type ArmUnderPower = (stepsPerDeg: number) => Promise<void>;

/** The steps to a turn, while nothing has shown them right. Until then the drive refuses all but short moves. */
export interface UnprovenGearing {
  /** Where the home switch or the dial last gave the angle. Undefined while the position is lost. */
  readonly trueAtDeg: number | undefined;
  /** Names the keys of the station file that may be wrong. */
  readonly advice: string;
  allows(targetDeg: number): boolean;
  refusal(targetDeg: number): Error;
  /** Allows every move during `work`, which must itself keep the shaft from its ends. */
  underWatch<T>(work: () => Promise<T>): Promise<T>;
  /** Takes the gearing as proven, until those keys change. */
  accept(): Promise<void>;
}

/** Whatever turns the variometer, in degrees of shaft. It knows nothing of backlash: the tuner takes that up. */
export interface Drive {
  /** No move goes outside these. */
  readonly minDeg: number;
  readonly maxDeg: number;
  /** The spacing of the angles at which it can come to rest. */
  readonly resolutionDeg: number;
  /** How far it has lately come to rest from where it was sent. None for a drive that counts steps. */
  readonly scatterDeg?: number;
  /** Undefined while the position is lost. */
  readonly angleDeg: number | undefined;
  /** The angle is reckoned from running time and the resonance, and may be some degrees out. */
  readonly isEstimate?: boolean;
  /** For a drive that is run for a time, not sent to an angle. The tuner then steers by the resonance. */
  readonly timed?: TimedMotor;
  readonly unprovenGearing?: UnprovenGearing;
  /** How far it has turned upward since it last turned downward. Zero if that is not known. */
  readonly risenDeg: number;
  /** Told the angle as it changes, also in mid-move. */
  readonly moved: Listeners<number | undefined>;
  readonly warned?: Listeners<string>;
  /** For a drive that others can turn too: reads its angle again. */
  refresh?(): Promise<unknown>;
  /** For a drive that cannot see its angle: takes the operator's reading of the dial. */
  declareAngle?(angleDeg: number): Promise<number>;
  /** The nearest angle within the limits at which it can come to rest. */
  nearestStopDeg(angleDeg: number): number;
  /** A generous estimate for one move of this length, starting and settling included. */
  travelTimeMs(distanceDeg: number): number;
  /** Turns straight there and resolves, at rest, with the angle reached. On abort it stops, then rejects. */
  moveTo(angleDeg: number, signal?: AbortSignal): Promise<number>;
  /** For a drive that can take a fine step during a carrier. `arm` asks the board's leave for each attempt. */
  moveUnderPower?(angleDeg: number, arm: ArmUnderPower, signal?: AbortSignal): Promise<number>;
  /** Finds its position again. Resolves with the angle at which it rests. */
  home(signal?: AbortSignal): Promise<number>;
  /** The RF says that the shaft did not go where it was sent. A drive that only counts steps forgets its position. */
  distrustPosition(): Promise<void>;
  /** Resolves once at rest. A move under way rejects. */
  stop(): Promise<void>;
}

export const ROUNDING_DEG = 1e-6;

export function checkWithinLimits(
  angleDeg: number,
  { minDeg, maxDeg }: Pick<Drive, "minDeg" | "maxDeg">,
): void {
  if (angleDeg >= minDeg - ROUNDING_DEG && angleDeg <= maxDeg + ROUNDING_DEG) return;
  const limits = `${showAngle(minDeg)} to ${showAngle(maxDeg)} (drive.min_angle and drive.max_angle)`;
  throw new InputError(
    "outside-limits",
    `${angleDeg}° is outside the shaft's limits, ${limits}. Nothing was moved.`,
  );
}
