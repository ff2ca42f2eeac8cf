import { hasHomeSwitch } from "../../devices/drives/kinds.js";
import type { Job } from "../../station/job.js";
import type { Parts } from "../../station/parts.js";
import { antennaVna } from "../matching/index.js";
import type { TuningRig } from "./method/rig.js";
import { provenDrive } from "./proven-drive.js";

type UsedParts = Parts<"config" | "clock" | "store" | "target">;

/** The job's devices as the tuning procedures want them, each behind the interlock. */
export async function rigOf(station: UsedParts, job: Job, backlashDeg: number): Promise<TuningRig> {
  const { drive } = station.config;
  return {
    vna: await antennaVna(station, job),
    drive: await provenDrive(station, job),
    clock: station.clock,
    backlashDeg,
    hasHomeSwitch: hasHomeSwitch(drive),
    reserve: (durationMs) => job.reserve(durationMs),
    signal: job.signal,
    onProgress: job.progress,
  };
}
