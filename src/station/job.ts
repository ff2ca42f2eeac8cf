import type { ControllerBoard } from "../devices/board/controller-board.js";
import type { Drive } from "../devices/drives/drive.js";
import type { Vna, VnaDevice } from "../devices/vna/vna.js";
import type { Call } from "./call.js";
import type { HoldKind } from "./holds.js";

/** Sole use of the devices. `signal` also aborts on Stop, and on keying while the job holds the antenna. */
export interface Job extends Call {
  /** The instrument itself. Sweeping it does not work the relay: right for a coil or a standard on the bench. */
  vna(): Promise<VnaDevice>;
  /** Makes each sweep wait for the interlock, and connect the VNA to the antenna where there is a relay. */
  throughRelay(vna: Vna): Vna;
  board(): Promise<ControllerBoard>;
  /** Its moves wait for the interlock. */
  drive(): Promise<Drive>;
  /** Waits until the antenna is free for this long, so that several steps fall in one gap between transmissions. */
  reserve(durationMs: number): Promise<void>;
  /** Gives the antenna back to the transmitter now. Rejects, once, if the relay proves to be stuck. */
  release(): Promise<void>;
}

export interface JobOptions {
  /** Wait for the transmitter to stop, instead of failing with `blocked`. */
  waitsForGap?: boolean;
  /** No person asked for it, so Stop and some holds turn it away. */
  isAutomatic?: boolean;
  /** The job is about this hold, and its caller needs no warning of it. */
  ownHold?: HoldKind;
}
