import type { Clock } from "../../../core/clock.js";
import type { Drive } from "../../../devices/drives/drive.js";
import type { Vna } from "../../../devices/vna/vna.js";
import type { Nameplate } from "../../../station/file/rf-path.js";
import type { OnSweep } from "../../matching/method/index.js";
import type { Run } from "./curve.js";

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

/** What is known beforehand of the variometer in use, and of its antenna. */
export interface Variometer {
  /** The name of its profile. */
  profile?: string;
  nameplate?: Nameplate;
  /** What this shaft did in earlier tunes and in `learn`, the latest last. */
  runs?: readonly Run[];
  /** The rms by which wind moved ln(LC) in the last tune. */
  sway?: number;
}
