// An antenna that moves, and sweeps that mislead. The circuit's true SWR is the judge.
import { describe, expect, test } from "vitest";
import { estimate } from "../../../../src/features/tuning/method/estimate/estimate.js";
import { tune } from "../../../../src/features/tuning/method/tune.js";
import { Tuner } from "../../../../src/features/tuning/method/tuner.js";
import { swayingWire } from "../../../../src/simulator/antenna-circuit.js";
import { rememberingTuner } from "../../../support/tuning-trials.js";
import { twoWayStation } from "../../../support/two-way-trials.js";
import { DRIVES, driftTrial, filmTrial, gustTrial, neighbourTrial } from "../../../support/weather-trials.js";

describe.each(DRIVES)("with a %s drive", (drive) => {
  test.each([3, 4])("a drifting resonance is met where it now is (%i)", async (seed) => {
    const { result, reached, sweepingS } = await driftTrial(drive, seed);
    expect([result.outcome, result.swayHz, reached]).toEqual(["tuned", 0, true]);
    expect(sweepingS).toBeLessThan(20);
  });

  test("slow gusts end a tune within 45 s, and it says how sure it is", async () => {
    const { result, tookS, excess } = await gustTrial(drive, 9);
    expect(result.message).toMatch(/as well as the gusts allow.*±.*Hz.*up to \d+% over the best/);
    expect(tookS).toBeLessThan(45);
    expect(excess).toBeLessThan(result.mostSwrOverBest);
  });

  test.each([
    ["a bad contact", filmTrial, 8],
    ["second resonance", neighbourTrial, 10],
  ])("%s is named, brings no matching advice, and does not spoil the tune", async (name, trial, seed) => {
    const { result, reached, trueSwr } = await trial(drive, seed);
    expect(result.warnings.join()).toContain(name);
    expect(result).toMatchObject({ outcome: "tuned", reading: { matchAdvice: null, matchingRatio: null } });
    expect(reached).toBe(true);
    expect(result.swr / trueSwr).toBeCloseTo(1, 1);
  });
});

test("a retune in wind starts from the sway that the last tune found", async () => {
  const { circuit, rig, random, memory, tuneNow, changeWeather } = rememberingTuner(3, { isCalm: true });
  circuit.wind = swayingWire(rig.clock, random, 0.002);
  await tuneNow();
  expect(memory.sway / 0.002).toBeCloseTo(1, 0);
  changeWeather();
  const { result, sweepingS } = await tuneNow();
  expect(result.outcome).toBe("tuned");
  expect(result.sweepingS).toBeCloseTo(sweepingS);
  expect(sweepingS).toBeLessThan(8);

  circuit.wind = () => 0;
  changeWeather();
  expect(await tuneNow()).toMatchObject({ reached: true, result: { swayHz: 0, sway: 0 } });
});

test("a motor that cannot hit the match gives up in time, near the best place that it saw", async () => {
  const { circuit, frequencyHz, openRig, variometer } = await twoWayStation(2, { startDeg: 60 });
  // The shaft is thrown clear of the match whenever it would come to rest there.
  const turnMotorTo = circuit.turnMotorTo.bind(circuit);
  const isNear = () => circuit.swr(frequencyHz) < 1.3 * bestSwr;
  const bestSwr = circuit.bestSwr(frequencyHz);
  circuit.turnMotorTo = (motorDeg) => {
    turnMotorTo(motorDeg);
    for (let deg = motorDeg; isNear(); deg += 0.1) turnMotorTo(deg);
  };
  const rig = await openRig();
  const swrs = [];
  const onSweep = () => swrs.push(circuit.swr(frequencyHz));
  const result = await tune({ ...rig, onSweep }, { frequencyHz, ...variometer });
  expect(result.outcome).toBe("fault");
  expect(rig.clock.monotonicMs()).toBeLessThan(180_000);
  expect(circuit.swr(frequencyHz)).toBeLessThan(1.1 * Math.min(...swrs));
});

test("the estimate depends on the log alone, and not on the estimates before it", async () => {
  const { circuit, rig, random, frequencyHz } = rememberingTuner(3, { isCalm: true });
  circuit.wind = swayingWire(rig.clock, random, 0.002);
  const tuner = new Tuner(rig, frequencyHz, {});
  await tuner.start();
  for (const byDeg of [10, -20]) {
    await tuner.turn({ byDeg, hypothesis: tuner.estimate.likeliest });
    await tuner.measure({ measure: "dwell" });
  }
  expect(estimate(tuner.prior, tuner.estimate.log).likeliest).toEqual(tuner.estimate.likeliest);
});
