import { z } from "zod";
import { sleep } from "../../core/clock.js";
import { DeviceError, InputError, VariobenchError, codeOf } from "../../core/errors.js";
import { Listeners } from "../../core/listeners.js";
import { clamp } from "../../core/numbers.js";
import { showAngle } from "../../formats/display.js";
import type { DocumentKind, Store } from "../../formats/store.js";
import type { Host } from "../../transport/wire.js";
import type { Drive } from "../drive.js";
import { HamlibLink, numberInReply } from "./hamlib-link.js";
import { RotorGrid } from "./rotor-grid.js";

export interface RotorSettings {
  address: string;
  /** The azimuth at which the shaft is at 0°. */
  offsetDeg: number;
  /** Azimuth falls as the shaft angle rises. */
  reversed: boolean;
  minDeg: number;
  maxDeg: number;
  resolutionDeg?: number;
  speedDegPerS: number;
}

/** A rotor knows its angle, but not from which side it came there. */
export const ROTOR_REST: DocumentKind<{ angleDeg: number; risenDeg: number }> = {
  folder: "rotors",
  formatVersion: 1,
  schema: z.object({ angleDeg: z.number(), risenDeg: z.number() }),
};
const REST_NAME = "shaft";

const REPLY_TIMEOUT_MS = 3000;
const POLL_MS = 100;
// How long the reading must stand still: on the target, near it, and anywhere else (brakes take seconds to lift).
const STILL_MS = { arrived: 300, near: 1500, stalled: 6000 };
const NEAR_DEG = 2;

/** A variometer turned by an antenna rotator, through Hamlib's rotctld. */
export class RotorDrive implements Drive {
  readonly moved = new Listeners<number | undefined>();
  readonly lost: Listeners<Error>;
  readonly #link: HamlibLink;
  readonly #settings: RotorSettings;
  readonly #host: Host;
  readonly #store: Store;
  readonly #grid: RotorGrid;
  #angleDeg = NaN;
  #risenDeg = 0;
  #move: { stop: AbortController; ended: Promise<unknown> } | undefined;

  private constructor(link: HamlibLink, settings: RotorSettings, host: Host, store: Store) {
    this.#link = link;
    this.lost = link.lost;
    this.#settings = settings;
    this.#host = host;
    this.#store = store;
    this.#grid = new RotorGrid(settings.resolutionDeg);
  }

  static async open(
    host: Host,
    settings: RotorSettings,
    store: Store,
    signal?: AbortSignal,
  ): Promise<RotorDrive> {
    const rest = await store.read(ROTOR_REST, REST_NAME).catch(() => undefined);
    const link = await HamlibLink.open(host, "rotctld", settings.address, REPLY_TIMEOUT_MS, signal);
    const rotor = new RotorDrive(link, settings, host, store);
    try {
      if (rest) [rotor.#angleDeg, rotor.#risenDeg] = [rest.angleDeg, rest.risenDeg];
      await rotor.refresh();
      return rotor;
    } catch (error) {
      await link.close();
      throw error;
    }
  }

  get isOpen(): boolean {
    return this.#link.isOpen;
  }
  get minDeg(): number {
    return this.#settings.minDeg;
  }
  get maxDeg(): number {
    return this.#settings.maxDeg;
  }
  get resolutionDeg(): number {
    return this.#grid.resolutionDeg;
  }
  get angleDeg(): number {
    return this.#angleDeg;
  }
  get risenDeg(): number {
    return this.#risenDeg;
  }

  nearestStopDeg(angleDeg: number): number {
    const { stepDeg } = this.#grid;
    const [low, high] = [this.#azimuthOf(this.minDeg), this.#azimuthOf(this.maxDeg)].sort(
      (a, b) => a - b,
    ) as [number, number];
    const steps = clamp(
      Math.round(this.#azimuthOf(angleDeg) / stepDeg),
      Math.ceil(low / stepDeg - 1e-6),
      Math.floor(high / stepDeg + 1e-6),
    );
    return clamp(this.#angleOf(steps * stepDeg), this.minDeg, this.maxDeg);
  }

  travelTimeMs(distanceDeg: number): number {
    return (1000 * Math.abs(distanceDeg)) / this.#settings.speedDegPerS + STILL_MS.near;
  }

  /** Reads the angle again: someone may have turned the rotor from its own control box. */
  async refresh(): Promise<void> {
    const knownDeg = this.#angleDeg;
    const angleDeg = await this.#readAngle();
    if (!this.#move && !(Math.abs(angleDeg - knownDeg) < this.resolutionDeg / 2)) this.#risenDeg = 0;
  }

  async moveTo(angleDeg: number, signal?: AbortSignal): Promise<number> {
    if (!(angleDeg >= this.minDeg && angleDeg <= this.maxDeg)) {
      const limits = `${showAngle(this.minDeg)} to ${showAngle(this.maxDeg)}`;
      throw new InputError(
        "outside-limits",
        `${showAngle(angleDeg)} is outside the shaft's limits, ${limits}.`,
      );
    }
    if (this.#move) throw new VariobenchError("busy", "The rotor is already turning.");
    signal?.throwIfAborted();
    const stop = new AbortController();
    const moving = this.#turn(
      this.nearestStopDeg(angleDeg),
      signal ? AbortSignal.any([signal, stop.signal]) : stop.signal,
    );
    this.#move = { stop, ended: moving.catch(() => undefined) };
    return moving.finally(() => (this.#move = undefined));
  }

  /** A rotor reports its own position, so there is nothing to seek. */
  async home(signal?: AbortSignal): Promise<number> {
    signal?.throwIfAborted();
    await this.refresh();
    return this.#angleDeg;
  }

  distrustPosition(): Promise<void> {
    this.#risenDeg = 0;
    return Promise.resolve();
  }

  async stop(): Promise<void> {
    if (!this.#move) return this.#halt();
    this.#move.stop.abort(new VariobenchError("stopped", "The rotor was stopped."));
    await this.#move.ended;
  }

  async close(): Promise<void> {
    if (this.#move) await this.stop();
    await this.#link.close();
  }

  async #turn(targetDeg: number, signal: AbortSignal): Promise<number> {
    const [startDeg, risenDeg] = [await this.#readAngle(), this.#risenDeg];
    signal.throwIfAborted();
    this.#risenDeg = 0;
    try {
      // The reply comes at once, long before the move ends.
      await this.#link.set(`P ${this.#azimuthOf(targetDeg).toFixed(2)} 0`);
      await this.#follow(startDeg, targetDeg, signal);
    } catch (error) {
      await this.#halt().catch(() => this.#haltAfresh());
      if (codeOf(error) !== "device-refused") throw error;
      const advice = "Check that drive.offset and the limits keep within the rotor's own range.";
      throw new DeviceError("device-refused", `${(error as Error).message} ${advice}`);
    }
    const endDeg = this.#angleDeg;
    this.#grid.noteLanding(this.#azimuthOf(targetDeg), this.#azimuthOf(endDeg));
    this.#risenDeg = endDeg < startDeg ? 0 : risenDeg + endDeg - startDeg;
    // Losing this costs one sweep at the next start, no more.
    await this.#store
      .write(ROTOR_REST, REST_NAME, { angleDeg: endDeg, risenDeg: this.#risenDeg })
      .catch(() => undefined);
    return endDeg;
  }

  /** Polls until the rotor gets no nearer. */
  async #follow(startDeg: number, targetDeg: number, signal: AbortSignal): Promise<void> {
    const nearDeg = Math.max(NEAR_DEG, this.#grid.stepDeg);
    let nearestDeg = Math.abs(targetDeg - startDeg);
    let progressMs = this.#host.clock.monotonicMs();
    for (;;) {
      await sleep(this.#host.clock, POLL_MS, signal);
      const leftDeg = Math.abs(targetDeg - (await this.#readAngle()));
      if (leftDeg < nearestDeg) [nearestDeg, progressMs] = [leftDeg, this.#host.clock.monotonicMs()];
      const where = `at ${showAngle(this.#angleDeg)} on its way to ${showAngle(targetDeg)}`;
      if (leftDeg > nearestDeg + 2 * nearDeg) {
        throw new DeviceError(
          "wrong-way",
          `The rotor turned away from its target, and was stopped ${where}.`,
        );
      }
      const stillMs = this.#host.clock.monotonicMs() - progressMs;
      const hasStarted = this.#angleDeg !== startDeg;
      if (leftDeg <= this.#grid.stepDeg / 2 + 0.005 && stillMs >= STILL_MS.arrived) return;
      if (leftDeg <= nearDeg && stillMs >= (hasStarted ? STILL_MS.near : STILL_MS.stalled / 2)) return;
      if (stillMs >= STILL_MS.stalled) {
        throw new DeviceError(
          "stalled",
          `The rotor stalled ${where}. Check its power, its brake and the shaft.`,
        );
      }
    }
  }

  async #halt(): Promise<void> {
    await this.#link.set("S");
    // It coasts a little.
    for (let lastDeg = NaN, polls = 0; polls < 10 && lastDeg !== this.#angleDeg; polls++) {
      lastDeg = this.#angleDeg;
      await sleep(this.#host.clock, POLL_MS);
      await this.#readAngle();
    }
  }

  /** With the connection gone the rotor would run on to its target, so try a new one. */
  async #haltAfresh(): Promise<void> {
    const link = await HamlibLink.open(this.#host, "rotctld", this.#settings.address, REPLY_TIMEOUT_MS).catch(
      () => undefined,
    );
    await link?.set("S").catch(() => undefined);
    await link?.close();
  }

  async #readAngle(): Promise<number> {
    const azimuthDeg = numberInReply((await this.#link.get("p", 2))[0], "rotctld");
    this.#grid.noteReading(azimuthDeg);
    // Some controllers report -10° as 350°.
    const middleDeg = this.#azimuthOf((this.minDeg + this.maxDeg) / 2);
    const angleDeg = this.#angleOf(azimuthDeg - 360 * Math.round((azimuthDeg - middleDeg) / 360));
    if (angleDeg !== this.#angleDeg) this.moved.emit((this.#angleDeg = angleDeg));
    return angleDeg;
  }

  #azimuthOf(angleDeg: number): number {
    return this.#settings.offsetDeg + (this.#settings.reversed ? -angleDeg : angleDeg);
  }

  #angleOf(azimuthDeg: number): number {
    const turnedDeg = azimuthDeg - this.#settings.offsetDeg;
    return Number((this.#settings.reversed ? -turnedDeg : turnedDeg).toFixed(6)) + 0;
  }
}
