// Tunes while the antenna moves or the sweeps mislead. The VNA takes 4 ms a point, and the circuit is the judge.
import { evenlySpaced, quantile } from "../../src/core/numbers.js";
import { swrOf } from "../../src/rf/reflection.js";
import { slowGusts, steadyDrift } from "../../src/simulator/antenna-circuit.js";
import { Random } from "../../src/simulator/random.js";
import { swrOverBest } from "./stations.js";
import { rememberingTuner } from "./tuning-trials.js";
import { twoWayStation } from "./two-way-trials.js";

export const DRIVES = ["rotor", "two-way"] as const;
type DriveName = (typeof DRIVES)[number];

const VNA = { pointMs: 4, gapMs: 300 };
const MEAN_GUST = 0.003;

/** A rotor at 12° a second on any station, or a two-way motor on a plain one. An odd seed has tuned once before. */
async function stationWith(drive: DriveName, seed: number) {
  const station = drive === "rotor" ? rotorStation(seed) : await motorStation(seed);
  if (seed % 2) {
    await station.tune();
    station.changeWeather();
  }
  return station;
}

function rotorStation(seed: number) {
  const station = rememberingTuner(seed, { isCalm: true, ...VNA });
  station.rig.drive.degPerS = 12;
  return { ...station, tune: station.tuneNow, within: 1.05 };
}

async function motorStation(seed: number) {
  const station = await twoWayStation(seed, { vna: VNA });
  return { ...station, changeWeather: station.waitForWeather, within: 1.1 };
}

/** Sun on a wet coil, or rain: the resonance moves by up to 0.3% a minute, and the loss by 5%. */
export async function driftTrial(drive: DriveName, seed: number) {
  const { circuit, drift, random, rig, tune } = await stationWith(drive, seed);
  const sign = random.pick([-1, 1]);
  const [capacitance, loss] = [sign * Math.min(0.006, random.between(0.001, 0.008)), sign * 0.05];
  circuit.drift = steadyDrift(rig.clock, drift, { capacitance, groundLoss: loss, coilLoss: loss });
  return tune();
}

/** `excess` is the mean SWR over the gusts as a multiple of the best mean, and `offHz` the distance from their middle. */
export async function gustTrial(drive: DriveName, seed: number) {
  const { circuit, frequencyHz, rig, tune, within } = await stationWith(drive, seed);
  circuit.wind = slowGusts(rig.clock, new Random(seed), MEAN_GUST);
  const trial = await tune();
  let timeMs = 0;
  const later = slowGusts({ monotonicMs: () => (timeMs += 3100) }, new Random(-seed), 1);
  const sample = Array.from({ length: 2000 }, later);
  const gusts = evenlySpaced(1 / 24, 23 / 24, 12).map((share) => quantile(sample, share));
  const excess = swrOverBest(circuit, frequencyHz, MEAN_GUST, gusts);
  const excessNow = swrOf(circuit.s11(frequencyHz)) / circuit.bestSwr(frequencyHz);
  return { ...trial, excess, reached: excess <= within, isTrueNow: excessNow <= within };
}

/** A film on the relay's VNA contact adds 3 to 25 Ω to one sweep in three. */
export async function filmTrial(drive: DriveName, seed: number) {
  const { circuit, frequencyHz, random, rig, tune } = await stationWith(drive, seed);
  const { sweep } = rig.vna;
  let spoilt = 0;
  rig.vna.sweep = async (request) => {
    circuit.contactOhms = random.chance(1 / 3) ? random.between(3, 25) : 0;
    spoilt += Math.sign(circuit.contactOhms);
    return sweep(request).finally(() => (circuit.contactOhms = 0));
  };
  return { ...(await tune()), spoilt, trueSwr: circuit.swr(frequencyHz) };
}

/** Another resonator 0.4 to 1.2% away, of Q 80 to 200, couples in 0.5 to 2 times the loop's resistance. */
export async function neighbourTrial(drive: DriveName, seed: number) {
  const { circuit, frequencyHz, random, tune } = await stationWith(drive, seed);
  circuit.parts.neighbour = {
    frequencyHz: frequencyHz * (1 + random.pick([-1, 1]) * random.between(0.004, 0.012)),
    q: random.between(80, 200),
    ohms: random.between(0.5, 2) * circuit.feedpointOhms(frequencyHz).re,
  };
  return { ...(await tune()), trueSwr: circuit.swr(frequencyHz) };
}
