import { showAngle } from "../../core/display.js";
import { boardPortOf, driveKindOf } from "../../devices/drives/kinds.js";
import { type Finding, ok, warning } from "../../devices/finding.js";
import type { Parts } from "../../station/parts.js";
import type { PlannedCheck } from "../../station/planned-check.js";
import { variometerOf } from "./learned-curves.js";

type UsedParts = Parts<"config" | "store" | "state" | "devices" | "clock" | "journal" | "target" | "service">;

export function tuningChecks(station: UsedParts): PlannedCheck[] {
  const { drive } = station.config;
  if (!drive) return [];
  const isOnBoard = boardPortOf(drive) !== undefined;
  const ofDrive = driveKindOf(drive)
    .checks(drive)
    .map((check): PlannedCheck => ({
      ...check,
      needs: isOnBoard ? ["board"] : [],
      look: ({ inJob }) =>
        inJob(async (job) =>
          check.look(await station.devices.drive(job.signal), isOnBoard ? await job.board() : undefined),
        ),
    }));
  // A timed drive has no angles to keep a curve by.
  if (driveKindOf(drive).isTimed) return ofDrive;
  return [...ofDrive, { id: "curve", name: "Variometer curve", look: () => checkCurves(station) }];
}

async function checkCurves(station: UsedParts): Promise<Finding> {
  const { profiles } = station.config;
  const doubts: string[] = [];
  const lines: string[] = [];
  for (const profile of profiles) {
    const prefix = profiles.length > 1 ? `${profile.name}: ` : "";
    const { backlashDeg, isLearned, runs } = await variometerOf(station, profile, (message) =>
      doubts.push(prefix + message),
    );
    const taught = runs.length > 0 ? "taught by tunes so far" : "the first tune will find it";
    const learned = `learned, allowing ${showAngle(backlashDeg)} for backlash`;
    lines.push(prefix + (isLearned ? learned : `${taught}; "variobench learn" is a short cut`));
  }
  return doubts.length > 0 ? warning(doubts.join("\n")) : ok(lines.join("\n"));
}
