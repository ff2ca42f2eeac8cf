// Faults on the controller's wires, met by the real station and firmware image. The simulated shaft is the judge.
import { sleep } from "../../src/core/clock.js";
import type { Input } from "../../src/simulator/board/wiring.js";
import { Random } from "../../src/simulator/random.js";
import { Station } from "../../src/station/station.js";
import { simulatedStation } from "./simulated-station.js";

const STATION_FILE = `frequency = "475.7 kHz"
  vna = { port = "vna", switching = "relay" }
  variometer = { max_inductance = "699 uH", min_inductance = "579 uH" }
  drive = { kind = "stepper", port = "board", steps_per_turn = 16000 }
  interlock.ptt_pin = true`;
const STEP_DEG = 360 / 16_000;
const HIGH_SWITCH_DEG = 186;
const SWITCHES = ["home", "lowLimit", "highLimit"] as const;
const PINS = { ptt: "D2", home: "D3", lowLimit: "D4", highLimit: "D5" };

async function openBench(seed: number, lowestDeg: number, highestDeg: number) {
  const random = new Random(seed);
  const startDeg = STEP_DEG * Math.round(random.between(lowestDeg, highestDeg) / STEP_DEG);
  const made = await simulatedStation(STATION_FILE, { seed, startDeg });
  const { world, setup } = made;
  const pins = world.board!;
  const problems: string[] = [];
  let { station } = made;

  const expectThat = (isSo: boolean, problem: string) => void (isSo || problems.push(problem));
  /** Runs `home`, or `move` to an angle. Gives the error, or "" for a success, which must be at the true angle. */
  const go = async (to: "home" | number) => {
    try {
      const { angleDeg } = await (to === "home"
        ? station.call("home", {})
        : station.call("move", { angleDeg: to }));
      expectThat(
        Math.abs(angleDeg - pins.motorDeg) <= STEP_DEG + 1e-6,
        `reported ${angleDeg}° at a true ${pins.motorDeg}°`,
      );
      return "";
    } catch (error) {
      return `${(error as { code: string }).code}: ${(error as Error).message}`;
    }
  };
  return {
    random,
    pins,
    problems,
    startDeg,
    expectThat,
    go,
    clock: world.clock,
    state: () => station.state,
    async succeeds(to: "home" | number) {
      const error = await go(to);
      expectThat(!error, `${to} failed with ${error}`);
    },
    async fails(to: "home" | number, message: RegExp) {
      const error = await go(to);
      expectThat(message.test(error), `${to} gave "${error}", not ${message}`);
    },
    /** As a new run of the command does: only the disk is remembered. */
    async restart() {
      await station.close();
      station = new Station(setup);
    },
    async close() {
      await station.close();
      world.dispose();
    },
  };
}

/** `run` starts with the shaft somewhere in the range. A trial resolves with all that went wrong. */
function scenario(
  range: [number, number],
  run: (bench: Awaited<ReturnType<typeof openBench>>) => Promise<void>,
) {
  return async (seed: number) => {
    const bench = await openBench(seed, ...range);
    await run(bench).finally(bench.close);
    return bench.problems;
  };
}

const glitches = (inputs: readonly Input[], widthUs: number, perSecond: number) =>
  scenario([30, 90], async ({ pins, random, succeeds }) => {
    for (const input of inputs) pins.setNoise(input, { kind: "glitches", widthUs, perSecond, random });
    await succeeds("home");
    await succeeds(random.between(30, 60));
    await succeeds(random.between(5, 25));
  });

const carrier = (input: Input, frequencyHz: number) =>
  scenario([20, 40], async ({ pins, random, clock, state, startDeg, go, succeeds, fails, expectThat }) => {
    await succeeds(startDeg);
    const stopWatching = pins.motorMoved.add((angleDeg) => {
      if (angleDeg < startDeg + 5) return;
      stopWatching();
      pins.setNoise(input, { kind: "carrier", frequencyHz, dutyShare: random.between(0.2, 0.8) });
    });
    const refusal = input === "ptt" ? /^transmitting/ : new RegExp(`^rf-on-pin.*RF on pin ${PINS[input]}`);
    expectThat(refusal.test(await go(170)), "the move did not end for the RF");
    await fails("home", refusal);
    await sleep(clock, 400);
    expectThat(pins.motorDeg < startDeg + 10, `ran on to ${pins.motorDeg}°`);
    const notice = state().get("notices")?.["rf-on-pin"] ?? "";
    expectThat(notice.includes(`RF on pin ${PINS[input]}`), "the RF was not reported");
    pins.setNoise(input, undefined);
    await sleep(clock, 2000);
    await succeeds(startDeg);
  });

const brokenWire = (input: "lowLimit" | "highLimit") =>
  scenario([40, 90], async ({ pins, startDeg, succeeds, fails, restart, expectThat }) => {
    pins.breakWire(input);
    for (const to of [startDeg + 20, startDeg - 20, "home", "home", "home"] as const) {
      await fails(to, new RegExp(`broken wire to ${PINS[input]}`));
      await restart();
    }
    expectThat(Math.abs(pins.motorDeg - startDeg) < 5.1, `turned from ${startDeg}° to ${pins.motorDeg}°`);
    pins.breakWire(input, false);
    await succeeds("home");
  });

export const WIRE_FAULTS = {
  "50 µs glitches at 100 a second on the home pin": glitches(["home"], 50, 100),
  "50 µs glitches at 100 a second on both limit pins": glitches(["lowLimit", "highLimit"], 50, 100),
  "5 ms glitches every 2 s on each switch pin": glitches(SWITCHES, 5000, 0.5),
  "475 kHz on the PTT pin": carrier("ptt", 475_000),
  "475 kHz on the home pin": carrier("home", 475_000),
  "475 kHz on the low limit pin": carrier("lowLimit", 475_000),
  "137 kHz on the high limit pin": carrier("highLimit", 137_000),
  "a broken low limit wire": brokenWire("lowLimit"),
  "a broken high limit wire": brokenWire("highLimit"),

  "a motor wired backwards, homed in four runs": scenario(
    [140, 180],
    async ({ pins, fails, restart, expectThat }) => {
      pins.reverseMotor();
      for (let run = 0; run < 4; run++) {
        await fails("home", /drive\.reversed/);
        await restart();
      }
      expectThat(pins.motorDeg < HIGH_SWITCH_DEG + 0.1, `pushed on to ${pins.motorDeg}°`);
    },
  ),

  async "a two-way motor wired backwards, jogged in four runs"(seed: number) {
    const file = STATION_FILE.replace(/drive = .*/, 'drive = { kind = "two-way", port = "board" }');
    const { world, setup, close } = await simulatedStation(file, {
      seed,
      startDeg: new Random(seed).between(0, 4),
    });
    Object.assign(world.motor!, { isBackwards: true });
    let furthestDeg = Infinity;
    world.board!.motorMoved.add((angleDeg) => (furthestDeg = Math.min(furthestDeg, angleDeg)));
    for (let run = 0; run < 4; run++) {
      const station = new Station(setup);
      await station.call("jog", { byDeg: 40 }).catch(() => undefined);
      await station.close();
    }
    await close();
    // The low switch opens at -6°, and the motor coasts.
    return furthestDeg < -6 && furthestDeg > -9 ? [] : [`it went to ${furthestDeg}°`];
  },

  "lost steps, then a move through the home switch": scenario([15, 30], async (bench) => {
    const { pins, random, startDeg, go, succeeds, fails, restart, expectThat, problems } = bench;
    const lostDeg = random.between(30, 60);
    pins.slipShare = 1;
    await go(startDeg + lostDeg);
    // No switch could have noticed that.
    problems.length = 0;
    pins.slipShare = 0;
    await fails(lostDeg - 4, /^position-lost.*home switch is closed/);
    expectThat(pins.motorDeg > -0.1, `drove on to ${pins.motorDeg}°`);
    await restart();
    await succeeds(90);
  }),

  "a driver that needs STEP pulses of 30 µs": scenario([10, 170], async ({ random, succeeds }) => {
    await succeeds(random.between(10, 170));
  }),
};
