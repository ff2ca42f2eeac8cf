// What `sweep` and `calibrate` share.
import { type Command, Option } from "commander";
import type { StationClient } from "../station/client.js";
import type { CliContext } from "./context.js";
import { quantityOption, wholeNumberOption } from "./options.js";

export interface VnaOptions {
  port?: string;
  start?: number;
  stop?: number;
  points?: number;
  averages?: number;
}

export function addVnaOptions(command: Command): Command {
  return command
    .option(
      "--port <port>",
      "a serial port, tcp://host:port or auto (default: the station file's, else auto)",
    )
    .option("--start <frequency>", "lowest frequency", quantityOption("frequency"))
    .option("--stop <frequency>", "highest frequency", quantityOption("frequency"))
    .option("--points <count>", "how many frequencies", wholeNumberOption(2, 100_001))
    .option("--averages <count>", "readings to average at each", wholeNumberOption(1, 100));
}

export function basisOption(): Option {
  const meaning =
    "whether a .cal was taken raw or through the VNA's own calibration (default: judged from its standards)";
  return new Option("--basis <basis>", meaning).choices(["raw", "device"]);
}

export function rangeParams({ start, stop, points, averages }: VnaOptions): {
  startHz?: number;
  stopHz?: number;
  points?: number;
  averages?: number;
} {
  return { startHz: start, stopHz: stop, points, averages };
}

export async function stationWithVna(context: CliContext, { port }: VnaOptions): Promise<StationClient> {
  const hasNoFile = context.stationPath === undefined && !context.options.simulate;
  return context.station({ vnaPort: port ?? (hasNoFile ? "auto" : undefined) });
}
