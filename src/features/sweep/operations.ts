import { choice, flag, name, quantity, section, wholeNumber } from "../../core/schema.js";
import { MOST_POINTS, checkRequest } from "../../devices/vna/check-request.js";
import type { SweepRequest } from "../../devices/vna/vna.js";
import { findResonance } from "../../rf/resonance.js";
import { describeSweep } from "../../rf/sweep-report.js";
import { calibratedVna } from "../../station/calibrated-vna.js";
import { operation } from "../../station/operation.js";
import { calibration, feed } from "../../station/sweep-params.js";
import { DEFAULT_CALIBRATION } from "../../storage/calibrations.js";
import { saveSweep } from "../../storage/logbook/sweeps.js";
import { anchorOf, feedInUse, recogniseTap } from "../matching/index.js";
import { listCalibrations } from "./calibration/library.js";
import { CalibrationSession } from "./calibration/session.js";
import { STANDARDS } from "./calibration/standards.js";
import { sweepProgress } from "./calibration/sweep-progress.js";

const SHARE_EACH_SIDE = 0.07;
const USUAL_POINTS = 101;
const BOTH_BANDS = { startHz: 100_000, stopHz: 600_000, points: 501 };
const MOST_CALIBRATION_POINTS = 10_001;

const frequency = quantity("frequency", ["1 Hz", "10 GHz"]);
const averages = wholeNumber(1, 100);

const sweepParams = section({
  startHz: frequency.optional(),
  stopHz: frequency.optional(),
  /** In place of the operating frequency, for this sweep's range and report. */
  frequencyHz: frequency.optional(),
  points: wholeNumber(2, MOST_POINTS).optional(),
  bandwidthHz: quantity("bandwidth", ["1 Hz", "10 kHz"]).optional(),
  averages: averages.optional(),
  transmission: flag.optional(),
  raw: flag.optional(),
  /** Laid over the station file's, for this sweep's report. */
  feed: feed.optional(),
  calibration: calibration.optional(),
});

type Range = Pick<SweepRequest, "startHz" | "stopHz" | "points">;

function rangeOf({ startHz, stopHz, points }: Partial<Range>, middleHz: number | undefined): Range {
  const side = (sign: number): number => Math.round(middleHz! * (1 + sign * SHARE_EACH_SIDE));
  const usual =
    middleHz === undefined ? BOTH_BANDS : { startHz: side(-1), stopHz: side(1), points: USUAL_POINTS };
  return {
    startHz: startHz ?? usual.startHz,
    stopHz: stopHz ?? usual.stopHz,
    points: points ?? (startHz && stopHz ? USUAL_POINTS : usual.points),
  };
}

export const sweepOperations = {
  sweep: operation(sweepParams, async (station, { calibration, frequencyHz, feed, ...params }, call) => {
    const operatingHz = frequencyHz ?? station.target.frequencyHz;
    const request = { ...params, ...rangeOf(params, operatingHz) };
    checkRequest(request);
    // They travel with the result, so that a saved copy keeps them.
    const warnings = new Set<string>();
    const warn = (message: string): void => void warnings.add(message);
    const { sweep, device } = await station
      .runJob("sweep", { ...call, warn }, async (job) => {
        const vna = await calibratedVna(station, job, params.raw ? false : calibration);
        const { identity } = await job.vna();
        checkRequest(request, identity);
        const onProgress = sweepProgress(station.clock, job, "Sweeping");
        const sweep = await job.throughRelay(vna).sweep({ ...request, onProgress });
        if (station.config.taps) await recogniseTap(station, job, findResonance(sweep));
        return { sweep, device: identity };
      })
      .catch((error: unknown) => {
        warnings.forEach((warning) => call.warn(warning));
        throw error;
      });
    const record = { timeMs: station.clock.nowMs(), label: "sweep", sweep };
    const sweepId = station.journal.record((logbook) => saveSweep(logbook, record), warn) ?? null;
    await anchorOf(station, warn);
    const shown = station.showSweep(sweep, record.label, undefined, {
      calibration: params.raw ? false : calibration,
    });
    const report =
      frequencyHz || feed
        ? describeSweep(sweep, { operatingHz, feed: { ...feedInUse(station), ...feed } })
        : shown;
    const { model, firmware, protocol } = device;
    return {
      ...report,
      warnings: [...warnings, ...report.warnings],
      device: { model, firmware, protocol },
      sweepId,
    };
  }),

  "calibration.begin": operation(
    section({
      name: name.optional(),
      startHz: frequency.default(50_000),
      stopHz: frequency.default(1_000_000),
      points: wholeNumber(2, MOST_CALIBRATION_POINTS).default(191),
      averages: averages.default(4),
      through: flag.default(false),
    }),
    (station, plan, call) => {
      const name = plan.name ?? station.config.vna?.calibration ?? DEFAULT_CALIBRATION;
      return station.service(CalibrationSession).begin({ ...plan, name }, call);
    },
  ),

  "calibration.measure": operation(
    section({ standard: choice(...STANDARDS) }),
    (station, { standard }, call) => station.service(CalibrationSession).measure(standard, call),
  ),

  "calibration.save": operation(section({}), (station, _, call) =>
    station.service(CalibrationSession).save(call),
  ),

  "calibration.cancel": operation(section({}), (station) => {
    station.service(CalibrationSession).cancel();
    return {};
  }),

  "calibration.list": operation(section({}), async (station, _, call) => ({
    calibrations: await listCalibrations(station.store, call.warn),
  })),
};
