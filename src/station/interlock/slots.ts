// Slots count from 00:00 UTC, and PTT rises as one begins. The margins allow for two clocks that disagree.
const BEFORE_SLOT_MS = 500;
const AFTER_SLOT_MS = 2500;

/** A CW identification can leave little of the pause between two transmissions. Less than this is of no use. */
export const LEAST_GAP_MS = 2000;

/** Plans work round the moments at which a transmission may begin. It is no interlock: Tune can key at any time. */
export class Slots {
  readonly periodMs: number;

  constructor(periodS: number) {
    this.periodMs = 1000 * periodS;
  }

  /** The most that can be done between two slot starts. */
  get longestMs(): number {
    return this.periodMs - BEFORE_SLOT_MS - AFTER_SLOT_MS;
  }

  /** Time until a transmission may begin. Zero round the start of a slot. */
  freeMs(nowMs: number): number {
    const intoMs = nowMs % this.periodMs;
    return intoMs < AFTER_SLOT_MS ? 0 : Math.max(0, this.periodMs - BEFORE_SLOT_MS - intoMs);
  }

  /** Time until the coming slot, or the one just begun, has shown whether it carries a transmission. */
  untilKnownMs(nowMs: number): number {
    return this.periodMs - ((nowMs - AFTER_SLOT_MS) % this.periodMs);
  }
}
