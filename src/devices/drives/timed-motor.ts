import type { Listeners } from "../../core/listeners.js";
import { clamp } from "../../core/numbers.js";

/** A figure and its standard deviation. */
export interface Uncertain {
  value: number;
  sigma: number;
}

/** What decides how far a motor turns in a given time. Logarithms are natural. */
export interface MotorTraits {
  /** Of the degrees a second, midway between the two directions. */
  logSpeed: number;
  /** Added to `logSpeed` upward, and taken from it downward. */
  upwardBias: number;
  /** A pulse shorter than this turns nothing. */
  deadMs: number;
  /** What it runs on after the pulse, less what it lost in coming up to speed. */
  coastDeg: number;
  backlashDeg: number;
  /** Of the degrees for one count of a potentiometer, or for one pulse of a sensor. */
  logDegPerCount: number;
}

export interface ShaftPlace {
  angleDeg: number;
  /** How much of the backlash an upward run must take up before the shaft follows, from 0 to 1. */
  slackShare: number;
}

export type AllUncertain<Figures> = Record<keyof Figures, Uncertain>;

/** All that has been measured of a motor and its shaft. It outlives the program. */
export interface MotorKnowledge {
  traits: AllUncertain<MotorTraits>;
  /** Null while the angle is not known. */
  angleDeg: Uncertain | null;
  slackShare: Uncertain;
  /** What the tuner has found of each profile's variometer. The drive only keeps it. */
  variometers: Record<string, Record<string, Uncertain>>;
}

export interface Pulse {
  /** How long the motor had power. Negative is downward. */
  runMs: number;
  /** How far its feedback moved, where it has any. */
  counts?: number;
}

/** A motor that can only be switched on, one way or the other, for a time. */
export interface TimedMotor {
  readonly knowledge: MotorKnowledge;
  /** What was assumed before anything was measured. */
  readonly firstGuess: MotorKnowledge;
  /** Told of each pulse once the motor is at rest, also of one that was cut short. */
  readonly pulsed: Listeners<Pulse>;
  /** Negative is downward. Resolves at rest. At a limit it rejects with the code `limit-switch`. */
  run(runMs: number, signal?: AbortSignal): Promise<void>;
  /** Takes over what the resonance has shown. */
  keep(knowledge: MotorKnowledge): Promise<void>;
}

/** For the relays' pauses round a pulse, the coast, and the messages before and after. */
export const PULSE_OVERHEAD_MS = 1200;

export function valuesOf<Name extends string>(estimates: Record<Name, Uncertain>): Record<Name, number> {
  const entries = Object.entries<Uncertain>(estimates).map(([name, { value }]) => [name, value]);
  return Object.fromEntries(entries) as Record<Name, number>;
}

/** Only the sign of `direction` counts. */
export function speedDegPerS({ logSpeed, upwardBias }: MotorTraits, direction: number): number {
  return Math.exp(logSpeed + Math.sign(direction) * upwardBias);
}

/** How far the motor turns in one pulse, with the pulse's sign. */
export function motorTravelDeg(traits: MotorTraits, runMs: number): number {
  const turningMs = Math.abs(runMs) - traits.deadMs;
  // A motor that has hardly started has little speed to coast with.
  const coastDeg = traits.coastDeg * clamp(turningMs / 20, 0, 1);
  return Math.sign(runMs) * Math.max(0, (speedDegPerS(traits, runMs) * turningMs) / 1000 + coastDeg);
}

/** The pulse that turns the motor this far, or would if no pulse were too short. */
export function runMsFor(traits: MotorTraits, travelDeg: number): number {
  const turningMs = (1000 * (Math.abs(travelDeg) - traits.coastDeg)) / speedDegPerS(traits, travelDeg);
  return Math.sign(travelDeg) * Math.max(1, traits.deadMs + turningMs);
}

/** The shortest pulse that is sure to start the motor. */
export function shortestPulseMs(traits: AllUncertain<MotorTraits>): number {
  const startsAtMs = Math.max(0, traits.deadMs.value, runMsFor(valuesOf(traits), 1e-9));
  return startsAtMs + Math.min(traits.deadMs.sigma, 25) + 20;
}

/** The least that the motor can be relied on to turn. */
export function smallestStepDeg(traits: AllUncertain<MotorTraits>): number {
  return motorTravelDeg(valuesOf(traits), shortestPulseMs(traits));
}

/** How far the motor must turn in this direction before the shaft follows. */
export function slackDeg(
  { backlashDeg }: MotorTraits,
  { slackShare }: ShaftPlace,
  direction: number,
): number {
  const share = clamp(slackShare, 0, 1);
  return Math.max(0, backlashDeg) * (direction > 0 ? share : 1 - share);
}

export function placeAfter(traits: MotorTraits, place: ShaftPlace, travelDeg: number): ShaftPlace {
  const takenUpDeg = Math.sign(travelDeg) * Math.min(Math.abs(travelDeg), slackDeg(traits, place, travelDeg));
  return {
    angleDeg: place.angleDeg + travelDeg - takenUpDeg,
    slackShare: clamp(place.slackShare, 0, 1) - takenUpDeg / Math.max(1e-9, traits.backlashDeg),
  };
}
