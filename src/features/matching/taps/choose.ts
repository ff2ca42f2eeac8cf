import { HOUR_MS } from "../../../core/durations.js";
import { DeviceError } from "../../../core/errors.js";
import type { Job } from "../../../station/job.js";
import type { Parts } from "../../../station/parts.js";
import { betterTap, showTap } from "../method/compare-taps.js";
import { TapMemory } from "./memory.js";
import { TapRelays } from "./relays.js";

type UsedParts = Parts<"config" | "clock" | "state" | "journal" | "target" | "service">;

interface TapChoice {
  /** The relays were worked, so that earlier sweeps no longer hold. */
  hasSwitched: boolean;
  /** Why the best tap could not be had. */
  stuck?: DeviceError;
}

// A gain in SWR of this factor is taken at once. A smaller one must be seen twice running, and after a rest.
const URGENT_GAIN = 1.15;
const REST_MS = HOUR_MS / 2;

/** Decides when to change the tap, and changes it where there are relays. */
export class TapChooser {
  readonly #station: UsedParts;
  readonly #memory: TapMemory;
  readonly #relays: TapRelays;
  #wantedLastTime: number | undefined;
  #switchedAtMs = -Infinity;

  constructor(station: UsedParts) {
    this.#station = station;
    this.#memory = station.service(TapMemory);
    this.#relays = station.service(TapRelays);
  }

  /** For a tune that a person asked for, after a look at the antenna. */
  now(job: Job): Promise<TapChoice> {
    this.#relays.tryAllAgain();
    return this.#choose(job, () => true);
  }

  /** After an unattended check that showed the antenna. It is slow to act, so that the relays do not hunt. */
  afterCheck(job: Job): Promise<TapChoice> {
    const wantedBefore = this.#wantedLastTime;
    this.#wantedLastTime = undefined;
    const hasRested = this.#station.clock.monotonicMs() - this.#switchedAtMs > REST_MS;
    return this.#choose(job, ({ tap, gain }) => {
      this.#wantedLastTime = tap;
      return gain > URGENT_GAIN || (hasRested && tap === wantedBefore);
    });
  }

  async #choose(job: Job, isDue: (better: { tap: number; gain: number }) => boolean): Promise<TapChoice> {
    const { config, clock, journal } = this.#station;
    const [memory, relays] = [this.#memory, this.#relays];
    const choice: TapChoice = { hasSwitched: false };
    if (config.taps!.switching === "manual") return choice;
    // A switching measures the tap, or finds it stuck, and either may make another tap the best.
    for (let round = 0; round < memory.declaredOhms.length; round++) {
      const { inUse, latest } = memory;
      const better =
        latest?.tap === inUse ? betterTap(memory.tapsOhms, inUse, latest.look, relays.usable) : undefined;
      const isBelied = inUse !== (await relays.selected(job));
      const tap = isBelied ? inUse : better && isDue(better) ? better.tap : undefined;
      if (tap === undefined) break;
      choice.hasSwitched = true;
      this.#switchedAtMs = clock.monotonicMs();
      try {
        await relays.switchTo(job, tap);
        journal.event("info", "tap", `Switched to ${showTap(memory.declaredOhms[tap]!)}.`);
      } catch (error) {
        if (!(error instanceof DeviceError) || error.code !== "tap-stuck") throw error;
        choice.stuck = error;
      }
    }
    return choice;
  }
}
