// Seeded tunes, judged by the circuit's true SWR. The benchmark runs many and the tests a few.
import { lowestBetween } from "../../src/core/numbers.js";
import { type Run, withRun } from "../../src/features/tuning/method/curve.js";
import { backlashBoundDeg, learn } from "../../src/features/tuning/method/learn.js";
import { isSuccess } from "../../src/features/tuning/method/tune-result.js";
import { tune } from "../../src/features/tuning/method/tune.js";
import { swrOf } from "../../src/rf/reflection.js";
import { memoryRig } from "./memory-rig.js";
import { ALL_STATIONS, anyStation, randomStation, swrOverBest } from "./stations.js";

const WITHIN = 1.05;

export async function nameplateTrial(seed: number, ranges = ALL_STATIONS) {
  const { circuit, frequencyHz, nameplate, random } = randomStation(seed, {}, ranges);
  const result = await tune(memoryRig(circuit, random), { frequencyHz, nameplate });
  const reached = circuit.swr(frequencyHz) <= WITHIN * circuit.bestSwr(frequencyHz);
  return { result, reached, falseClaim: isSuccess(result.outcome) && !reached, travelDeg: circuit.travelDeg };
}

/** Learns in one season, and tunes in another. */
export async function learnedTrial(seed: number, ranges = ALL_STATIONS) {
  const { circuit, drift, frequencyHz, random } = randomStation(seed, {}, ranges);
  const rig = memoryRig(circuit, random);
  const learned = await learn(rig, frequencyHz);
  drift.capacitance = random.between(-0.04, 0.04);
  circuit.travelDeg = 0;
  const backlashDeg = backlashBoundDeg(rig.backlashDeg, learned);
  const result = await tune({ ...rig, backlashDeg }, { frequencyHz, runs: [learned.run] });
  const reached = circuit.swr(frequencyHz) <= WITHIN * circuit.bestSwr(frequencyHz);
  const backlashErrorDeg = Math.abs(learned.backlashDeg - circuit.parts.backlashDeg);
  return {
    result,
    reached,
    falseClaim: isSuccess(result.outcome) && !reached,
    travelDeg: circuit.travelDeg,
    backlashErrorDeg,
  };
}

const SHAFT_FAULTS = ["stalled", "slipped", "wrong-way"];

/** `anyStation`, with a tuner that remembers its runs as a station does. */
export function rememberingTuner(seed: number, options = {}) {
  const station = anyStation(seed, options);
  const { circuit, frequencyHz, rig, windRms, random } = station;
  const memory: { runs: Run[]; sway?: number } = { runs: [] };
  const excess = () => swrOverBest(circuit, frequencyHz, windRms);
  const tuneNow = async (request = {}) => {
    const before = { ...rig.time };
    const result = await tune(rig, { frequencyHz, ...memory, ...request });
    memory.sway = result.sway ?? memory.sway;
    if (result.run.length > 0) memory.runs = withRun(result.curveMisfits ? [] : memory.runs, result.run);
    const reached = excess() <= WITHIN;
    const isBlamed = SHAFT_FAULTS.includes(result.error?.code ?? "");
    return {
      result,
      reached,
      falseClaim: isSuccess(result.outcome) && !reached,
      isBlamed,
      sweepingS: (rig.time.sweepingMs - before.sweepingMs) / 1000,
      tookS: (rig.time.ms - before.ms) / 1000,
      kind: station.kind,
    };
  };
  let matchDeg = random.between(8, 172);
  station.needShaftAt(matchDeg);
  /** New weather, which moves the match by this much, either way. */
  const changeWeather = (byDeg = random.between(3, 15)) => {
    const step = random.pick([-byDeg, byDeg]);
    station.needShaftAt((matchDeg += Math.abs(matchDeg + step - 90) < 85 ? step : -step));
  };
  return { ...station, memory, tuneNow, changeWeather, excess };
}

/** Four tunes with no figures at all, in changing weather. Then the match is mended as the last one advises. */
export async function noFiguresTrial(seed: number) {
  const { circuit, frequencyHz, tuneNow, changeWeather, kind } = rememberingTuner(seed);
  const tunes = [await tuneNow()];
  while (tunes.length < 4) tunes.push((changeWeather(), await tuneNow()));
  const { reading } = tunes[3].result;
  if (!reading?.matchAdvice) return { tunes, adviceHarms: undefined };
  const swrBefore = circuit.bestSwr(frequencyHz);
  const { parts } = circuit;
  const omega = 2 * Math.PI * frequencyHz;
  const shuntOhms =
    kind.network === "coil tap" ? omega * parts.magnetisingH : 1 / (omega * parts.shuntCapacitanceF!);
  // A shunt reactance steps the resistance up by 1 + (50 / X)², and so can never step it down.
  const wantedOhms =
    50 / Math.sqrt(Math.max(1e-6, (1 + (50 / shuntOhms) ** 2) * reading.ratioCorrection - 1));
  if (kind.network === "transformer") parts.impedanceRatio *= reading.ratioCorrection;
  else if (kind.network === "coil tap") parts.magnetisingH = wantedOhms / omega;
  else parts.shuntCapacitanceF = 1 / (omega * wantedOhms);
  // The antenna is brought back to resonance, as the advice says.
  const retuned = (capacitance: number) =>
    circuit.swr(frequencyHz, undefined, { ...circuit.drift(), capacitance });
  const { capacitance } = circuit.drift();
  return {
    tunes,
    adviceHarms: retuned(lowestBetween(retuned, capacitance - 0.1, capacitance + 0.1)) > swrBefore,
  };
}

/** Four tunes of a variometer whose gears are eccentric, so that its curve has a ripple. */
export async function rippleTrial(seed: number) {
  const { circuit, random, tuneNow, changeWeather } = rememberingTuner(seed, { isCalm: true });
  const periodDeg = random.between(8, 60);
  circuit.parts.gearError = { periodDeg, sizeDeg: periodDeg * random.between(0.002, 0.015) };
  const tunes = [];
  while (tunes.length < 4) tunes.push((changeWeather(), await tuneNow()));
  return tunes;
}

/** The first tune with a nameplate whose swing is up to five times wrong, for a cosine that starts at 0°. */
export async function wrongFiguresTrial(seed: number) {
  const { circuit, random, tuneNow } = rememberingTuner(seed);
  const { coilInductanceH, swing } = circuit.parts;
  const namedSwing = Math.min(0.8, Math.abs(swing) * 5 ** random.between(-1, 1));
  return tuneNow({
    nameplate: {
      maxInductanceH: coilInductanceH * (1 + namedSwing),
      minInductanceH: coilInductanceH * (1 - namedSwing),
    },
  });
}

/** The coil is beyond the variometer's reach, and the tap is then moved as advised. */
export async function tapTrial(seed: number) {
  const { circuit, drift, random, tuneNow, needShaftAt } = rememberingTuner(seed);
  const { parts } = circuit;
  const side = random.pick([-1, 1]);
  needShaftAt(lowestBetween((angleDeg) => -side * circuit.inductanceH(angleDeg), 0, 180));
  drift.capacitance -= side * random.between(0.02, 0.2);
  const advised = await tuneNow();
  const { tap } = advised.result;
  if (!tap) return { advised, after: undefined };
  const swingH = parts.swing * parts.coilInductanceH;
  parts.coilInductanceH += tap.centringChangeShare * circuit.inductanceH();
  parts.swing = swingH / parts.coilInductanceH;
  return { advised, after: await tuneNow() };
}

/** After `learn`, or before anything is known, the shaft gets only `coupling` of each move. */
export async function brokenShaftTrial(seed: number, coupling: number, isLearned: boolean) {
  const { rig, frequencyHz, memory, tuneNow, changeWeather } = rememberingTuner(seed);
  if (isLearned) {
    memory.runs = [(await learn(rig, frequencyHz)).run];
    await tuneNow();
    changeWeather(25);
  }
  rig.drive.coupling = coupling;
  return tuneNow();
}

/** The usual way: step, read SWR at one frequency, and turn back with half the step when it got worse. */
export async function hillClimbTrial(seed: number, ranges = ALL_STATIONS) {
  const { circuit, frequencyHz, random } = randomStation(seed, {}, ranges);
  const { vna, drive } = memoryRig(circuit, random);
  const readSwr = async () => {
    const { points } = await vna.sweep({ startHz: frequencyHz, stopHz: frequencyHz, points: 5 });
    return points.map(({ s11 }) => swrOf(s11)).sort((a, b) => a - b)[2];
  };
  let [stepDeg, moves, lastSwr] = [8, 0, await readSwr()];
  while (Math.abs(stepDeg) >= 2 * drive.resolutionDeg && moves < 200) {
    const targetDeg = drive.nearestStopDeg(drive.angleDeg! + stepDeg);
    // It gets the same take-up of backlash as the tuner, counted as one move.
    if (stepDeg < 0) await drive.moveTo(drive.nearestStopDeg(targetDeg - 3));
    await drive.moveTo(targetDeg);
    moves++;
    const swr = await readSwr();
    if (swr >= lastSwr) stepDeg /= -2;
    lastSwr = swr;
  }
  return {
    moves,
    reached: circuit.swr(frequencyHz) <= WITHIN * circuit.bestSwr(frequencyHz),
    travelDeg: circuit.travelDeg,
  };
}
