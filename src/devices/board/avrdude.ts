import { execFile } from "node:child_process";
import { DeviceError, VariobenchError, asError, codeOf } from "../../core/errors.js";
import { FIRMWARE_PATH } from "./firmware.js";

const TIMEOUT_MS = 120_000;
const NO_ANSWER = /not in sync|not responding/;
const INSTALL_COMMANDS: Partial<Record<NodeJS.Platform, string>> = {
  darwin: "brew install avrdude",
  win32: "winget install avrdude",
};

/** Writes and verifies the shipped image. False if no bootloader answers at this baud rate. */
export async function writeWithAvrdude(
  port: string,
  baudRate: number,
  signal?: AbortSignal,
): Promise<boolean> {
  const target = ["-p", "atmega328p", "-c", "arduino", "-P", port, "-b", String(baudRate)];
  // Each attempt waits 5 s, and the default is ten. Before version 7 avrdude ignores the option.
  const options = [...target, "-x", "attempts=2", "-D", "-U", `flash:w:${FIRMWARE_PATH}:i`];
  const { error, output } = await new Promise<{ error: Error | null; output: string }>((resolve) => {
    execFile("avrdude", options, { signal, timeout: TIMEOUT_MS }, (failure, stdout, stderr) =>
      resolve({ error: failure, output: stdout + stderr }),
    );
  });
  if (!error) return true;
  if (signal?.aborted) throw asError(signal.reason);
  if (codeOf(error) === "ENOENT") {
    const install = INSTALL_COMMANDS[process.platform] ?? "sudo apt install avrdude";
    throw new VariobenchError(
      "no-avrdude",
      `avrdude is not installed, or not on the PATH. Install it: ${install}`,
    );
  }
  if (NO_ANSWER.test(output) && !/signature/i.test(output)) return false;
  const advice = /expected signature/i.test(output)
    ? "The firmware is for an Uno or Nano with an ATmega328P, and this board has another chip."
    : "Check the cable, and flash again: the bootloader is unharmed.";
  throw new DeviceError(
    "flash-failed",
    `Could not flash ${port}. ${advice} avrdude said:\n${complaints(output, error)}`,
  );
}

function complaints(output: string, error: Error): string {
  const lines = new Set(output.split(/[\r\n]+/).map((line) => line.trim()));
  const found = [...lines].filter((line) => /error|signature|mismatch|fail/i.test(line)).slice(-5);
  return (found.length > 0 ? found : [error.message]).map((line) => `  ${line}`).join("\n");
}
