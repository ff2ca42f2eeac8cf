import { EventEmitter, once } from "node:events";
import { createRequire } from "node:module";
import type Five from "johnny-five";
import type { FirmataConstructor, FirmataIo } from "./firmata-io.js";
import type { Link } from "./link.js";

const RELAY_PIN = 11;
// The firmware is known by now, so its pins need not be asked for in messages that noise could spoil.
const PINS = { skipCapabilities: true, pinCount: 20, analogPins: [14, 15, 16, 17, 18, 19] };

export interface Components {
  io: FirmataIo;
  relay: Pick<Five.Relay, "open" | "close">;
  /** After this, none of them may be used. */
  dispose(): void;
}

/** Loads the libraries on first use, and in one piece, so that a simulated clock cannot run on meanwhile. */
export function loadJohnnyFive(): (link: Link, greeting: Buffer) => Promise<Components> {
  const require = createRequire(import.meta.url);
  const five = require("johnny-five") as typeof Five;
  const { Firmata } = require("firmata-io") as { Firmata: FirmataConstructor };

  return async (link, greeting) => {
    const write = (bytes: Buffer, done: () => void): void => {
      link.send(bytes);
      done();
    };
    const transport = Object.assign(new EventEmitter(), { write });
    const io = new Firmata(transport, PINS);
    transport.emit("data", greeting);
    const stopFeeding = link.standardFrames.add((frame) => transport.emit("data", frame));
    io.i2cConfig();

    const options = { io, repl: false, debug: false, sigint: false };
    const board = new five.Board(options);
    await once(board as unknown as EventEmitter, "ready");
    const relay = new five.Relay({ board, pin: RELAY_PIN });

    const dispose = (): void => {
      stopFeeding();
      const boards = (five.Board as unknown as { cache: unknown[] }).cache;
      boards.splice(boards.indexOf(board), 1);
      // The libraries keep these in private tables for ever. Emptied, they hold on to nothing.
      for (const part of [io, board, relay]) {
        for (const key of Object.keys(part)) Reflect.deleteProperty(part, key);
      }
    };
    return { io, relay, dispose };
  };
}
