import type { Feature } from "../../station/feature.js";
import { Alerter } from "./alerter.js";
import { alertChecks } from "./checks.js";
import { alertsSettings } from "./settings.js";

export const feature = {
  operations: {},
  settings: alertsSettings,
  notices: { "alerts-undelivered": { level: "info" } },
  checks: alertChecks,
  serve: (station) => station.service(Alerter).start(),
} satisfies Feature;
