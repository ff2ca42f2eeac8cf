import { showAngle } from "../../core/display.js";
import { clamp } from "../../core/numbers.js";
import type { Drive } from "../../devices/drives/drive.js";
import type { Job } from "../../station/job.js";
import type { Parts } from "../../station/parts.js";
import { StandingWork } from "../../station/standing-work.js";
import { variometerOf } from "./learned-curves.js";
import { actuatorFor } from "./method/drives/actuator-for.js";
import type { Actuator } from "./method/drives/actuator.js";
import { findAngle } from "./method/learn.js";
import { provenDrive } from "./proven-drive.js";
import { rigOf } from "./rig.js";

type UsedParts = Parts<"config" | "clock" | "store" | "state" | "target" | "service">;

export interface ShaftRest<Angle = number> {
  angleDeg: Angle;
  /** It is reckoned from running time and the resonance. */
  angleIsEstimate?: boolean;
}

/** Finds the angle: at the home switch, or from the resonance where the motor is run for a time. */
export async function homeShaft(station: UsedParts, job: Job): Promise<ShaftRest> {
  const { drive, actuator } = await shaftOf(station, job);
  const byResonance = async (withinDeg: number): Promise<number> => {
    const { target } = station;
    job.progress("Finding the angle from the resonance");
    const variometer = await variometerOf(station, target.requireProfile(), () => undefined);
    const rig = await rigOf(station, job, variometer.backlashDeg);
    return findAngle(rig, target.requireFrequencyHz(), variometer, withinDeg);
  };
  return restOf(drive, await actuator.locate(byResonance, job.signal));
}

/** Homes first if the position is lost or too uncertain, and takes up the backlash. */
export async function moveShaft(
  station: UsedParts,
  job: Job,
  targetFrom: (fromDeg: number) => number,
): Promise<ShaftRest> {
  const { drive, actuator } = await shaftOf(station, job);
  if (actuator.home) job.progress("Finding the home switch");
  const isLost = drive.angleDeg === undefined || actuator.isLost(targetFrom(drive.angleDeg));
  const fromDeg = isLost ? (await homeShaft(station, job)).angleDeg : drive.angleDeg;
  const targetDeg = clamp(targetFrom(fromDeg), drive.minDeg, drive.maxDeg);
  job.progress(`Turning the shaft to ${showAngle(targetDeg)}`);
  const angleDeg = await actuator.moveTo(targetDeg, job.signal);
  warnOfAuto(station, job);
  return restOf(drive, angleDeg);
}

export async function jogShaft(
  station: UsedParts,
  job: Job,
  byDeg: number,
): Promise<ShaftRest<number | null>> {
  const { drive, actuator } = await shaftOf(station, job);
  const hasJogged = await actuator.jog?.(byDeg, job.signal);
  if (!hasJogged) return moveShaft(station, job, (fromDeg) => fromDeg + byDeg);
  warnOfAuto(station, job);
  return restOf(drive, drive.angleDeg ?? null);
}

async function shaftOf(station: UsedParts, job: Job): Promise<{ drive: Drive; actuator: Actuator }> {
  const drive = await provenDrive(station, job);
  const { profile } = station.target;
  const { backlashDeg } = profile
    ? await variometerOf(station, profile, () => undefined)
    : station.config.drive!;
  return { drive, actuator: actuatorFor({ drive, backlashDeg }, {}) };
}

function restOf<Angle>({ isEstimate }: Drive, angleDeg: Angle): ShaftRest<Angle> {
  return { angleDeg, ...(isEstimate !== undefined && { angleIsEstimate: isEstimate }) };
}

function warnOfAuto(station: UsedParts, job: Job): void {
  if (station.service(StandingWork).isRetuning)
    job.warn("Automatic retuning is on, and will turn the shaft back at its next check.");
}
