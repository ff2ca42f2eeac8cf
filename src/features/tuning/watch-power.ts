import type { Parts } from "../../station/parts.js";
import { latestCoilQ } from "../coil-q/index.js";
import { type LossBudget, lossBudgetFor } from "../design/index.js";
import type { Reading } from "../matching/method/index.js";

declare module "../../station/state.js" {
  interface StationState {
    /** From the latest look that found the antenna in tune. Only with an `[antenna]` section. */
    lossBudget: LossBudget;
  }
}

/** Shows where the power goes, and warns over the limit. The figures hold only for an antenna that is in tune. */
export function watchPower(
  { config, journal, state }: Parts<"config" | "state" | "journal">,
  reading: Reading,
): LossBudget | null {
  const { frequencyHz, resistanceOhms, unloadedQ, basis } = reading;
  if (!config.antenna || state.get("scale")?.next) return null;
  const coilQ = journal.recall((logbook) => latestCoilQ(logbook, config.antenna?.coilName, frequencyHz));
  const budget = lossBudgetFor(config, {
    frequencyHz,
    feedpointOhms: resistanceOhms,
    basis: basis.resistanceOhms,
    unloadedQ,
    coilQ,
  });
  if (!budget) return null;
  state.set("lossBudget", budget);
  journal.notice("over-limit", budget.overLimit ? budget.warnings.join(" ") : undefined);
  return budget;
}
