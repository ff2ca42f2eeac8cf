import { evenlySpaced, lowestBetween, mean } from "../../src/core/numbers.js";
import { AntennaCircuit, type CircuitParts, swayingWire } from "../../src/simulator/antenna-circuit.js";
import { Random } from "../../src/simulator/random.js";
import { memoryRig } from "./memory-rig.js";

type Ranges = Record<"reactanceOhms" | "antennaOhms" | "coilQ", [number, number]>;

export const ALL_STATIONS: Ranges = { reactanceOhms: [700, 8000], antennaOhms: [4, 60], coilQ: [200, 600] };
/** The hardest corner of those, with a loaded Q round 200. */
export const SHARPEST_STATIONS: Ranges = {
  reactanceOhms: [6500, 8000],
  antennaOhms: [4, 6],
  coilQ: [500, 600],
};

/**
 * A station drawn from the ranges that real ones span, with a nameplate that is wrong by a full
 * 3% in inductance, 8% in swing and 3° in zero, each either way. The shaft starts within 20° of mid-range.
 */
export function randomStation(seed: number, changes: Partial<CircuitParts> = {}, ranges = ALL_STATIONS) {
  const random = new Random(seed);
  const either = (size: number) => random.pick([-size, size]);
  const logBetween = (low: number, high: number) => Math.exp(random.between(Math.log(low), Math.log(high)));
  const frequencyHz = Math.round(
    seed % 2 ? random.between(472_000, 479_000) : random.between(135_700, 137_800),
  );
  const omega = 2 * Math.PI * frequencyHz;
  const reactanceOhms = logBetween(...ranges.reactanceOhms);
  const antennaOhms = logBetween(...ranges.antennaOhms);
  const coilQ = random.between(...ranges.coilQ);
  const selfShare = random.between(0.01, 0.1) * (changes.coilSelfCapacitanceF === 0 ? 0 : 1);
  const swing = random.between(0.06, 0.12);
  const capacitanceF = 1 / (omega * reactanceOhms);
  const parts: CircuitParts = {
    designHz: frequencyHz,
    antennaCapacitanceF: capacitanceF,
    antennaOhms,
    coilInductanceH: reactanceOhms / omega / (1 + selfShare),
    coilQ,
    coilSelfCapacitanceF: selfShare * capacitanceF,
    swing,
    zeroDeg: either(3),
    harmonics: [random.between(-0.02, 0.02), random.between(-0.03, 0.03)],
    backlashDeg: random.between(0.3, 3),
    // Half are matched closely, which is the harder case: SWR then rises fastest off resonance.
    impedanceRatio:
      (50 / (antennaOhms + (reactanceOhms / coilQ) * (1 + selfShare))) *
      logBetween(
        ...random.pick<[number, number]>([
          [0.97, 1.03],
          [0.6, 1.6],
        ]),
      ),
    magnetisingH: (random.between(8, 40) * 50) / omega,
    coaxLengthM: random.between(5, 40),
    coaxVelocityFactor: random.pick([0.66, 0.82]),
    coaxLossDbPerM: random.between(0.001, 0.008),
    ...changes,
  };
  const circuit = new AntennaCircuit(parts, 90 + 0.0225 * Math.round(random.between(-900, 900)));
  const drift = { capacitance: random.between(-0.04, 0.04), groundLoss: 0, coilLoss: 0 };
  circuit.drift = () => drift;
  const namedH = (reactanceOhms / omega) * (1 + either(0.03));
  const namedSwing = swing * (1 + either(0.08));
  const nameplate = { maxInductanceH: namedH * (1 + namedSwing), minInductanceH: namedH * (1 - namedSwing) };
  return { circuit, drift, frequencyHz, nameplate, random };
}

/** The station file that its owner would write. `extra` is appended. */
export function stationFileFor({ frequencyHz, nameplate }: ReturnType<typeof randomStation>, extra = "") {
  return `frequency = ${frequencyHz}
    vna = { port = "vna", switching = "relay" }
    variometer = { max_inductance = ${nameplate.maxInductanceH}, min_inductance = ${nameplate.minInductanceH} }
    drive = { kind = "stepper", port = "board", steps_per_turn = 16000 }
    ${extra}`;
}

/**
 * A station as amateurs build them, behind its devices: any of three bands, networks and coils, mounted anyhow.
 * A quarter are in wind, and a tenth in heavy noise. `needShaftAt` sets the weather that puts the match at an angle.
 */
export function anyStation(seed: number, { isCalm = false, ...vna } = {}) {
  const random = new Random(1e6 + seed);
  const logBetween = (low: number, high: number) => Math.exp(random.between(Math.log(low), Math.log(high)));
  const frequencyHz = Math.round(
    random.pick([136_700, 136_700, 475_500, 475_500, 1_840_000]) * random.between(0.993, 1.007),
  );
  const omega = 2 * Math.PI * frequencyHz;
  const [reactanceOhms, antennaOhms] = [logBetween(frequencyHz > 1e6 ? 400 : 700, 9000), logBetween(2, 45)];
  const [coilQ, selfShare] = [random.between(150, 900), logBetween(0.01, 0.4)];
  const loopOhms = antennaOhms + (reactanceOhms / coilQ) * (1 + selfShare);
  const matchedOhms = loopOhms * (random.chance(0.5) ? logBetween(0.97, 1.03) : logBetween(0.6, 1.6));
  const network = matchedOhms < 40 ? random.pick(["transformer", "coil tap", "L-network"]) : "transformer";
  const shuntOhms = 50 / Math.sqrt(50 / matchedOhms - 1);
  const coil = random.pick(["cosine", "cosine", "ferrite", "roller"] as const);
  const capacitanceF = 1 / (omega * reactanceOhms);
  const parts: CircuitParts = {
    designHz: frequencyHz,
    antennaCapacitanceF: capacitanceF,
    antennaOhms,
    coilInductanceH: reactanceOhms / omega / (1 + selfShare),
    coilQ,
    coilSelfCapacitanceF: selfShare * capacitanceF,
    swing: random.pick([-1, 1]) * logBetween(0.03, 0.2),
    zeroDeg: coil === "cosine" ? random.between(-90, 90) : random.between(-45, 45),
    harmonics: [random.between(-0.03, 0.03), random.between(-0.04, 0.04)],
    shape: {
      cosine: undefined,
      roller: { kind: "roller" as const },
      ferrite: { kind: "ferrite" as const, widthDeg: random.between(22, 50) },
    }[coil],
    backlashDeg: random.between(0.3, 3),
    impedanceRatio: network === "transformer" ? 50 / matchedOhms : 1,
    leakageOhms: random.between(0, 0.3) * matchedOhms,
    magnetisingH:
      { transformer: random.between(8, 40) * 50, "coil tap": shuntOhms, "L-network": 1e9 }[network]! / omega,
    shuntCapacitanceF: network === "L-network" ? 1 / (omega * shuntOhms) : 0,
    coaxLengthM: logBetween(5, 150),
    coaxVelocityFactor: random.pick([0.66, 0.82]),
    coaxLossDbPerM: random.between(0.001, 0.01),
  };
  const circuit = new AntennaCircuit(parts, 0.0225 * Math.round(random.between(0, 8000)));
  const drift = { capacitance: 0, groundLoss: 0, coilLoss: 0 };
  circuit.drift = () => drift;
  const air = isCalm ? "calm" : random.chance(0.25) ? "wind" : random.chance(0.13) ? "noise" : "calm";
  const timing = random.pick([
    { pointMs: 1.25, gapMs: 100 },
    { pointMs: 4, gapMs: 1300 },
  ]);
  const rig = memoryRig(circuit, random, {
    ...timing,
    noise: air === "noise" ? logBetween(0.005, 0.025) : 0.001,
    ...vna,
  });
  const modesHz = [random.between(0.3, 0.6), random.between(0.5, 0.9), random.between(0.8, 1.5)];
  const windRms = air === "wind" ? logBetween(0.0005, 0.003) : 0;
  circuit.wind = swayingWire(rig.clock, random, windRms, modesHz);

  const needShaftAt = (angleDeg: number) => {
    const reflected = (capacitance: number) => circuit.swr(frequencyHz, angleDeg, { ...drift, capacitance });
    const nearly = (parts.coilInductanceH / circuit.inductanceH(angleDeg) - 1) * (1 + selfShare);
    drift.capacitance = lowestBetween(reflected, nearly - 0.08, nearly + 0.08);
  };
  return { circuit, drift, frequencyHz, random, rig, windRms, needShaftAt, kind: { network, coil, air } };
}

/** Twelve equally likely values of a normal distribution. */
const NORMAL_GUSTS = [-1.73, -1.15, -0.81, -0.55, -0.32, -0.1, 0.1, 0.32, 0.55, 0.81, 1.15, 1.73];

/** The SWR as a multiple of the best that any angle gives. In wind both are means over the sway. */
export function swrOverBest(
  circuit: AntennaCircuit,
  frequencyHz: number,
  windRms: number,
  gusts = windRms ? NORMAL_GUSTS : [0],
) {
  const drift = circuit.drift();
  const swayed = (gust: number) => ({
    ...drift,
    capacitance: (1 + drift.capacitance) * (1 + gust * windRms) - 1,
  });
  const meanSwr = (angleDeg: number) =>
    mean(gusts.map((gust) => circuit.swr(frequencyHz, angleDeg, swayed(gust))));
  const nearDeg = evenlySpaced(0, 150, 6).map((fromDeg) => lowestBetween(meanSwr, fromDeg, fromDeg + 30));
  return meanSwr(circuit.shaftDeg) / Math.min(...nearDeg.map(meanSwr));
}
