import { frequency, section } from "../../../core/schema.js";
import { type Export, type QueryContext, query } from "../../../station/queries/query.js";
import { latestCheck } from "../../../storage/logbook/checks.js";
import { describeFields, paramsAndTypingOf, paramsOf } from "../forms/form.js";
import { stationPowerAt } from "../station-power.js";
import type { PlanAnswer } from "./answer.js";
import { type Comparison, comparePlan } from "./compare.js";
import { type Site, planFields } from "./fields.js";
import { expectedParams } from "./settings.js";

async function planFor(
  { signal }: QueryContext,
  site: Site,
): ReturnType<typeof import("./answer.js").answerPlan> {
  return (await import("./answer.js")).answerPlan(site, signal);
}

/** The station's own antenna, as a person would type it, or else a usual garden. */
function firstSite({ config }: QueryContext): Record<string, string> {
  const { antenna, frequencyHz = config.profiles[0]?.frequencyHz ?? 475_700 } = config;
  const frequency = { frequencyHz: `${frequencyHz / 1000} kHz` };
  if (!antenna)
    return {
      ...frequency,
      heightM: "50 ft",
      wireM: "12 awg",
      topWires: "2",
      topLengthM: "50 ft",
      powerW: "100 W",
    };
  const { heightM, wire, topWires, topLengthM = 0 } = antenna;
  const { powerW, limit } = stationPowerAt(config, frequencyHz)!;
  const typed = (value: number, unit: string): string => `${Number(value.toPrecision(4))} ${unit}`;
  return {
    ...frequency,
    heightM: typed(heightM, "m"),
    wireM: typed(1000 * wire.diameterM, "mm"),
    powerW: typed(powerW, "W"),
    ...(wire.metal && { metal: wire.metal }),
    ...(topWires ? { topWires: String(topWires), topLengthM: typed(topLengthM, "m") } : {}),
    ...(limit && !limit.transmitterW ? { eirpLimitW: typed(limit.eirpW, "W") } : {}),
  };
}

export const planOperations = {
  plan: query(
    paramsOf(planFields),
    async (context, site): Promise<PlanAnswer> => (await planFor(context, site)).plan,
  ),

  "plan.files": query(paramsAndTypingOf(planFields), async (context, { values, typed }): Promise<Export> => ({
    folder: "plan",
    files: await (await planFor(context, values)).files(typed),
  })),

  /** Enough for a page to draw the plan's form. */
  "plan.form": query(section({}), (context) => ({
    fields: describeFields(planFields),
    site: context.config.plan?.site ?? firstSite(context),
    hasPlan: context.config.plan !== undefined,
    /** The station file has a plan but not its inputs, so all that `site` leaves out is assumed. */
    isSiteAssumed: context.config.plan !== undefined && !context.config.plan.site,
  })),

  /** Compares `expected`, or else the station file's `[plan]`, with the latest check. */
  "plan.compare": query(
    section({ expected: expectedParams.optional(), frequencyHz: frequency.optional() }),
    ({ config, logbook }, { expected = config.plan, frequencyHz = config.frequencyHz }): Comparison =>
      comparePlan(expected, frequencyHz, latestCheck(logbook), config),
  ),
};
