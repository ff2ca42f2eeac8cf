import { jobTitle } from "../job-titles.js";
import { useTopic } from "./use-station.js";

// Over in a second or two, so a request may as well queue behind them.
export const BRIEF_JOBS = ["q", "check"];

/** Why each kind of work cannot start now, if it cannot. `endedJob` is one that the work would end. */
export function useObstacles(
  endedJob?: string,
): Record<"bench" | "measure" | "move" | "tune", string | undefined> {
  const setup = useTopic("setup");
  const job = useTopic("job");
  const keyed = useTopic("interlock")?.reason ?? undefined;
  const busy =
    job && ![...BRIEF_JOBS, endedJob].includes(job.name)
      ? `Busy: ${jobTitle(job).toLowerCase()}.`
      : undefined;
  const noVna = setup?.hasVna ? undefined : "The station file has no [vna] section.";
  const noDrive = setup?.hasDrive ? undefined : "The station file has no [drive] section.";
  return {
    bench: noVna ?? busy,
    measure: noVna ?? keyed ?? busy,
    move: noDrive ?? keyed ?? busy,
    tune: noVna ?? noDrive ?? keyed ?? busy,
  };
}
