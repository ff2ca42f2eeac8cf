import type { ControllerBoard } from "../devices/board/controller-board.js";
import type { Feed } from "../rf/deembed.js";
import { controlOperations } from "./control-operations.js";
import type { FeatureSettings } from "./file/schema.js";
import type { HoldKind } from "./holds.js";
import type { OperationTable } from "./operation-table.js";
import type { StationParts } from "./parts.js";
import type { PlannedCheck, Trials } from "./planned-check.js";
import type { StationState } from "./state.js";

/** What one feature adds to the station. Its `index.ts` exports this as `feature`. */
export interface Feature {
  operations: OperationTable;
  settings?: FeatureSettings;
  /** Its reasons to forbid RF. */
  holds?: readonly HoldKind[];
  /** Those of its notices that are anything but a plain fault. */
  notices?: StationState["noticeKinds"];
  /** The feedline and transformer as they are now, for the one feature that knows better than the station file. */
  feedInUse?: (station: StationParts) => Feed;
  /** Runs as the station is made, for a single command too. It joins the feature to those it builds on. */
  attach?(station: StationParts): void;
  /** Its lines of `doctor`'s report. */
  checks?(station: StationParts, trials: Trials): PlannedCheck[];
  /** Runs after each opening of the board, before anything else may use it. */
  setUpBoard?(station: StationParts, board: ControllerBoard, signal: AbortSignal): Promise<void>;
  /** Starts what it does by itself under `serve`, before the devices are opened. */
  serve?(station: StationParts, options: ServeMode): void | Promise<void>;
}

export interface ServeMode {
  /** Nothing is to move until the visitor asks. */
  isDemo: boolean;
}

export function operationsOf(features: readonly Feature[]): OperationTable {
  return Object.assign(
    {},
    controlOperations,
    ...features.map(({ operations }) => operations),
  ) as OperationTable;
}
