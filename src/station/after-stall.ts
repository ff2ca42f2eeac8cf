import { codeOf, hasTrait } from "../core/errors.js";
import type { Call } from "./call.js";
import type { Parts } from "./parts.js";

/**
 * Runs a job, and runs it once more if a stall of the board's link ended it. The second run passes the interlock as
 * any job does. There is none after Stop, or after the transmitter was keyed.
 */
export async function againAfterStall<Result extends { error?: { code: string; message: string } | null }>(
  station: Parts<"devices" | "interlock" | "stopped">,
  call: Call,
  run: () => Promise<Result>,
): Promise<Result> {
  const { devices, interlock } = station;
  let [isBarred, fellSilent] = [false, false];
  const stopWatching = [
    station.stopped.add(() => (isBarred = true)),
    interlock.changed.add(() => (isBarred ||= interlock.status.transmitting)),
    devices.board?.failed.add((error) => (fellSilent ||= codeOf(error) === "board-silent")),
  ];
  const result = await run().finally(() => stopWatching.forEach((stop) => stop?.()));
  const hasStalled = result.error && (fellSilent || hasTrait(result.error, "endedByFirmware"));
  if (!hasStalled || isBarred || call.signal.aborted) return result;
  call.warn(`The first try was cut short, so it was begun again. ${result.error!.message}`);
  return run();
}
