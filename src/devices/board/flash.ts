import { DeviceError, InputError, messageOf } from "../../core/errors.js";
import { isTcpAddress } from "../../transport/tcp.js";
import type { Host } from "../../transport/wire.js";
import { writeWithAvrdude } from "./avrdude.js";
import { FIRMWARE_VERSION } from "./firmware.js";
import { identify, openBoardPort } from "./identify.js";

/** "new" is Optiboot, on every Uno and newer Nanos; "old" is on earlier Nanos and many copies. */
const BAUD_RATES = { new: 115_200, old: 57_600 };

export type Bootloader = keyof typeof BAUD_RATES;
export const BOOTLOADERS = Object.keys(BAUD_RATES) as Bootloader[];

export interface FlashOptions {
  /** Default: each in turn. */
  bootloader?: Bootloader;
  signal?: AbortSignal;
  progress?: (message: string) => void;
}

/** Loads the shipped firmware, then checks that it runs. */
export async function flashFirmware(
  host: Host,
  port: string,
  { bootloader, signal, progress }: FlashOptions = {},
): Promise<{ firmwareVersion: string; bootloader: Bootloader }> {
  if (isTcpAddress(port)) {
    const advice = "Plug the board into this computer, and name its port with --port.";
    throw new InputError("cannot-flash-over-tcp", `A serial server cannot start the bootloader. ${advice}`);
  }
  // avrdude ignores the lock of a program that is using the port, and explains little.
  await (await openBoardPort(host, port, signal)).close();

  for (const kind of bootloader ? [bootloader] : BOOTLOADERS) {
    progress?.(`Flashing ${port} through the ${kind} bootloader, at ${BAUD_RATES[kind]} baud`);
    if (!(await writeWithAvrdude(port, BAUD_RATES[kind], signal))) continue;
    progress?.("Written and verified. Starting it");
    const firmwareVersion = await checkFirmware(host, port, signal).catch((cause: unknown) => {
      signal?.throwIfAborted();
      const advice = `It needs a 16 MHz board. Unplug it, plug it in and try again. ${messageOf(cause)}`;
      throw new DeviceError("flash-failed", `The firmware was written, but did not start. ${advice}`, {
        cause,
      });
    });
    return { firmwareVersion, bootloader: kind };
  }
  const advice = "Is that the port of an Uno or Nano? Take anything off D0, D1 and RESET, and try again.";
  throw new DeviceError("no-bootloader", `No bootloader answers on ${port}. ${advice}`);
}

/** Resolves with the version if the board runs the shipped firmware. */
export async function checkFirmware(host: Host, port: string, signal?: AbortSignal): Promise<string> {
  const stream = await openBoardPort(host, port, signal);
  try {
    await identify(stream, host.clock, signal);
    return FIRMWARE_VERSION;
  } finally {
    await stream.close();
  }
}
