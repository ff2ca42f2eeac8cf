import { sleep } from "../../src/core/clock.js";
import { VirtualClock } from "../../src/simulator/virtual-clock.js";
import type { StationSetup } from "../../src/station/station.js";
import { START_MS, simulatedStation } from "./simulated-station.js";

export const STEPPER =
  'drive = { kind = "stepper", port = "board", steps_per_turn = 16000 }\ninterlock.ptt_pin = true';

export const ROTOR = 'drive = { kind = "rotctld", address = "rotor:4533" }\ninterlock.rigctld = "rig:4532"';

/** A simulated station that looks after itself as under `serve`, checking every 20 s. Call `close` when done. */
export async function unattendedStation(
  lines: string,
  setup: Partial<StationSetup> = {},
  startMs = START_MS,
  serves = true,
) {
  const clock = new VirtualClock({ startMs });
  const toml = `frequency = "475.7 kHz"
    vna = { port = "vna", switching = "relay" }
    variometer = { max_inductance = "699 uH", min_inductance = "579 uH" }
    board.port = "board"
    auto.interval = "20 s"
    ${lines}`;
  const made = await simulatedStation(toml, { clock }, setup);
  const { circuit } = made.world;
  const drift = { capacitance: 0, groundLoss: 0, coilLoss: 0 };
  circuit.drift = () => drift;
  if (serves) await made.station.serve();
  return {
    ...made,
    clock,
    drift,
    pass: (seconds: number) => sleep(clock, 1000 * seconds),
    auto: () => made.station.state.get("auto")!,
    isTuned: () => circuit.swr(475_700) / circuit.bestSwr(475_700) < 1.05,
  };
}
