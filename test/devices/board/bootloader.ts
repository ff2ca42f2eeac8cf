import { execFileSync } from "node:child_process";
import { onTestFinished } from "vitest";
import { systemClock } from "../../../src/core/clock.js";
import { SimulatedBoard } from "../../../src/simulator/board/simulated-board.js";
import type { SimulatedConnection } from "../../../src/simulator/ports.js";
import { serveOnPty } from "../../support/pty.js";
import { WIRING } from "./rig.js";

const [IN_SYNC, OK, END] = [0x14, 0x10, 0x20];
const [SET_ADDRESS, WRITE_PAGE, READ_PAGE, SIGNATURE, LEAVE] = [0x55, 0x64, 0x74, 0x75, 0x51];
const [GET_PARAMETER, SET_DEVICE, SET_DEVICE_EXTENDED, UNIVERSAL] = [0x41, 0x42, 0x45, 0x56];
const LENGTHS: Record<number, number> = {
  [GET_PARAMETER]: 3,
  [SET_DEVICE]: 22,
  [SET_DEVICE_EXTENDED]: 7,
  [SET_ADDRESS]: 4,
  [UNIVERSAL]: 6,
  [READ_PAGE]: 5,
};

interface Options {
  baudRate: number;
  signature?: number[];
  /** A cell that keeps its value. */
  wornAddress?: number;
}

/** A blank Arduino on a pty: an STK500 bootloader that hears only its own baud rate, then the firmware. */
export async function blankArduino({ baudRate, signature = [0x1e, 0x95, 0x0f], wornAddress }: Options) {
  const flash = new Uint8Array(32_768).fill(0xff);
  const board = new SimulatedBoard(systemClock, WIRING);
  let firmware: SimulatedConnection | undefined;
  let unread = Buffer.alloc(0);
  let address = 0;
  let heard = false;

  const answer = (command: Buffer): Iterable<number> => {
    if (command[0] === SET_ADDRESS) address = 2 * command.readUInt16LE(1);
    if (command[0] === WRITE_PAGE) flash.set(command.subarray(4, -1), address);
    if (wornAddress !== undefined) flash[wornAddress] = 0xff;
    if (command[0] === READ_PAGE) return flash.subarray(address, address + command.readUInt16BE(1));
    return { [SIGNATURE]: signature, [GET_PARAMETER]: [4], [UNIVERSAL]: [0] }[command[0]!] ?? [];
  };
  const pty = await serveOnPty({
    connect: (send) => ({
      receive(bytes) {
        if (firmware) return firmware.receive(bytes);
        heard ||= Number(execFileSync("stty", ["-F", pty.path, "speed"])) === baudRate;
        if (heard) unread = Buffer.concat([unread, bytes]);
        while (unread.length >= 2 + Number(unread[0] === WRITE_PAGE)) {
          const length = unread[0] === WRITE_PAGE ? 5 + unread.readUInt16BE(1) : (LENGTHS[unread[0]!] ?? 2);
          if (unread.length < length) return;
          const command = unread.subarray(0, length);
          unread = unread.subarray(length);
          if (command.at(-1) === END) send(Uint8Array.of(IN_SYNC, ...answer(command), OK));
          if (command[0] === LEAVE) firmware = board.connect(send);
        }
      },
      close: () => board.dispose(),
    }),
  });
  onTestFinished(() => pty.close());
  return { path: pty.path, flash };
}
