// One station with a head, taps and two profiles meets each mishap in turn, in a seeded order. In each, the program
// is killed or the board is reset at a random moment. After each, `serve` must put a tuned beacon back on the air.
import { Random } from "../../src/simulator/random.js";
import { parseStationFile } from "./station-file.js";
import { DRIVES, type WholeStation, wholeStation } from "./whole-station.js";

interface Scene extends WholeStation {
  random: Random;
  /** While it is set, any RF is a failure. */
  forbid(why: string | undefined): void;
  /** Lets time pass, with a kill or a reset somewhere in it. */
  passShaken(seconds: number): Promise<void>;
  check(holds: boolean, problem: string): void;
  /** The owner's request, made again until the devices are back. */
  ask(operation: string, params?: object): Promise<unknown>;
}

const NOT_NOW = /^(disconnected|board-|port-|transmitting|interlock-unknown|relay-dropped|timeout)/;

/** Too far for the head, in whichever direction leaves the shaft room. */
function detune({ weather }: Scene, by = 0.02) {
  weather.capacitance += weather.capacitance > 0 ? -by : by;
}

async function arc(scene: Scene) {
  await scene.transmit(0.6, () => scene.world.rf!.strikeArc());
  scene.forbid("after an arc");
}

async function clearTrip(scene: Scene) {
  scene.forbid(undefined);
  await scene.ask("air.reset");
}

const MISHAPS: Record<string, (scene: Scene) => Promise<unknown>> = {
  async "the scale resistor"(scene) {
    await scene.ask("scale.begin");
    scene.forbid("with the resistor in");
    scene.circuit.baseResistorOhms = 30;
    if (scene.random.chance(0.5)) await scene.ask("scale.measure", { resistorOhms: 30 });
    const tap = scene.pins.tapContacts;
    await scene.passShaken(200);
    scene.check(scene.pins.tapContacts === tap, "a tap was chosen for the resistor");
    scene.circuit.baseResistorOhms = 0;
    scene.forbid(undefined);
    await scene.ask("scale.end");
  },
  async "a welded relay"(scene) {
    scene.pins.stickRelay();
    await scene.ask("check").catch(() => undefined);
    scene.forbid("with the relay welded");
    await scene.passShaken(60);
    scene.pins.stickRelay(false);
    scene.forbid(undefined);
  },
  async "doctor from another folder, and then an arc"(scene) {
    await scene.station.close();
    await scene.startElsewhere({ config: parseStationFile('board.port = "board"') }).call("doctor", {});
    await scene.station.close();
    await arc(scene);
    await scene.transmit(0.3);
    await scene.start().serve();
    await scene.passShaken(60);
    await clearTrip(scene);
  },
  async "a routine trip, with the VNA lost in its sweep"(scene) {
    detune(scene);
    await scene.transmit(1.5);
    await scene.pass(scene.random.between(0, 3));
    scene.world.ports.unplug("vna");
    await scene.passShaken(10);
    scene.world.ports.plugIn("vna");
  },
  async "a routine trip"(scene) {
    detune(scene);
    await scene.transmit(1.5);
    await scene.passShaken(15);
  },
  async "Stop while a trip cools"(scene) {
    const before = scene.weather.capacitance;
    detune(scene, 0.01);
    await scene.transmit(2);
    scene.weather.capacitance = before;
    const hasTripped = scene.pins.inhibit;
    await scene.pass(20);
    await scene.ask("stop");
    if (hasTripped) scene.forbid("after Stop in a trip");
    await scene.passShaken(400);
    await clearTrip(scene);
    await scene.ask("auto.set", { enabled: true });
  },
  async "a latch, and a replaced board"(scene) {
    await arc(scene);
    await scene.pass(30);
    await scene.kill();
    scene.replaceBoard();
    await scene.start().serve();
    // A new board can know of no hold until it has booted, been told and stored it.
    await scene.pass(2);
    await scene.passShaken(30);
    const heard: string[] = [];
    await scene.station.call("tune", {}, { warn: (message) => heard.push(message) });
    scene.check(/inhibited/.test(heard.join()), "tune said nothing of the latch");
    await clearTrip(scene);
  },
  async "foreign RF"(scene) {
    scene.world.actions.get("foreign-rf")!(scene.random.between(2, 3));
    await scene.passShaken(4);
    scene.world.actions.get("foreign-rf")!(0);
    scene.check(!/arc|burns/.test(JSON.stringify(scene.notices())), "foreign RF was called an arc");
  },
  async "an abandoned calibration"(scene) {
    await scene.ask("calibration.begin");
    detune(scene, 0.006);
    await scene.passShaken(1900);
  },
  async "hops within the band"(scene) {
    const before = scene.pins.eeprom.memory.join();
    for (const frequencyHz of [475_640, 475_790, 475_700]) {
      await scene.ask("target.set", { frequencyHz });
      await scene.pass(0.5);
      scene.check(scene.pins.eeprom.memory.join() === before, "a hop rewrote the EEPROM");
    }
    await scene.passShaken(5);
  },
  async "wet ground, which needs another tap"(scene) {
    scene.weather.groundLoss = scene.weather.groundLoss > 0 ? 0 : 0.9;
    await scene.station.call("auto.set", { enabled: false });
    await scene.station.call("auto.set", { enabled: true });
    await scene.passShaken(15);
  },
  async "Stop in mid-retune, beside a listener that throws"(scene) {
    const stopThrowing = scene.station.state.changed.add(() => {
      throw new TypeError("a bug");
    });
    detune(scene, 0.008);
    const tuning = scene.station.call("tune", {});
    await scene.pass(scene.random.between(1, 6));
    await Promise.all([scene.ask("stop"), tuning]);
    stopThrowing();
    await scene.pass(2);
    const { travelDeg } = scene.circuit;
    await scene.passShaken(200);
    scene.check(scene.circuit.travelDeg === travelDeg, "the shaft moved after Stop");
    await scene.ask("auto.set", { enabled: true });
  },
};

export async function holdTrial(seed: number) {
  const names = Object.keys(MISHAPS);
  const random = new Random(seed);
  const drives = Object.keys(DRIVES) as (keyof typeof DRIVES)[];
  const drive = drives[seed % drives.length];
  const rig = await wholeStation(drive, { seed });
  const problems: string[] = [];
  let [name, forbidden] = ["", undefined as string | undefined];
  const check = (holds: boolean, problem: string) => void (holds || problems.push(`${name}: ${problem}`));
  rig.pins.pinsChanged.add(() => check(!forbidden || rig.pins.inhibit, `RF allowed ${forbidden}`));
  rig.pins.tapChanged.add(() => check(rig.pins.inhibit, "a tap switched with RF allowed"));
  const scene: Scene = Object.assign(rig, {
    random,
    check,
    forbid(why: string | undefined) {
      forbidden = why;
      check(!why || rig.pins.inhibit, `RF allowed ${why}`);
    },
    async passShaken(seconds: number) {
      // Most that can be cut into happens early.
      const beforeS = seconds * random.between(0, 1) ** 2;
      await rig.pass(beforeS);
      const [kills, resets] = [
        [true, false],
        [false, true],
        [true, true],
      ][Math.floor(random.between(0, 3))];
      if (kills) await rig.kill();
      if (resets) rig.pins.reset();
      // As systemd does.
      if (kills) await rig.pass(10).then(() => rig.start().serve());
      await rig.pass(seconds - beforeS + 5);
    },
    async ask(operation: string, params = {}) {
      for (let tries = 0; ; tries++) {
        try {
          return await rig.station.call(operation as never, params as never);
        } catch (error) {
          if (tries === 5 || !NOT_NOW.test(error.code)) throw error;
          await rig.pass(10);
        }
      }
    },
  });

  const order = names.map((one) => ({ one, at: random.between(0, 1) })).sort((a, b) => a.at - b.at);
  let worstSwr = 1;
  for ({ one: name } of order) {
    await MISHAPS[name](scene).catch((error) => check(false, `the owner was refused: ${error.message}`));
    await rig.pass(420);
    const swr = rig.trueSwr();
    worstSwr = Math.max(worstSwr, swr);
    // Long enough to count as a sound transmission.
    const hadRf = await rig.transmit(10.5);
    check(
      hadRf && swr < 1.5,
      `no tuned beacon: RF ${hadRf}, SWR ${swr.toFixed(2)}, ${JSON.stringify(rig.notices())}`,
    );
    await rig.pass(30);
    if (problems.length > 0) break;
  }
  await rig.close();
  return { seed, drive, problems, worstSwr, mishaps: names.length };
}
