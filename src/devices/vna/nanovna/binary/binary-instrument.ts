import { isDeepStrictEqual } from "node:util";
import type { Clock } from "../../../../core/clock.js";
import { DeviceError } from "../../../../core/errors.js";
import type { ByteStream } from "../../../../transport/byte-stream.js";
import type { VnaIdentity } from "../../vna.js";
import { withDeadline } from "../deadline.js";
import { type Instrument, type Readings, type ScanOptions, badReply } from "../instrument.js";
import {
  ASK_VERSION,
  type BinaryVersion,
  CHANNELS,
  FLUSH,
  type FifoRecord,
  MODE,
  MOST_RECORDS_A_READ,
  RECORD_BYTES,
  VERSION_BYTES,
  lackCheckBytes,
  numberedQuestion,
  parseRecord,
  readRecords,
  versionAtEnd,
  write,
} from "./protocol.js";

const REPLY = { timeoutMs: 2000 };
// A point may take this long, which is three times what a V2 needs.
const SLOWEST_POINT_MS = 35;
const BOOTLOADER = 0xff;
const LITE_VNA = "LiteVNA";
const MODELS: Record<number, string> = { 3: "NanoVNA V2 Plus", 4: "NanoVNA V2 Plus4" };

/** The V2 family and the LiteVNA. Their readings are always raw. */
export class BinaryInstrument implements Instrument {
  readonly identity: VnaIdentity;
  readonly #stream: ByteStream;
  readonly #clock: Clock;
  readonly #version: BinaryVersion;
  readonly #warn: (message: string) => void;
  #borrowed = false;
  #hasWarnedUnchecked = false;
  /** False from a request until its whole reply has been read and found sound. */
  #inStep = true;
  #catchUps = 0;

  constructor(
    stream: ByteStream,
    clock: Clock,
    address: string,
    version: BinaryVersion,
    warn: (message: string) => void,
  ) {
    const { variant, hardware, major, minor } = version;
    if (major === BOOTLOADER) {
      throw new DeviceError(
        "not-a-vna",
        `The NanoVNA on ${address} is in its bootloader. Switch it off and on again.`,
      );
    }
    const isLite = [variant, hardware, major, minor].every((value) => value === 2);
    this.identity = {
      model: isLite ? LITE_VNA : (MODELS[hardware] ?? "NanoVNA V2"),
      firmware: `${major}.${minor}`,
      protocol: "binary",
      address,
      maxPoints: MOST_RECORDS_A_READ,
      minHz: 10_000,
    };
    this.#stream = stream;
    this.#clock = clock;
    this.#version = version;
    this.#warn = warn;
  }

  correctsItself(): Promise<boolean> {
    return Promise.resolve(false);
  }

  prepare({ bandwidthHz }: ScanOptions): Promise<number> {
    if (bandwidthHz)
      this.#warn(`A ${this.identity.model} has no bandwidth setting. Use averages to lower the noise.`);
    return Promise.resolve(this.identity.maxPoints);
  }

  /** The step is whole hertz, so a second run, one hertz finer, is needed to end exactly on the last frequency. */
  async scan(frequenciesHz: number[], options: ScanOptions): Promise<Readings> {
    const [startHz, stopHz] = [frequenciesHz[0]!, frequenciesHz.at(-1)!];
    const steps = frequenciesHz.length - 1;
    const stepHz = Math.floor((stopHz - startHz) / steps);
    const longSteps = stopHz - startHz - stepHz * steps;
    if (longSteps === 0) return this.#run(startHz, stepHz, steps + 1, options);
    const first = await this.#run(startHz, stepHz + 1, longSteps + 1, options);
    const rest = await this.#run(startHz + longSteps * (stepHz + 1), stepHz, steps - longSteps + 1, options);
    return [...first, ...rest.slice(1)];
  }

  distrustState(): void {
    this.#inStep = false;
  }

  async restore(): Promise<void> {
    if (!this.#borrowed) return;
    await this.#stream.write(this.restoringBytes(), REPLY);
    await this.#catchUp();
    this.#borrowed = false;
  }

  restoringBytes(): Uint8Array {
    return Buffer.concat([FLUSH, ...this.#chooseChannels(CHANNELS.both), write("mode", MODE.screen)]);
  }

  async #run(startHz: number, stepHz: number, points: number, options: ScanOptions): Promise<Readings> {
    if (!this.#inStep) await this.#catchUp();
    options.signal?.throwIfAborted();
    this.#stream.takeUnread();
    this.#borrowed = true;
    this.#inStep = false;
    const request = [
      write("mode", MODE.measurements),
      ...this.#chooseChannels(options.transmission ? CHANNELS.both : CHANNELS.reflection),
      write("startHz", startHz),
      write("stepHz", stepHz),
      write("points", points),
      write("recordsPerPoint", 1),
      write("fifo", 0),
      readRecords(points),
    ];
    await this.#stream.write(Buffer.concat(request), REPLY);

    const readings: Readings = Array.from({ length: points });
    let unsound = 0;
    for (const record of await this.#readRecords(points)) {
      if (record && record.index < points) {
        const { index, s11, s21 } = record;
        readings[index] = {
          frequencyHz: startHz + index * stepHz,
          s11,
          ...(options.transmission && { s21 }),
        };
      } else unsound++;
    }
    // Even when the records are misaligned, one in 256 passes its checksum by chance.
    if (unsound > Math.max(1, points / 10)) throw badReply(this.#stream.name, "its records fail their check");
    this.#inStep = unsound === 0;
    return readings;
  }

  async #readRecords(count: number): Promise<(FifoRecord | undefined)[]> {
    const first = { timeoutMs: REPLY.timeoutMs + count * SLOWEST_POINT_MS };
    const records: Buffer[] = [];
    while (records.length < count)
      records.push(await this.#stream.readExactly(RECORD_BYTES, records.length === 0 ? first : REPLY));
    const isChecked = !lackCheckBytes(records);
    if (!isChecked && !this.#hasWarnedUnchecked) {
      this.#hasWarnedUnchecked = true;
      this.#warn("This firmware sends no check byte, so a reading damaged on the way would go unnoticed.");
    }
    return records.map((record) => parseRecord(record, isChecked));
  }

  #chooseChannels(channels: number): Buffer[] {
    return this.identity.model === LITE_VNA ? [write("channels", channels)] : [];
  }

  /** Discards all that the device still had to say. */
  async #catchUp(): Promise<void> {
    this.#stream.takeUnread();
    const { question, answer } = numberedQuestion(++this.#catchUps, this.#version);
    const isCaughtUp = (heard: string): boolean =>
      isDeepStrictEqual(versionAtEnd(heard), this.#version) &&
      heard.slice(0, -VERSION_BYTES).endsWith(answer);
    await this.#stream.write(Buffer.concat([FLUSH, question, ASK_VERSION]), REPLY);
    await withDeadline(
      this.#clock,
      REPLY.timeoutMs + MOST_RECORDS_A_READ * SLOWEST_POINT_MS,
      async (leftMs) => {
        let heard = "";
        while (!isCaughtUp(heard)) {
          if (leftMs() === 0) throw badReply(this.#stream.name, "it does not stop sending");
          heard = heard.slice(-RECORD_BYTES) + (await this.#stream.read(REPLY)).toString("latin1");
        }
      },
    );
    this.#inStep = true;
  }
}
