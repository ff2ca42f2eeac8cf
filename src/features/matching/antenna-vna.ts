import type { Vna } from "../../devices/vna/vna.js";
import { calibratedVna } from "../../station/calibrated-vna.js";
import type { Job } from "../../station/job.js";
import type { Parts } from "../../station/parts.js";

/** The VNA with its calibration, behind the interlock and the relay. */
export async function antennaVna(station: Parts<"config" | "clock" | "store">, job: Job): Promise<Vna> {
  return job.throughRelay(await calibratedVna(station, job));
}
