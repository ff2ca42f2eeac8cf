import type { Feature } from "../../station/feature.js";
import { designChecks } from "./checks.js";
import { modelOperations } from "./operations.js";
import { planOperations } from "./plan/operations.js";
import { planSection } from "./plan/settings.js";
import { designSettings } from "./settings.js";

export { showLossBudget } from "./commands/show-loss-budget.js";
export { type LossBudget, lossBudgetFor } from "./loss-budget.js";
export { radiationOhmsAt, stationPowerAt, watchBand } from "./station-power.js";

export const feature = {
  operations: { ...modelOperations, ...planOperations },
  checks: designChecks,
  settings: { ...designSettings, sections: { ...designSettings.sections, plan: planSection.optional() } },
} satisfies Feature;
