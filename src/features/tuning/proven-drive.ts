import { DeviceError, messageOf } from "../../core/errors.js";
import type { Drive } from "../../devices/drives/drive.js";
import { provingDrive } from "../../devices/drives/proving-drive.js";
import type { Vna } from "../../devices/vna/vna.js";
import type { Job } from "../../station/job.js";
import type { Parts } from "../../station/parts.js";
import { antennaVna } from "../matching/index.js";
import { measureAntenna } from "../matching/method/index.js";

/** The job's drive. A new stepper proves its gearing on the station's antenna before its first long move. */
export async function provenDrive(
  station: Parts<"config" | "clock" | "store" | "target">,
  job: Job,
): Promise<Drive> {
  const { config, clock, target } = station;
  let vna: Vna | undefined;
  async function resonanceHz(signal?: AbortSignal): Promise<number | undefined> {
    if (!config.vna || target.frequencyHz === undefined) return undefined;
    vna ??= await antennaVna(station, job).catch((error: unknown) => {
      if (!(error instanceof DeviceError)) throw error;
      return void job.warn(messageOf(error));
    });
    return vna && (await measureAntenna(vna, target.frequencyHz, { signal })).resonance?.frequencyHz;
  }
  const drive = await job.drive();
  return provingDrive(drive, {
    resonanceHz,
    progress: job.progress,
    clock,
    backlashDeg: config.drive!.backlashDeg,
  });
}
