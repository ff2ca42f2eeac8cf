// A station whose computer has no clock chip, so that its time of day jumps. Each trial throws if it fails.
import assert from "node:assert/strict";
import { DAY_MS, HOUR_MS } from "../../src/core/durations.js";
import { latestEvents } from "../../src/storage/logbook/events.js";
import { lastingMemory } from "./lasting-memory.js";
import { START_MS } from "./simulated-station.js";
import { ROTOR, unattendedStation } from "./unattended-station.js";

const CAPPED = `${ROTOR}\nauto.moves_per_day = 1`;

type Running = Awaited<ReturnType<typeof unattendedStation>>;

async function run(
  trial: (running: Running) => Promise<unknown>,
  ...options: Parameters<typeof unattendedStation>
) {
  const running = await unattendedStation(...options);
  await trial(running).finally(running.close);
}

/** Uses up the cap, then restarts with the clock this far from where it was. */
const restart = (stepMs: number, shouldMove: boolean) => async () => {
  const memory = lastingMemory();
  await run(({ pass }) => pass(19), CAPPED, memory);
  const trial = async ({ pass, world }: Running) => {
    await pass(10);
    assert.equal(world.circuit.travelDeg > 0, shouldMove);
  };
  await run(trial, CAPPED, memory, START_MS + stepMs);
};

export const CLOCK_TRIALS: Record<string, () => Promise<void>> = {
  "the cap is remembered at a restart": restart(23 * HOUR_MS, false),
  "the cap is free again a day later": restart(25 * HOUR_MS, true),
  "the cap is remembered at a restart with the clock an hour behind": restart(-HOUR_MS, false),
  "moves dated days ahead do not use up the cap": restart(-3 * DAY_MS, true),

  "a step forward does not free the cap": () =>
    run(async ({ clock, drift, pass, isTuned }) => {
      await pass(40);
      assert(isTuned());
      clock.stepBy(3 * DAY_MS);
      drift.capacitance = 0.01;
      await pass(40);
      assert(!isTuned(), "it moved");
    }, CAPPED),

  "after a step back, new events come first and the next check is shown by the new time": () =>
    run(async ({ station, clock, pass, auto }) => {
      await pass(25);
      await station.call("auto.set", { enabled: true });
      const stopWatching = station.journal.watchClock();
      clock.stepBy(-3 * DAY_MS);
      await pass(6).finally(stopWatching);
      assert.match(latestEvents(station.journal.logbook, 1)[0].message, /clock jumped back/);
      assert(auto().nextCheckMs! - clock.nowMs() <= 20_000);
    }, ROTOR),

  "a Q log keeps its duration through a step forward and a restart": async () => {
    const memory = lastingMemory();
    const order = { coil: "cage", typed: true, inductanceH: 650e-6, frequencyHz: 475e3, durationS: 3600 };
    const log = async ({ station, clock, pass }: Running) => {
      await station.call("q.logStart", order);
      clock.stepBy(DAY_MS);
      await pass(6);
    };
    await run(log, "", memory);
    const resumed = async ({ station }: Running) =>
      assert.equal(station.state.get("qLog")?.status, "running");
    await run(resumed, "", memory, START_MS + DAY_MS + 60_000);
  },
};
