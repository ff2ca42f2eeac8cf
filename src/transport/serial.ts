import { isatty } from "node:tty";
import type { SerialPort } from "serialport";
import { systemClock, waitFor } from "../core/clock.js";
import type { ErrorCode } from "../core/error-codes.js";
import { DeviceError, messageOf } from "../core/errors.js";
import { kernelCallsEnded, noteKernelCall } from "./kernel-calls.js";
import { UNSET_PORT, type UsbPort, withLastingNames } from "./port-names.js";
import type { ConnectOptions, PortInfo, Wire, WireEvents } from "./wire.js";

const OPEN_TIMEOUT_MS = 5000;
const CLOSE_TIMEOUT_MS = 1000;
const LIST_TIMEOUT_MS = 10_000;
const PRESENCE_CHECK_MS = 500;

export async function connectSerial(
  path: string,
  events: WireEvents,
  options: ConnectOptions,
): Promise<Wire> {
  if (path === UNSET_PORT) {
    const advice = 'Put it in place of "unset" in the station file. "variobench doctor" lists the ports.';
    throw new DeviceError("port-not-found", `No port has been chosen for this device. ${advice}`);
  }
  const { SerialPort } = await import("serialport");
  const port = new SerialPort({ path, baudRate: options.baudRate ?? 115_200, autoOpen: false });
  await open(port, options.signal);

  // A port that vanishes between two reads raises no event and spins, until it is closed.
  const presence = setInterval(() => hasVanished(port) && lose(), PRESENCE_CHECK_MS).unref();
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => {
    clearInterval(presence);
    return (closing ??= closeQuietly(port));
  };
  const lose = (): void => {
    if (closing) return;
    void close();
    events.lost("unplugged");
  };
  port.on("data", (bytes: Buffer) => events.data(bytes));
  port.on("error", lose).on("close", lose);

  const write = (bytes: Uint8Array): Promise<void> =>
    new Promise((resolve, reject) =>
      port.write(bytes, (error) => (error ? reject(new Error("unplugged", { cause: error })) : resolve())),
    );
  return { write, close };
}

/** The kernel answers this without asking the device, so one that has hung cannot hold it up. */
function hasVanished({ port }: SerialPort): boolean {
  return process.platform !== "win32" && typeof port?.fd === "number" && !isatty(port.fd);
}

async function open(port: SerialPort, signal: AbortSignal | undefined): Promise<void> {
  const late = (): Error =>
    new DeviceError("timeout", `${port.path} did not open. Unplug it and plug it in again.`);
  await waitFor<void>(systemClock, { timeoutMs: OPEN_TIMEOUT_MS, signal }, late, (resolve, reject) => {
    let abandoned = false;
    const openNow = async (): Promise<void> => {
      if (abandoned) return;
      const error = await new Promise<Error | null>((opened) => port.open(opened));
      if (error) reject(explainOpenFailure(port.path, error));
      else if (abandoned) void closeQuietly(port);
      else resolve();
    };
    noteKernelCall(port.path, kernelCallsEnded(port.path).then(openNow));
    return () => (abandoned = true);
  });
}

function closeQuietly(port: SerialPort): Promise<void> {
  return new Promise((resolve) => {
    if (!port.isOpen) return resolve();
    const cancel = systemClock.setTimer(CLOSE_TIMEOUT_MS, resolve);
    const closed = new Promise((done) => port.close(done)).then(cancel).then(resolve);
    const { writeOperation } = port.port as { writeOperation?: Promise<void> | null };
    noteKernelCall(port.path, Promise.allSettled([closed, writeOperation]));
  });
}

const OPEN_FAILURES: [pattern: RegExp, code: ErrorCode, advice: string][] = [
  [
    /no such file|file not found|no such device/i,
    "port-not-found",
    "there is no such port. Is the device plugged in?",
  ],
  [
    /permission denied/i,
    "port-denied",
    "permission denied. Join the group that owns it (sudo usermod -aG dialout $USER), then log in again.",
  ],
  // Windows says "Access denied" of a port that is in use.
  [/lock|busy|access denied/i, "port-busy", "another program has it open. Close that program first."],
  [/inappropriate ioctl|is a directory/i, "port-failed", "it is not a serial port."],
];

function explainOpenFailure(path: string, cause: Error): DeviceError {
  const known = OPEN_FAILURES.find(([pattern]) => pattern.test(cause.message.replaceAll(path, "")));
  return new DeviceError(known?.[1] ?? "port-failed", `Cannot open ${path}: ${known?.[2] ?? cause.message}`, {
    cause,
  });
}

export async function listSerialPorts(): Promise<PortInfo[]> {
  const { SerialPort } = await import("serialport");
  try {
    const late = (): Error => new Error("the system does not answer");
    const listed = await waitFor<Awaited<ReturnType<typeof SerialPort.list>>>(
      systemClock,
      { timeoutMs: LIST_TIMEOUT_MS },
      late,
      (resolve, reject) => void SerialPort.list().then(resolve, reject),
    );
    const ports = listed.map(({ path, vendorId, productId, manufacturer, serialNumber, pnpId }): UsbPort => ({
      path,
      usbId: vendorId && productId ? `${vendorId}:${productId}`.toLowerCase() : undefined,
      description: manufacturer,
      ...(process.platform === "linux" && { serialNumber, pnpId }),
    }));
    return await withLastingNames(ports);
  } catch (error) {
    const cause = /udevadm/.test(messageOf(error))
      ? "udevadm is missing (Debian package udev)"
      : messageOf(error);
    throw new DeviceError("ports-unlisted", `Cannot list the serial ports: ${cause}. Name the port instead.`);
  }
}
