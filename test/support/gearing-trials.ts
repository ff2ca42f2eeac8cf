// Seeded variometers on which a stepper's gearing is put to the proof, judged by the true shaft.
import { clamp } from "../../src/core/numbers.js";
import { provingDrive } from "../../src/devices/drives/proving-drive.js";
import { AntennaCircuit, swayingWire } from "../../src/simulator/antenna-circuit.js";
import { Random } from "../../src/simulator/random.js";
import { outcomeOf } from "./outcome.js";

export interface GearingChoices {
  /** The shaft turns this many times as far as counted. */
  times: number;
  /** It starts from a dial's reading anywhere in the travel, and not from the home switch. */
  hasDial?: boolean;
  /** The most by which the variometer's ends may be from the travel's. */
  skewDeg?: number;
  /** The rms of the swaying wire's capacitance, as a share. */
  sway?: number;
  /** The standard deviation of a step in ln(LC) after every 15 sweeps, as when a transmission is waited out. */
  weatherStep?: number;
  isFerrite?: boolean;
  /** By the number of the sweep, what a squall adds to ln(LC) for that sweep. */
  squalls?: Record<number, number>;
}

const STEP_DEG = 0.09;

/** The first long move of a new drive, up to the end of its proof. */
export async function gearingTrial(seed: number, choices: GearingChoices) {
  const { times, hasDial, skewDeg = 10, sway = 0, weatherStep = 0, isFerrite, squalls = {} } = choices;
  const random = new Random(seed);
  const startDeg = hasDial ? STEP_DEG * Math.round(random.between(0, 180) / STEP_DEG) : 0;
  const parts = {
    coilInductanceH: 1,
    swing: random.pick([1, -1]) * random.between(0.03, 0.25),
    zeroDeg: random.between(-skewDeg, skewDeg),
    harmonics: [random.between(-0.03, 0.03), random.between(-0.02, 0.02)],
    backlashDeg: random.between(0, 4),
    shape: isFerrite ? { kind: "ferrite", widthDeg: random.between(20, 60) } : undefined,
  };
  const circuit = new AntennaCircuit(parts, startDeg + 5);
  circuit.turnMotorTo(startDeg);
  const truth = { sweeps: 0, beyondEndsDeg: 0, isProven: false };
  const drive = {
    ...{ minDeg: 0, maxDeg: 180, resolutionDeg: STEP_DEG, angleDeg: startDeg },
    nearestStopDeg: (angleDeg) => STEP_DEG * Math.round(clamp(angleDeg, 0, 180) / STEP_DEG),
    async moveTo(angleDeg) {
      drive.angleDeg = drive.nearestStopDeg(angleDeg);
      if (!truth.isProven) circuit.turnMotorTo(startDeg + times * (drive.angleDeg - startDeg));
      truth.beyondEndsDeg = Math.max(truth.beyondEndsDeg, -circuit.shaftDeg, circuit.shaftDeg - 180);
      return drive.angleDeg;
    },
    unprovenGearing: {
      trueAtDeg: startDeg,
      allows: () => false,
      underWatch: (work) => work(),
      accept: async () => void (truth.isProven = true),
    },
  };
  const sweepMs = random.between(100, 500);
  let timeMs = 0;
  const clock = { setTimer: (delayMs, callback) => ((timeMs += delayMs), callback()) };
  const wind = swayingWire({ monotonicMs: () => timeMs }, random, sway);
  let weather = 0;
  async function resonanceHz() {
    timeMs += sweepMs;
    weather += 3e-5 + (++truth.sweeps % 15 === 0 ? random.gaussian(weatherStep) : 0);
    return (
      (circuit.inductanceH() *
        Math.exp(weather + (squalls[truth.sweeps] ?? 0) + wind() + random.gaussian(3e-5))) **
      -0.5
    );
  }
  const outcome = await outcomeOf(
    provingDrive(drive, { resonanceHz, progress() {}, clock, backlashDeg: 3 }).moveTo(90),
  );
  return { outcome, ...truth };
}
