import type { Clock } from "../../../core/clock.js";
import type { Drive } from "../../../devices/drives/drive.js";
import type { Vna } from "../../../devices/vna/vna.js";
import type { OnSweep } from "../../matching/method/index.js";

/** What the tuning procedures work with. */
export interface TuningRig {
  vna: Vna;
  drive: Drive;
  clock: Clock;
  /** An upper bound on the play between drive and shaft. */
  backlashDeg: number;
  /** Homing can check the position that the drive has counted. */
  hasHomeSwitch?: boolean;
  /** Called before a move with its length, so that the move and the sweep after it can share one quiet spell. */
  reserve?: (durationMs: number) => Promise<void>;
  signal?: AbortSignal;
  onProgress?: (message: string) => void;
  onSweep?: OnSweep;
}
