import { swrOf } from "../../rf/reflection.js";
import { DEFAULT_PROFILE } from "../../station/file/rf-path.js";
import type { Job } from "../../station/job.js";
import type { Parts } from "../../station/parts.js";
import { anchorOf, antennaVna, recogniseTap } from "../matching/index.js";
import {
  type Measurement,
  type Reading,
  antennaReadingOf,
  measureAntenna,
} from "../matching/method/index.js";
import { AntennaWatch } from "./antenna-watch.js";
import { variometerOf } from "./learned-curves.js";
import { watchPower } from "./watch-power.js";

type UsedParts = Parts<
  "config" | "clock" | "store" | "state" | "journal" | "target" | "service" | "showSweep"
>;

const NEAR_TUNE = 1.5;

export interface Check {
  look: Measurement;
  swr: number;
  reading: Reading | null;
}

/** One measurement of the antenna, shown and logged. Nothing moves. */
export async function checkAntenna(station: UsedParts, job: Job): Promise<Check> {
  const { target, config } = station;
  const frequencyHz = target.requireFrequencyHz();
  const { profile } = target;
  const curve = profile && (await variometerOf(station, profile, job.warn)).curve;
  // A drive that is out of reach is no reason not to measure.
  const angleDeg = config.drive && (await job.drive().catch(() => undefined))?.angleDeg;
  const seen = await measureAntenna(await antennaVna(station, job), frequencyHz, { signal: job.signal });
  await recogniseTap(station, job, seen.resonance);
  station.showSweep(seen.sweep, "check", seen.resonance ?? null);

  const inductanceH = angleDeg === undefined ? undefined : curve?.inductanceH(angleDeg);
  const known = { frequencyHz, anchor: await anchorOf(station, job.warn), inductanceH };
  const reading = seen.resonance ? antennaReadingOf(seen, seen.resonance, known) : null;
  const swr = swrOf(seen.s11);
  const observation = {
    profile: profile?.name ?? DEFAULT_PROFILE,
    curve,
    swr,
    reading,
    angleDeg: angleDeg ?? null,
  };
  station.service(AntennaWatch).observe(observation, job.warn);
  if (reading && swr < NEAR_TUNE * reading.bestSwr) watchPower(station, reading);
  return { look: seen, swr, reading };
}
