import { twiConfig } from "avr8js";
import { clamp } from "../../core/numbers.js";
import type { Chip } from "./chip.js";

interface Air {
  temperatureC: number;
  humidityPercent: number;
}

/** "stuck" holds the bus low; "garbled" flips a bit on the way. */
export type Sht31State = Air | (() => Air) | "missing" | "stuck" | "garbled";

const ADDRESS = 0x44;
const MEASURE_WITHOUT_STRETCHING = 0x24;
const MEASURING_MS = 15;
const TWI_ENABLE = 0x04;

/** An SHT31 on the chip's I2C bus, in single-shot mode. Like the real one, it refuses a read that comes too soon. */
export function attachSht31(chip: Chip, state: () => Sht31State): void {
  const { cpu, twi } = chip;
  let command: number[] = [];
  let result: number[] = [];
  let readyAtMs = Infinity;

  const unlessStuck = (complete: () => void): void => (state() === "stuck" ? undefined : complete());
  twi.eventHandler = {
    start: () => unlessStuck(() => twi.completeStart()),
    stop: () => twi.completeStop(),
    connectToSlave(address, writing) {
      const answers = address === ADDRESS && state() !== "missing" && (writing || chip.timeMs >= readyAtMs);
      command = [];
      if (answers && !writing) readyAtMs = Infinity;
      unlessStuck(() => twi.completeConnect(answers));
    },
    writeByte(byte) {
      command.push(byte);
      if (command.length === 2 && command[0] === MEASURE_WITHOUT_STRETCHING) {
        result = measure(state());
        readyAtMs = chip.timeMs + MEASURING_MS;
      }
      unlessStuck(() => twi.completeWrite(true));
    },
    readByte: () => unlessStuck(() => twi.completeRead(result.shift() ?? 0xff)),
  };

  // Switching the unit off abandons a transfer on the chip, but not in avr8js.
  const writeControl = cpu.writeHooks[twiConfig.TWCR]!;
  cpu.writeHooks[twiConfig.TWCR] = (value, ...rest) => {
    writeControl(value, ...rest);
    if (!(value & TWI_ENABLE)) twi.completeStop();
    return true;
  };
}

function measure(state: Sht31State): number[] {
  if (typeof state === "string") return word(0.5).concat(word(0.5)).with(1, 0x01);
  const { temperatureC, humidityPercent } = typeof state === "function" ? state() : state;
  return [...word((temperatureC + 45) / 175), ...word(humidityPercent / 100)];
}

/** Two bytes and their check: the remainder after dividing by x^8 + x^5 + x^4 + 1, with the first byte inverted. */
function word(shareOfScale: number): number[] {
  const value = Math.round(clamp(shareOfScale, 0, 1) * 0xffff);
  let remainder = (value ^ 0xff00) << 8;
  for (let bit = 23; bit >= 8; bit--) if (remainder & (1 << bit)) remainder ^= 0x131 << (bit - 8);
  return [value >> 8, value & 0xff, remainder];
}
