import { showAngle } from "../../core/display.js";
import { clamp } from "../../core/numbers.js";
import type { Drive } from "../../devices/drives/drive.js";
import { runMsFor, slackDeg, valuesOf } from "../../devices/drives/timed-motor.js";
import type { Job } from "../../station/job.js";
import type { Parts } from "../../station/parts.js";
import { variometerOf } from "./learned-curves.js";
import { Shaft } from "./method/shaft.js";
import { provenDrive } from "./proven-drive.js";
import { rigOf } from "./rig.js";
import { variometerFor } from "./two-way/beliefs.js";
import { FOUND_DOUBT_DEG, findAngle } from "./two-way/survey.js";

type UsedParts = Parts<"config" | "clock" | "store" | "state" | "target">;

export interface ShaftRest<Angle = number> {
  angleDeg: Angle;
  /** It is reckoned from running time and the resonance. */
  angleIsEstimate?: boolean;
}

/** Finds the angle: at the home switch, or from the resonance where the motor is run for a time. */
export async function homeShaft(station: UsedParts, job: Job): Promise<ShaftRest> {
  const drive = await job.drive();
  if (!drive.timed) return { angleDeg: await drive.home(job.signal) };
  const { target, config } = station;
  job.progress("Finding the angle from the resonance");
  const rig = await rigOf(station, job, config.drive!.backlashDeg);
  const isSensed = drive.angleDeg !== undefined && !drive.isEstimate;
  const found = (): Promise<number> =>
    findAngle(rig, target.requireFrequencyHz(), variometerFor(target.requireProfile()));
  return restOf(drive, isSensed ? drive.angleDeg : await found());
}

/** Homes first if the position is lost or in doubt, and arrives from below. */
export async function moveShaft(
  station: UsedParts,
  job: Job,
  targetFrom: (fromDeg: number) => number,
): Promise<ShaftRest> {
  const drive = await provenDrive(station, job);
  const { profile } = station.target;
  const { backlashDeg } = profile
    ? await variometerOf(station, profile, () => undefined)
    : station.config.drive!;
  if (drive.angleDeg === undefined && !drive.timed) job.progress("Finding the home switch");
  const isLost = drive.angleDeg === undefined || mayOverrun(drive, targetFrom(drive.angleDeg));
  const fromDeg = isLost ? (await homeShaft(station, job)).angleDeg : drive.angleDeg;
  const targetDeg = clamp(targetFrom(fromDeg), drive.minDeg, drive.maxDeg);
  job.progress(`Turning the shaft to ${showAngle(targetDeg)}`);
  const angleDeg = drive.timed
    ? await drive.moveTo(targetDeg, job.signal)
    : await new Shaft(drive, backlashDeg).approach(targetDeg, job.signal);
  warnOfAuto(station, job);
  return restOf(drive, angleDeg);
}

/** A motor that is run for a time needs no angle for a short jog. */
export async function jogShaft(
  station: UsedParts,
  job: Job,
  byDeg: number,
): Promise<ShaftRest<number | null>> {
  const drive = await job.drive();
  if (!drive.timed || Math.abs(byDeg) > FOUND_DOUBT_DEG)
    return moveShaft(station, job, (fromDeg) => fromDeg + byDeg);
  const { traits, slackShare } = drive.timed.knowledge;
  const playDeg = slackDeg(valuesOf(traits), { angleDeg: 0, slackShare: slackShare.value }, byDeg);
  const travelDeg = Math.sign(byDeg) * Math.max(drive.resolutionDeg, Math.abs(byDeg) + playDeg);
  await drive.timed.run(runMsFor(valuesOf(traits), travelDeg), job.signal);
  warnOfAuto(station, job);
  return restOf(drive, drive.angleDeg ?? null);
}

/** True if an estimated angle is too unsure to go there by. */
function mayOverrun({ timed, minDeg, maxDeg }: Drive, targetDeg: number): boolean {
  const doubtDeg = timed?.knowledge.angleDeg?.sigma ?? 0;
  return (
    doubtDeg > FOUND_DOUBT_DEG &&
    (doubtDeg > 2 * FOUND_DOUBT_DEG || 4 * doubtDeg > Math.min(targetDeg - minDeg, maxDeg - targetDeg))
  );
}

function restOf<Angle>({ isEstimate }: Drive, angleDeg: Angle): ShaftRest<Angle> {
  return { angleDeg, ...(isEstimate !== undefined && { angleIsEstimate: isEstimate }) };
}

function warnOfAuto({ state }: UsedParts, job: Job): void {
  if (state.get("auto")?.enabled)
    job.warn("Automatic retuning is on, and will turn the shaft back at its next check.");
}
