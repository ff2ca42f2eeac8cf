import * as z from "zod";
import { VariobenchError } from "../../../core/errors.js";
import type { Listeners } from "../../../core/listeners.js";
import { Stoppable } from "../../../core/stoppable.js";
import type { DocumentKind, Store } from "../../../storage/store.js";
import type { Host } from "../../../transport/wire.js";
import { type Drive, checkWithinLimits } from "../drive.js";
import type { RotorGeometry } from "./rotor-grid.js";
import { RotorLink } from "./rotor-link.js";
import { RotorMotion } from "./rotor-motion.js";
import { STILL_MS } from "./rotor-watch.js";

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

/** A variometer turned by an antenna rotator, through Hamlib's rotctld. */
export class RotorDrive implements Drive {
  readonly moved: Listeners<number | undefined>;
  readonly lost: Listeners<Error>;
  readonly #rotor: RotorLink;
  readonly #motion: RotorMotion;
  readonly #settings: RotorSettings;
  readonly #store: Store;
  readonly #move = new Stoppable();

  private constructor(rotor: RotorLink, settings: RotorSettings, host: Host, store: Store) {
    this.#rotor = rotor;
    this.#motion = new RotorMotion(rotor, settings, host.clock);
    this.#settings = settings;
    this.#store = store;
    this.moved = this.#motion.moved;
    this.lost = rotor.link.lost;
  }

  static async open(
    host: Host,
    settings: RotorSettings,
    store: Store,
    signal?: AbortSignal,
  ): Promise<RotorDrive> {
    const rest = await store.read(ROTOR_REST, REST_NAME).catch(() => undefined);
    const drive = new RotorDrive(await RotorLink.open(host, settings.address, signal), settings, host, store);
    try {
      Object.assign(drive.#motion, rest);
      await drive.refresh();
      return drive;
    } catch (error) {
      await drive.close();
      throw error;
    }
  }

  get isOpen(): boolean {
    return this.#rotor.link.isOpen;
  }
  get minDeg(): number {
    return this.#settings.minDeg;
  }
  get maxDeg(): number {
    return this.#settings.maxDeg;
  }
  get resolutionDeg(): number {
    return this.#motion.grid.stepDeg;
  }
  get scatterDeg(): number {
    return this.#motion.landings.scatterDeg;
  }
  get angleDeg(): number {
    return this.#motion.angleDeg;
  }
  get risenDeg(): number {
    return this.#motion.risenDeg;
  }

  nearestStopDeg(angleDeg: number): number {
    return this.#motion.grid.nearestStopDeg(angleDeg);
  }

  travelTimeMs(distanceDeg: number): number {
    return (1000 * Math.abs(distanceDeg)) / this.#settings.speedDegPerS + STILL_MS.near;
  }

  /** The azimuths that the travel needs and those that rotctld accepts, each from least to greatest. */
  async azimuthRanges(): Promise<Record<"neededDeg" | "acceptedDeg", [number, number]>> {
    const ends = [this.minDeg, this.maxDeg].map((angleDeg) => this.#motion.grid.azimuthOf(angleDeg));
    return { neededDeg: [Math.min(...ends), Math.max(...ends)], acceptedDeg: await this.#rotor.rangeDeg() };
  }

  async refresh(): Promise<void> {
    if (!this.#move.isRunning) await this.#motion.refresh();
  }

  async moveTo(angleDeg: number, signal?: AbortSignal): Promise<number> {
    checkWithinLimits(angleDeg, this);
    if (this.#move.isRunning) throw new VariobenchError("busy", "The rotor is already turning.");
    await this.#move.run(signal, (stop) =>
      this.#motion.turnTo(this.nearestStopDeg(angleDeg), stop).finally(() => this.#saveRest()),
    );
    return this.angleDeg;
  }

  /** A rotor reports its own position, so there is nothing to seek. */
  async home(signal?: AbortSignal): Promise<number> {
    signal?.throwIfAborted();
    await this.refresh();
    return this.angleDeg;
  }

  distrustPosition(): Promise<void> {
    this.#motion.risenDeg = 0;
    return Promise.resolve();
  }

  async stop(): Promise<void> {
    // The halt does not wait for the move to wind up, as that writes to the disk.
    const ended = this.#endMove();
    await this.#motion.halt().finally(() => ended);
  }

  async close(): Promise<void> {
    await this.#endMove();
    await this.#rotor.link.close();
  }

  #endMove(): Promise<void> {
    return this.#move.stop(new VariobenchError("stopped", "The rotor was stopped."));
  }

  /** Losing this costs one sweep at the next start, no more. */
  #saveRest(): Promise<void> {
    const { angleDeg, risenDeg } = this;
    return this.#store.write(ROTOR_REST, REST_NAME, { angleDeg, risenDeg }).catch(() => undefined);
  }
}
