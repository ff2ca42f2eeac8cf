import type { Clock } from "../../core/clock.js";
import { DeviceError } from "../../core/errors.js";
import type { ControllerBoard } from "../../devices/board/controller-board.js";
import type { SweepRequest, Vna } from "../../devices/vna/vna.js";
import { type Complex, add, complex, magnitude, multiply, subtract } from "../../rf/complex.js";
import { findResonance } from "../../rf/resonance.js";
import type { Sweep } from "../../rf/sweep.js";
import type { StationConfig } from "../file/schema.js";
import { CLEAR_BY_HAND, type HoldKind, type Holds } from "../holds.js";
import type { Journal } from "../journal.js";
import type { Target } from "../target.js";
import type { Interlock } from "./interlock.js";

const FALLBACK_HZ = 475_700;
// Even a loaded Q of 300 shows at several of these points, wherever between them it resonates.
const GLANCE = { halfSpan: 0.07, points: 11 };
const CLOSER_LOOK_POINTS = 51;
// Well over a NanoVNA's noise, at more points than a static crash spoils.
const LEAST_CHANGE = 0.04;
const LEAST_POINTS_CHANGED = 5;
// One reading can be spoilt, so the relay is judged only if this many in a row agree.
const READINGS_TO_AGREE = 3;

export const RELAY_STUCK: HoldKind = {
  code: "relay-stuck",
  boardBits: 0x01,
  reason: "The relay is stuck on the VNA.",
  message:
    "The relay has not fallen back: the VNA still sees the antenna, so the transmitter faces an open contact. Do not transmit. " +
    "Check the relay's contacts and its driver on D11, and that the VNA is connected only through the relay. " +
    `The transmitter is inhibited until a sweep shows the relay free, or you ${CLEAR_BY_HAND}.`,
  bars: "moves",
};

interface WitnessParts {
  config: Pick<StationConfig, "vna">;
  clock: Clock;
  interlock: Interlock;
  target: Target;
  journal: Journal;
  holds: Holds;
}

/** A few points, measured with the relay at rest. */
interface AtRest {
  vna: Vna;
  request: SweepRequest;
  s11: Complex[];
}

/**
 * The board cannot see the relay's contacts, so the VNA is the witness: after a release it must read
 * what it read before the relay pulled in. That needs neither a calibration nor a resonance.
 */
export class RelayWitness {
  readonly #parts: WitnessParts;
  #atRest: AtRest | undefined;
  #isUnproven = false;

  constructor(parts: WitnessParts) {
    this.#parts = parts;
  }

  get fault(): DeviceError | undefined {
    return this.#parts.holds.has(RELAY_STUCK) ? stuck() : undefined;
  }

  /** Has `connect` pull the relay in, noting what the VNA sees before. Throws if the relay is found stuck. */
  async watchConnect(
    vna: Vna,
    board: ControllerBoard,
    connect: () => Promise<void>,
    signal: AbortSignal,
  ): Promise<void> {
    const request = this.#requestRound(this.#parts.target.frequencyHz ?? FALLBACK_HZ, GLANCE.points);
    const glance = async (): Promise<Complex[]> => s11Of(await vna.sweep({ ...request, signal }));
    if (this.fault) await this.#proveFree(glance, board, connect);
    // The transmitter may have kept the last release from being checked.
    await this.checkRelease(vna, signal);
    let s11: Complex[] = [];
    const showsResonance = await persists(async () => bulgeOf((s11 = await glance())) > LEAST_CHANGE);
    this.#atRest = { vna, request, s11 };
    this.#isUnproven = true;
    await connect();
    // Already stuck: a resonance showed at rest, and pulling in changed it by no more than the wind might.
    const tolerance = Math.max(LEAST_CHANGE, bulgeOf(s11) / 4);
    if (showsResonance && (await persists(async () => !differ(s11, await glance(), tolerance))))
      await this.#condemn();
  }

  /** Throws if the relay is stuck. While RF may be leaking across it, the check is left for the next job. */
  async checkRelease(vna: Vna, signal?: AbortSignal): Promise<void> {
    if (this.fault) throw this.fault;
    // A VNA that was plugged in again may be another, or have loaded another calibration.
    if (!this.#isUnproven || this.#atRest?.vna !== vna || !this.#isQuiet()) return;
    const { request, s11 } = this.#atRest;
    const hasChanged = await persists(
      async () =>
        differ(s11, s11Of(await vna.sweep({ ...request, signal })), LEAST_CHANGE) && this.#isQuiet(),
    );
    if (hasChanged) await this.#condemn();
    this.#isUnproven = !this.#isQuiet();
  }

  /** A relay that was stuck from the start goes unseen above if the antenna resonates far from the operating frequency. */
  async checkFarResonance(vna: Vna, connected: Sweep): Promise<void> {
    const { startHz, stopHz } = this.#atRest!.request;
    const isFar = (frequencyHz: number): boolean => frequencyHz < startHz || frequencyHz > stopHz;
    if (!connected.points.some(({ frequencyHz }) => isFar(frequencyHz))) return;
    const resonance = findResonance(connected);
    if (!resonance || !isFar(resonance.frequencyHz) || !this.#isQuiet()) return;
    const request = this.#requestRound(resonance.frequencyHz, CLOSER_LOOK_POINTS);
    const isStillThere = async (): Promise<boolean> => {
      const atRest = findResonance(await vna.sweep(request));
      return (
        atRest !== undefined &&
        Math.abs(atRest.frequencyHz / resonance.frequencyHz - 1) < 1 / resonance.loadedQ
      );
    };
    if (await persists(isStillThere)) await this.#condemn();
  }

  #requestRound(centreHz: number, points: number): SweepRequest {
    const side = (sign: number): number => Math.round(centreHz * (1 + sign * GLANCE.halfSpan));
    // A narrow bandwidth, set for measuring, would only make this slow.
    const bandwidthHz = this.#parts.config.vna?.bandwidthHz && 1000;
    return { startHz: side(-1), stopHz: side(1), points, bandwidthHz, averages: 1 };
  }

  #isQuiet(): boolean {
    const { interlock, clock } = this.#parts;
    return interlock.status.clear && !interlock.slots?.mayHideSignal(clock.nowMs());
  }

  /** Ends the hold if the relay makes several whole journeys there and back. */
  async #proveFree(
    glance: () => Promise<Complex[]>,
    board: ControllerBoard,
    connect: () => Promise<void>,
  ): Promise<void> {
    const goesAndReturns = async (): Promise<boolean> => {
      const before = await glance();
      if (bulgeOf(before) > LEAST_CHANGE) return false;
      await connect();
      const pulledIn = await glance();
      await board.releaseVna();
      return differ(before, pulledIn, LEAST_CHANGE) && !differ(before, await glance(), LEAST_CHANGE);
    };
    if (!(await persists(goesAndReturns))) return;
    this.#isUnproven = false;
    await this.#parts.holds.end(RELAY_STUCK);
    this.#parts.journal.event("info", "relay-free", "The sweeps show that the relay falls back again.");
  }

  async #condemn(): Promise<never> {
    await this.#parts.holds.raise(RELAY_STUCK);
    throw stuck();
  }
}

function stuck(): DeviceError {
  return new DeviceError(RELAY_STUCK.code, RELAY_STUCK.message);
}

async function persists(isSeen: () => Promise<boolean>): Promise<boolean> {
  for (let readings = 0; readings < READINGS_TO_AGREE; readings++) if (!(await isSeen())) return false;
  return true;
}

function s11Of({ points }: Sweep): Complex[] {
  return points.map(({ s11 }) => s11);
}

function differ(before: Complex[], after: Complex[], tolerance: number): boolean {
  const changed = before.filter((s11, index) => magnitude(subtract(s11, after[index] ?? s11)) > tolerance);
  return changed.length >= LEAST_POINTS_CHANGED;
}

/** How far the points stray from a straight line. An open or earthed contact behind a lead hardly does; a resonance does. */
function bulgeOf(s11: Complex[]): number {
  const chord = subtract(s11.at(-1)!, s11[0]!);
  const onChord = (index: number): Complex =>
    add(s11[0]!, multiply(chord, complex(index / (s11.length - 1))));
  return Math.max(...s11.map((point, index) => magnitude(subtract(point, onChord(index)))));
}
