// A motor that can only be switched on, one way or the other, for a time. The resonance is its position sensor.
import { type DeviceError, hasCode } from "../../../../core/errors.js";
import { clamp, degrees, sum } from "../../../../core/numbers.js";
import type { Drive } from "../../../../devices/drives/drive.js";
import {
  type MotorKnowledge,
  PULSE_OVERHEAD_MS,
  type Pulse,
  type TimedMotor,
  type Uncertain,
  motorTravelDeg,
  runMsFor,
  shortestPulseMs,
  slackDeg,
  speedDegPerS,
  valuesOf,
} from "../../../../devices/drives/timed-motor.js";
import type { Run } from "../curve.js";
import type { Estimate, Prior } from "../estimate/estimate.js";
import type { Response } from "../estimate/evidence.js";
import { type Hypothesis, UNKNOWN, traitsOf, widenCurve } from "../estimate/hypothesis.js";
import { type Mishap, failing } from "../estimate/rivals.js";
import type { Move } from "../log.js";
import type { Variometer } from "../rig.js";
import type { Actuator, MotorReport, TryMove, Turn } from "./actuator.js";
import { SWINGS } from "./stored-curve.js";
import { isFamiliar, knowledgeFrom, motorHypotheses } from "./stored-motor.js";

// These limits protect the motor and the variometer's leads, and no estimate can overrule them.
/** A first move goes this far: enough to be seen, and too little to reach a stop from the end of the range. */
const PROBE_DEG = 5;
/** Until the shaft is seen to follow, the motor may be stalled, which heats it. */
const LONGEST_UNPROVEN_S = 4;
/** Each move may be this many times as long as those that the shaft has followed. */
const TRUST = 6;
const LONGEST_MOVE_DEG = 60;
/** Nor may its length, times the chance that the motor has stalled, be more than this. */
const LIKELY_STALL_DEG = 0.15;
/** The travel beyond the backlash that must move the resonance: the least in calm air, and the most in wind. */
const STALL_DEG = { least: 10, most: 30 };

/** An angle that is known to this much is good enough to turn by. */
const FOUND_SIGMA_DEG = 5;
/** At each move. */
const CHANCE = { mechanicalStop: 1e-3, inSlack: 0.1, misjudged: 0.03 };
const LONGEST_DEAD_MS = 400;
const DEAD_TIME_STEP_MS = 15;

export class TimedActuator implements Actuator {
  readonly coarseTolerance = 0.07;
  readonly home = undefined;
  readonly #drive: Drive;
  readonly #motor: TimedMotor;
  readonly #variometer: Variometer;
  readonly #statedBacklashDeg: number;
  /** What was known before this job. */
  readonly #before: MotorKnowledge;

  constructor(drive: Drive, motor: TimedMotor, backlashDeg: number, variometer: Variometer) {
    [this.#drive, this.#motor, this.#variometer] = [drive, motor, variometer];
    [this.#statedBacklashDeg, this.#before] = [backlashDeg, motor.knowledge];
  }

  get smallestStepDeg(): number {
    return this.#drive.resolutionDeg;
  }

  prior(): Omit<Prior, "sway"> {
    const hypotheses = motorHypotheses(this.#before, this.#variometer, this.#drive);
    const isTaught = isFamiliar(this.#before, this.#variometer);
    return { hypotheses, isTaught, canAim: isTaught, mishaps };
  }

  longestDeg({ followedDeg, stillDeg }: Response, stallChance: number): number {
    if (stillDeg > this.#backlashDeg) return Math.max(2 * PROBE_DEG, stillDeg / 2);
    const riskedDeg = Math.max(2 * PROBE_DEG, LIKELY_STALL_DEG / stallChance);
    const speed = Math.exp(this.#before.traits.logSpeed.value);
    const familiarDeg = isFamiliar(this.#before, this.#variometer) ? LONGEST_UNPROVEN_S * speed : 0;
    return Math.min(LONGEST_MOVE_DEG, riskedDeg, Math.max(PROBE_DEG, familiarDeg, TRUST * followedDeg));
  }

  /** Enough to move the resonance clear of the noise, even from the flat end of a weak variometer. */
  stallDeg({ noise }: Response): number {
    return (
      this.#backlashDeg + clamp(degrees(Math.sqrt((8 * noise) / SWINGS[0]!)), STALL_DEG.least, STALL_DEG.most)
    );
  }

  isNearest(): boolean {
    return false;
  }

  playSigmaDeg(turn: Turn): number {
    return playOf(turn).sigma;
  }

  timeMs(turn: Turn): number {
    return sum(this.#runsMsFor(turn).map((runMs) => PULSE_OVERHEAD_MS + Math.abs(runMs)));
  }

  turn(turn: Turn, signal?: AbortSignal): Promise<Move> {
    return this.#run(this.#runsMsFor(turn), signal);
  }

  isLost(targetDeg: number): boolean {
    const { minDeg, maxDeg } = this.#drive;
    const sigmaDeg = this.#motor.knowledge.angleDeg?.sigma ?? Infinity;
    const roomDeg = Math.min(targetDeg - minDeg, maxDeg - targetDeg);
    return sigmaDeg > 2 * FOUND_SIGMA_DEG || (sigmaDeg > FOUND_SIGMA_DEG && 4 * sigmaDeg > roomDeg);
  }

  async locate(byResonance: (withinDeg: number) => Promise<number>): Promise<number> {
    const { angleDeg, isEstimate } = this.#drive;
    return angleDeg === undefined || isEstimate ? byResonance(FOUND_SIGMA_DEG) : angleDeg;
  }

  async jog(byDeg: number, signal?: AbortSignal): Promise<boolean> {
    if (Math.abs(byDeg) > FOUND_SIGMA_DEG) return false;
    const { traits, slackShare } = this.#motor.knowledge;
    const playDeg = slackDeg(valuesOf(traits), { angleDeg: 0, slackShare: slackShare.value }, byDeg);
    const travelDeg = Math.sign(byDeg) * Math.max(this.smallestStepDeg, Math.abs(byDeg) + playDeg);
    await this.#motor.run(runMsFor(valuesOf(traits), travelDeg), signal);
    return true;
  }

  moveTo(angleDeg: number, signal?: AbortSignal): Promise<number> {
    return this.#drive.moveTo(angleDeg, signal);
  }

  async keep({ sound, moves }: Estimate): Promise<void> {
    if (moves > 0) await this.#motor.keep(knowledgeFrom(this.#motor.knowledge, this.#variometer, sound));
  }

  runOf(): Run {
    return [];
  }

  /** Pulses that turned nothing say nothing of speed, backlash or angle. */
  distrust({ followedDeg }: Response): Promise<void> {
    const angleDeg = followedDeg > 0 ? null : this.#before.angleDeg;
    return this.#motor.keep({ ...this.#before, angleDeg, slackShare: this.#motor.firstGuess.slackShare });
  }

  /** Longer pulses show only the dead time less the coast. The shortest that turns the shaft tells the two apart. */
  async measureMotor(tryMove: TryMove): Promise<MotorReport> {
    const known = this.#motor.knowledge;
    let [idleMs, turningMs] = [0, LONGEST_DEAD_MS];
    while (turningMs - idleMs > DEAD_TIME_STEP_MS) {
      const runMs = (idleMs + turningMs) / 2;
      if (await tryMove((signal) => this.#run([runMs, runMs], signal))) turningMs = runMs;
      else idleMs = runMs;
    }
    const traits = valuesOf(known.traits);
    // A pulse must be a little longer than the dead time before it shows.
    const deadMs = idleMs;
    const coastDeg = traits.coastDeg + (Math.exp(traits.logSpeed) * (deadMs - traits.deadMs)) / 1000;
    const measured = {
      deadMs: { value: deadMs, sigma: DEAD_TIME_STEP_MS / 2 },
      coastDeg: { ...known.traits.coastDeg, value: coastDeg },
    };
    await this.#motor.keep({ ...known, traits: { ...known.traits, ...measured } });
    const [upDegPerS, downDegPerS] = [speedDegPerS(traits, 1), speedDegPerS(traits, -1)];
    return { upDegPerS, downDegPerS, deadMs, coastDeg, smallestStepDeg: this.smallestStepDeg };
  }

  get #backlashDeg(): number {
    return Math.max(this.#statedBacklashDeg, this.#motor.knowledge.traits.backlashDeg.value);
  }

  #runsMsFor(turn: Turn): number[] {
    const { byDeg, hypothesis } = turn;
    const [traits, direction] = [traitsOf(hypothesis), Math.sign(byDeg)];
    const smallestDeg = motorTravelDeg(traits, shortestPulseMs(this.#motor.knowledge.traits));
    const travelDeg = Math.max(0, playOf(turn).value) + Math.abs(byDeg);
    // Less than the smallest step is the difference of two larger ones.
    const backDeg = 1.3 * smallestDeg;
    const travelsDeg = travelDeg >= smallestDeg ? [travelDeg] : [-backDeg, backDeg + travelDeg];
    // The estimate may take the flat end of the curve for a very slow motor, so the time is held to what was known before.
    const longestMs =
      (1000 * clamp(1.5 * travelDeg, LONGEST_MOVE_DEG / 2, LONGEST_MOVE_DEG + this.#backlashDeg)) /
      Math.exp(this.#before.traits.logSpeed.value);
    return travelsDeg.map((deg) => clamp(runMsFor(traits, direction * deg), -longestMs, longestMs));
  }

  async #run(runsMs: number[], signal: AbortSignal | undefined): Promise<Move> {
    const motions: Pulse[] = [];
    const stopListening = this.#motor.pulsed.add((pulse) => motions.push(pulse));
    let met: Move["met"];
    let runMs = 0;
    try {
      for (runMs of runsMs) await this.#motor.run(runMs, signal);
    } catch (error) {
      if (!hasCode(error, "limit-switch", "feedback-still")) throw error;
      met = { error: error as DeviceError, direction: Math.sign(runMs) };
    } finally {
      stopListening();
    }
    const traits = valuesOf(this.#motor.knowledge.traits);
    return { motions, travelDeg: sum(motions.map(({ runMs }) => motorTravelDeg(traits, runMs))), met };
  }
}

/** How far the motor must run before the shaft follows. */
function playOf({ byDeg, hypothesis: { state } }: Turn): Uncertain {
  const { lagDeg, backlashDeg } = UNKNOWN;
  return state.uncertain(byDeg > 0 ? state.sum([lagDeg, 1]) : state.sum([backlashDeg, 1], [lagDeg, -1]));
}

/** A slip is not among them, as it cannot be told from a slow motor. */
function mishaps({ fault }: Hypothesis, isFirstMove: boolean): Mishap[] {
  if (fault) return [];
  return [
    failing("stalled", isFirstMove),
    {
      chance: CHANCE.mechanicalStop,
      befall: (each) => Object.assign(each, { fault: "stalled", stopDirection: 0 }),
    },
    { chance: CHANCE.inSlack, befall: (each) => (each.isInSlack = true) },
    { chance: CHANCE.misjudged, befall: misjudge },
  ];
}

/** What was stated or remembered of the motor is far out, or its curve is no cosine. */
function misjudge(hypothesis: Hypothesis): void {
  const [{ state }, { backlashDeg, deadMs }] = [hypothesis, traitsOf(hypothesis)];
  state.widen(UNKNOWN.logSpeed, Math.LN2 / 2);
  state.widen(UNKNOWN.backlashDeg, backlashDeg);
  state.widen(UNKNOWN.lagDeg, backlashDeg / 2);
  state.widen(UNKNOWN.deadMs, deadMs / 2);
  widenCurve(hypothesis, 1 / 3);
}
