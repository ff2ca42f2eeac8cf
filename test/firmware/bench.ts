import { onTestFinished } from "vitest";
import { repeat, sleep } from "../../src/core/clock.js";
import { frameSplitter } from "../../src/devices/board/frames.js";
import { type Command, type Report, decodeReport, encodeCommand } from "../../src/devices/board/protocol.js";
import { SimulatedBoard, type SimulatedBoardOptions } from "../../src/simulator/board/simulated-board.js";
import { VirtualClock } from "../../src/simulator/virtual-clock.js";

const septets = (value: number, count: number) =>
  Array.from({ length: count }, (_, at) => (value >> (7 * at)) & 0x7f);
const accelStepper = (command: number, ...bytes: number[]) => [0xf0, 0x62, command, 0, ...bytes, 0xf7];

/** Standard Firmata messages, written out from the protocol's description. */
export const standard = {
  relayOn: [0x91, 0x08, 0],
  relayOff: [0x91, 0, 0],
  stop: accelStepper(5),
  askPosition: accelStepper(6),
  moveBy: (steps: number) => accelStepper(2, ...septets(Math.abs(steps), 4), steps < 0 ? 8 : 0),
  moveTo: (steps: number) => accelStepper(3, ...septets(Math.abs(steps), 4), steps < 0 ? 8 : 0),
  acceleration: (stepsPerS2: number) => accelStepper(8, ...septets(stepsPerS2, 3), 11 << 2),
  speed: (stepsPerS: number) => accelStepper(9, ...septets(stepsPerS, 3), 11 << 2),
};

/** The shipped image with a logic analyser on its pins, and no driver between the test and the wire. A step is a degree. */
export function firmwareBench(options: Partial<SimulatedBoardOptions> = {}) {
  const clock = new VirtualClock();
  const pins = new SimulatedBoard(clock, { stepsPerTurn: 360, startDeg: 0, resetsOnOpen: false, ...options });
  const stepsMs: number[] = [];
  const edges: { pin: string; atMs: number }[] = [];
  const levels = { relayOnVna: false, inhibit: false, driverEnabled: false };
  pins.motorMoved.add(() => stepsMs.push(pins.chipTimeMs));
  pins.pinsChanged.add(() => {
    for (const pin of ["relayOnVna", "inhibit", "driverEnabled"] as const) {
      if (pins[pin] !== levels[pin])
        edges.push({ pin: `${pins[pin] ? "+" : "-"}${pin}`, atMs: pins.chipTimeMs });
      levels[pin] = pins[pin];
    }
  });

  const frames: Buffer[] = [];
  const reports: Report[] = [];
  const port = pins.connect(
    frameSplitter((frame) => {
      const report = decodeReport(frame);
      if (report) reports.push(report);
      else frames.push(frame);
    }),
  );
  const wait = (ms: number) => sleep(clock, ms);
  const send = (bytes: Iterable<number>) => port.receive(Uint8Array.from(bytes));
  const command = async (name: Command, ...values: number[]) => {
    const from = reports.length;
    send(encodeCommand(1, name, values));
    await wait(30);
    return reports.slice(from).find((report) => report.sequence === 1)?.result;
  };
  const stopHeartbeat = repeat(clock, 500, () => send(encodeCommand(2, "poll", [])));
  onTestFinished(() => (stopHeartbeat(), pins.dispose()));

  const setUp = async () => {
    await command("set-up", 0, 0, 1, 0);
    await command("set-drive", options.microsteps ?? 1, 0, -8000, 8000, 20);
  };
  const arm = (target: number, stepsPerS = 1000, stepsPerS2 = 5000) => {
    send([...standard.speed(stepsPerS), ...standard.acceleration(stepsPerS2)]);
    return command("arm-move", target, stepsPerS, stepsPerS2, 0, 2 ** 30);
  };
  const move = async (...args: Parameters<typeof arm>) => {
    const result = await arm(...args);
    send(standard.moveTo(args[0]));
    return result;
  };
  const connectVna = async () => {
    await command("arm-relay");
    send(standard.relayOn);
    await wait(200);
  };
  const edgeMs = (pin: string) => edges.findLast((edge) => edge.pin === pin)!.atMs;
  const watching = { pins, stepsMs, edges, edgeMs, frames, reports };
  return { ...watching, clock, wait, send, command, stopHeartbeat, setUp, arm, move, connectVna };
}

/** The rate of each step, from the time since the one before. */
export const ratesPerS = (stepsMs: number[]) =>
  stepsMs.slice(1).map((atMs, index) => 1000 / (atMs - stepsMs[index]!));
