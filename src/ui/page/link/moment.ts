import { BRIEF_JOBS } from "./obstacles.js";
import { station } from "./station-link.js";

/** Counts the pieces of work that may have changed the antenna, whoever began them. */
let work = 0;
let before = station.state;

station.changed.add(() => {
  const { job, sweep } = station.state;
  const hasBegun = job && job.name !== before.job?.name && !BRIEF_JOBS.includes(job.name);
  // An automatic retune runs inside a check, so only its sweeps tell of it.
  const isTuning = sweep?.label === "tune" && sweep.timeMs !== before.sweep?.timeMs;
  if (hasBegun || isTuning) work++;
  before = station.state;
});

/**
 * What a message said now may rest on: the latest work, the frequency and profile, and each obstacle that stands.
 * The moment has passed when any of these has ended. A new obstacle ends nothing, so keying hides no failed tune.
 */
export function presentFacts(): string[] {
  const { target, interlock, holds = [], devices = {} } = station.state;
  return [
    `work ${work}`,
    `target ${target?.frequencyHz} ${target?.profile}`,
    ...(station.status === "live" ? [] : ["no link"]),
    ...(interlock?.reason ? [`interlock ${interlock.reason}`] : []),
    ...holds.map(({ code }) => `hold ${code}`),
    ...Object.entries(devices).flatMap(([name, { state }]) => (state === "failed" ? [`lost ${name}`] : [])),
  ];
}
