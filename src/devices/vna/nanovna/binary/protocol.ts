// The bytes of the V2 and LiteVNA protocol. Nothing is framed or acknowledged; all is little-endian.
import { type Complex, complex, divide, squaredMagnitude } from "../../../../rf/complex.js";

export const INDICATE = 0x0d;
const READ_BYTE = 0x10;
const READ_FIFO = 0x18;
const WRITE = { 1: 0x20, 2: 0x21, 8: 0x23 };

const REGISTERS = {
  startHz: { address: 0x00, length: 8 },
  stepHz: { address: 0x10, length: 8 },
  points: { address: 0x20, length: 2 },
  recordsPerPoint: { address: 0x22, length: 2 },
  mode: { address: 0x26, length: 1 },
  fifo: { address: 0x30, length: 1 },
  channels: { address: 0x44, length: 1 },
} as const;

export const MODE = { measurements: 0, screen: 2 };
export const CHANNELS = { both: 0, reflection: 1 };

/** Enough no-operation bytes to complete any command that was left half sent. */
export const FLUSH = new Uint8Array(10);

export function write(register: keyof typeof REGISTERS, value: number): Buffer {
  const { address, length } = REGISTERS[register];
  const data = Buffer.alloc(8);
  data.writeBigUInt64LE(BigInt(value));
  return Buffer.of(WRITE[length], address, ...data.subarray(0, length));
}

export const MOST_RECORDS_A_READ = 255;

export function readRecords(count: number): Buffer {
  return Buffer.of(READ_FIFO, REGISTERS.fifo.address, count);
}

export interface BinaryVersion {
  variant: number;
  hardware: number;
  major: number;
  minor: number;
}

export const VERSION_BYTES = 6;

/** Asks for the version. The answer also marks the end of any earlier reply. */
export const ASK_VERSION = Buffer.of(
  ...[0xf0, 0xf1, 0xf2, 0xf3, 0xf4].flatMap((at) => [READ_BYTE, at]),
  INDICATE,
);

/**
 * A question whose answer spells out the low eight bits of `number`, so that a late answer to an earlier one cannot
 * pass for it. It only reads. `answer` holds the bytes as Latin-1 text.
 */
export function numberedQuestion(
  number: number,
  { variant }: BinaryVersion,
): { question: Buffer; answer: string } {
  const bits = Array.from({ length: 8 }, (_, bit) => (number >> bit) & 1);
  return {
    question: Buffer.from(bits.flatMap((bit) => (bit ? [INDICATE] : [READ_BYTE, 0xf0]))),
    answer: bits.map((bit) => (bit ? "2" : String.fromCharCode(variant))).join(""),
  };
}

/** The version reply that ends `heard`, if there is one. `heard` holds the bytes as Latin-1 text. */
export function versionAtEnd(heard: string): BinaryVersion | undefined {
  const [variant = 0, protocol = 0, hardware = 0, major = 0, minor = 0, mark] = Buffer.from(
    heard.slice(-VERSION_BYTES),
    "latin1",
  );
  const isSmall = (value: number): boolean => value >= 1 && value <= 8;
  return mark === 0x32 && isSmall(variant) && isSmall(protocol)
    ? { variant, hardware, major, minor }
    : undefined;
}

export const RECORD_BYTES = 32;

export interface FifoRecord {
  index: number;
  s11: Complex;
  s21: Complex;
}

const RESERVED_FROM = 26;

/** Most programs ignore the check byte, so firmware may leave it at nought with its neighbours. */
export function lackCheckBytes(records: Buffer[]): boolean {
  const isBlank = (record: Buffer): boolean => record.subarray(RESERVED_FROM).every((byte) => byte === 0);
  return records.every(isBlank) && !records.every((record) => parseRecord(record));
}

/** Undefined if the record fails its checksum. */
export function parseRecord(record: Buffer, isChecked = true): FifoRecord | undefined {
  const check = record.subarray(0, -1).reduce((sum, byte) => (sum ^ (2 * sum + 1) ^ byte) & 0xff, 0x46);
  const wave = (offset: number): Complex =>
    complex(record.readInt32LE(offset), record.readInt32LE(offset + 4));
  const forward = wave(0);
  if ((isChecked && check !== record.at(-1)) || squaredMagnitude(forward) === 0) return undefined;
  return { index: record.readUInt16LE(24), s11: divide(wave(8), forward), s21: divide(wave(16), forward) };
}
