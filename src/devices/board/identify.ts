import type { Clock } from "../../core/clock.js";
import { DeviceError, codeOf } from "../../core/errors.js";
import { ByteStream } from "../../transport/byte-stream.js";
import type { Host } from "../../transport/wire.js";
import { BAUD_RATE, FIRMWARE_NAME, FIRMWARE_VERSION } from "./firmware.js";
import { END_SYSEX, REPORT_VERSION, START_SYSEX, frameSplitter } from "./frames.js";

const REPORT_FIRMWARE = 0x79;
const QUERY = Uint8Array.of(REPORT_VERSION, START_SYSEX, REPORT_FIRMWARE, END_SYSEX);
const ASK_EVERY_MS = 250;
// An old bootloader takes 2 s, and StandardFirmata then blinks its version for 3 s.
const MOST_QUERIES = 28;
const ADVICE = 'Run "variobench flash" to load the right one. The stored position and curves are kept.';

export function openBoardPort(host: Host, address: string, signal?: AbortSignal): Promise<ByteStream> {
  return ByteStream.open(host, "the controller board", address, { baudRate: BAUD_RATE, signal });
}

/**
 * Waits out the bootloader and checks the firmware. Resolves with the board's greeting, for firmata-io.
 * The greeting has no checksum, so a wrong one is believed only when it comes twice.
 */
export async function identify(stream: ByteStream, clock: Clock, signal?: AbortSignal): Promise<Buffer> {
  let version: Buffer | undefined;
  let greeting: Buffer | undefined;
  let other: string | undefined;
  let heardBytes = false;
  const split = frameSplitter((frame) => {
    if (frame[0] === REPORT_VERSION) version = frame;
    if (frame[0] !== START_SYSEX || frame[1] !== REPORT_FIRMWARE || frame.length < 5) return;
    stream.markRecognised();
    const firmware = describe(frame);
    if (firmware === `${FIRMWARE_NAME} ${FIRMWARE_VERSION}`)
      greeting = version && Buffer.concat([version, frame]);
    else if (firmware === other) throw wrongFirmware(stream, `runs the firmware "${firmware}"`);
    else other = firmware;
  });

  for (let query = 0; query < MOST_QUERIES; query++) {
    await stream.write(QUERY, { timeoutMs: 2000, signal });
    const askAgainMs = clock.monotonicMs() + ASK_EVERY_MS;
    while (clock.monotonicMs() < askAgainMs) {
      const bytes = await stream.read({ timeoutMs: ASK_EVERY_MS, signal }).catch((error: unknown) => {
        if (codeOf(error) !== "timeout" || signal?.aborted) throw error;
      });
      if (!bytes) break;
      heardBytes = true;
      split(bytes);
      if (greeting) return greeting;
    }
  }
  if (other) throw wrongFirmware(stream, `runs the firmware "${other}"`);
  const symptom = heardBytes ? "answers, but not in Firmata at 57600 baud" : "does not answer";
  throw new DeviceError(
    "no-firmware",
    `Cannot use ${stream.name}: it ${symptom}. If that is the Arduino's port, and not a radio's, run "variobench flash" to load the firmware.`,
  );
}

function describe(frame: Buffer): string {
  const letters = frame
    .subarray(4, -1)
    .filter((byte, index) => index % 2 === 0 && byte >= 0x20 && byte < 0x7f);
  return `${String.fromCharCode(...letters)} ${frame[2]}.${frame[3]}`;
}

function wrongFirmware(stream: ByteStream, symptom: string): DeviceError {
  const needed = `${FIRMWARE_NAME} ${FIRMWARE_VERSION}`;
  return new DeviceError(
    "wrong-firmware",
    `Cannot use ${stream.name}: it ${symptom}, not "${needed}". ${ADVICE}`,
  );
}
