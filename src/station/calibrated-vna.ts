import { DeviceError } from "../core/errors.js";
import type { Vna, VnaDevice } from "../devices/vna/vna.js";
import { applyCalibration, solveCalibration } from "../rf/calibration.js";
import {
  CALIBRATIONS,
  type CalibrationChoice,
  DEFAULT_CALIBRATION,
  type SavedCalibration,
  requireCalibration,
} from "../storage/calibrations.js";
import type { Job } from "./job.js";
import type { Parts } from "./parts.js";

export type { CalibrationChoice };

type UsedParts = Parts<"config" | "store">;

/**
 * The job's VNA with the station's calibration, bandwidth and averages. It does not work the relay.
 * A `raw` request gets no calibration at all. Each warning is given once.
 */
export async function calibratedVna(station: UsedParts, job: Job, choice?: CalibrationChoice): Promise<Vna> {
  const settings = station.config.vna;
  const said = new Set<string>();
  const warn = (message: string): void => {
    if (!said.has(message)) job.warn(message);
    said.add(message);
  };
  const chosen = choice ?? settings?.calibration;
  const named = typeof chosen === "string" ? await requireCalibration(station.store, chosen) : chosen;
  const vna = await job.vna();
  const saved = named ?? (await defaultFor(station, vna, warn));
  const calibration = saved ? solveCalibration(saved) : undefined;
  let checked: Promise<void> | undefined;

  return {
    async sweep(request) {
      if (!request.raw) await (checked ??= checkSuits(vna, saved || undefined, job.signal, warn));
      const sweep = await vna.sweep({
        ...request,
        bandwidthHz: request.bandwidthHz ?? settings?.bandwidthHz,
        averages: request.averages ?? settings?.averages,
        raw: request.raw === true || (saved ? saved.basis === "raw" : false),
        signal: request.signal ?? job.signal,
      });
      if (!calibration || request.raw) return sweep;
      const corrected = applyCalibration(calibration, sweep);
      corrected.warnings.forEach(warn);
      return corrected.sweep;
    },
  };
}

async function defaultFor(
  station: UsedParts,
  vna: VnaDevice,
  warn: (message: string) => void,
): Promise<SavedCalibration | undefined> {
  const saved = await station.store.read(CALIBRATIONS, DEFAULT_CALIBRATION);
  if (!saved?.model || saved.model === vna.identity.model) return saved;
  warn(
    `The default calibration is not used: it was made on a ${saved.model}, and this is a ${vna.identity.model}.`,
  );
  return undefined;
}

async function checkSuits(
  vna: VnaDevice,
  saved: SavedCalibration | undefined,
  signal: AbortSignal,
  warn: (message: string) => void,
): Promise<void> {
  const { model } = vna.identity;
  if (saved?.model && saved.model !== model) {
    warn(`The calibration was made on a ${saved.model}, and this is a ${model}.`);
  }
  if (saved?.basis === "raw" || (saved && vna.isAlwaysRaw)) return;
  if ((await vna.correctsItself(signal)) !== false) return;
  if (saved) {
    throw new DeviceError(
      "calibration-off",
      `The calibration was taken on top of the ${model}'s own, which is now off. Turn that on again, or calibrate afresh. ` +
        "If it was off then too, give the file --basis raw.",
    );
  }
  const cause = vna.isAlwaysRaw
    ? `a ${model} does not apply its own calibration over USB`
    : `the ${model}'s own calibration is off`;
  warn(`The readings are uncalibrated: ${cause}. Run "variobench calibrate".`);
}
