// A plan with its advice, and its three files.
import { codeOf } from "../../../core/errors.js";
import type { NamedFile } from "../../../storage/folder.js";
import type { AsTyped } from "../forms/form.js";
import { type SolvedAntenna, solveAntenna } from "../solve-antenna.js";
import type { Site } from "./fields.js";
import { type Plan, makePlan } from "./plan.js";
import { planReport } from "./report.js";
import { planStationFile } from "./station-file.js";
import { type Curve, type Gain, plainLikeness, whatIf } from "./what-if.js";

export type PlanAnswer = Plan & { gains: Gain[]; curves: Curve[] };

export async function answerPlan(
  site: Site,
  signal?: AbortSignal,
): Promise<{ plan: PlanAnswer; files: (typed: AsTyped) => Promise<NamedFile[]> }> {
  const antenna = await solveWell(site, signal);
  const bare = makePlan(site, antenna);
  const plan = { ...bare, ...whatIf(site, bare) };
  return {
    plan,
    files: async (typed) => [
      { name: "station.toml", content: planStationFile(site, typed, plan, plainLikeness(site, plan)) },
      { name: "plan.html", content: planReport(plan) },
      { name: "antenna.nec", content: await antenna.deck(plan.coil.q) },
    ],
  };
}

/** Where the formulas warn that they are out of their range, nec2c takes over if it is there and can. */
async function solveWell(site: Site, signal?: AbortSignal): Promise<SolvedAntenna> {
  // Without a soil, a counterpoise would be solved over perfect ground.
  const soil = site.soil ?? (site.groundLossOhms === undefined ? "average" : undefined);
  const antenna = await solveAntenna({ ...site, soil }, { signal });
  if (antenna.method !== "formulas" || antenna.warnings.length === 0) return antenna;
  return solveAntenna({ ...site, nec: true }, { signal }).catch((error: unknown) => {
    if (codeOf(error).startsWith("nec-")) return antenna;
    throw error;
  });
}
