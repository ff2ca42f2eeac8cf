// A drive that is sent to an angle: a stepper or a rotator. Every approach ends upward, so that an angle always
// means the same inductance.
import type { Drive } from "../../../../devices/drives/drive.js";
import type { Uncertain } from "../../../../devices/drives/timed-motor.js";
import type { Run } from "../curve.js";
import type { Estimate, Prior } from "../estimate/estimate.js";
import type { Response } from "../estimate/evidence.js";
import { type ShaftFault, UNKNOWN, copyOf } from "../estimate/hypothesis.js";
import { move } from "../estimate/motion.js";
import { type DriveMishaps, failing, pooled } from "../estimate/rivals.js";
import type { Arrival, Move } from "../log.js";
import type { Variometer } from "../rig.js";
import type { Actuator, Turn } from "./actuator.js";
import { curveHypotheses } from "./stored-curve.js";

/** A ferrite core may do nothing over more than half of its travel. */
const STALL_SHARE = 0.7;
const ROUNDING_DEG = 1e-6;

export class AngleActuator implements Actuator {
  readonly coarseTolerance = 0;
  readonly #drive: Drive;
  readonly #backlashDeg: number;
  readonly #variometer: Variometer;
  #start: Arrival | undefined;
  #hasTurned = false;

  /** `backlashDeg` is an upper bound on the play between drive and shaft. */
  constructor(drive: Drive, backlashDeg: number, variometer: Variometer) {
    [this.#drive, this.#backlashDeg, this.#variometer] = [drive, backlashDeg, variometer];
  }

  /** How far apart two stops at one angle may be, or two neighbouring stops. */
  get smallestStepDeg(): number {
    return Math.max(this.#drive.resolutionDeg, 2 * (this.#drive.scatterDeg ?? 0));
  }

  get home(): Actuator["home"] {
    return this.#drive.angleDeg === undefined ? (signal) => this.#drive.home(signal) : undefined;
  }

  prior(): Omit<Prior, "sway"> {
    const { runs = [], nameplate } = this.#variometer;
    const { angleDeg, minDeg, maxDeg } = this.#drive;
    this.#start = { toDeg: angleDeg ?? (minDeg + maxDeg) / 2, lagDeg: this.#lagDeg };
    const hypotheses = curveHypotheses(this.#drive, runs, nameplate).map((each) => copyOf(each));
    for (const each of hypotheses) {
      move(each, { motions: [this.#start] });
      each.state.reset(UNKNOWN.backlashDeg, {
        value: this.#backlashDeg / 2,
        sigma: this.#backlashDeg / 2 + 1,
      });
    }
    const isTaught = runs.length > 0;
    return {
      hypotheses,
      isTaught,
      canAim: isTaught || nameplate !== undefined,
      mishaps: mishapsOf(isTaught),
    };
  }

  longestDeg(): number {
    return Infinity;
  }

  stallDeg({ stillMoves }: Response): number {
    // Angles on the two sides of a peak give the same resonance, but only two at a time.
    return stillMoves < 2 ? Infinity : STALL_SHARE * (this.#drive.maxDeg - this.#drive.minDeg);
  }

  isNearest(turn: Turn): boolean {
    const drive = this.#drive;
    const [nowDeg, aimDeg] = [drive.angleDeg!, this.#aimDeg(turn)];
    if (this.#slackDeg > 0 && nowDeg > drive.minDeg + this.#backlashDeg) return false;
    // A rotor comes to rest beside the stop that it was sent to, and would do so again.
    const sentDeg = this.#hasTurned ? drive.nearestStopDeg(nowDeg) : nowDeg;
    // Midway between two stops, each would send the shaft to the other.
    return (
      drive.nearestStopDeg(aimDeg) === sentDeg || Math.abs(aimDeg - nowDeg) <= 0.55 * drive.resolutionDeg
    );
  }

  playSigmaDeg(): number {
    return this.#lagDeg.sigma;
  }

  timeMs(turn: Turn): number {
    let [fromDeg, totalMs] = [this.#drive.angleDeg!, 0];
    for (const stopDeg of this.#route(this.#aimDeg(turn), turn.isDirect)) {
      totalMs += this.#drive.travelTimeMs(Math.abs(stopDeg - fromDeg));
      fromDeg = stopDeg;
    }
    return totalMs;
  }

  async turn(turn: Turn, signal?: AbortSignal): Promise<Move> {
    const fromDeg = this.#drive.angleDeg!;
    const toDeg = await this.moveTo(this.#aimDeg(turn), signal, turn.isDirect);
    this.#hasTurned = true;
    const lagDeg = turn.isDirect && toDeg < fromDeg ? "backlash" : this.#lagDeg;
    return { motions: [{ toDeg, lagDeg }], travelDeg: toDeg - fromDeg };
  }

  isLost(): boolean {
    return this.#drive.angleDeg === undefined;
  }

  locate(_: unknown, signal?: AbortSignal): Promise<number> {
    return this.#drive.home(signal);
  }

  /** Resolves with the angle reached. Close to the lower limit there is no room to take up all the play. */
  async moveTo(angleDeg: number, signal?: AbortSignal, isDirect = false): Promise<number> {
    let reachedDeg = this.#drive.angleDeg!;
    for (const stopDeg of this.#route(angleDeg, isDirect))
      reachedDeg = await this.#drive.moveTo(stopDeg, signal);
    return reachedDeg;
  }

  runOf(estimate: Estimate): Run {
    const [drift, backlash] = [UNKNOWN.driftPerS, UNKNOWN.backlashDeg].map((unknown) =>
      pooled(estimate.sound, ({ state }) => state.at(unknown)),
    ) as [Uncertain, Uncertain];
    const { stops } = estimate;
    let pauses = 0;
    return stops.map(({ moved, level, atMs, stepSigma }) => {
      const { toDeg, lagDeg } = (moved?.motions[0] as Arrival | undefined) ?? this.#start!;
      const lag = lagDeg === "backlash" ? { ...backlash, sigma: backlash.sigma + this.#scatterDeg } : lagDeg;
      pauses += Math.sign(stepSigma);
      return {
        angleDeg: toDeg + lag.value,
        angleSigmaDeg: lag.sigma,
        logLc: level.value - (drift.value * (atMs - stops[0]!.atMs)) / 1000,
        logLcSigma: level.sigma,
        ...(pauses > 0 && { pauses }),
        timeMs: atMs,
      };
    });
  }

  distrust(): Promise<void> {
    return this.#drive.distrustPosition();
  }

  /** How far the shaft may still be above the drive's angle. */
  get #slackDeg(): number {
    const slackDeg = this.#backlashDeg - this.#drive.risenDeg;
    return slackDeg > ROUNDING_DEG ? slackDeg : 0;
  }

  /** The true backlash may be anything up to its bound, and what the drive has risen by is taken up. */
  get #lagDeg(): Uncertain {
    const slackDeg = this.#slackDeg;
    return {
      value: slackDeg && slackDeg ** 2 / (2 * this.#backlashDeg),
      sigma: slackDeg / 3 + this.#scatterDeg,
    };
  }

  /** Most of its scatter shows in the angle that a drive reports. */
  get #scatterDeg(): number {
    return this.smallestStepDeg / 8;
  }

  #aimDeg({ byDeg, hypothesis, isDirect }: Turn): number {
    return (
      this.#drive.angleDeg! + (isDirect && byDeg < 0 ? 0 : hypothesis.state.mean[UNKNOWN.lagDeg]!) + byDeg
    );
  }

  #route(aimDeg: number, isDirect = false): number[] {
    const drive = this.#drive;
    const stopDeg = drive.nearestStopDeg(aimDeg);
    if (isDirect) return [stopDeg];
    const riseDeg = stopDeg - (drive.angleDeg ?? Infinity);
    if (riseDeg > this.#slackDeg - ROUNDING_DEG) return riseDeg > ROUNDING_DEG ? [stopDeg] : [];
    const runUpDeg = this.#backlashDeg === 0 ? 0 : this.#backlashDeg + this.smallestStepDeg;
    const belowDeg = drive.nearestStopDeg(Math.max(drive.minDeg, stopDeg - runUpDeg));
    return belowDeg < stopDeg ? [belowDeg, stopDeg] : [stopDeg];
  }
}

function mishapsOf(isTaught: boolean): DriveMishaps {
  // A shaft that has always slipped or run backwards is just another variometer, and none turns round in mid-tune.
  const earlier: ShaftFault[] = isTaught ? ["stalled", "slipped", "wrong-way"] : ["stalled"];
  const later: ShaftFault[] = ["stalled", "slipped"];
  return ({ fault }, isFirstMove) => {
    // A shaft that stalls in mid-move seems at first to have slipped.
    if (fault) return fault === "slipped" ? [{ ...failing("stalled", isFirstMove), chance: 0.5 }] : [];
    return (isFirstMove ? earlier : later).map((each) => failing(each, isFirstMove));
  };
}
