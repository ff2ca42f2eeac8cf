// Stations that an earlier method got wrong. The circuit's true SWR is the judge.
import { describe, expect, test } from "vitest";
import { learn } from "../../../../src/features/tuning/method/learn.js";
import { measureAntenna } from "../../../../src/features/matching/method/measure-antenna.js";
import { tune } from "../../../../src/features/tuning/method/tune.js";
import { AntennaCircuit, swayingWire } from "../../../../src/simulator/antenna-circuit.js";
import { Random } from "../../../../src/simulator/random.js";
import { memoryRig } from "../../../support/memory-rig.js";
import {
  brokenShaftTrial,
  noFiguresTrial,
  rememberingTuner,
  tapTrial,
  wrongFiguresTrial,
} from "../../../support/tuning-trials.js";

const P = { kHz: 475.906, uH: 351.3, swingUh: 41.4, ohms: 8.5, q: 516, pF: 305.72, ratio: 4.379 };
const Q = { kHz: 136.237, uH: 7102.6, swingUh: 498.5, ohms: 44.7, q: 296, pF: 184.78, ratio: 0.795 };
const R = { kHz: 473.043, uH: 420.3, swingUh: 43.8, ohms: 7.88, q: 593, pF: 281.71, ratio: 4.684 };
const S = { kHz: 473.454, uH: 744.9, swingUh: 71.5, ohms: 21.4, q: 499, pF: 140.53, ratio: 2.036 };

function setUp(
  { kHz, uH, swingUh, ohms, q, pF, ratio }: typeof P,
  changes = {},
  { seed = 1, noise = 0.001 } = {},
) {
  const frequencyHz = 1000 * kHz;
  const circuit = new AntennaCircuit(
    {
      designHz: frequencyHz,
      antennaCapacitanceF: pF * 1e-12,
      antennaOhms: ohms,
      coilInductanceH: uH * 1e-6,
      coilQ: q,
      coilSelfCapacitanceF: 0,
      swing: swingUh / uH,
      zeroDeg: 0,
      harmonics: [0, 0],
      backlashDeg: 1,
      impedanceRatio: ratio,
      magnetisingH: 1,
      coaxLengthM: 0,
      coaxVelocityFactor: 0.66,
      coaxLossDbPerM: 0,
      ...changes,
    },
    90,
  );
  const random = new Random(seed);
  const rig = memoryRig(circuit, random, { noise, pointMs: 4, gapMs: 1300 });
  const run = (request = {}) => tune(rig, { frequencyHz, ...request });
  return {
    circuit,
    frequencyHz,
    random,
    rig,
    run,
    excess: () => circuit.swr(frequencyHz) / circuit.bestSwr(frequencyHz),
  };
}

test.each([
  ["half the swing", R, {}, [442, 398], /changed the inductance by/],
  ["only the variometer's own inductance", Q, {}, [1396, 399], /changed the inductance by/],
  ["the zero 84° out", S, { zeroDeg: 84 }, [805, 671], /measured curve is used/],
  [
    "a sliding ferrite",
    { ...Q, pF: 184.01 },
    { zeroDeg: -12.5, shape: { kind: "ferrite", widthDeg: 30.8 } },
    [7654, 6654],
    /^$|measured/,
  ],
  ["the shaft reversed", { ...Q, pF: 200.12 }, { zeroDeg: 181 }, [7654, 6654], /the other way/],
])(
  "a file with %s is overruled, with no fault and no tap advice",
  async (_, parts, changes, [maxUh, minUh], note) => {
    const { run, excess } = setUp(parts, changes);
    const result = await run({ nameplate: { maxInductanceH: maxUh * 1e-6, minInductanceH: minUh * 1e-6 } });
    expect(result).toMatchObject({ outcome: "tuned", tap: null });
    expect(result.warnings.join()).toMatch(note);
    expect(excess()).toBeLessThan(1.05);
  },
);

test.each([1, 2, 3, 4, 5, 6, 7, 8])(
  "any station tunes with no figures, and is taught by it (%i)",
  async (seed) => {
    const { tunes, adviceHarms } = await noFiguresTrial(seed);
    expect(tunes.map(({ reached, isBlamed }) => reached && !isBlamed)).toEqual([true, true, true, true]);
    expect(tunes.map(({ result }) => result.curve)).toContain("learned");
    expect(adviceHarms).not.toBe(true);
  },
);

test.each([1, 2, 1035, 1059])(
  "with no figures, tap advice is a share, and brings the match in reach (%i)",
  async (seed) => {
    const { advised, after } = await tapTrial(seed);
    expect(advised.result).toMatchObject({ outcome: "out-of-range", tap: { leastChangeH: null } });
    expect(advised.result.message).not.toMatch(/[µm]H\b/);
    expect(after!.reached).toBe(true);
  },
);

test("two readings on a flat end do not put the match out of range", async () => {
  expect(await wrongFiguresTrial(1054)).toMatchObject({ reached: true });
});

test.each([
  [1002, 0, false],
  [1079, 0, false],
  [1038, 0, true],
  [1038, 0.4, true],
  [1131, 0.4, true],
])(
  "wind does not make a broken shaft pass for the end of the range (%i, %d)",
  async (seed, coupling, isLearned) => {
    expect(await brokenShaftTrial(seed, coupling, isLearned)).toMatchObject({
      isBlamed: true,
      kind: { air: "wind" },
      result: { tap: null },
    });
  },
);

describe("a shaft of which nothing is known", () => {
  test.each([0, 1])("is found to have stalled after %i good moves, with no tap advice", async (goodMoves) => {
    const { rig, run } = setUp({ ...R, pF: 292 });
    let moves = 0;
    const onProgress = (message: string) => {
      if (message.startsWith("Turning") && moves++ >= goodMoves) rig.drive.coupling = 0;
    };
    Object.assign(rig, { onProgress });
    expect(await run()).toMatchObject({ error: { code: "stalled" }, tap: null, angleDeg: null, run: [] });
  });

  test("is not called out of range when it stalls just where the range might end", async () => {
    for (const stallDeg of [140, 150, 160]) {
      const { circuit, run } = setUp({ ...R, pF: 300 });
      const turnMotorTo = circuit.turnMotorTo.bind(circuit);
      circuit.turnMotorTo = (deg) =>
        void (circuit.shaftDeg < stallDeg && turnMotorTo(Math.min(deg, stallDeg)));
      expect(await run(), `${stallDeg}°`).toMatchObject({ error: { code: "stalled" }, tap: null });
    }
  });

  test("does not slip against a hard stop unnoticed", async () => {
    const { circuit, rig, run } = setUp({ ...R, pF: 300 });
    const turnMotorTo = circuit.turnMotorTo.bind(circuit);
    let lostDeg = 0;
    circuit.turnMotorTo = (deg) => turnMotorTo(deg - (lostDeg = Math.max(lostDeg, deg - 140)));
    const result = await run();
    expect(result.outcome === "fault" || result.warnings.join().includes("jumped")).toBe(true);
    expect(Math.max(...rig.drive.commanded)).toBeLessThanOrEqual(180);
  });

  test("is left at the best place that was seen, if it will not settle", async () => {
    const { circuit, frequencyHz, rig, run } = setUp(R);
    // This drive overshoots the match, and by more each time.
    const matchDeg = (await setUp(R).run()).angleDeg!;
    const moveTo = rig.drive.moveTo.bind(rig.drive);
    const swrs: number[] = [];
    let overshootDeg = 1.5;
    rig.drive.moveTo = (angleDeg) =>
      moveTo(Math.abs(angleDeg - matchDeg) < 0.8 ? matchDeg + (overshootDeg += 0.2) : angleDeg);
    Object.assign(rig, { onSweep: () => swrs.push(circuit.swr(frequencyHz)) });
    expect(await run()).toMatchObject({ error: { code: "unsettled" } });
    expect(circuit.swr(frequencyHz)).toBeLessThan(1.02 * Math.min(...swrs));
  });
});

describe.each([0.001, 0.003])("a wire that sways by %d of its capacitance", (rms) => {
  test.each([1, 2, 3])(
    "is learned and retuned to the middle of its sway, which is reported (%i)",
    async (seed) => {
      const { circuit, frequencyHz, random, rig, run, excess } = setUp(R, {}, { seed });
      circuit.wind = swayingWire(rig.clock, random, rms);
      const { run: learned, sway } = await learn(rig, frequencyHz);
      for (const capacitance of [0, 0.005, -0.002, 0.003]) {
        circuit.drift = () => ({ capacitance, groundLoss: 0, coilLoss: 0 });
        const result = await run({ runs: [learned], sway });
        expect(result).toMatchObject({ outcome: "tuned", curveMisfits: false });
        expect(result.moves).toBeLessThanOrEqual(3);
        // The wire's modes beat, so that its sway differs from one ten seconds to the next.
        expect(Math.abs(result.swayHz / (rms * frequencyHz) - 1)).toBeLessThan(0.35);
        expect(excess()).toBeLessThan(1.05 + 30 * rms);
      }
    },
  );

  test("costs an unattended station no moves", async () => {
    const { circuit, frequencyHz, random, rig, run } = setUp(R);
    const runs = [(await run()).run];
    circuit.wind = swayingWire(rig.clock, random, rms);
    for (let check = 0; check < 20; check++) {
      const firstMeasurement = await measureAntenna(rig.vna, frequencyHz);
      expect(await run({ runs, firstMeasurement })).toMatchObject({ outcome: "already-tuned", moves: 0 });
    }
  });
});

test.each([1, 2, 3, 4])(
  "an antenna that drifts while a tune waits out transmissions does not mislead it (%i)",
  async (seed) => {
    const { circuit, random, rig, run, excess } = setUp(R, {}, { seed });
    const drift = { capacitance: 0, groundLoss: 0, coilLoss: 0 };
    circuit.drift = () => drift;
    const runs = [(await run()).run];
    const matchDeg = circuit.shaftDeg;
    drift.capacitance = 0.004;
    const steps = [-0.004, 0.004, random.pick([-0.004, 0.004])];
    const reserve = async () => {
      rig.drive.time.ms += steps.length > 0 ? 115_000 : 0;
      drift.capacitance += steps.shift() ?? 0;
    };
    Object.assign(rig, { reserve });
    rig.drive.commanded = [];
    expect(await run({ runs })).toMatchObject({ outcome: "tuned", curveMisfits: false, warnings: [] });
    expect(Math.max(...rig.drive.commanded.map((angleDeg) => Math.abs(angleDeg - matchDeg)))).toBeLessThan(8);
    expect(excess()).toBeLessThan(1.05);
  },
);

test.each([3, 7, 12])("a stall is found though every move waits out a transmission (%i)", async (seed) => {
  const { rig, tuneNow, changeWeather } = rememberingTuner(seed, { isCalm: true });
  Object.assign(rig, { reserve: async () => void (rig.drive.time.ms += 115_000) });
  expect((await tuneNow()).reached).toBe(true);
  changeWeather();
  rig.drive.coupling = 0;
  expect((await tuneNow()).result).toMatchObject({ error: { code: "stalled" }, tap: null });
});

test("wind is judged by its swings, however little time the clock says they took", async () => {
  const { circuit, frequencyHz, random, rig, excess } = setUp(R);
  circuit.wind = swayingWire(rig.clock, random, 0.003);
  const result = await tune({ ...rig, clock: { ...rig.clock, monotonicMs: () => 0 } }, { frequencyHz });
  expect(result.sweeps).toBeLessThan(30);
  expect(excess()).toBeLessThan(1.1);
});

test.each([1, 2, 3, 4, 5, 6])("noisy sweeps are averaged unasked (%i)", async (seed) => {
  const { run, excess } = setUp(P, {}, { seed, noise: 0.025 });
  expect(await run()).toMatchObject({ outcome: "tuned", swayHz: 0 });
  expect(excess()).toBeLessThan(1.05);
});
