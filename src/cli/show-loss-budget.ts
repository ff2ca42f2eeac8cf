import { showTable } from "../formats/display.js";
import { lossBudgetRows } from "../station/design/budget-rows.js";
import type { LossBudget } from "../station/loss-budget.js";

/** The figures only: the caller passes `budget.warnings` to standard error. */
export function showLossBudget(budget: LossBudget): string {
  return `Loss budget\n${showTable(lossBudgetRows(budget).map(({ label, text }) => [`  ${label}`, text]))}`;
}
