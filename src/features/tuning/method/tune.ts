import { showAngle, showSwr } from "../../../core/display.js";
import { minimumBy } from "../../../core/numbers.js";
import { swrOf } from "../../../rf/reflection.js";
import type { Nameplate } from "../../../station/file/rf-path.js";
import {
  type Measurement,
  NO_RESONANCE,
  type Reading,
  type StationFacts,
  antennaReadingOf,
} from "../../matching/method/index.js";
import { CurveEstimate, curveSource } from "./curve-estimate.js";
import { type Run, logLcOf } from "./curve.js";
import { hasResponse, nextMove } from "./next-move.js";
import type { TuningRig } from "./rig.js";
import { stalled } from "./shaft-check.js";
import { ShaftJudge } from "./shaft-judge.js";
import { ShaftReadings } from "./shaft-readings.js";
import { type TuneResult, blankResult } from "./tune-result.js";
import { type Verdict, failureOf, nameplateNote, outOfRange, success, unsettled } from "./verdicts.js";

export interface TuneRequest {
  frequencyHz: number;
  /** What this shaft did in earlier tunes and in `learn`, the latest last. */
  runs?: readonly Run[];
  nameplate?: Nameplate;
  /** These affect the report, not the tuning. */
  facts?: Omit<StationFacts, "frequencyHz" | "inductanceH">;
  /** A measurement just made by an unattended check. The tune makes sure that it was no gust before it moves. */
  firstMeasurement?: Measurement;
}

export interface Tuned extends TuneResult {
  /** What this tune adds to the curve. Empty if the shaft taught nothing, or cannot be trusted. */
  run: Run;
}

const JUMPED =
  "The resonance jumped during the tune: the weather changed at that moment, or the coupling gave way once.";
// A match that took more moves than this may be a lucky gust.
const USUAL_MOVES = { learned: 1, nameplate: 2, probed: 0 };
const MOST_MOVES = 14;
// As a change of ln(LC).
const STRONGEST_GUST = 0.01;
const END_ZONE_DEG = 0.3;

/** Measures, computes the inductance needed, moves and verifies. Only bad input is thrown; all else is an outcome. */
export async function tune(rig: TuningRig, request: TuneRequest): Promise<Tuned> {
  const tuning = new Tuning(rig, request);
  return tuning.resultOf(await tuning.run().catch(failureOf));
}

class Tuning {
  readonly #rig: TuningRig;
  readonly #request: TuneRequest;
  readonly #readings: ShaftReadings;
  readonly #result: TuneResult;
  readonly #wanted: number;
  readonly #judge: ShaftJudge;

  constructor(rig: TuningRig, request: TuneRequest) {
    const { frequencyHz, runs = [], nameplate } = request;
    [this.#rig, this.#request] = [rig, request];
    this.#readings = new ShaftReadings(rig, frequencyHz);
    this.#judge = new ShaftJudge(this.#readings);
    this.#result = blankResult(frequencyHz, curveSource(runs, nameplate));
    this.#wanted = logLcOf(frequencyHz);
  }

  async run(): Promise<Verdict> {
    const readings = this.#readings;
    const { gauge } = readings;
    const { firstMeasurement, runs } = this.#request;
    readings.note(firstMeasurement ? gauge.adopt(firstMeasurement) : await gauge.measure());
    if (!readings.latest!.resonance) return { outcome: "no-resonance", message: NO_RESONANCE };
    if (firstMeasurement || runs?.at(-1)?.at(-1)?.inWind) await readings.lookForWind();
    const { swr, resonanceHz } = this.#reading()!;
    this.#result.before = { swr, resonanceHz, angleDeg: this.#rig.drive.angleDeg ?? null };
    if (firstMeasurement && gauge.isWithinSway(resonanceHz)) return success(this.#reading()!, 0);

    for (let wasRepeated = false; ;) {
      const match = gauge.judge(this.#reading()!, readings.latest!);
      if (match !== "off" && gauge.mayBeGust && !wasRepeated) {
        await readings.measureAgain();
        wasRepeated = true;
      } else if (
        match === "tuned" &&
        readings.moves > USUAL_MOVES[this.#result.curve] &&
        gauge.unseenSway > 0
      )
        await readings.lookForWind();
      else if (match === "tuned") return success(this.#reading()!, readings.moves);
      else if (match === "unsure") {
        if (!gauge.averageMore()) throw unsettled(this.#reading()!, true);
        await readings.measureAgain();
      } else if (readings.moves >= MOST_MOVES) return this.#giveUp();
      else if (this.#rig.drive.angleDeg === undefined) {
        await readings.home();
        await readings.measure();
      } else {
        const verdict = await this.#correct();
        if (verdict) return verdict;
      }
    }
  }

  resultOf(verdict: Verdict): Tuned {
    const { gauge, latest, moves, run } = this.#readings;
    const { before, warnings } = this.#result;
    const reading = this.#reading();
    const isSound = verdict.outcome !== "fault" && hasResponse(run);
    const note =
      isSound && this.#result.curve === "nameplate" && nameplateNote(this.#request.nameplate!, run);
    return {
      ...this.#result,
      ...verdict,
      swr: latest ? swrOf(latest.s11) : null,
      reading,
      angleDeg: this.#rig.drive.angleDeg ?? null,
      sweeps: gauge.sweeps + (this.#request.firstMeasurement ? 1 : 0),
      moves,
      swayHz: 2 * gauge.swayHz,
      inductanceChangeH:
        before && reading?.inductanceH
          ? reading.inductanceH * (1 - (reading.resonanceHz / before.resonanceHz) ** 2)
          : null,
      curveMisfits: this.#judge.curveMisfits && isSound,
      warnings: [
        ...warnings,
        ...(note ? [note] : []),
        ...(this.#judge.jump && verdict.outcome !== "fault" ? [JUMPED] : []),
      ],
      run: isSound ? run : [],
    };
  }

  /** Moves to where the curve says and measures again, or says why no move can help. */
  async #correct(): Promise<Verdict | undefined> {
    const { shaft, run, moves } = this.#readings;
    if (run.length === 1) this.#judge.recall(this.#request.runs ?? [], this.#request.nameplate);
    const estimate = this.#estimate();
    const known = this.#judge.trustsEarlierRuns ? "curve" : this.#request.nameplate ? "nameplate" : "nothing";
    const move = nextMove(shaft, estimate, run, this.#wanted, known);
    if (move.kind === "out-of-reach") return this.#endOfRange(estimate, move.angleDeg);
    if (move.kind === "no-response") {
      const anglesDeg = run.map(({ angleDeg }) => angleDeg);
      return this.#judge.blame(stalled(Math.max(...anglesDeg) - Math.min(...anglesDeg)));
    }
    if (move.kind === "best-step") {
      const reading = this.#reading()!;
      const limit = `The drive's steps of ${showAngle(shaft.drive.resolutionDeg)} are too coarse to come closer`;
      this.#result.warnings.push(`${limit}: finer gearing would reach SWR ${showSwr(reading.bestSwr)}.`);
      return success(reading, moves);
    }
    await this.#readings.visit(move.angleDeg, estimate);
    await this.#judge.checkMove(estimate);
    return undefined;
  }

  #estimate(): CurveEstimate {
    const { runs = [], nameplate } = this.#request;
    return new CurveEstimate(
      this.#rig.drive,
      [...(this.#judge.curveMisfits ? [] : runs), this.#readings.run],
      nameplate,
    );
  }

  async #endOfRange(estimate: CurveEstimate, bestDeg: number): Promise<Verdict | undefined> {
    const { run, shaft, moves, gauge } = this.#readings;
    const here = run.at(-1)!;
    const [needed, gain] = [this.#wanted - here.logLc, estimate.change(here.angleDeg, bestDeg)];
    // Gusts can pass for the small answers of a shaft that has in truth stalled, or for a small shortfall.
    if (gauge.unseenSway > 0 && (moves > 0 || Math.abs(needed - gain) < STRONGEST_GUST))
      return void (await this.#readings.lookForWind());
    if (moves > 0 && (await this.#judge.askForProof(estimate, needed - gain))) return undefined;
    const { least, most } = estimate.range(here.angleDeg);
    const isFarOut = moves === 0 && Math.abs(needed - gain) > most - least;
    const isAtEnd = Math.abs(bestDeg - here.angleDeg) <= Math.max(END_ZONE_DEG, shaft.playOfStopsDeg);
    const gainsLittle = Math.abs(gain) < Math.max(0.01 * Math.abs(needed), here.logLcSigma);
    if (isFarOut || isAtEnd || gainsLittle) {
      const sure = estimate.range(here.angleDeg, -1);
      return outOfRange(this.#reading()!, { shortfall: needed - gain, span: sure.most - sure.least });
    }
    await this.#readings.visit(bestDeg, estimate);
    await this.#judge.checkMove(estimate);
    return undefined;
  }

  /** Leaves the shaft at the best place that was seen. */
  async #giveUp(): Promise<never> {
    const { drive, hasHomeSwitch } = this.#rig;
    const { run } = this.#readings;
    if (this.#judge.jump) await this.#judge.blame(this.#judge.jump);
    const best = minimumBy(run, ({ logLc }) => Math.abs(logLc - this.#wanted))!;
    if (best !== run.at(-1)) await this.#readings.visit(best.angleDeg, this.#estimate());
    // Small moves may have stalled unseen.
    if (hasHomeSwitch && this.#readings.gauge.swayHz === 0) await drive.distrustPosition();
    throw unsettled(this.#reading()!, false);
  }

  /** The antenna where the shaft is now. Null if it has moved since the last measurement. */
  #reading(): Reading | null {
    const { latest } = this.#readings;
    const { frequencyHz, facts, nameplate } = this.#request;
    const { angleDeg } = this.#rig.drive;
    if (!latest?.resonance) return null;
    const inductanceH =
      nameplate && angleDeg !== undefined ? this.#estimate().inductanceH(angleDeg) : undefined;
    return antennaReadingOf(latest, latest.resonance, { ...facts, frequencyHz, inductanceH });
  }
}
