import { type Finding, ok } from "../../../devices/finding.js";
import type { Job } from "../../../station/job.js";
import type { Parts } from "../../../station/parts.js";
import type { PlannedCheck, Trials } from "../../../station/planned-check.js";
import { TapMemory } from "./memory.js";
import { recogniseTap } from "./recognise.js";
import { TapRelays } from "./relays.js";
import { showTaps } from "./wording.js";

type UsedParts = Parts<"config" | "clock" | "state" | "journal" | "target" | "service">;

export function tapChecks(station: UsedParts, trials: Trials): PlannedCheck[] {
  const { taps } = station.config;
  if (!taps) return [];
  const hasRelays = taps.switching === "relay";
  const listed: PlannedCheck = {
    id: "taps",
    name: "Transformer taps",
    needs: hasRelays ? ["board"] : [],
    look: ({ inJob }) =>
      inJob(async (job) => {
        await recogniseTap(station, job);
        return ok(showTaps(station.service(TapMemory).status));
      }),
  };
  const proved: PlannedCheck = {
    id: "guided.taps",
    name: "Taps",
    isGuided: true,
    needs: ["board", "vna"],
    look: ({ inJob }) => inJob((job) => proveTaps(station, job)),
  };
  return hasRelays && trials.guided ? [listed, proved] : [listed];
}

/** Goes through every tap, and back to the one that was in use. */
async function proveTaps(station: UsedParts, job: Job): Promise<Finding> {
  const [memory, relays] = [station.service(TapMemory), station.service(TapRelays)];
  await recogniseTap(station, job);
  const { inUse, declaredOhms } = memory;
  // Each is reached from the same tap, so that a failure leaves the relays there.
  for (const tap of declaredOhms.keys()) {
    await relays.switchTo(job, tap);
    await relays.switchTo(job, inUse);
  }
  return ok(showTaps(memory.status));
}
