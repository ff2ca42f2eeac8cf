import type { Feature } from "../../station/feature.js";
import { forgetOperation, guardChecks, showGuardsNotInFile } from "./board-guards.js";
import { doctorOperations } from "./operations.js";

export const feature = {
  operations: { ...doctorOperations, forget: forgetOperation },
  notices: { "board-guards": { level: "warning" } },
  checks: guardChecks,
  setUpBoard: (station, board) => Promise.resolve(showGuardsNotInFile(station, board)),
} satisfies Feature;
