import { onTestFinished } from "vitest";
import { VirtualClock } from "../../src/simulator/virtual-clock.js";
import { simulatedStation } from "../support/simulated-station.js";

export const STEPPER = 'drive = { kind = "stepper", port = "board", steps_per_turn = 16000 }';
export const ROTOR = 'drive = { kind = "rotctld", address = "rotor:4533" }\nboard.port = "board"';

export const stationFile = (...lines: string[]) => `frequency = "475.7 kHz"
  vna = { port = "vna", switching = "relay" }
  variometer = { max_inductance = "699 uH", min_inductance = "579 uH" }
  ${lines.join("\n")}`;

/** A station whose clock starts 10 s into a two-minute slot. */
export async function setUp(
  toml = stationFile(STEPPER, "interlock.ptt_pin = true"),
  setup = {},
  options = {},
) {
  const clock = new VirtualClock({ startMs: Date.UTC(2026, 5, 1, 12, 0, 10) });
  const { station, world, close } = await simulatedStation(toml, { clock, ...options }, setup);
  onTestFinished(close);
  const { circuit } = world;
  const excess = (frequencyHz = 475_700) => circuit.swr(frequencyHz) / circuit.bestSwr(frequencyHz);
  /** Resolves once the motor is turning. */
  const turning = () =>
    new Promise<void>((resolve) => {
      const moved = world.rotor?.moved ?? world.board!.motorMoved;
      const stop = moved.add(() => (stop(), resolve()));
    });
  return { station, world, clock, circuit, board: world.board!, excess, turning };
}
