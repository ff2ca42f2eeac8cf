import type { Clock } from "../core/clock.js";
import { Listeners } from "../core/listeners.js";
import type { Random } from "./random.js";

const WSPR_PERIOD_MS = 120_000;
// From the start of the slot until PTT drops.
const WSPR_KEYED_MS = 112_800;

export class Transmitter {
  readonly changed = new Listeners<boolean>();
  keyed = false;
  offsetHz = 1500;
  readonly #clock: Clock;
  #cancelBeacon: (() => void) | undefined;

  constructor(
    clock: Clock,
    public dialHz: number,
  ) {
    this.#clock = clock;
  }

  key(on: boolean): void {
    this.keyed = on;
    this.changed.emit(on);
  }

  /** Sends WSPR in this share of the two-minute slots, chosen at random. */
  beacon(duty: number, random: Random): void {
    const clock = this.#clock;
    const awaitSlot = (): void => {
      this.#cancelBeacon = clock.setTimer(WSPR_PERIOD_MS - (clock.nowMs() % WSPR_PERIOD_MS), () => {
        if (!random.chance(duty)) return awaitSlot();
        this.key(true);
        this.#cancelBeacon = clock.setTimer(WSPR_KEYED_MS, () => {
          this.key(false);
          awaitSlot();
        });
      });
    };
    this.stopBeacon();
    awaitSlot();
  }

  stopBeacon(): void {
    this.#cancelBeacon?.();
  }
}
