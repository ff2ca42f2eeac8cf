// A station with no wires, for long statistical runs. Both devices act on the simulated circuit.
import { Listeners } from "../../src/core/listeners.js";
import type { Drive } from "../../src/devices/drives/drive.js";
import type { Vna } from "../../src/devices/vna/vna.js";
import type { AntennaCircuit } from "../../src/simulator/antenna-circuit.js";
import type { Random } from "../../src/simulator/random.js";

export class MemoryDrive implements Drive {
  minDeg = 0;
  maxDeg = 180;
  resolutionDeg = 360 / 16_000;
  risenDeg = 10;
  degPerS = 30;
  angleDeg: number | undefined;
  moved = new Listeners<number | undefined>();
  /** How much of each move reaches the gears: 0 is a stall, -1 the wrong way. */
  coupling = 1;
  commanded: number[] = [];
  #motorDeg: number;

  constructor(
    readonly circuit: AntennaCircuit,
    readonly time: { ms: number },
  ) {
    this.angleDeg = this.#motorDeg = circuit.shaftDeg;
  }

  nearestStopDeg(angleDeg: number) {
    return Math.min(
      this.maxDeg,
      Math.max(this.minDeg, Math.round(angleDeg / this.resolutionDeg) * this.resolutionDeg),
    );
  }

  travelTimeMs(distanceDeg: number) {
    return 300 + (1000 * Math.abs(distanceDeg)) / this.degPerS;
  }

  async moveTo(angleDeg: number, signal?: AbortSignal) {
    signal?.throwIfAborted();
    if (!(angleDeg >= this.minDeg && angleDeg <= this.maxDeg))
      throw new Error(`sent past a limit: ${angleDeg}`);
    const turnDeg = this.nearestStopDeg(angleDeg) - this.angleDeg!;
    this.commanded.push(angleDeg);
    this.time.ms += this.travelTimeMs(turnDeg);
    this.risenDeg = turnDeg < 0 ? 0 : this.risenDeg + turnDeg;
    this.circuit.turnMotorTo((this.#motorDeg += this.coupling * turnDeg));
    return (this.angleDeg = this.nearestStopDeg(angleDeg));
  }

  async home() {
    this.commanded.push(0);
    this.circuit.turnMotorTo((this.#motorDeg = 0));
    this.risenDeg = 0;
    return (this.angleDeg = 0);
  }

  async distrustPosition() {
    this.angleDeg = undefined;
  }

  async stop() {}
}

export function memoryRig(
  circuit: AntennaCircuit,
  random: Random,
  { noise = 0.001, wildShare = 0.01, pointMs = 2, gapMs = 100 } = {},
) {
  const time = { ms: 0, sweepingMs: 0 };
  const vna: Vna = {
    async sweep({ startHz, stopHz, points, signal, onProgress }) {
      signal?.throwIfAborted();
      time.ms += gapMs;
      time.sweepingMs += points * pointMs;
      onProgress?.(0);
      const measure = (_: unknown, index: number) => {
        const frequencyHz = Math.round(startHz + ((stopHz - startHz) * index) / (points - 1));
        time.ms += pointMs;
        const { re, im } = circuit.s11(frequencyHz);
        const sigma = random.chance(wildShare) ? random.pick([0.02, 0.1, 0.5]) : noise;
        return { frequencyHz, s11: { re: re + random.gaussian(sigma), im: im + random.gaussian(sigma) } };
      };
      return { referenceOhms: 50, points: Array.from({ length: points }, measure) };
    },
  };
  const clock = { nowMs: () => time.ms, monotonicMs: () => time.ms, setTimer: () => () => {} };
  return { vna, drive: new MemoryDrive(circuit, time), clock, time, backlashDeg: 3 };
}
