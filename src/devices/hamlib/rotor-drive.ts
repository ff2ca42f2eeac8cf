import { z } from "zod";
import { DeviceError, VariobenchError, codeOf } from "../../core/errors.js";
import { Listeners } from "../../core/listeners.js";
import type { DocumentKind, Store } from "../../formats/store.js";
import type { Host } from "../../transport/wire.js";
import { type Drive, checkWithinLimits } from "../drive.js";
import { HamlibLink, numberInReply } from "./hamlib-link.js";
import { type RotorGeometry, RotorGrid } from "./rotor-grid.js";
import { STILL_MS, untilArrived, untilStill } from "./rotor-watch.js";

export interface RotorSettings extends RotorGeometry {
  address: string;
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
    this.#grid = new RotorGrid(settings);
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
    return this.#grid.nearestStopDeg(angleDeg);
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
    checkWithinLimits(angleDeg, this);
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
      await this.#link.set(`P ${this.#grid.azimuthOf(targetDeg).toFixed(2)} 0`);
      const turn = { startDeg, targetDeg, stepDeg: this.#grid.stepDeg };
      await untilArrived(() => this.#readAngle(), this.#host.clock, turn, signal);
    } catch (error) {
      await this.#halt().catch(() => this.#haltAfresh());
      if (codeOf(error) !== "device-refused") throw error;
      const advice = "Check that drive.offset and the limits keep within the rotor's own range.";
      throw new DeviceError("device-refused", `${(error as Error).message} ${advice}`);
    }
    const endDeg = this.#angleDeg;
    this.#grid.noteLanding(targetDeg, endDeg);
    this.#risenDeg = endDeg < startDeg ? 0 : risenDeg + endDeg - startDeg;
    // Losing this costs one sweep at the next start, no more.
    await this.#store
      .write(ROTOR_REST, REST_NAME, { angleDeg: endDeg, risenDeg: this.#risenDeg })
      .catch(() => undefined);
    return endDeg;
  }

  async #halt(): Promise<void> {
    await this.#link.set("S");
    await untilStill(() => this.#readAngle(), this.#host.clock);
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
    const angleDeg = this.#grid.noteReading(numberInReply((await this.#link.get("p", 2))[0], "rotctld"));
    if (angleDeg !== this.#angleDeg) this.moved.emit((this.#angleDeg = angleDeg));
    return angleDeg;
  }
}
