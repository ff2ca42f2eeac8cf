import type { SerialPort } from "serialport";
import { systemClock, waitFor } from "../core/clock.js";
import { DeviceError, messageOf } from "../core/errors.js";
import type { ConnectOptions, PortInfo, Wire, WireEvents } from "./wire.js";

const OPEN_TIMEOUT_MS = 5000;
const CLOSE_TIMEOUT_MS = 1000;
const PRESENCE_CHECK_MS = 500;

export async function connectSerial(
  path: string,
  events: WireEvents,
  options: ConnectOptions,
): Promise<Wire> {
  const { SerialPort } = await import("serialport");
  const port = new SerialPort({ path, baudRate: options.baudRate ?? 115_200, autoOpen: false });
  await open(port, options.signal);

  // A port that vanishes between two reads raises no event and spins, until it is touched and closed.
  const presence = setInterval(() => port.drain((error) => error && lose()), PRESENCE_CHECK_MS).unref();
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

async function open(port: SerialPort, signal: AbortSignal | undefined): Promise<void> {
  const late = (): Error =>
    new DeviceError("timeout", `${port.path} did not open. Unplug it and plug it in again.`);
  await waitFor<void>(systemClock, { timeoutMs: OPEN_TIMEOUT_MS, signal }, late, (resolve, reject) => {
    let abandoned = false;
    port.open((error) => {
      if (error) reject(explainOpenFailure(port.path, error));
      else if (abandoned) void closeQuietly(port);
      else resolve();
    });
    return () => (abandoned = true);
  });
}

function closeQuietly(port: SerialPort): Promise<void> {
  return new Promise((resolve) => {
    if (!port.isOpen) return resolve();
    const cancel = systemClock.setTimer(CLOSE_TIMEOUT_MS, resolve);
    port.close(() => {
      cancel();
      resolve();
    });
  });
}

const OPEN_FAILURES: [pattern: RegExp, code: string, advice: string][] = [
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
    return (await SerialPort.list()).map(({ path, vendorId, productId, manufacturer }) => ({
      path,
      usbId: vendorId && productId ? `${vendorId}:${productId}`.toLowerCase() : undefined,
      description: manufacturer,
    }));
  } catch (error) {
    const cause = /udevadm/.test(messageOf(error))
      ? "udevadm is missing (Debian package udev)"
      : messageOf(error);
    throw new DeviceError("ports-unlisted", `Cannot list the serial ports: ${cause}. Name the port instead.`);
  }
}
