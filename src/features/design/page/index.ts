import type { Tab } from "../../../ui/page/tab.js";
import { DesignView } from "./design-view.js";

export { lossBudgetRows } from "../forms/budget-rows.js";

export const designTab: Tab = { hash: "#design", title: "Design", icon: "design", Content: DesignView };
