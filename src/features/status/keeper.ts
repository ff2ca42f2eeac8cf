import { bandOf } from "../../rf/bands.js";
import type { Parts } from "../../station/parts.js";
import { outsideBands } from "../../station/target.js";
import { AutoRetune } from "../unattended/index.js";
import { Account } from "./account.js";
import { AIR_SILENCE_MS, type Status, statusOf } from "./answers.js";
import { type Match, isOffTune } from "./match.js";

type UsedParts = ConstructorParameters<typeof Account>[0] & Parts<"journal" | "service">;

/** For one frequency these may be true, and for another false. */
const OF_THE_FREQUENCY = ["out-of-range", "no-resonance"];
/** About a band's width. */
const SAME_FREQUENCY_SHARE = 0.02;

/** Works the status out anew at each change of the state, so that nothing in it can outlive its cause. */
export class StatusKeeper {
  readonly #station: UsedParts;
  readonly #account: Account;
  readonly #shown = { match: "", status: "" };
  #isServing = false;
  #isUpdating = false;
  #cancelTimer: (() => void) | undefined;
  #wakeAtMs: number | undefined;
  #actedOnMs: number | undefined;

  constructor(station: UsedParts) {
    this.#station = station;
    this.#account = station.service(Account);
    station.state.changed.add(() => this.#update());
    station.devices.changes.changed.add(() => this.#update());
    void this.#account.loaded.then(() => this.#update());
    this.#update();
  }

  async read(): Promise<Status> {
    await this.#account.loaded;
    this.#update();
    return this.#station.state.get("status")!;
  }

  async serve(): Promise<void> {
    await this.#account.loaded;
    this.#isServing = true;
    // What a single command measured before this run may have been changed by hand since.
    if (!this.#station.state.get("sweep"))
      this.#station.devices.changes.note("variobench was restarted since.");
  }

  close(): void {
    this.#isServing = false;
    this.#cancelTimer?.();
  }

  #update(): void {
    if (this.#isUpdating) return;
    const { state, clock } = this.#station;
    this.#isUpdating = true;
    try {
      this.#showNotices();
      const match = this.#account.now;
      if (this.#isNews("match", match)) state.set("match", match);
      const status = statusOf({ state: state.snapshot(), nowMs: clock.nowMs() });
      if (this.#isNews("status", status)) state.set("status", status);
      this.#account.save();
      if (!this.#isServing) return;
      this.#askForRetune(match.latest);
      this.#wakeWhenOld();
    } finally {
      this.#isUpdating = false;
    }
  }

  #isNews(topic: "match" | "status", data: object): boolean {
    const before = this.#shown[topic];
    return (this.#shown[topic] = JSON.stringify(data)) !== before;
  }

  /** The tune itself was logged, so these are not. */
  #showNotices(): void {
    const { journal, state, target } = this.#station;
    const { frequencyHz = NaN, isUnconfirmed } = target;
    const question = " Is that meant? Tune to move the shaft for it, or set another frequency.";
    const isOutside = frequencyHz > 0 && !bandOf(frequencyHz) && isUnconfirmed;
    journal.showNotice("out-of-band", isOutside ? outsideBands(frequencyHz) + question : undefined);

    const failed = this.#account.failedTune;
    const isElsewhere =
      failed &&
      OF_THE_FREQUENCY.includes(failed.outcome) &&
      Math.abs(frequencyHz / failed.frequencyHz - 1) > SAME_FREQUENCY_SHARE;
    const standing = isElsewhere ? undefined : failed;
    const isOutOfRange = standing?.outcome === "out-of-range";
    journal.showNotice("out-of-range", isOutOfRange ? standing.message : undefined);
    // A stuck relay, for one, has a notice of its own, and retuning that gives up quotes the failure.
    const others = Object.entries(state.get("notices")!).filter(([code]) => code !== "tune-failed");
    const isTold =
      !standing || others.some(([code, said]) => code === standing.code || said.includes(standing.message));
    journal.showNotice(
      "tune-failed",
      isTold ? undefined : `The last tune failed, and none has succeeded since. It said: ${standing.message}`,
    );
    if (this.#isServing) this.#station.service(AutoRetune).noteFailedTune(standing !== undefined);
  }

  /** A bad match that retuning has not seen for itself is mended in the next gap, not at its next check. */
  #askForRetune(latest: Match | null): void {
    const { state, config } = this.#station;
    if (!latest || latest.timeMs === this.#actedOnMs) return;
    const job = state.get("job");
    const isAtWork = job?.isAutomatic ? latest.by === "vna" : job?.name === "tune";
    if (job && !isAtWork) return;
    this.#actedOnMs = latest.timeMs;
    const bestSwr = latest.bestSwr ?? state.get("match")?.swept?.bestSwr ?? 1;
    const isBad =
      !latest.outdated &&
      !latest.hasNoResonance &&
      latest.swr > config.auto.retuneAboveSwr &&
      isOffTune({ ...latest, bestSwr });
    if (isBad && !isAtWork) this.#station.service(AutoRetune).checkSoon();
  }

  /** Age is the one cause that comes with no change of the state. */
  #wakeWhenOld(): void {
    const { clock, state } = this.#station;
    const atMs = state.get("air") ? state.get("air")!.timeMs + AIR_SILENCE_MS : this.#account.oldAtMs;
    if (atMs === this.#wakeAtMs) return;
    this.#wakeAtMs = atMs;
    this.#cancelTimer?.();
    if (atMs === undefined || atMs <= clock.nowMs()) return;
    this.#cancelTimer = clock.setTimer(atMs - clock.nowMs() + 1, () => {
      this.#wakeAtMs = undefined;
      this.#update();
    });
  }
}
