import { coilQCommands } from "../features/coil-q/commands/index.js";
import { designCommands } from "../features/design/commands/index.js";
import { fieldCommands } from "../features/field/commands/index.js";
import { historyCommands } from "../features/history/commands/index.js";
import { matchingCommands } from "../features/matching/commands/index.js";
import { onAirCommands } from "../features/on-air/commands/index.js";
import { setupCommands } from "../features/setup/commands/index.js";
import { statusCommands } from "../features/status/commands/index.js";
import { sweepCommands } from "../features/sweep/commands/index.js";
import { tuningCommands } from "../features/tuning/commands/index.js";
import { unattendedCommands } from "../features/unattended/commands/index.js";

/** The program's one list of features. Help and `doctor` keep its order. The page's list is `page/tabs.ts`. */
export const FEATURE_LIST = [
  { commands: setupCommands, load: () => import("../features/setup/index.js") },
  { commands: sweepCommands, load: () => import("../features/sweep/index.js") },
  { commands: tuningCommands, load: () => import("../features/tuning/index.js") },
  { commands: matchingCommands, load: () => import("../features/matching/index.js") },
  { commands: unattendedCommands, load: () => import("../features/unattended/index.js") },
  { commands: onAirCommands, load: () => import("../features/on-air/index.js") },
  { commands: statusCommands, load: () => import("../features/status/index.js") },
  { commands: coilQCommands, load: () => import("../features/coil-q/index.js") },
  { commands: fieldCommands, load: () => import("../features/field/index.js") },
  { commands: historyCommands, load: () => import("../features/history/index.js") },
  { commands: designCommands, load: () => import("../features/design/index.js") },
  { commands: [], load: () => import("../features/alerts/index.js") },
] as const;
