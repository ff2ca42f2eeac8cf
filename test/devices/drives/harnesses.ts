// Each kind of drive on its simulated twin, with the real driver, the real wire protocol and the shipped firmware.
import { onTestFinished } from "vitest";
import { ControllerBoard } from "../../../src/devices/board/controller-board.js";
import { encodeCommand } from "../../../src/devices/board/protocol.js";
import { driveKindOf } from "../../../src/devices/drives/kinds.js";
import { World } from "../../../src/simulator/world.js";
import { parseStationFile } from "../../support/station-file.js";

interface Harness {
  /** Its keys under `[drive]`, other than the kind, the speed and the travel. */
  keys: string;
  /** How far the shaft may rest from where the drive says, the simulated backlash included. */
  toleranceDeg: number;
  /** True if these bytes tell the device to halt. */
  isHalt(bytes: Buffer): boolean;
  /** For a drive on the board, which has limit switches and hears PTT. */
  onBoard?: {
    /** All that it may turn while the switch behind it stays open, coasting included. */
    escapeDeg: number;
    wireBackwards(world: World): void;
    /** Turns downward, as it would with no known angle. */
    turnDown(drive): Promise<unknown>;
  };
}

const isStopMove = (bytes: Buffer) => bytes.includes(Buffer.from(encodeCommand(bytes[2], "stop-move", [])));

export const HARNESSES: Record<string, Harness> = {
  stepper: {
    keys: 'port = "board", steps_per_turn = 2000',
    toleranceDeg: 0.8,
    isHalt: isStopMove,
    onBoard: {
      escapeDeg: 5.5,
      wireBackwards: ({ board }) => board.reverseMotor(),
      turnDown: (drive) => drive.home(),
    },
  },
  "two-way": {
    keys: 'port = "board", feedback = "pulses", pulses_per_turn = 1200',
    toleranceDeg: 2,
    isHalt: isStopMove,
    onBoard: {
      escapeDeg: 20,
      wireBackwards({ motor }) {
        motor.isBackwards = true;
        motor.motor.parts.stopsDeg = [-Infinity, Infinity];
      },
      turnDown: (drive) => drive.timed.run(-4000),
    },
  },
  rotctld: {
    keys: 'address = "rotor:4533"',
    toleranceDeg: 0.8,
    isHalt: (bytes) => bytes.toString() === "S\n",
  },
};

export const TRAVEL = { minDeg: 0, maxDeg: 60 };

/** A drive whose shaft stands at `startDeg`. `start` opens it as a new run of the program does. */
export async function benchFor(kind: string, startDeg = 20) {
  const harness = HARNESSES[kind];
  const travel = `min_angle = ${TRAVEL.minDeg}, max_angle = ${TRAVEL.maxDeg}, speed = 10, backlash = 1`;
  const config = parseStationFile(`drive = { kind = "${kind}", ${travel}, ${harness.keys} }`);
  const world = new World(config, { startDeg });
  const { clock } = world;
  const { runStateStore: stored } = await world.stationSetup();

  /** Each halt that is written to the wire, and each write that is asked of the disk, in order. */
  const log: string[] = [];
  const disk = { beforeWrite: (): unknown => undefined };
  let life = { isOver: false, close: async () => {} };
  const ports = {
    list: () => world.ports.list(),
    async connect(...args) {
      const wire = await world.ports.connect(...args);
      const write = (bytes) => (harness.isHalt(Buffer.from(bytes)) && log.push("halt"), wire.write(bytes));
      return { ...wire, write };
    },
  };

  async function start(changes = {}) {
    await life.close();
    const own = (life = { isOver: false, close: async () => {} });
    const store = {
      ...stored,
      async write(...args) {
        log.push("disk");
        await disk.beforeWrite();
        if (!own.isOver) await stored.write(...args);
      },
    };
    const [settings, { signal }] = [{ ...config.drive, ...changes }, new AbortController()];
    const { ownLink, openOnBoard } = driveKindOf(config.drive);
    const board = ownLink ? undefined : await ControllerBoard.open({ clock, ports }, settings.port);
    const drive = await (board
      ? openOnBoard(board, settings, store, signal)
      : ownLink.open({ clock, ports }, settings, store, signal));
    own.close = () => (board ?? drive).close();
    return drive;
  }

  /** Nothing more reaches the wire or the disk. */
  function kill() {
    life.isOver = true;
    for (const address of world.devices.keys()) {
      world.ports.unplug(address);
      world.ports.plugIn(address);
    }
  }

  onTestFinished(async () => {
    await life.close();
    world.dispose();
  });
  const drive = await start();
  const isWithinTravel = startDeg <= TRAVEL.maxDeg;
  if (isWithinTravel) await drive.declareAngle?.(startDeg);
  const moved = world.rotor?.moved ?? world.board.motorMoved;
  /** Calls back once, when the shaft has turned this far from where it now stands. */
  function afterTurning(byDeg: number, act: () => unknown) {
    const fromDeg = world.circuit.shaftDeg;
    let cancelTimer;
    const stop = moved.add(() => {
      if (Math.abs(world.circuit.shaftDeg - fromDeg) < byDeg) return;
      stop();
      cancelTimer = clock.setTimer(0, act);
    });
    return () => (stop(), cancelTimer?.());
  }
  return {
    ...harness,
    world,
    clock,
    shaft: world.circuit,
    moved,
    drive,
    log,
    disk,
    start,
    kill,
    afterTurning,
  };
}
