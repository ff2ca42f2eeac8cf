import type { Clock } from "../core/clock.js";
import { clamp, sum } from "../core/numbers.js";
import {
  type Complex,
  ONE,
  add,
  complex,
  divide,
  magnitude,
  multiply,
  polar,
  reciprocal,
  subtract,
} from "../rf/complex.js";
import type { Random } from "./random.js";

/** The parts of a station as they truly are. Nothing here is shared with the tuner's models. */
export interface CircuitParts {
  /** Losses are given at this frequency. */
  designHz: number;
  antennaCapacitanceF: number;
  /** The radiation resistance, the wire's loss and the ground loss together. */
  antennaOhms: number;
  /** Low-frequency inductance with the rotor crosswise. */
  coilInductanceH: number;
  coilQ: number;
  coilSelfCapacitanceF: number;
  /** Half of the rotor's range, as a share of the inductance. Negative if inductance rises with angle. */
  swing: number;
  /** The shaft angle of most inductance. */
  zeroDeg: number;
  /** The rotor's coupling is no pure cosine: its second and third harmonics, as shares of the first. */
  harmonics: [number, number];
  /** In place of a rotor's cosine: a ferrite core that slides out over `widthDeg` about mid-travel, or a roller coil. */
  shape?: { kind: "ferrite"; widthDeg: number } | { kind: "roller" };
  backlashDeg: number;
  /** An eccentric gear puts the rotor ahead of the shaft and behind it by turns, by up to `sizeDeg`. */
  gearError?: { sizeDeg: number; periodDeg: number };
  /** Another resonator within reach, such as a second antenna. At its own frequency it adds `ohms` to the loop. */
  neighbour?: { frequencyHz: number; q: number; ohms: number };
  /** The transformer's ratio, feedline side over antenna side. */
  impedanceRatio: number;
  /** The transformer's leakage reactance at `designHz`, on the antenna's side. */
  leakageOhms?: number;
  /** Across the feedline. A small one with a ratio of 1 is a matching tap on the coil. */
  magnetisingH: number;
  /** Across the feedline. With a ratio of 1 it makes an L-network, whose series arm is part of the loading coil. */
  shuntCapacitanceF?: number;
  coaxLengthM: number;
  coaxVelocityFactor: number;
  coaxLossDbPerM: number;
}

/** What the weather does, each as a fraction added to the dry value. */
export interface Drift {
  capacitance: number;
  groundLoss: number;
  coilLoss: number;
}

const NO_DRIFT: Drift = { capacitance: 0, groundLoss: 0, coilLoss: 0 };

const LINE_OHMS = 50;
const DB_PER_NEPER = 8.686;

/** Coax, matching network, loading coil with variometer, and antenna. Its `parts` may be changed while it runs. */
export class AntennaCircuit {
  drift: () => Drift = () => NO_DRIFT;
  /** The fraction that the swaying wire adds to its capacitance at this instant. Only `s11` feels it. */
  wind: () => number = () => 0;
  /** A resistor put in series at the antenna's base. */
  baseResistorOhms = 0;
  /** A film on the relay's contact, in series at the shack end of the coax. */
  contactOhms = 0;
  feeder: "sound" | "open" | "shorted" = "sound";
  /** How far the motor has turned in all. */
  travelDeg = 0;
  #motorDeg: number;
  #shaftDeg: number;

  /** The shaft starts with the backlash taken up, as after an upward move. */
  constructor(
    readonly parts: CircuitParts,
    motorDeg: number,
  ) {
    this.#motorDeg = this.#shaftDeg = motorDeg;
  }

  get shaftDeg(): number {
    return this.#shaftDeg;
  }

  /** The shaft is pushed from below, and lags by the backlash on the way down. */
  turnMotorTo(motorDeg: number): void {
    this.travelDeg += Math.abs(motorDeg - this.#motorDeg);
    this.#motorDeg = motorDeg;
    this.#shaftDeg = clamp(this.#shaftDeg, motorDeg, motorDeg + this.parts.backlashDeg);
  }

  inductanceH(shaftDeg = this.#shaftDeg): number {
    const { coilInductanceH, swing, zeroDeg, gearError } = this.parts;
    const errorDeg = gearError
      ? gearError.sizeDeg * Math.sin((2 * Math.PI * shaftDeg) / gearError.periodDeg)
      : 0;
    return coilInductanceH * (1 + swing * this.#coupling(shaftDeg + errorDeg - zeroDeg));
  }

  /** From about 1 at the zero to about -1 half a turn later. */
  #coupling(angleDeg: number): number {
    const { shape, harmonics } = this.parts;
    const [second, third] = harmonics;
    if (shape?.kind === "ferrite") return Math.tanh((90 - angleDeg) / shape.widthDeg);
    // A roller's inductance grows a little faster than its turns.
    if (shape?.kind === "roller") return (90 - angleDeg) / 90 + 0.1 * (((90 - angleDeg) / 90) ** 2 - 1);
    const rad = (angleDeg / 180) * Math.PI;
    return (Math.cos(rad) + second * Math.cos(2 * rad) + third * Math.cos(3 * rad)) / (1 + third);
  }

  /** Coil and antenna in series, on the far side of the transformer. */
  feedpointOhms(frequencyHz: number, shaftDeg = this.#shaftDeg, drift = this.drift()): Complex {
    const { designHz, antennaCapacitanceF, antennaOhms, coilInductanceH, coilQ, coilSelfCapacitanceF } =
      this.parts;
    const omega = 2 * Math.PI * frequencyHz;
    const skinEffect = Math.sqrt(frequencyHz / designHz);
    const coilOhms = ((2 * Math.PI * designHz * coilInductanceH) / coilQ) * skinEffect * (1 + drift.coilLoss);
    const winding = complex(coilOhms, omega * this.inductanceH(shaftDeg));
    const coil = reciprocal(add(reciprocal(winding), complex(0, omega * coilSelfCapacitanceF)));
    const antennaReactance = -1 / (omega * antennaCapacitanceF * (1 + drift.capacitance));
    const lossOhms = antennaOhms * (1 + drift.groundLoss) + this.baseResistorOhms;
    const loop = add(coil, complex(lossOhms, antennaReactance));
    const { neighbour } = this.parts;
    if (!neighbour) return loop;
    const detuning = frequencyHz / neighbour.frequencyHz - neighbour.frequencyHz / frequencyHz;
    return add(loop, divide(complex(neighbour.ohms), complex(1, neighbour.q * detuning)));
  }

  /** The reflection at the shack end of the coax. */
  s11(frequencyHz: number, shaftDeg = this.#shaftDeg, drift = this.#driftWithWind()): Complex {
    const { designHz, impedanceRatio, magnetisingH, coaxLengthM, coaxVelocityFactor, coaxLossDbPerM } =
      this.parts;
    const { leakageOhms = 0, shuntCapacitanceF = 0 } = this.parts;
    const omega = 2 * Math.PI * frequencyHz;
    const leakage = complex(0, (leakageOhms * frequencyHz) / designHz);
    const load = multiply(
      add(this.feedpointOhms(frequencyHz, shaftDeg, drift), leakage),
      complex(impedanceRatio),
    );
    const siemens = add(reciprocal(load), complex(0, omega * shuntCapacitanceF - 1 / (omega * magnetisingH)));
    const normalised = multiply(siemens, complex(LINE_OHMS));
    const farEnd = {
      sound: divide(subtract(ONE, normalised), add(ONE, normalised)),
      open: ONE,
      shorted: complex(-1),
    }[this.feeder];
    const lossNepers = (coaxLossDbPerM * coaxLengthM * Math.sqrt(frequencyHz / designHz)) / DB_PER_NEPER;
    const lengthRad = (2 * Math.PI * frequencyHz * coaxLengthM) / (coaxVelocityFactor * 299_792_458);
    const nearEnd = multiply(farEnd, polar(Math.exp(-2 * lossNepers), -2 * lengthRad));
    if (this.contactOhms === 0) return nearEnd;
    const film = multiply(subtract(ONE, nearEnd), complex(this.contactOhms / (2 * LINE_OHMS)));
    return divide(add(nearEnd, film), add(ONE, film));
  }

  #driftWithWind(): Drift {
    const drift = this.drift();
    return { ...drift, capacitance: (1 + drift.capacitance) * (1 + this.wind()) - 1 };
  }

  /** With the wire at the middle of its sway. */
  swr(frequencyHz: number, shaftDeg = this.#shaftDeg, drift = this.drift()): number {
    const reflected = magnitude(this.s11(frequencyHz, shaftDeg, drift));
    return (1 + reflected) / (1 - reflected);
  }

  /** The lowest SWR that any shaft angle in the range gives, by search. */
  bestSwr(frequencyHz: number, fromDeg = 0, toDeg = 180): number {
    const drift = this.drift();
    let [best, bestDeg] = [Infinity, fromDeg];
    for (let [low, high, stepDeg] = [fromDeg, toDeg, 2]; stepDeg > 1e-4; stepDeg /= 8) {
      for (let angleDeg = low; angleDeg < high + stepDeg; angleDeg += stepDeg) {
        const swr = this.swr(frequencyHz, Math.min(angleDeg, high), drift);
        if (swr < best) [best, bestDeg] = [swr, Math.min(angleDeg, high)];
      }
      [low, high] = [Math.max(fromDeg, bestDeg - stepDeg), Math.min(toDeg, bestDeg + stepDeg)];
    }
    return best;
  }
}

/** For `AntennaCircuit.wind`: a wire that swings in three modes. `rms` is a fraction of its capacitance. */
export function swayingWire(
  clock: Pick<Clock, "monotonicMs">,
  random: Random,
  rms: number,
  modesHz = [0.54, 0.64, 0.95],
): () => number {
  const modes = modesHz.map((hz) => ({
    radPerMs: (2 * Math.PI * hz) / 1000,
    phase: random.between(0, 2 * Math.PI),
  }));
  const amplitude = rms * Math.sqrt(2 / modes.length);
  return () =>
    amplitude * sum(modes.map(({ radPerMs, phase }) => Math.sin(radPerMs * clock.monotonicMs() + phase)));
}

/**
 * For `AntennaCircuit.wind`: gusts that push the wire one way and let it back, each for 5 to 20 s. Their sizes are
 * exponentially distributed, with a mean of `meanSize` of the capacitance. The long-run mean is taken out.
 */
export function slowGusts(clock: Pick<Clock, "monotonicMs">, random: Random, meanSize: number): () => number {
  let gust = { fromMs: clock.monotonicMs() - random.between(20_000, 60_000), lastsMs: 0, size: 0 };
  return () => {
    while (clock.monotonicMs() >= gust.fromMs + gust.lastsMs) {
      const size = -meanSize * Math.log(1 - random.next());
      gust = { fromMs: gust.fromMs + gust.lastsMs, lastsMs: random.between(5000, 20_000), size };
    }
    const push = Math.sin((Math.PI * (clock.monotonicMs() - gust.fromMs)) / gust.lastsMs) ** 2;
    return gust.size * push - meanSize / 2;
  };
}

/** For `AntennaCircuit.drift`: from now on each figure of `start` changes by so much a minute, as when sun dries a wet coil. */
export function steadyDrift(clock: Pick<Clock, "monotonicMs">, start: Drift, perMinute: Drift): () => Drift {
  const fromMs = clock.monotonicMs();
  return () => {
    const minutes = (clock.monotonicMs() - fromMs) / 60_000;
    const after = (key: keyof Drift): number => (1 + start[key]) * Math.exp(perMinute[key] * minutes) - 1;
    return {
      capacitance: after("capacitance"),
      groundLoss: after("groundLoss"),
      coilLoss: after("coilLoss"),
    };
  };
}
