import type { Clock } from "../core/clock.js";
import type { Drift } from "./antenna-circuit.js";

const WETTING_MS = 1500;
const DRYING_MS = 6 * 3_600_000;
const SOAKED: Drift = { capacitance: 0.018, groundLoss: 0.04, coilLoss: 0.35 };

/** The demo's weather: a shower on request, which soaks the antenna within seconds and dries over hours. */
export class Shower {
  readonly #clock: Clock;
  #change = { atMs: 0, from: 0, to: 0 };

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** From 0 for dry to 1 for one good shower. A second shower adds to the first. */
  get wetness(): number {
    const { atMs, from, to } = this.#change;
    const sinceMs = this.#clock.monotonicMs() - atMs;
    if (sinceMs < WETTING_MS) return from + ((to - from) * sinceMs) / WETTING_MS;
    return to * Math.exp((WETTING_MS - sinceMs) / DRYING_MS);
  }

  get drift(): Drift {
    const { wetness } = this;
    return {
      capacitance: wetness * SOAKED.capacitance,
      groundLoss: wetness * SOAKED.groundLoss,
      coilLoss: Math.min(1, wetness) * SOAKED.coilLoss,
    };
  }

  rain(): void {
    this.#changeTo(1 + 0.7 * this.wetness);
  }

  dry(): void {
    this.#changeTo(0);
  }

  #changeTo(wetness: number): void {
    this.#change = { atMs: this.#clock.monotonicMs(), from: this.wetness, to: wetness };
  }
}
