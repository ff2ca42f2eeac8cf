import { isDeepStrictEqual } from "node:util";
import { DeviceError, codeOf, messageOf } from "../../../core/errors.js";
import { ByteStream } from "../../../transport/byte-stream.js";
import { lastingName } from "../../../transport/port-names.js";
import { isTcpAddress } from "../../../transport/tcp.js";
import type { Host } from "../../../transport/wire.js";
import type { VnaKind, VnaOptions } from "../kind.js";
import { BinaryInstrument } from "./binary/binary-instrument.js";
import { detect } from "./detect.js";
import type { Instrument } from "./instrument.js";
import { NanoVna } from "./nanovna.js";
import { identify } from "./text/identify.js";
import { Shell } from "./text/shell.js";
import { TextInstrument } from "./text/text-instrument.js";

// Those of NanoVNAs with a text shell (a tinySA has the same), and of the V2 family.
const NANOVNA_USB_IDS: readonly string[] = ["0483:5740", "04b4:0008"];

export const nanoVnaKind: VnaKind = { name: "nanovna", usbIds: NANOVNA_USB_IDS, open: openNanoVna };

/** Finds out what is at `address` by asking it. "auto" tries each port whose USB id fits. */
export function openNanoVna(host: Host, address: string, options: VnaOptions = {}): Promise<NanoVna> {
  return address.toLowerCase() === "auto" ? openFirst(host, options) : openAt(host, address, options);
}

async function openAt(host: Host, address: string, options: VnaOptions): Promise<NanoVna> {
  const { baudRate, warn = () => undefined } = options;
  const { clock } = host;
  const stream = await ByteStream.open(host, "the NanoVNA", address, { signal: options.signal, baudRate });

  /** Asks what is there. The port is closed if that fails. */
  const greet = async (signal: AbortSignal | undefined): Promise<Instrument> => {
    const abandon = (): void => void stream.close();
    signal?.addEventListener("abort", abandon);
    try {
      signal?.throwIfAborted();
      const found = await detect(stream, clock, address);
      stream.markRecognised();
      if (found.protocol === "binary")
        return new BinaryInstrument(stream, clock, address, found.version, warn);
      const shell = new Shell(stream, clock);
      return new TextInstrument(shell, clock, await identify(shell, address), warn);
    } catch (error) {
      await stream.close();
      signal?.throwIfAborted();
      throw error;
    } finally {
      signal?.removeEventListener("abort", abandon);
    }
  };
  const greetAnew = (signal: AbortSignal | undefined): Promise<Instrument> =>
    stream.reopen(signal).then(() => greet(signal));

  const instrument = await greet(options.signal).catch((error: unknown) => {
    // A network may stall. A serial port is not opened twice, as it may be a radio's.
    if (!isTcpAddress(address) || codeOf(error) !== "timeout") throw error;
    return greetAnew(options.signal);
  });
  const reopen = async (signal: AbortSignal): Promise<void> => {
    const { identity } = await greetAnew(signal);
    instrument.distrustState();
    if (isDeepStrictEqual(identity, instrument.identity)) return;
    await stream.close();
    throw new DeviceError(
      "vna-changed",
      `Another VNA now answers on ${address}: a ${identity.model}. Try again.`,
    );
  };
  return new NanoVna({ stream, instrument, clock, warn, reopen });
}

async function openFirst(host: Host, options: VnaOptions): Promise<NanoVna> {
  const ports = await host.ports.list();
  const candidates = ports.filter(({ usbId }) => NANOVNA_USB_IDS.includes(usbId ?? ""));
  const findings: string[] = [];
  for (const [index, { path }] of candidates.entries()) {
    try {
      const vna = await openAt(host, path, options);
      const untried = candidates.slice(index + 1).map(lastingName);
      if (untried.length > 0) {
        options.warn?.(
          `Using the ${vna.identity.model} on ${path}. Name the port if you meant ${untried.join(" or ")}.`,
        );
      }
      return vna;
    } catch (error) {
      options.signal?.throwIfAborted();
      findings.push(messageOf(error));
    }
  }
  if (candidates.length === 0) {
    const others = ports.filter(({ usbId }) => usbId).map((port) => `${lastingName(port)} (${port.usbId})`);
    findings.push(
      "No port has a NanoVNA's USB id: check that it is switched on, and that its cable carries data.",
    );
    if (others.length > 0)
      findings.push(`If it is on ${others.join(" or ")}, name that port, but never a radio's.`);
  }
  throw new DeviceError("vna-not-found", `Found no NanoVNA. ${findings.join(" ")}`);
}
