import { type Complex, complex, magnitude, multiply, polar, subtract } from "../../rf/complex.js";
import type { Fixture, Sample } from "./fixture.js";

/** A coil in series with a capacitor, and what lies between it and the calibration plane. */
export interface Resonator {
  resistanceOhms: number;
  /** The coil's, at resonance. Q is this over the resistance. */
  reactanceOhms: number;
  frequencyHz: number;
  /** The leads' phase lag at resonance. */
  lagRad: number;
  /** Loss goes as frequency to this power. */
  lossExponent: number;
  /** The coil's self-capacitance over the capacitor's capacitance. It bends a wide sweep. */
  selfCapacitanceShare: number;
  /** 1 where the calibration holds and the leads lose nothing. */
  gain: number;
}

export function responseAt(fixture: Fixture, resonator: Resonator, frequencyHz: number): Complex {
  const ratio = frequencyHz / resonator.frequencyHz;
  const rise = 1 / (1 - resonator.selfCapacitanceShare * (ratio * ratio - 1));
  const impedance = complex(
    resonator.resistanceOhms * ratio ** resonator.lossExponent * rise * rise,
    resonator.reactanceOhms * (ratio - 1 / ratio) * rise,
  );
  return multiply(fixture.responseOf(impedance), polar(resonator.gain, -resonator.lagRad * ratio));
}

export function residualOf(fixture: Fixture, resonator: Resonator, sample: Sample): Complex {
  return subtract(sample.response, responseAt(fixture, resonator, sample.frequencyHz));
}

/** How far each sample lies from the model. Infinite where the model has no value. */
export function missesOf(fixture: Fixture, resonator: Resonator, samples: readonly Sample[]): number[] {
  return samples.map((sample) => {
    const miss = magnitude(residualOf(fixture, resonator, sample));
    return Number.isNaN(miss) ? Infinity : miss;
  });
}

/** From resonance to the 3 dB point of the response, which the instrument's own resistance widens. */
export function loadedHalfWidthHz(fixture: Fixture, resonator: Resonator): number {
  const totalOhms = Math.abs(resonator.resistanceOhms) + fixture.loadOhms;
  return (resonator.frequencyHz * totalOhms) / (2 * Math.abs(resonator.reactanceOhms));
}
