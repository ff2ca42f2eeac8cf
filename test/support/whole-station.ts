// A station with everything fitted, on the real drivers and firmware, whose program can be killed at any moment.
import { sleep } from "../../src/core/clock.js";
import { Station, type StationSetup } from "../../src/station/station.js";
import { type Store, memoryStore } from "../../src/storage/store.js";
import type { Host } from "../../src/transport/wire.js";
import { lastingMemory } from "./lasting-memory.js";
import { simulatedStation } from "./simulated-station.js";

export const DRIVES = {
  stepper: 'drive = { kind = "stepper", port = "board", steps_per_turn = 16000 }',
  "two-way": 'drive = { kind = "two-way", port = "board", speed = "12 deg/s" }',
  rotctld: 'drive = { kind = "rotctld", address = "rotor:4533" }\nboard.port = "board"',
};

export const wholeStationFile = (drive: keyof typeof DRIVES, hasTaps: boolean, hasHead: boolean) => `
  vna = { port = "vna", switching = "relay" }
  ${DRIVES[drive]}
  interlock.ptt_pin = true
  ${hasTaps ? 'transformer = { taps = ["22 ohm", "31 ohm", "44 ohm", "63 ohm"], switching = "relay" }' : ""}
  ${hasHead ? 'sense_head.kind = "three-diode"' : ""}
  auto.interval = "2 min"
  profiles.630m = { frequency = "475.7 kHz", max_inductance = "699 uH", min_inductance = "579 uH" }
  profiles.2200m = { frequency = "137.5 kHz" }
`;

const never = () => new Promise<never>(() => {});

/** One run of the program. Once killed it reaches no port, disk or timer, and its ports close with no last words. */
function mortal({ host, store, runStateStore }: StationSetup) {
  let isDead = false;
  const wires = new Set<{ close(): unknown }>();
  const guarded = (kept: Store) =>
    Object.fromEntries(
      Object.entries(kept).map(([verb, act]) => [
        verb,
        (...args: unknown[]) => (isDead ? never() : act(...args)),
      ]),
    );
  const clock: Host["clock"] = {
    nowMs: () => host.clock.nowMs(),
    monotonicMs: () => host.clock.monotonicMs(),
    setTimer: (delayMs, callback) => host.clock.setTimer(delayMs, () => isDead || callback()),
  };
  const ports = new Proxy(host.ports, {
    get(real, key) {
      if (key !== "connect") return real[key].bind?.(real) ?? real[key];
      return async (...args: Parameters<Host["ports"]["connect"]>) => {
        if (isDead) return never();
        const wire = await real.connect(...args);
        if (isDead) return wire.close().then(never);
        wires.add(wire);
        return { ...wire, write: (...sent) => (isDead ? never() : wire.write(...sent)) };
      };
    },
  });
  return {
    parts: { host: { ...host, clock, ports }, store: guarded(store), runStateStore: guarded(runStateStore!) },
    async kill() {
      isDead = true;
      for (const wire of wires) await wire.close();
    },
  };
}

/** In tune, and serving. Call `close` when done. */
export async function wholeStation(
  drive: keyof typeof DRIVES = "stepper",
  {
    hasTaps = true,
    hasHead = true,
    ...options
  }: { hasTaps?: boolean; hasHead?: boolean; seed?: number } = {},
) {
  const { openLogbook } = lastingMemory();
  const made = await simulatedStation(
    wholeStationFile(drive, hasTaps, hasHead),
    { onAir: true, ...options },
    { openLogbook },
  );
  const { world, setup } = made;
  await made.station.close();
  const { circuit, transmitter, clock } = world;
  transmitter.key(false);
  const weather = { capacitance: 0, groundLoss: 0, coilLoss: 0 };
  circuit.drift = () => world.rf?.underPower(weather) ?? weather;
  const pass = (seconds: number) => sleep(clock, 1000 * seconds);
  let run = mortal(setup);
  const pins = world.board!;
  const rig = {
    ...{ world, setup, weather, pass, pins, circuit },
    station: new Station({ ...setup, ...run.parts }),
    holds: () => rig.station.state.get("holds")!.map(({ code }) => code),
    notices: () => rig.station.state.get("notices")!,
    trueSwr: () => circuit.swr(transmitter.dialHz + transmitter.offsetHz),
    /** Keys for this long. Resolves with whether there was RF at the end. */
    async transmit(seconds: number, during?: () => unknown) {
      transmitter.key(true);
      await pass(seconds / 2);
      during?.();
      await pass(seconds / 2);
      const hadRf = !pins.inhibit;
      transmitter.key(false);
      return hadRf;
    },
    /** Gives a function that says whether the inhibit has been down since. */
    watchInhibit() {
      let hasFallen = !pins.inhibit;
      pins.pinsChanged.add(() => (hasFallen ||= !pins.inhibit));
      return () => hasFallen;
    },
    kill: () => run.kill(),
    /** A new run of the program, after a kill or a close. */
    start(changes: Partial<StationSetup> = {}) {
      run = mortal({ ...setup, ...changes });
      return (rig.station = new Station({ ...setup, ...changes, ...run.parts }));
    },
    /** As a command with a data folder of its own would. */
    startElsewhere: (changes = {}) =>
      rig.start({ store: memoryStore(), runStateStore: memoryStore(), ...changes }),
    /** It takes effect at the next reset, which an opening of its port makes. */
    replaceBoard: () => void pins.eeprom.memory.fill(0xff),
    async close() {
      await rig.station.close();
      world.dispose();
    },
  };
  await rig.station.serve();
  await pass(40);
  return rig;
}

export type WholeStation = Awaited<ReturnType<typeof wholeStation>>;
