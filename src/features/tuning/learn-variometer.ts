import { showAngle } from "../../core/display.js";
import { required } from "../../core/errors.js";
import { nameplateOf } from "../../station/file/rf-path.js";
import type { Job } from "../../station/job.js";
import type { Parts } from "../../station/parts.js";
import { saveCurve } from "./learned-curves.js";
import { nameplateCurve } from "./method/curve.js";
import { type LearnResult, learn } from "./method/learn.js";
import type { TuningRig } from "./method/rig.js";
import { rigOf } from "./rig.js";

export interface LearnReport extends Omit<LearnResult, "run" | "sway"> {
  /** Their middle is the station file's. Null if that gives no inductance. */
  maxInductanceH: number | null;
  minInductanceH: number | null;
  profile: string;
  angleDeg: number | null;
}

export async function learnVariometer(
  station: Parts<"config" | "clock" | "store" | "journal" | "target" | "showSweep">,
  job: Job,
  profileName: string | undefined,
): Promise<LearnReport> {
  const { target, config, journal } = station;
  target.set({ profile: profileName });
  const drive = required(config.drive, "a [drive] section");
  const [frequencyHz, profile] = [target.requireFrequencyHz(), target.requireProfile()];
  const rig: TuningRig = {
    ...(await rigOf(station, job, drive.backlashDeg)),
    onSweep: (sweep, resonance) => station.showSweep(sweep, "learn", resonance),
  };
  const nameplate = nameplateOf(profile);
  const learned = await learn(rig, frequencyHz, { profile: profile.name, nameplate });
  if (learned.run.length > 0) await saveCurve(station, profile, drive, learned);
  journal.notice("curve-misfits", undefined);
  journal.event(
    "info",
    "learned",
    `Learned the variometer's curve, with ${showAngle(learned.backlashDeg)} of backlash.`,
  );
  if (learned.backlashDeg > drive.backlashDeg) {
    job.warn(
      `The backlash is more than drive.backlash says. The measured ${showAngle(learned.backlashDeg)} will be taken up.`,
    );
  }
  const { backlashDeg, zeroDeg, direction, inductanceRatio, scatterDeg, swayHz, sweeps, points } = learned;
  const leastH = nameplate ? (2 * nameplateCurve(nameplate).inductanceH(90)) / (1 + inductanceRatio) : null;
  return {
    profile: profile.name,
    backlashDeg,
    zeroDeg,
    direction,
    inductanceRatio,
    maxInductanceH: leastH && leastH * inductanceRatio,
    minInductanceH: leastH,
    swayHz,
    scatterDeg,
    angleDeg: rig.drive.angleDeg ?? null,
    sweeps,
    points,
    ...(learned.motor && { motor: learned.motor }),
  };
}
