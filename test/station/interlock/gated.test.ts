import { expect, test } from "vitest";
import { sleep } from "../../../src/core/clock.js";
import { Listeners } from "../../../src/core/listeners.js";
import { VirtualClock } from "../../../src/simulator/virtual-clock.js";
import { gatedDrive } from "../../../src/station/interlock/gated-drive.js";
import { gatedVna } from "../../../src/station/interlock/gated-vna.js";
import { GapOver } from "../../../src/station/interlock/gaps.js";
import { STOPPED, outcomeOf } from "../../support/outcome.js";

/** Gaps of these lengths, of which the last repeats and is the longest. */
function gapsOf(...lengthsMs: number[]) {
  const [clock, job] = [new VirtualClock(), new AbortController()];
  const claims: unknown[][] = [];
  const claim = async (...wanted: unknown[]) => {
    job.signal.throwIfAborted();
    const index = Math.min(claims.push(wanted), lengthsMs.length) - 1;
    const [freeMs, end] = [lengthsMs[index], new AbortController()];
    clock.setTimer(freeMs + 1, () => end.abort(new GapOver()));
    job.signal.addEventListener("abort", () => end.abort(job.signal.reason));
    return { freeMs, isLongest: index === lengthsMs.length - 1, signal: end.signal };
  };
  return { clock, job, claims, claim };
}

/** A shaft that claims 10° a second. `slowness` is how many times longer it really takes. */
function driveIn(gaps, slowness = 1, overrides = {}) {
  const { clock, claim } = gaps;
  const [stopsDeg, runsMs] = [[] as number[], [] as number[]];
  const pulsed = new Listeners();
  const drive = {
    ...{ minDeg: 10, maxDeg: 110, resolutionDeg: 0.5, angleDeg: 50 },
    nearestStopDeg: Math.round,
    travelTimeMs: (distanceDeg: number) => 100 * distanceDeg,
    async moveTo(targetDeg: number, signal: AbortSignal) {
      stopsDeg.push(targetDeg);
      while (drive.angleDeg !== targetDeg) {
        await sleep(clock, 100 * slowness, signal);
        drive.angleDeg += Math.max(-1, Math.min(1, targetDeg - drive.angleDeg));
      }
      return targetDeg;
    },
    home: (signal: AbortSignal) => drive.moveTo(10, signal),
    timed: {
      pulsed,
      async run(runMs: number, signal: AbortSignal) {
        const startMs = clock.monotonicMs();
        await sleep(clock, Math.abs(runMs) * slowness, signal).finally(() => {
          runsMs.push(Math.sign(runMs) * Math.floor((clock.monotonicMs() - startMs) / slowness));
          pulsed.emit({ runMs: runsMs.at(-1) });
        });
      },
    },
    ...overrides,
  };
  return { drive, stopsDeg, runsMs, gated: gatedDrive(drive, claim) };
}

test("stopping and distrusting need no gap, and what the drive knows is passed on", async () => {
  const [gaps, calls] = [gapsOf(0), [] as string[]];
  const facts = { angleDeg: 7, isEstimate: true, risenDeg: 2, scatterDeg: 3, resolutionDeg: 4 };
  const { gated } = driveIn(gaps, 1, {
    ...facts,
    stop: () => calls.push("stop"),
    distrustPosition: () => calls.push("distrust"),
    timed: { knowledge: "known", keep: (knowledge: string) => calls.push(knowledge) },
  });
  await Promise.all([gated.stop(), gated.distrustPosition(), gated.timed.keep("learned")]);
  expect([calls, gaps.claims]).toEqual([["stop", "distrust", "learned"], []]);
  expect(gated).toMatchObject({ ...facts, timed: { knowledge: "known" } });
  expect([gated.nearestStopDeg(1.2), gated.travelTimeMs(2)]).toEqual([1, 200]);
});

test.each([
  [90.5, 5000, [90.5]],
  [90, 4000, [90]],
  [100, 2100, [70, 89, 100]],
  [20, 2000, [31, 20]],
  [55, 200, [52, 54, 55]],
])("a move from 50° to %d° in gaps of %i ms goes in legs that fit: %j", async (targetDeg, gapMs, legsDeg) => {
  const gaps = gapsOf(gapMs);
  const { gated, stopsDeg } = driveIn(gaps);
  expect([await gated.moveTo(targetDeg), stopsDeg]).toEqual([targetDeg, legsDeg]);
  expect(gaps.claims[0]).toEqual([100 * Math.abs(targetDeg - 50)]);
});

test("a move that a gap cuts off is finished in the next, and one that gets nowhere is given up", async () => {
  const slow = driveIn(gapsOf(1000), 8);
  expect([await slow.gated.moveTo(56), slow.drive.angleDeg]).toEqual([56, 56]);
  const jammed = driveIn(gapsOf(1000), 1000);
  expect([await outcomeOf(jammed.gated.moveTo(56)), jammed.stopsDeg.length]).toEqual(["stalled", 3]);
});

test("homing goes on from gap to gap, but not for ever", async () => {
  const gaps = gapsOf(1000);
  expect([await driveIn(gaps).gated.home(), gaps.claims]).toEqual([10, Array(4).fill([10_000])]);
  const jammed = driveIn(gapsOf(1000), 1000);
  expect([await outcomeOf(jammed.gated.home()), jammed.stopsDeg.length]).toEqual(["no-gap", 8]);
});

test.each([
  [-5000, 3200, 1, [-2000, -2000, -1000]],
  [800, 600, 1, [500, 300]],
  [1000, 2999, 4, [750, 250]],
])(
  "a run of %i ms in gaps of %i ms adds up to no more and no less",
  async (runMs, gapMs, slowness, partsMs) => {
    const gaps = gapsOf(gapMs);
    const { gated, runsMs } = driveIn(gaps, slowness);
    await gated.timed.run(runMs);
    expect([runsMs, gaps.claims[0]]).toEqual([partsMs, [Math.abs(runMs) + 1200]]);
  },
);

test("a long run takes as many gaps as it needs, and one that never starts is given up", async () => {
  expect(await outcomeOf(driveIn(gapsOf(2200)).gated.timed.run(9000))).toBe("done");
  const { gated, runsMs } = driveIn(gapsOf(2200), 1e6);
  expect([await outcomeOf(gated.timed.run(900)), runsMs]).toEqual(["no-gap", [0, 0, 0]]);
});

test.each([
  ["a move", (drive, signal) => drive.moveTo(90, signal)],
  ["homing", (drive, signal) => drive.home(signal)],
  ["a timed run", (drive, signal) => drive.timed.run(4000, signal)],
])("%s ends at once when the job or its caller aborts", async (_, work) => {
  for (const byCaller of [false, true]) {
    const [gaps, caller] = [gapsOf(60_000), new AbortController()];
    gaps.clock.setTimer(250, () => (byCaller ? caller : gaps.job).abort(STOPPED));
    const outcome = await outcomeOf(work(driveIn(gaps).gated, caller.signal));
    expect([outcome, gaps.clock.monotonicMs(), gaps.claims.length]).toEqual(["stopped", 250, 1]);
  }
});

/** Its sweeps take 2 s, and it finishes one whatever happens. */
function vnaIn({ clock, claim }, settings?: object) {
  const steps: string[] = [];
  const station = { clock, config: { vna: settings }, service: (Service) => new Service() };
  const sweep = () => (steps.push("sweep"), sleep(clock, 2000).then(() => ({ endMs: clock.monotonicMs() })));
  return { steps, vna: gatedVna({ sweep }, station, claim, async () => void steps.push("connect")) };
}

test("a sweep that outlasts its gap is thrown away, and made again in a longer one", async () => {
  const gaps = gapsOf(1000, 5000, 9000);
  const { vna, steps } = vnaIn(gaps);
  expect(await vna.sweep({ points: 100 })).toEqual({ endMs: 4000 });
  expect(steps).toEqual(["connect", "sweep", "connect", "sweep"]);
  await vna.sweep({ points: 100 });
  expect(gaps.claims).toEqual([
    [1500, undefined],
    [2600, 2600],
    [2100, 2100],
  ]);
});

test("a sweep that fits no gap is refused, and one that keying cut into is no measurement", async () => {
  expect(await outcomeOf(vnaIn(gapsOf(1000)).vna.sweep({ points: 100 }))).toBe("too-slow");
  const gaps = gapsOf(9000);
  gaps.clock.setTimer(100, () => gaps.job.abort(STOPPED));
  expect(await outcomeOf(vnaIn(gaps).vna.sweep({ points: 100 }))).toBe("stopped");
});

test("a stall of the link is not taken for a slow VNA", async () => {
  const { clock, claim, claims } = gapsOf(9000);
  const takesMs = [1000, 6000, 20_000, 1000];
  const stalling = { sweep: ({ signal }) => sleep(clock, takesMs.shift()!, signal).then(() => ({})) };
  const station = { clock, config: {}, service: (Kind) => new Kind() };
  const vna = gatedVna(stalling, station, claim, async () => {});
  for (let sweeps = 0; sweeps < 3; sweeps++) await vna.sweep({ points: 100 });
  expect([claims[2][0], takesMs]).toEqual([1365, []]);
});

test("the time asked for a new kind of sweep allows for its bandwidth and averages", async () => {
  const gaps = gapsOf(9000);
  const { vna } = vnaIn(gaps, { bandwidthHz: 100, averages: 2 });
  await vna.sweep({ points: 100 });
  await vna.sweep({ points: 100, bandwidthHz: 2000, averages: 3 });
  expect(gaps.claims.map(([durationMs]) => durationMs)).toEqual([5900, 2800]);
});

test.each([
  ["finishes a little short", 998, undefined],
  ["is cut off as it finishes a little long", 1002, new GapOver()],
])("a run that %s is not followed by another", async (_, ranMs, cutOff) => {
  const gaps = gapsOf(9000);
  const { gated, drive } = driveIn(gaps);
  drive.timed.run = async () => {
    drive.timed.pulsed.emit({ runMs: ranMs });
    if (cutOff) throw cutOff;
  };
  await gated.timed.run(1000);
  expect(gaps.claims.length).toBe(1);
});
