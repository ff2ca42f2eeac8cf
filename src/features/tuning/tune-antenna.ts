import { messageOf, required } from "../../core/errors.js";
import type { Sweep } from "../../rf/sweep.js";
import type { Job } from "../../station/job.js";
import type { Parts } from "../../station/parts.js";
import { anchorOf } from "../matching/index.js";
import type { Measurement, OnSweep } from "../matching/method/index.js";
import { teachCurve, variometerOf } from "./learned-curves.js";
import { withRun } from "./method/curve.js";
import { curveOf } from "./method/drives/stored-curve.js";
import { blankResult } from "./method/tune-result.js";
import { type Tuned, tune } from "./method/tune.js";
import { failureOf } from "./method/verdicts.js";
import { rigOf } from "./rig.js";
import { onBestTap } from "./best-tap.js";
import { type TuneReport, reportTune } from "./tune-report.js";

export type { TuneReport };

type UsedParts = Parts<
  "config" | "clock" | "store" | "state" | "journal" | "target" | "service" | "showSweep"
>;

/** Tunes to the station's target, then shows and logs what happened. `firstMeasurement` marks it as automatic. */
export async function tuneAntenna(
  station: UsedParts,
  job: Job,
  firstMeasurement?: Measurement,
): Promise<TuneReport> {
  const { target, config, state } = station;
  required(config.vna, "a [vna] section");
  const drive = required(config.drive, "a [drive] section");
  const [frequencyHz, profile] = [target.requireFrequencyHz(), target.requireProfile()];
  const variometer = await variometerOf(station, profile, job.warn);
  const { runs, nameplate, backlashDeg } = variometer;
  const request = {
    ...variometer,
    frequencyHz,
    firstMeasurement: firstMeasurement && reaimed(firstMeasurement, frequencyHz),
  };

  let lastSweep: Sweep | undefined;
  const onSweep: OnSweep = (sweep, resonance) => {
    station.showSweep(sweep, "tune", resonance);
    if (!lastSweep) state.set("sweepBefore", state.get("sweep")!);
    lastSweep = sweep;
  };
  if (firstMeasurement) onSweep(firstMeasurement.sweep, firstMeasurement.resonance ?? null);
  const turnShaft = async (): Promise<Tuned> => {
    const facts = { anchor: await anchorOf(station, job.warn) };
    const rig = { ...(await rigOf(station, job, backlashDeg)), onSweep };
    return tune(rig, { ...request, facts });
  };
  // An automatic check has already seen to the tap.
  const tuning = config.taps && !firstMeasurement ? onBestTap(station, job, onSweep, turnShaft) : turnShaft();
  const { run, sway, ...tuned } = await tuning.catch((error: unknown): Tuned => ({
    ...blankResult(frequencyHz, variometer.curve.source),
    ...failureOf(error),
    angleDeg: state.get("shaft")?.angleDeg ?? null,
    run: [],
  }));
  // A good match is no success while the transmitter cannot reach it.
  const failure = await job.release().then(() => undefined, failureOf);

  await teachCurve(station, profile, variometer, { ...tuned, run, sway }).catch((error: unknown) =>
    job.warn(`What this tune taught of the curve was not saved. ${messageOf(error)}`),
  );
  // A curve that only tunes have taught is replaced without a word.
  const result = { ...tuned, ...failure, curveMisfits: tuned.curveMisfits && variometer.isLearned };
  const curve = curveOf(drive, withRun(tuned.curveMisfits ? [] : runs, run), nameplate);
  const automatic = firstMeasurement !== undefined;
  return reportTune(station, job, result, { profile: profile.name, curve, automatic, lastSweep });
}

/** The operating frequency may have changed since the measurement. Undefined if that does not cover the new one. */
function reaimed(seen: Measurement, frequencyHz: number): Measurement | undefined {
  const s11 = seen.resonance?.s11At(frequencyHz);
  return s11 && { ...seen, s11 };
}
