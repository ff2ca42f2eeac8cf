import * as z from "zod";
import { messageOf } from "../../core/errors.js";
import { evenlySpaced, radians, sum } from "../../core/numbers.js";
import { type DriveConfig, driveKindOf } from "../../devices/drives/kinds.js";
import { type Profile, nameplateOf } from "../../station/file/rf-path.js";
import type { Parts } from "../../station/parts.js";
import type { DocumentKind } from "../../storage/store.js";
import { type Run, type VariometerCurve, withRun } from "./method/curve.js";
import { type LearnResult, backlashBoundDeg } from "./method/learn.js";
import { levelOf } from "./method/log.js";
import type { Variometer } from "./method/rig.js";
import { curveOf } from "./method/drives/stored-curve.js";
import type { Tuned } from "./method/tune.js";

const runSchema = z
  .array(
    z.object({
      angleDeg: z.number(),
      angleSigmaDeg: z.number().min(0),
      logLc: z.number(),
      logLcSigma: z.number().min(0),
      /** Earlier releases wrote these two, and nothing reads them. */
      unseenSway: z.number().min(0).optional(),
      inWind: z.boolean().optional(),
      pauses: z.number().min(0).optional(),
      timeMs: z.number(),
    }),
  )
  .min(1)
  .readonly();

const schema = z.object({
  learnedAtMs: z.number(),
  /** The station-file values that give the angles their meaning. */
  madeFor: z.record(z.string(), z.union([z.string(), z.number(), z.boolean()])),
  minDeg: z.number(),
  maxDeg: z.number(),
  /** Version 1's curve: the weights of 1, cos θ, sin θ, cos 2θ and so on in ln L. */
  logHarmonics: z.array(z.number()).min(3).optional(),
  /** These two are what `learn` measured. There are no points if only tunes have taught the curve. */
  backlashDeg: z.number().min(0),
  points: z.array(
    z.object({ angleDeg: z.number(), direction: z.enum(["up", "down"]), resonanceHz: z.number() }),
  ),
  runs: z.array(runSchema).optional(),
  /** The last tune did not fit it. */
  isDoubted: z.boolean().optional(),
  /** The rms by which wind moved ln(LC) when that was last seen. */
  sway: z.number().min(0).optional(),
});

type StoredCurve = z.output<typeof schema>;
type UsedParts = Parts<"clock" | "store" | "config">;

/** One for each profile, under its name. */
export const LEARNED_CURVE: DocumentKind<StoredCurve> = { folder: "curves", formatVersion: 2, schema };

/** All that is known of one profile's variometer. */
export interface KnownVariometer extends Variometer {
  curve: VariometerCurve;
  runs: readonly Run[];
  backlashDeg: number;
  /** `learn` has been over the whole travel. */
  isLearned: boolean;
  stored: StoredCurve | "none" | "unreadable";
}

const WHOLE_TRAVEL = { minDeg: 0, maxDeg: 180 };

/** Uses the stored curve if that still applies. */
export async function variometerOf(
  { store, config }: Parts<"store" | "config">,
  profile: Profile,
  warn: (message: string) => void,
): Promise<KnownVariometer> {
  const { drive } = config;
  const found = await store.read(LEARNED_CURVE, profile.name).catch((error: unknown) => {
    warn(`${messageOf(error)}. Tunes go without a curve until "variobench learn" is run again.`);
    return "unreadable" as const;
  });
  const applies = typeof found === "object" && drive && suits(found, profile, drive);
  const stored = applies ? found : undefined;
  if (typeof found === "object" && drive && !applies && found.points.length > 0) {
    const changed = "The station file's drive or variometer has changed since the curve was learned";
    warn(`${changed}. Tunes will teach it afresh, and "variobench learn" is a short cut.`);
  }
  const [runs, nameplate] = [stored ? runsOf(stored) : [], nameplateOf(profile)];
  return {
    curve: curveOf(drive ?? WHOLE_TRAVEL, runs, nameplate),
    profile: profile.name,
    runs,
    nameplate,
    sway: stored?.sway,
    backlashDeg: backlashBoundDeg(drive?.backlashDeg ?? 0, stored),
    isLearned: Boolean(stored?.points.length),
    stored: stored ?? (found === "unreadable" ? found : "none"),
  };
}

export function saveCurve(
  station: Parts<"clock" | "store">,
  profile: Profile,
  drive: DriveConfig,
  { run, backlashDeg, points, sway }: Pick<LearnResult, "run" | "backlashDeg" | "points"> & { sway?: number },
): Promise<void> {
  const { minDeg, maxDeg } = drive;
  const made = { learnedAtMs: station.clock.nowMs(), madeFor: madeFor(profile, drive), minDeg, maxDeg };
  return station.store.write(LEARNED_CURVE, profile.name, {
    ...made,
    backlashDeg,
    points,
    runs: withRun([], run),
    sway,
  });
}

/** Adds a tune's readings and its wind. A curve that they do not fit is replaced, though one from `learn` gets a second chance. */
export async function teachCurve(
  station: UsedParts,
  profile: Profile,
  { stored, runs, isLearned, sway: swayBefore = 0 }: KnownVariometer,
  { run, curveMisfits, sway = swayBefore }: Pick<Tuned, "run" | "curveMisfits" | "sway">,
): Promise<void> {
  // The wind alone is worth a write to the disk only once it has halved or doubled.
  const isNewWind = sway > 2 * swayBefore || swayBefore > 2 * sway;
  if ((run.length === 0 && !isNewWind) || stored === "unreadable") return;
  if (stored === "none" || (run.length > 0 && curveMisfits && (!isLearned || stored.isDoubted))) {
    const backlashDeg = stored === "none" ? 0 : stored.backlashDeg;
    return saveCurve(station, profile, station.config.drive!, { run, backlashDeg, points: [], sway });
  }
  const taught = run.length > 0 && {
    runs: curveMisfits ? [...runs] : withRun(runs, run),
    isDoubted: curveMisfits,
  };
  return station.store.write(LEARNED_CURVE, profile.name, { ...stored, ...taught, sway });
}

function madeFor(profile: Profile, drive: DriveConfig): StoredCurve["madeFor"] {
  const gearing = driveKindOf(drive).gearing(drive);
  return { kind: drive.kind, reversed: drive.reversed, ...gearing, ...nameplateOf(profile) };
}

/** Other inductances mean another tap. Taking them out of the station file means nothing. */
function suits(stored: StoredCurve, profile: Profile, drive: DriveConfig): boolean {
  const now = { ...stored.madeFor, ...madeFor(profile, drive) };
  return Object.entries(stored.madeFor).every(([key, value]) => now[key] === value);
}

function runsOf({ runs, logHarmonics, points }: StoredCurve): readonly Run[] {
  if (runs || !logHarmonics || points.length === 0) return runs ?? [];
  const logInductanceAt = (angleDeg: number): number =>
    sum(
      logHarmonics.map((weight, index) => {
        const phase = Math.ceil(index / 2) * radians(angleDeg);
        return weight * (index > 0 && index % 2 === 0 ? Math.sin(phase) : Math.cos(phase));
      }),
    );
  const first = points[0]!;
  const offset = levelOf(first.resonanceHz) - logInductanceAt(first.angleDeg);
  const anglesDeg = points.map(({ angleDeg }) => angleDeg);
  const run = evenlySpaced(Math.min(...anglesDeg), Math.max(...anglesDeg), 21).map((angleDeg) => ({
    angleDeg,
    angleSigmaDeg: 0.01,
    logLc: logInductanceAt(angleDeg) + offset,
    logLcSigma: 0,
    timeMs: 0,
  }));
  return [run];
}
