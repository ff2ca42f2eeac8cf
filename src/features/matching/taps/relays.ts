import { DAY_MS } from "../../../core/durations.js";
import { DeviceError } from "../../../core/errors.js";
import { selectTap } from "../../../devices/board/taps.js";
import type { Job } from "../../../station/job.js";
import type { Parts } from "../../../station/parts.js";
import { NO_RESONANCE, measureAntenna } from "../method/measure-antenna.js";
import { antennaVna } from "../antenna-vna.js";
import { type Look, hasSwitched, showTap } from "../method/compare-taps.js";
import { TapMemory } from "./memory.js";

type UsedParts = Parts<"config" | "clock" | "store" | "journal" | "target" | "service">;

const SWITCHING_MS = 1000;
/** For a sweep on each tap and a trim of the variometer, so that no transmission need begin between them. */
const WHOLE_CHANGE_MS = 12_000;
// Sweeps further apart had a transmission between them, which may have dried the antenna.
const SAME_MOMENT_MS = 30_000;
// The first failure may be a film on the contacts, or rain setting in between the sweeps.
const TRIES = 2;

/** Works the tap relays, and proves each switching by a sweep before it and one after. */
export class TapRelays {
  /** How many sweeps it has made. */
  sweeps = 0;
  readonly #station: UsedParts;
  readonly #memory: TapMemory;
  /** When each tap last failed to be selected. */
  readonly #failedAtMs = new Map<number, number>();

  constructor(station: UsedParts) {
    this.#station = station;
    this.#memory = station.service(TapMemory);
  }

  /** The taps that have not failed in the last day. */
  get usable(): number[] {
    const nowMs = this.#station.clock.monotonicMs();
    const taps = [...this.#memory.declaredOhms.keys()];
    return taps.filter((tap) => nowMs - (this.#failedAtMs.get(tap) ?? -Infinity) > DAY_MS);
  }

  /** A person has asked, and may have mended the relay. */
  tryAllAgain(): void {
    this.#failedAtMs.clear();
  }

  async selected(job: Job): Promise<number> {
    return (await job.board()).status.tap ?? 0;
  }

  async #look(job: Job): Promise<Look | undefined> {
    const vna = await antennaVna(this.#station, job);
    const options = { signal: job.signal, onSweep: () => void this.sweeps++ };
    return (await measureAntenna(vna, this.#station.target.requireFrequencyHz(), options)).resonance;
  }

  /** Fails with `tap-stuck` if the sweeps do not show the new tap. The relays then select the tap that is really in use. */
  async switchTo(job: Job, to: number): Promise<void> {
    const { journal, clock } = this.#station;
    const memory = this.#memory;
    const { declaredOhms, inUse } = memory;
    const from = await this.selected(job);
    if (from === to) return;
    // The board may remember a tap that has since been taken out of the list.
    if (from >= declaredOhms.length) return this.#select(job, to);

    job.progress(`Switching to ${showTap(declaredOhms[to]!)}`);
    for (let tries = 1; tries <= TRIES; tries++) {
      await job.reserve(WHOLE_CHANGE_MS);
      if (tries > 1) await this.#select(job, from);
      const before = await this.#look(job);
      if (!before) throw new DeviceError("no-resonance", NO_RESONANCE);
      const beforeMs = clock.monotonicMs();
      await this.#select(job, to);
      const after = await this.#look(job);
      if (!after || !hasSwitched(memory.tapsOhms, from, to, before, after)) continue;
      if (clock.monotonicMs() - beforeMs < SAME_MOMENT_MS) memory.learn(from, before, to, after);
      this.#failedAtMs.delete(to);
      await memory.note(to, after, job.warn);
      return;
    }

    // Where the sweeps already showed `to` with `from` selected, it is `from` that cannot be had.
    const failed = to === inUse ? from : to;
    this.#failedAtMs.set(failed, clock.monotonicMs());
    const message =
      `The relays were set to ${showTap(declaredOhms[failed]!)}, and the sweeps do not show it. ` +
      `A relay on D6 or D7 is stuck or has no power, or transformer.taps is in the wrong order.`;
    journal.notice("tap-stuck", message, () => this.#failedAtMs.size > 0);
    await this.#select(job, inUse);
    throw new DeviceError("tap-stuck", message);
  }

  async #select(job: Job, tap: number): Promise<void> {
    await job.reserve(SWITCHING_MS);
    await selectTap(await job.board(), tap, job.signal);
    await this.#memory.note(tap, undefined, job.warn);
  }
}
