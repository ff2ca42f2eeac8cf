import type { Clock } from "../../../core/clock.js";
import { DeviceError, codeOf } from "../../../core/errors.js";
import type { ByteStream } from "../../../transport/byte-stream.js";
import { isTcpAddress } from "../../../transport/tcp.js";
import { ASK_VERSION, type BinaryVersion, FLUSH, INDICATE, versionAtEnd } from "./binary/protocol.js";
import { withDeadline } from "./deadline.js";
import { PROMPT } from "./text/shell.js";

export type Detection = { protocol: "text" } | { protocol: "binary"; version: BinaryVersion };

// Safe for both: a shell drops the zeros and takes 0x0D as an empty line, and a binary device answers it with "2".
const PROBE = Uint8Array.of(...FLUSH, INDICATE);
const FIRST_QUIET_MS = 100;
// Long enough for a scan to end that another program left running.
const DETECT_TIMEOUT_MS = 5000;
const BYTES_KEPT = 64;

/** Asks which protocol the device speaks, through whatever was left on the wire. Sends no text. */
export function detect(stream: ByteStream, clock: Clock, address: string): Promise<Detection> {
  return withDeadline(clock, DETECT_TIMEOUT_MS, (leftMs) => probe(stream, address, leftMs));
}

async function probe(stream: ByteStream, address: string, leftMs: () => number): Promise<Detection> {
  let heard = "";
  let hasPrompted = false;
  for (let quietMs = FIRST_QUIET_MS; leftMs() > 0; quietMs *= 2) {
    await stream.write(PROBE, { timeoutMs: DETECT_TIMEOUT_MS });
    let sinceProbe = "";
    let askedVersion = false;
    while (leftMs() > 0) {
      const bytes = await stream.read({ timeoutMs: Math.min(quietMs, leftMs()) }).catch((error: unknown) => {
        if (codeOf(error) !== "timeout") throw error;
      });
      if (!bytes) break;
      heard = heard.slice(-BYTES_KEPT) + bytes.toString("latin1");
      sinceProbe = sinceProbe.slice(0, BYTES_KEPT) + bytes.toString("latin1");
      if (heard.includes(PROMPT)) {
        if (hasPrompted) return { protocol: "text" };
        // The first prompt may be left in a serial server from another device, so a second is asked for.
        [hasPrompted, heard, sinceProbe] = [true, heard.slice(-1), ""];
        await stream.write(PROBE, { timeoutMs: DETECT_TIMEOUT_MS });
        continue;
      }
      const version = askedVersion && versionAtEnd(heard);
      if (version) return { protocol: "binary", version };
      if (!askedVersion && /^[\0\xff]*2+$/.test(sinceProbe)) {
        askedVersion = true;
        await stream.write(ASK_VERSION, { timeoutMs: DETECT_TIMEOUT_MS });
      }
    }
  }
  // A link that stalled may have let only the start of a right answer through.
  throw hasPrompted || /^[\r\n2]*$/.test(heard)
    ? new DeviceError(
        "timeout",
        `Nothing answers on ${address}. Check ${isTcpAddress(address) ? "the network and the serial server" : "that it is the NanoVNA's port"}, and switch the NanoVNA off and on again.`,
      )
    : new DeviceError(
        "not-a-vna",
        `The device on ${address} does not answer as a NanoVNA does. Check the port and, on a UART, the baud rate.`,
      );
}
