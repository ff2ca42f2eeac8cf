// Seeded stations turned by a two-way drive, judged by the circuit's true SWR.
import type { PowerSwitch } from "../../src/devices/drives/two-way/power-switch.js";
import type { TwoWaySettings } from "../../src/devices/drives/two-way/settings.js";
import { TwoWayDrive } from "../../src/devices/drives/two-way/two-way-drive.js";
import { DeviceError } from "../../src/core/errors.js";
import { measureAntenna } from "../../src/features/matching/method/measure-antenna.js";
import { isSuccess } from "../../src/features/tuning/method/tune-result.js";
import { tune as tuneWith } from "../../src/features/tuning/method/tune.js";
import { type CircuitParts, swayingWire } from "../../src/simulator/antenna-circuit.js";
import { GearedMotor, type GearedMotorParts } from "../../src/simulator/drives/geared-motor.js";
import type { SimulatedTwoWay } from "../../src/simulator/drives/two-way.js";
import type { Random } from "../../src/simulator/random.js";
import { memoryStore } from "../../src/storage/store.js";
import { memoryRig } from "./memory-rig.js";
import { simulatedStation } from "./simulated-station.js";
import { type ALL_STATIONS, randomStation, swrOverBest } from "./stations.js";

const WITHIN = 1.1;
const LIMITS_DEG = [-6, 186];

/** Up to 20% off the stated 6°/s, and up to 10% more one way than the other. */
function randomMotor(random: Random): GearedMotorParts {
  const [degPerS, bias] = [6 * random.between(0.8, 1.2), random.between(-0.05, 0.05)];
  return {
    upDegPerS: degPerS * (1 + bias),
    downDegPerS: degPerS * (1 - bias),
    deadMs: random.between(30, 100),
    deadJitterMs: 6,
    spinUpMs: random.between(5, 30),
    coastDeg: random.between(0.1, 0.5),
    wander: 0.04,
    stopsDeg: [-12, 192],
  };
}

export interface TwoWayChoices {
  startDeg?: number;
  circuit?: Partial<CircuitParts>;
  motor?: Partial<GearedMotorParts>;
  settings?: Partial<TwoWaySettings>;
  ranges?: typeof ALL_STATIONS;
  hasFigures?: boolean;
  hasLimits?: boolean;
  /** The rms share by which the swaying wire changes its capacitance. */
  windRms?: number;
  vna?: Parameters<typeof memoryRig>[2];
}

/** The real drive and method on a motor in memory, from anywhere in its range. */
export async function twoWayStation(seed: number, choices: TwoWayChoices = {}) {
  const { circuit, drift, frequencyHz, nameplate, random } = randomStation(
    seed,
    choices.circuit,
    choices.ranges,
  );
  circuit.parts.backlashDeg = choices.circuit?.backlashDeg ?? random.between(1, 5);
  const startDeg = choices.startDeg ?? random.between(5, 175);
  circuit.turnMotorTo(startDeg + random.pick([-10, 10]));
  circuit.turnMotorTo(startDeg);
  const motor = new GearedMotor({ ...randomMotor(random), ...choices.motor }, random, startDeg);
  const rig = memoryRig(circuit, random, choices.vna);
  const { time } = rig;
  const { windRms = 0 } = choices;
  if (windRms) circuit.wind = swayingWire(rig.clock, random, windRms);
  const truth = { limitsMet: 0, isCoupled: true, isWired: true, pulsesMs: [] as number[] };
  const advance = (byMs: number) => {
    motor.runUntil((time.ms += byMs));
    if (truth.isCoupled) circuit.turnMotorTo(motor.angleDeg);
  };
  const power: PowerSwitch = {
    longestMs: 60_000,
    async pulse(isUpward, durationMs) {
      const isOnLimit = () =>
        choices.hasLimits !== false &&
        (isUpward ? motor.angleDeg >= LIMITS_DEG[1] : motor.angleDeg <= LIMITS_DEG[0]);
      const [fromDeg, wholeMs] = [motor.angleDeg, Math.round(durationMs)];
      let ranMs = 0;
      motor.power(isUpward ? 1 : -1, time.ms);
      for (; ranMs < wholeMs && !isOnLimit(); ranMs = Math.min(wholeMs, ranMs + 20))
        advance(Math.min(20, wholeMs - ranMs));
      motor.power(0, time.ms);
      advance(800);
      truth.pulsesMs.push(isUpward ? ranMs : -ranMs);
      if (isOnLimit()) truth.limitsMet++;
      const sensorPulses = truth.isWired
        ? Math.abs(Math.floor(motor.angleDeg / 0.3) - Math.floor(fromDeg / 0.3))
        : 0;
      return {
        ranMs,
        sensorPulses,
        error: ranMs < wholeMs && new DeviceError("limit-switch", "A limit switch opened."),
      };
    },
    readPotentiometer: async () =>
      truth.isWired ? Math.round(((motor.angleDeg + 100) / 450) * 1023 + random.gaussian(0.7)) : 0,
  };
  const settings: TwoWaySettings = {
    minDeg: 0,
    maxDeg: 180,
    backlashDeg: 3,
    reversed: false,
    speedDegPerS: 6,
    feedback: "none",
    ...choices.settings,
  };
  const store = memoryStore();
  const variometer = { nameplate: choices.hasFigures === false ? undefined : nameplate, sway: 0 };
  /** As after a restart, so that only what was stored is known. */
  const openRig = async () => ({ ...rig, drive: await TwoWayDrive.open(power, settings, store) });
  const tune = async ({ isAutomatic = false } = {}) => {
    const firstMeasurement = isAutomatic ? await measureAntenna(rig.vna, frequencyHz) : undefined;
    const [fromDeg, limitsBefore, before] = [circuit.travelDeg, truth.limitsMet, { ...time }];
    const result = await tuneWith(await openRig(), { frequencyHz, ...variometer, firstMeasurement });
    variometer.sway = result.sway ?? variometer.sway;
    const reached = swrOverBest(circuit, frequencyHz, windRms) <= WITHIN;
    return {
      result,
      reached,
      falseClaim: isSuccess(result.outcome) && !reached,
      sweepingS: (time.sweepingMs - before.sweepingMs) / 1000,
      tookS: (time.ms - before.ms) / 1000,
      metLimit: truth.limitsMet > limitsBefore,
      travelDeg: circuit.travelDeg - fromDeg,
      angleErrorDeg: Math.abs((result.angleDeg ?? NaN) - circuit.shaftDeg),
    };
  };
  /** Hours pass, in which the antenna's capacitance moves by up to 1%. */
  const waitForWeather = () => {
    advance(3_600_000);
    drift.capacitance += Math.sign(-drift.capacitance) * random.between(0.001, 0.01);
  };
  return {
    circuit,
    drift,
    frequencyHz,
    random,
    rig,
    store,
    motor,
    truth,
    variometer,
    openRig,
    tune,
    waitForWeather,
  };
}

/** The same kind of station through the emulated firmware and the NanoVNA's wire protocol. Call `close` when done. */
export async function wiredTwoWayStation(seed: number, { drive = "", extra = "", startDeg = NaN } = {}) {
  const { circuit, drift, frequencyHz, nameplate, random } = randomStation(seed);
  const toml = `frequency = ${frequencyHz}
    vna = { port = "vna", switching = "relay" }
    variometer = { max_inductance = ${nameplate.maxInductanceH}, min_inductance = ${nameplate.minInductanceH} }
    drive = { kind = "two-way", port = "board", speed = "6 deg/s"${drive && `, ${drive}`} }
    ${extra}`;
  const parts = { ...circuit.parts, backlashDeg: random.between(1, 5) };
  const made = await simulatedStation(toml, { seed, parts, startDeg: startDeg || random.between(5, 175) });
  const twin = made.world.motor as SimulatedTwoWay;
  const truth = { circuit: made.world.circuit, metLimit: false };
  Object.assign(twin.motor.parts, randomMotor(random));
  truth.circuit.drift = () => drift;
  made.world.board!.motorMoved.add(
    (deg) => (truth.metLimit ||= deg <= LIMITS_DEG[0] || deg >= LIMITS_DEG[1]),
  );
  const isMatched = () => truth.circuit.swr(frequencyHz) <= WITHIN * truth.circuit.bestSwr(frequencyHz);
  return { ...made, twin, truth, drift, isMatched };
}
