import type { Clock } from "../../core/clock.js";
import { bandOf } from "../../rf/bands.js";
import type { StationConfig } from "../../station/file/schema.js";
import type { Interlock } from "../../station/interlock/interlock.js";
import type { Journal } from "../../station/journal.js";
import type { Target } from "../../station/target.js";

// With split "Fake It" the dial moves just before PTT and returns just after, while the signal stays where
// it was. Through Hamlib's cache and our polling, either can be seen up to 1.6 s late.
const STEADY_MS = 2000;

/** Keeps the target on the transmitter's frequency, as the dial gives it on receive. */
export class FrequencyFollower {
  readonly #parts: FollowerParts;
  #followedHz: number | undefined;
  #candidate: { frequencyHz: number; cancel: () => void } | undefined;

  constructor(parts: FollowerParts) {
    this.#parts = parts;
  }

  start(): void {
    const { config, interlock } = this.#parts;
    const { follow } = config.auto;
    if (follow) interlock.changed.add(() => this.#hear(follow));
  }

  close(): void {
    this.#dropCandidate();
  }

  #hear(follow: "wsjtx" | "rigctld"): void {
    const { config, interlock, target, journal } = this.#parts;
    const report = interlock.reportOf(follow);
    const offsetHz = follow === "rigctld" ? config.auto.rigOffsetHz : report?.offsetHz;
    if (interlock.status.transmitting || report?.dialHz === undefined || offsetHz === undefined)
      return this.#dropCandidate();
    const frequencyHz = report.dialHz + offsetHz;
    // The same radio may spend part of its day on HF, which is no business of this antenna's.
    const isOurs = bandOf(frequencyHz) !== undefined && target.profileFor(frequencyHz) !== undefined;
    journal.notice("offset-doubtful", isOurs ? report.offsetDoubt : undefined);
    if (frequencyHz === this.#candidate?.frequencyHz) return;
    this.#dropCandidate();
    if (!isOurs || frequencyHz === this.#followedHz) return;
    // At the start, any reading is better than tuning to the station file's frequency first.
    if (this.#followedHz === undefined) this.#adopt(frequencyHz);
    else this.#adoptIfSteady(frequencyHz);
  }

  #adoptIfSteady(frequencyHz: number): void {
    const { clock, interlock } = this.#parts;
    const cancel = clock.setTimer(STEADY_MS, () => {
      if (interlock.slots?.mayHideSignal(clock.nowMs())) this.#adoptIfSteady(frequencyHz);
      else this.#adopt(frequencyHz);
    });
    this.#candidate = { frequencyHz, cancel };
  }

  #adopt(frequencyHz: number): void {
    this.#candidate = undefined;
    this.#followedHz = frequencyHz;
    this.#parts.target.set({ frequencyHz });
  }

  #dropCandidate(): void {
    this.#candidate?.cancel();
    this.#candidate = undefined;
  }
}

interface FollowerParts {
  config: Pick<StationConfig, "auto">;
  clock: Clock;
  interlock: Interlock;
  target: Target;
  journal: Journal;
}
