import type { Clock } from "../../core/clock.js";
import { DAY_MS } from "../../core/durations.js";
import { sum } from "../../core/numbers.js";
import type { MoveCount } from "../tuning/index.js";

/** Counts the automatic moves of the last 24 hours on the steady clock, so that setting the time changes nothing. */
export class DailyMoves {
  readonly #clock: Clock;
  #tunes: { atMs: number; moves: number }[] = [];

  /** `logged` is from earlier runs, the last written first. */
  constructor(clock: Clock, logged: readonly MoveCount[]) {
    this.#clock = clock;
    let [atMs, laterMs] = [clock.monotonicMs(), clock.nowMs()];
    for (const { timeMs, moves } of logged) {
      // Where the dates run backwards, the clock was set back. A small step counts as no time passed.
      // Beyond a step of over a day, the dates say nothing of how long ago the moves were.
      if (timeMs - laterMs > DAY_MS) break;
      atMs -= Math.max(0, laterMs - timeMs);
      laterMs = timeMs;
      this.#tunes.push({ atMs, moves });
    }
  }

  add(moves: number): void {
    this.#tunes.push({ atMs: this.#clock.monotonicMs(), moves });
  }

  get count(): number {
    this.#tunes = this.#tunes.filter(({ atMs }) => this.#clock.monotonicMs() - atMs < DAY_MS);
    return sum(this.#tunes.map(({ moves }) => moves));
  }
}
