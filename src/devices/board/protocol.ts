// Our own checked messages. firmware/README.md describes them.
import { END_SYSEX, START_SYSEX } from "./frames.js";

const CHECKED_COMMAND = 0x01;
const CHECKED_STATUS = 0x02;
const HEAD_READING = 0x03;
/** It is long only on a board with a two-way drive, taps, a sense head or a hold. */
const STATUS_BYTES = { short: 17, long: 25 };
const READING_BYTES = 23;

// The place of each name is its number on the wire.
const COMMANDS = [
  "poll",
  "set-up",
  "arm-relay",
  "release-relay",
  "set-drive",
  "arm-move",
  "stop-move",
  "set-reference",
  "hold-inhibit",
  "set-two-way",
  "arm-pulse",
  "arm-tap",
  "forget-taps",
  "set-head",
  "clear-trip",
  "arm-tracking",
  "set-holds",
] as const;
const RESULTS = [
  "ok",
  "not-set-up",
  "transmitting",
  "busy",
  "outside-limits",
  "limit-switch",
  "bad-command",
  "rf-on-pin",
] as const;
const MOVE_ENDS = [
  "none",
  "arrived",
  "stopped",
  "transmitting",
  "silence",
  "low-limit",
  "high-limit",
  "home-switch",
  "rf-on-pin",
  "worse-match",
] as const;
const TRIPS = [undefined, "gross-mismatch", "mismatch", "current", "clipped", "foreign-rf"] as const;

export type Command = (typeof COMMANDS)[number];
export type MoveEnd = (typeof MOVE_ENDS)[number];
/** Why the board raised the inhibit by itself. "mismatch" takes half a second, and the others are fast. */
export type Trip = NonNullable<(typeof TRIPS)[number]>;

/** The board's whole state, sent in answer to each command and whenever it changes. */
export interface Report {
  /** Of the command answered, or 0. */
  sequence: number;
  result: (typeof RESULTS)[number];
  /** False from a reset until the next `set-up`. */
  isSetUp: boolean;
  transmitting: boolean;
  /** The switches are reported once they have held for 40 ms. */
  homeSwitch: boolean;
  lowLimit: boolean;
  highLimit: boolean;
  /** The inputs that carry RF, with D2 as bit 0. See `describeRfOnPins`. */
  rfPinBits: number;
  relayArmed: boolean;
  /** The relay is anywhere but at rest on the transmitter. */
  relayActive: boolean;
  vnaConnected: boolean;
  moveArmed: boolean;
  moving: boolean;
  inhibit: boolean;
  moveEnd: MoveEnd;
  /** With a two-way drive, the count of pulses on D3. */
  positionSteps: number;
  /** How long RUN was high in the two-way drive's last pulse. */
  ranMs: number;
  /** What D6 and D7 select. Undefined on a board that has never been asked for a tap. */
  tap: number | undefined;
  tapArmed: boolean;
  tapSwitching: boolean;
  hasHead: boolean;
  /** It also counts as `transmitting`. */
  rfAtHead: boolean;
  /** The RF at the head comes while a wired PTT is idle, so it is not our transmitter's. */
  rfIsForeign: boolean;
  trip: Trip | undefined;
  /** A bit for each of the computer's reasons to forbid RF. */
  holdBits: number;
  /** The EEPROM is being written. */
  saving: boolean;
}

/** A tenth of a second of the sense head, without the keying edges. */
export interface HeadCounts {
  /** The means of A1, A2 and A3. */
  counts: number[];
  /** How much of the time had RF. */
  carrierMs: number;
  clipped: boolean;
}

export function encodeCommand(sequence: number, command: Command, values: readonly number[]): Buffer {
  const body = [CHECKED_COMMAND, sequence, COMMANDS.indexOf(command), ...values.flatMap(encodeInteger)];
  return Buffer.from([START_SYSEX, ...body, ...septets(crc16(body), 3), END_SYSEX]);
}

/** Undefined for any other message, and for a damaged one. */
export function decodeReport(frame: Buffer): Report | undefined {
  const isLong = isSound(frame, CHECKED_STATUS, STATUS_BYTES.long);
  if (!isLong && !isSound(frame, CHECKED_STATUS, STATUS_BYTES.short)) return undefined;
  const [taps, head] = isLong ? [frame[13]!, frame[14]!] : [0, 0];
  const [result, moveEnd] = [RESULTS[frame[3]!], MOVE_ENDS[frame[6]!]];
  if (!result || !moveEnd) return undefined;
  const input = (bit: number): boolean => (frame[4]! & (1 << bit)) !== 0;
  const output = (bit: number): boolean => (frame[5]! & (1 << bit)) !== 0;
  const signed = joinSeptets(frame.subarray(8, 13));
  return {
    sequence: frame[2]!,
    result,
    isSetUp: input(0),
    transmitting: input(1),
    homeSwitch: input(2),
    lowLimit: input(3),
    highLimit: input(4),
    rfPinBits: frame[7]!,
    relayArmed: output(0),
    relayActive: output(1),
    vnaConnected: output(2),
    moveArmed: output(3),
    moving: output(4),
    inhibit: output(5),
    moveEnd,
    positionSteps: signed < SIGN ? signed : SIGN - signed,
    ranMs: isLong ? joinSeptets(frame.subarray(15, 20)) : 0,
    tap: taps & 0x04 ? taps & 0x03 : undefined,
    tapArmed: input(5),
    tapSwitching: input(6),
    hasHead: (head & 0x08) !== 0,
    rfAtHead: (head & 0x10) !== 0,
    rfIsForeign: (head & 0x20) !== 0,
    trip: TRIPS[head & 0x07],
    holdBits: isLong ? frame[20]! : 0,
    saving: output(6),
  };
}

/** Undefined for any other message, and for a damaged one. */
export function decodeHeadCounts(frame: Buffer): HeadCounts | undefined {
  if (!isSound(frame, HEAD_READING, READING_BYTES)) return undefined;
  const carrierMs = frame[2]!;
  const counts = [4, 9, 14].map((at) => joinSeptets(frame.subarray(at, at + 5)) / carrierMs);
  return { counts, carrierMs, clipped: frame[3] !== 0 };
}

function isSound(frame: Buffer, kind: number, length: number): boolean {
  if (frame.length !== length || frame[1] !== kind) return false;
  return crc16(frame.subarray(1, -4)) === joinSeptets(frame.subarray(-4, -1));
}

const SIGN = 2 ** 31;

function encodeInteger(value: number): number[] {
  if (!Number.isInteger(value) || Math.abs(value) >= SIGN)
    throw new RangeError(`Cannot send ${value} to the board`);
  return septets(value < 0 ? SIGN - value : value, 5);
}

function septets(value: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => Math.floor(value / 128 ** index) % 128);
}

function joinSeptets(bytes: Uint8Array): number {
  return bytes.reduceRight((value, byte) => value * 128 + byte, 0);
}

/** CRC-16/CCITT-FALSE. */
export function crc16(bytes: Iterable<number>): number {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return crc;
}
