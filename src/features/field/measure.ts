import { InputError } from "../../core/errors.js";
import { type CalibrationChoice, calibratedVna } from "../../station/calibrated-vna.js";
import type { Call } from "../../station/call.js";
import type { Parts } from "../../station/parts.js";
import { requireRecordWithRoom, stationSetup } from "./find-record.js";
import { LiveAdvice } from "./live.js";
import { ResonanceFollower } from "./method/resonance-follower.js";
import { saveFieldSweep } from "./records.js";

export interface SweepOrder {
  record: string;
  label: string;
  notes: string;
  startHz?: number;
  stopHz?: number;
  points: number;
  averages?: number;
  calibration?: CalibrationChoice;
}

/** Takes a sweep into a record, and returns its number. With no range given it looks for the resonance. */
export async function measureForRecord(
  station: Parts<
    | "config"
    | "clock"
    | "store"
    | "state"
    | "simulation"
    | "journal"
    | "holds"
    | "target"
    | "runJob"
    | "service"
  >,
  order: SweepOrder,
  call: Call,
): Promise<number> {
  const { label, notes, startHz, stopHz, points, averages } = order;
  const { logbook } = station.journal;
  const { name, frequencyHz } = requireRecordWithRoom(logbook, order.record);
  const range =
    startHz !== undefined && stopHz !== undefined && startHz < stopHz ? { startHz, stopHz } : undefined;
  if (!range && (startHz ?? stopHz) !== undefined) {
    throw new InputError("bad-params", "Give both a start and a higher stop frequency, or neither.");
  }
  const warnings = new Set<string>();
  // It would never give up the VNA.
  station.service(LiveAdvice).stop();
  const collecting = {
    ...call,
    warn: (message: string) => void warnings.add(message),
  };
  const number = await station.runJob("field sweep", collecting, async (job) => {
    const vna = job.throughRelay(await calibratedVna(station, job, order.calibration));
    const { signal } = job;
    const sweep = await (range
      ? vna.sweep({ ...range, points, averages, signal })
      : new ResonanceFollower(vna, frequencyHz, { points, averages, signal }).sweep());
    const { model, firmware } = (await job.vna()).identity;
    return saveFieldSweep(logbook, name, {
      timeMs: station.clock.nowMs(),
      label,
      notes,
      sweep,
      source: `${station.simulation ? "simulated " : ""}${model} ${firmware}`,
      warnings: [...warnings],
      setup: await stationSetup(station, frequencyHz),
    });
  });
  // These are no part of the sweep, so they are not saved with it.
  station.holds.warnOfAll(call.warn);
  return number;
}
