import { showFrequency } from "../../core/display.js";
import type { Sweep } from "../../rf/sweep.js";
import type { Job } from "../../station/job.js";
import type { Parts } from "../../station/parts.js";
import type { ShownSweep } from "../../station/state.js";
import { saveSweep } from "../../storage/logbook/sweeps.js";
import type { LossBudget } from "../design/index.js";
import { AntennaWatch } from "./antenna-watch.js";
import type { VariometerCurve } from "./method/curve.js";
import { type TuneResult, isSuccess } from "./method/tune-result.js";
import { saveTune } from "./records.js";
import { watchPower } from "./watch-power.js";

type UsedParts = Parts<"config" | "clock" | "state" | "journal" | "target" | "service">;

export interface TuneReport extends TuneResult {
  profile: string;
  /** Where the transformer has taps: the one in use, and the one to move to if another would match better. */
  tapOhms?: number;
  advisedTapOhms?: number | null;
  /** With an `[antenna]` section. */
  lossBudget: LossBudget | null;
}

declare module "../../station/state.js" {
  interface StationState {
    lastTune: TuneReport & { timeMs: number; automatic: boolean };
    /** The first sweep of the latest tune. */
    sweepBefore: ShownSweep;
  }
}

interface Circumstances {
  profile: string;
  curve: VariometerCurve;
  automatic: boolean;
  lastSweep: Sweep | undefined;
}

const CURVE_MISFITS =
  'The learned curve no longer fits: a tap was moved, or the shaft has slipped. Run "variobench home", then "variobench learn".';

/** Adds the warnings that follow from a tune, then shows and logs it. */
export function reportTune(
  station: UsedParts,
  job: Job,
  result: TuneResult,
  made: Circumstances,
): TuneReport {
  const { target, journal, state } = station;
  const { profile, curve } = made;
  const { outcome, swr, reading, angleDeg } = result;
  const warnings = [...result.warnings];
  if (target.frequencyHz !== result.frequencyHz)
    warnings.push(
      `The operating frequency changed to ${showFrequency(target.requireFrequencyHz())} during this tune.`,
    );
  if (swr !== null) {
    // After a fault the angle is in doubt, and with it the range that is left.
    const observation = { profile, curve: outcome === "fault" ? undefined : curve, swr, reading, angleDeg };
    const trends = station.service(AntennaWatch).observe(observation, job.warn);
    if (outcome !== "out-of-range") warnings.push(...trends);
  }
  if (result.curveMisfits) warnings.push(CURVE_MISFITS);
  if (result.curveMisfits || outcome === "tuned")
    journal.notice("curve-misfits", result.curveMisfits ? CURVE_MISFITS : undefined, target.isUnchanged());
  const lossBudget = reading && isSuccess(outcome) ? watchPower(station, reading) : null;
  const taps = state.get("taps");
  const report = {
    ...result,
    ...(taps && { tapOhms: taps.tapOhms, advisedTapOhms: taps.advisedTapOhms }),
    warnings: [...warnings, ...(lossBudget?.warnings ?? [])],
    profile,
    lossBudget,
  };
  publish(station, job, report, made);
  return report;
}

function publish(
  { state, journal, clock }: UsedParts,
  job: Job,
  report: TuneReport,
  { automatic, lastSweep: sweep }: Circumstances,
): void {
  const timeMs = clock.nowMs();
  const { profile, frequencyHz, outcome, message, swr, angleDeg, sweeps, moves, before } = report;
  const start = { startSwr: before?.swr ?? null, startAngleDeg: before?.angleDeg ?? null };
  // Far out of range, or with a drive too coarse or absent, each check ends the same way. Only the first is logged.
  const last = state.get("lastTune");
  const isRepeat =
    automatic && moves === 0 && last?.outcome === outcome && last.error?.code === report.error?.code;
  if (isRepeat) return;
  journal.record((logbook) => {
    const sweepId = sweep ? saveSweep(logbook, { timeMs, label: `tune: ${outcome}`, sweep }) : null;
    saveTune(logbook, {
      timeMs,
      automatic,
      profile,
      frequencyHz,
      outcome,
      message,
      ...start,
      swr,
      angleDeg,
      sweeps,
      moves,
      sweepId,
    });
  }, job.warn);
  if (outcome === "fault") journal.event("fault", report.error?.code ?? outcome, message);
  state.set("lastTune", { ...report, timeMs, automatic });
}
