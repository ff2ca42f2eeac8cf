import { DeviceError, InputError, hasCode } from "../../core/errors.js";
import type { ControllerBoard } from "../board/controller-board.js";

const ADDRESSES = [0x44, 0x45];
// High repeatability, without holding the clock line.
const MEASURE_ONCE = [0x24, 0x00];
// It measures in 15 ms. The rest is for the board to give up on a stuck bus and say so.
const MEASURING_MS = 100;
const REPLY_BYTES = 6;
const TIMEOUT_MS = 1500;

export interface AirReading {
  temperatureC: number;
  humidityPercent: number;
}

/** Rejects with `sensor-missing`, `sensor-stuck` or `sensor-garbled`, each after a second try. */
export async function readSht31(
  board: ControllerBoard,
  signal?: AbortSignal,
  address = 0x44,
): Promise<AirReading> {
  if (!ADDRESSES.includes(address)) {
    throw new InputError(
      "bad-address",
      `An SHT31 is at address 0x44 or 0x45, not 0x${address.toString(16)}.`,
    );
  }
  const read = async (): Promise<AirReading> => decode(await measure(board, address, signal));
  return board.sensorQueue.run(() =>
    read().catch((error: unknown) => {
      if (!hasCode(error, "sensor-missing", "sensor-stuck", "sensor-garbled", "timeout")) throw error;
      return read();
    }),
  );
}

function measure(
  board: ControllerBoard,
  address: number,
  signal: AbortSignal | undefined,
): Promise<number[]> {
  const { link } = board;
  return link.wait<number[]>(
    { timeoutMs: TIMEOUT_MS, signal },
    "relay the SHT31's reply",
    (resolve, reject) => {
      const complain = (text: string): void => {
        if (text === "I2C: no answer") reject(missing(address));
        if (text === "I2C: bus stuck") reject(stuck());
      };
      board.io?.on("string", complain);
      board.io?.i2cWrite(address, MEASURE_ONCE);
      const cancel = link.clock.setTimer(MEASURING_MS, () =>
        board.io?.i2cReadOnce(address, REPLY_BYTES, resolve),
      );
      return () => {
        cancel();
        board.io?.off("string", complain).off(`I2C-reply-${address}-0`, resolve);
      };
    },
  );
}

function decode(reply: number[]): AirReading {
  const shareOfScale = (at: number): number => {
    const word = reply.slice(at, at + 2);
    if (reply.length === REPLY_BYTES && crc8(word) === reply[at + 2])
      return (word[0]! * 256 + word[1]!) / 0xffff;
    const advice = "Shorten or screen its cable, and keep it away from the coil.";
    throw new DeviceError("sensor-garbled", `The SHT31's reply failed its checksum. ${advice}`);
  };
  return { temperatureC: -45 + 175 * shareOfScale(0), humidityPercent: 100 * shareOfScale(3) };
}

export function crc8(bytes: readonly number[]): number {
  let crc = 0xff;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x80 ? 0x31 : 0)) & 0xff;
  }
  return crc;
}

function missing(address: number): DeviceError {
  const advice = "Check its power, SDA to A4, SCL to A5, and its ADDR pin.";
  return new DeviceError(
    "sensor-missing",
    `No SHT31 answers at I2C address 0x${address.toString(16)}. ${advice}`,
  );
}

function stuck(): DeviceError {
  const advice = "Look for a short or water on SDA and SCL, then switch the SHT31's power off and on.";
  return new DeviceError("sensor-stuck", `The I2C bus is stuck low. ${advice}`);
}
