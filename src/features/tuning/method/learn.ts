import { showAngle, showFrequency } from "../../../core/display.js";
import { DeviceError } from "../../../core/errors.js";
import { evenlySpaced } from "../../../core/numbers.js";
import { NO_RESONANCE } from "../../matching/method/index.js";
import { AntennaGauge, type Expectation } from "./antenna-gauge.js";
import { logLcOf } from "./curve.js";
import { type CurveFit, type LearnPoint, fitCurve } from "./learn-fit.js";
import { hasResponse } from "./next-move.js";
import type { TuningRig } from "./rig.js";
import { stalled } from "./shaft-check.js";
import { Shaft } from "./shaft.js";

export interface LearnResult extends CurveFit {
  points: { angleDeg: number; direction: "up" | "down"; resonanceHz: number }[];
  sweeps: number;
  /** Wind moved the resonance by about this much either way. */
  swayHz: number;
}

const STOPS_UP = 16;
const STOPS_DOWN = 9;
// A ferrite core may do nothing over half of its travel.
const STOPS_BEFORE_STALL_CHECK = 12;
const MOST_SCATTER_DEG = 0.4;
// The resonance is expected within this share of where it was at the last stop.
const STEP_SHARE = 0.02;

/** Steps across the range and back, following the resonance. Leaves the shaft where it found it. */
export async function learn(rig: TuningRig, frequencyHz: number): Promise<LearnResult> {
  const { drive, clock, signal, onProgress } = rig;
  const gauge = new AntennaGauge(rig, frequencyHz);
  const first = await gauge.average(await gauge.measure());
  if (!first.resonance) throw new DeviceError("no-resonance", NO_RESONANCE);
  const startDeg = drive.angleDeg;
  if (startDeg === undefined) {
    onProgress?.("Finding the home switch");
    await drive.home(signal);
  }

  const measured: (LearnPoint & { resonanceHz: number })[] = [];
  const angleSigmaDeg = new Shaft(drive, 0).playOfStopsDeg / 8;
  const route = routeFor(rig);
  let expected: Expectation | undefined;
  await drive.moveTo(drive.nearestStopDeg(drive.minDeg), signal);
  for (const [index, { stopDeg, direction }] of route.entries()) {
    const angleDeg = await drive.moveTo(stopDeg, signal);
    const seen = await gauge.measure(expected);
    const { resonance, sigmaHz } = gauge.swayHz > 0 && !seen.isAveraged ? await gauge.average(seen) : seen;
    if (!resonance) throw new DeviceError("no-resonance", NO_RESONANCE);
    const resonanceHz = resonance.frequencyHz;
    expected = { resonanceHz, sigmaHz: STEP_SHARE * resonanceHz };
    const point = { logLc: logLcOf(resonanceHz), logLcSigma: (2 * sigmaHz) / resonanceHz };
    measured.push({ angleDeg, angleSigmaDeg, direction, resonanceHz, timeMs: clock.monotonicMs(), ...point });
    onProgress?.(`${index + 1} of ${route.length}: ${showFrequency(resonanceHz)} at ${showAngle(angleDeg)}`);
    if (measured.length === STOPS_BEFORE_STALL_CHECK && !hasResponse(measured)) {
      await drive.distrustPosition();
      throw stalled(angleDeg - measured[0]!.angleDeg);
    }
  }

  const { noiseDeg, ...fit } = fitCurve(measured, drive);
  if (!(fit.scatterDeg <= Math.max(MOST_SCATTER_DEG, 4 * angleSigmaDeg) + 2 * noiseDeg)) {
    await drive.distrustPosition();
    const advice =
      "The shaft slips, or the antenna changed meanwhile: check the coupling, and learn in settled weather";
    throw new DeviceError(
      "learn-failed",
      `The readings scatter by ${showAngle(fit.scatterDeg)} about a smooth curve. ${advice}.`,
    );
  }
  if (startDeg !== undefined) {
    onProgress?.(`Returning to ${showAngle(startDeg)}`);
    await new Shaft(drive, backlashBoundDeg(rig.backlashDeg, fit)).approach(startDeg, signal);
  }
  return {
    ...fit,
    sweeps: gauge.sweeps,
    swayHz: 2 * gauge.swayHz,
    points: measured.map(({ angleDeg, direction, resonanceHz }) => ({ angleDeg, direction, resonanceHz })),
  };
}

/** The play to take up: the station file's bound, unless more was measured. */
export function backlashBoundDeg(
  statedDeg: number,
  learned: Pick<CurveFit, "backlashDeg"> | undefined,
): number {
  return learned && learned.backlashDeg > 0.8 * statedDeg ? 1.25 * learned.backlashDeg + 0.1 : statedDeg;
}

/** Each direction's first stop is far enough from the turn to take up twice the stated play. */
function routeFor({ drive, backlashDeg }: TuningRig): { stopDeg: number; direction: "up" | "down" }[] {
  const { minDeg, maxDeg } = drive;
  const runUpDeg = Math.min((maxDeg - minDeg) / 3, Math.max(6, 2 * backlashDeg + drive.resolutionDeg));
  const up = evenlySpaced(minDeg + runUpDeg, maxDeg, STOPS_UP);
  const down = evenlySpaced(maxDeg - 1.5 * runUpDeg, minDeg, STOPS_DOWN);
  return [
    ...up.map((angleDeg) => ({ stopDeg: drive.nearestStopDeg(angleDeg), direction: "up" as const })),
    ...down.map((angleDeg) => ({ stopDeg: drive.nearestStopDeg(angleDeg), direction: "down" as const })),
  ];
}
