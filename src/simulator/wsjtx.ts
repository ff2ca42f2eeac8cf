import { type Clock, repeat } from "../core/clock.js";
import type { SimulatedDevice } from "./ports.js";
import type { Transmitter } from "./transmitter.js";

const HEARTBEAT_MS = 15_000;
const REPLAY_TYPE = 7;

const u32 = (value: number): Buffer => Buffer.from(value.toString(16).padStart(8, "0"), "hex");
const text = (value: string): Buffer => Buffer.concat([u32(Buffer.byteLength(value)), Buffer.from(value)]);
const flags = (...values: boolean[]): Buffer => Buffer.from(values.map(Number));

export function wsjtxDatagram(type: number, fields: Buffer[] = [], id = "WSJT-X"): Buffer {
  return Buffer.concat([u32(0xadbccbda), u32(2), u32(type), text(id), ...fields]);
}

export function wsjtxStatus(
  { keyed, dialHz, offsetHz }: Pick<Transmitter, "keyed" | "dialHz" | "offsetHz">,
  { mode = "WSPR", periodS = 0xffffffff, id = "WSJT-X" } = {},
): Buffer {
  const nothing = u32(0xffffffff);
  const modes = [text(mode), nothing, text("-15"), text(mode)];
  const calls = [text("N0CALL"), text("AA00"), nothing];
  const rest = [flags(false), nothing, flags(false, false), nothing, u32(periodS), text("Default"), nothing];
  return wsjtxDatagram(
    1,
    [u32(0), u32(dialHz), ...modes, flags(true, keyed, false), u32(1500), u32(offsetHz), ...calls, ...rest],
    id,
  );
}

/** WSJT-X in WSPR mode, as heard on its UDP port. Each `send` is one datagram. */
export function simulatedWsjtx(clock: Clock, transmitter: Transmitter): SimulatedDevice {
  return {
    connect(send) {
      const beat = (): void => send(wsjtxDatagram(0, [u32(3), text("2.7.0"), text("")]));
      const sendStatus = (): void => send(wsjtxStatus(transmitter));
      const stops = [
        clock.setTimer(100, beat),
        repeat(clock, HEARTBEAT_MS, beat),
        transmitter.changed.add(sendStatus),
      ];
      return {
        receive: (bytes) => void (Buffer.from(bytes).readUInt32BE(8) === REPLAY_TYPE && sendStatus()),
        close: () => stops.forEach((stop) => stop()),
      };
    },
  };
}
