import { lookAtAntenna, solveScale } from "../../src/features/matching/method/solve-scale.js";
import { AntennaCircuit, type CircuitParts, swayingWire } from "../../src/simulator/antenna-circuit.js";
import { Random } from "../../src/simulator/random.js";

export const NETWORKS = ["transformer", "coil-tap", "l-network"] as const;

/** A station near resonance, on 2200, 630 or 160 m, whose network is up to 1.6 times off the match. */
export function matchedStation(seed: number, network: (typeof NETWORKS)[number] = NETWORKS[seed % 3]) {
  const random = new Random(seed);
  const logBetween = (low: number, high: number) => Math.exp(random.between(Math.log(low), Math.log(high)));
  const frequencyHz = random.pick([136_500, 136_500, 475_700, 475_700, 1_840_000]);
  const omega = 2 * Math.PI * frequencyHz;
  const isShunt = network !== "transformer";
  const reactanceOhms = logBetween(700, isShunt ? 3000 : 8000);
  const [coilQ, selfShare] = [random.between(200, 600), logBetween(0.01, isShunt ? 0.2 : 0.55)];
  const antennaOhms = logBetween(4, isShunt ? 15 : 60);
  const wholeOhms = antennaOhms + (reactanceOhms / coilQ) * (1 + selfShare);
  const matchedOhms = Math.min(wholeOhms * logBetween(0.625, 1.6), isShunt ? 45 : Infinity);
  const susceptance = Math.sqrt(50 / matchedOhms - 1);
  const capacitanceF = 1 / (omega * reactanceOhms);
  const parts: CircuitParts = {
    designHz: frequencyHz,
    antennaCapacitanceF: capacitanceF,
    antennaOhms,
    coilInductanceH: reactanceOhms / omega / (1 + selfShare),
    coilQ,
    coilSelfCapacitanceF: selfShare * capacitanceF,
    swing: 0.1,
    zeroDeg: 0,
    harmonics: [0, 0],
    backlashDeg: 0,
    impedanceRatio: isShunt ? 1 : 50 / matchedOhms,
    magnetisingH:
      { transformer: random.between(8, 40), "coil-tap": 1 / susceptance, "l-network": 1e9 }[network] *
      (50 / omega),
    shuntCapacitanceF: network === "l-network" ? susceptance / (50 * omega) : 0,
    coaxLengthM: random.between(5, 100),
    coaxVelocityFactor: random.pick([0.66, 0.82]),
    coaxLossDbPerM: random.between(0.001, 0.012),
  };
  return { circuit: new AntennaCircuit(parts, 90), frequencyHz, random, network, wholeOhms };
}

/** A VNA with no wires: S11 noise of 0.001 and 1% wild points, at 4 ms a point and 1.3 s between sweeps. */
export function noisyVna(circuit: AntennaCircuit, random: Random, windRms = 0) {
  let nowMs = 0;
  if (windRms > 0) circuit.wind = swayingWire({ monotonicMs: () => nowMs }, random, windRms);
  return {
    async sweep({ startHz, stopHz, points }: { startHz: number; stopHz: number; points: number }) {
      nowMs += 1300;
      const measure = (_: unknown, index: number) => {
        nowMs += 4;
        const frequencyHz = Math.round(startHz + ((stopHz - startHz) * index) / (points - 1));
        const { re, im } = circuit.s11(frequencyHz);
        const sigma = random.chance(0.01) ? random.pick([0.02, 0.1, 0.5]) : 0.001;
        return { frequencyHz, s11: { re: re + random.gaussian(sigma), im: im + random.gaussian(sigma) } };
      };
      return { referenceOhms: 50, points: Array.from({ length: points }, measure) };
    },
  };
}

/** Each error is a share of the circuit's true value. The resistor is from half to twice the antenna's resistance. */
export async function scaleTrial(seed: number, windRms = 0) {
  const { circuit, frequencyHz, random, wholeOhms } = matchedStation(seed);
  const vna = noisyVna(circuit, random, windRms);
  const without = await lookAtAntenna(vna, frequencyHz, {});
  const resistorOhms = (circuit.baseResistorOhms = wholeOhms * 2 ** random.between(-1, 1));
  const scale = solveScale(without, await lookAtAntenna(vna, frequencyHz, {}), resistorOhms);
  circuit.baseResistorOhms = 0;
  const at = (offsetHz: number) => circuit.feedpointOhms(scale.resonanceHz + offsetHz);
  const { impedanceRatio, magnetisingH, shuntCapacitanceF = 0 } = circuit.parts;
  const omega = 2 * Math.PI * scale.resonanceHz;
  const susceptance = 50 * (omega * shuntCapacitanceF - 1 / (omega * magnetisingH));
  return {
    resistance: Math.abs(scale.resistanceOhms / at(0).re - 1),
    slope: Math.abs(scale.reactanceSlopeOhmsPerHz / (at(0.5).im - at(-0.5).im) - 1),
    ratio: Math.abs(scale.impedanceRatio / (impedanceRatio * (1 + susceptance ** 2)) - 1),
  };
}
