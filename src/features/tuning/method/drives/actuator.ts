// A drive as the tuner sees it. Each kind says here what is known of it, how it turns, and how far it may be trusted.
import type { Run } from "../curve.js";
import type { Estimate, Prior } from "../estimate/estimate.js";
import type { Response } from "../estimate/evidence.js";
import type { Hypothesis } from "../estimate/hypothesis.js";
import type { Move } from "../log.js";

/** A turn of the shaft. Taking up the backlash is the actuator's business. */
export interface Turn {
  byDeg: number;
  /** The account of shaft and motor by which it was chosen. */
  hypothesis: Hypothesis;
  /** It is made to see what happens, so it needs no run-up. */
  isDirect?: boolean;
}

export interface MotorReport {
  upDegPerS: number;
  downDegPerS: number;
  deadMs: number;
  /** What it runs on after a pulse, less what it loses in coming up to speed. */
  coastDeg: number;
  smallestStepDeg: number;
}

/** Has the tuner make this move and measure. Resolves with true if the resonance moved. */
export type TryMove = (move: (signal?: AbortSignal) => Promise<Move>) => Promise<boolean>;

export interface Actuator {
  readonly smallestStepDeg: number;
  /** The most that it may leave the SWR over the best, where that is within half of its smallest step. */
  readonly coarseTolerance: number;
  /** Finds the position, for a drive that cannot turn without it. Undefined while none is needed. */
  readonly home: ((signal?: AbortSignal) => Promise<unknown>) | undefined;
  prior(): Omit<Prior, "sway">;
  /** The longest turn that it is safe to make before the next measurement. */
  longestDeg(response: Response, stallChance: number): number;
  /** If the resonance stands still over this span, the shaft has stalled, whatever else might explain it. */
  stallDeg(response: Response): number;
  /** True if the drive has no stop nearer to the end of this turn than where it rests. */
  isNearest(turn: Turn): boolean;
  /** The standard deviation that play in the gears adds to this turn. */
  playSigmaDeg(turn: Turn): number;
  timeMs(turn: Turn): number;
  turn(turn: Turn, signal?: AbortSignal): Promise<Move>;
  /** True if it must find its angle before it can turn to this one. */
  isLost(targetDeg: number): boolean;
  /** Finds its angle anew. `byResonance` turns until the curve has shown that to within so many degrees. */
  locate(byResonance: (withinDeg: number) => Promise<number>, signal?: AbortSignal): Promise<number>;
  /** Makes a turn that needs no angle, and resolves with false if this is none. */
  jog?(byDeg: number, signal?: AbortSignal): Promise<boolean>;
  /** Turns to an angle, and resolves with the one reached. */
  moveTo(angleDeg: number, signal?: AbortSignal): Promise<number>;
  /** Called after each measurement, for a drive that needs the resonance to know where it is. */
  keep?(estimate: Estimate): Promise<void>;
  /** What this log adds to the stored curve, for a drive that has one. */
  runOf(estimate: Estimate): Run;
  /** Called when the shaft has not done as it was told. */
  distrust(response: Response): Promise<void>;
  /** For `learn`, with the shaft in mid-range: measures what the crossings of the range do not show. */
  measureMotor?(tryMove: TryMove): Promise<MotorReport>;
}
