import { onTestFinished } from "vitest";
import { sleep } from "../../../src/core/clock.js";
import { type BoardOptions, ControllerBoard } from "../../../src/devices/board/controller-board.js";
import type { StepperSettings } from "../../../src/devices/drives/stepper/settings.js";
import { StepperDrive } from "../../../src/devices/drives/stepper/stepper-drive.js";
import { SimulatedBoard, type SimulatedBoardOptions } from "../../../src/simulator/board/simulated-board.js";
import { type SimulatedDevice, SimulatedPorts } from "../../../src/simulator/ports.js";
import { VirtualClock } from "../../../src/simulator/virtual-clock.js";
import { memoryStore } from "../../../src/storage/store.js";

export const PORT = "COM5";

export const SETTINGS: StepperSettings = {
  stepsPerTurn: 16_000,
  microsteps: 1,
  minDeg: 0,
  maxDeg: 180,
  speedDegPerS: 30,
  homeDeg: 0,
  reversed: false,
  hasHomeSwitch: true,
  name: "shaft",
};

export const WIRING = {
  stepsPerTurn: 16_000,
  startDeg: 40,
  homeSwitchDeg: 0,
  lowSwitchDeg: -3,
  highSwitchDeg: 183,
};

type Filter = (bytes: Uint8Array) => Uint8Array;

/** A simulated board on a port, with a cable whose bytes a test can spoil in either direction. */
export function rig(options: Partial<SimulatedBoardOptions> = {}) {
  const clock = new VirtualClock();
  const pins = new SimulatedBoard(clock, { ...WIRING, ...options });
  const cable: { toBoard: Filter; toHost: Filter } = { toBoard: (bytes) => bytes, toHost: (bytes) => bytes };
  const device: SimulatedDevice = {
    connect(send) {
      const connection = pins.connect((bytes) => send(cable.toHost(bytes)));
      return {
        receive: (bytes) => connection.receive(cable.toBoard(bytes)),
        close: () => connection.close(),
      };
    },
  };
  const ports = new SimulatedPorts().attach(PORT, device);
  const store = memoryStore();
  const opened = new Set<ControllerBoard>();
  onTestFinished(async () => {
    for (const board of opened) await board.close();
    pins.dispose();
  });

  const openBoard = async (boardOptions?: BoardOptions) => {
    const board = await ControllerBoard.open({ clock, ports }, PORT, boardOptions);
    opened.add(board);
    return board;
  };
  const openDrive = async (settings: Partial<StepperSettings> = {}) => {
    const board = await openBoard();
    const drive = await StepperDrive.open(board, { ...SETTINGS, ...settings }, store);
    await drive.unprovenGearing?.accept();
    return { board, drive };
  };
  return { clock, pins, ports, cable, store, openBoard, openDrive, wait: (ms: number) => sleep(clock, ms) };
}

export const cut: Filter = () => new Uint8Array();
