import { DeviceError, messageOf } from "../../../core/errors.js";
import { ByteStream } from "../../../transport/byte-stream.js";
import type { Host } from "../../../transport/wire.js";
import type { VnaKind, VnaOptions } from "../kind.js";
import { BinaryInstrument } from "./binary/binary-instrument.js";
import { detect } from "./detect.js";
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
  const { signal, baudRate, warn = () => undefined } = options;
  const stream = await ByteStream.open(host, "the NanoVNA", address, { signal, baudRate });
  const abandon = (): void => void stream.close();
  signal?.addEventListener("abort", abandon);
  try {
    signal?.throwIfAborted();
    const found = await detect(stream, host.clock, address);
    const shell = new Shell(stream, host.clock);
    const instrument =
      found.protocol === "binary"
        ? new BinaryInstrument(stream, host.clock, address, found.version, warn)
        : new TextInstrument(shell, host.clock, await identify(shell, address), warn);
    return new NanoVna(stream, instrument, host.clock, warn);
  } catch (error) {
    await stream.close();
    signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener("abort", abandon);
  }
}

async function openFirst(host: Host, options: VnaOptions): Promise<NanoVna> {
  const ports = await host.ports.list();
  const candidates = ports.filter(({ usbId }) => NANOVNA_USB_IDS.includes(usbId ?? ""));
  const findings: string[] = [];
  for (const [index, { path }] of candidates.entries()) {
    try {
      const vna = await openAt(host, path, options);
      const untried = candidates.slice(index + 1).map((port) => port.path);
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
    const others = ports.filter(({ usbId }) => usbId).map(({ path, usbId }) => `${path} (${usbId})`);
    findings.push(
      "No port has a NanoVNA's USB id: check that it is switched on, and that its cable carries data.",
    );
    if (others.length > 0) findings.push(`If it is on ${others.join(" or ")}, name that port.`);
  }
  throw new DeviceError("vna-not-found", `Found no NanoVNA. ${findings.join(" ")}`);
}
