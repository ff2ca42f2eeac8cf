import type { Feature } from "../../station/feature.js";
import { benchChecks } from "./checks.js";
import { CANNOT_RESUME, QLog } from "./log.js";
import { coilQOperations } from "./operations.js";

export { coilNames, latestCoilQ, qRecord, saveQRecord } from "./records.js";

export const feature = {
  operations: coilQOperations,
  notices: { [CANNOT_RESUME]: { level: "warning" } },
  checks: benchChecks,
  serve: (station) => station.service(QLog).serve(),
} satisfies Feature;
