import type { Feature } from "../../station/feature.js";
import { tuningChecks } from "./checks.js";
import { tuningOperations } from "./operations.js";

export { AntennaWatch } from "./antenna-watch.js";
export { checkAntenna } from "./check-antenna.js";
export { correctionFor } from "./correction.js";
export { type Reach, nameplateCurve } from "./method/curve.js";
export { isSuccess } from "./method/tune-result.js";
export { type MoveCount, type TuneRecord, automaticMoves, saveTune } from "./records.js";
export { tuneAntenna } from "./tune-antenna.js";

export const feature = {
  operations: tuningOperations,
  checks: tuningChecks,
  notices: { "curve-misfits": { level: "warning" } },
} satisfies Feature;
