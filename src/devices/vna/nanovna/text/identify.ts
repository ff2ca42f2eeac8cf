import { DeviceError } from "../../../../core/errors.js";
import type { VnaIdentity } from "../../vna.js";
import { type Shell, isUnknownCommand } from "./shell.js";

export interface ShellFirmware {
  identity: VnaIdentity;
  /** The fewest points in one scan. */
  minPoints: number;
  /** Every word of `help`. Empty if there is no such command. */
  commands: ReadonlySet<string>;
}

export const USUAL_POINTS = 101;
const MOST_POINTS = 401;
const FEWEST_POINTS_ON_F = 51;
const LONGEST_NAME = 48;

/** Identifies the firmware by the commands that it has, as version strings vary too much to rely on. */
export async function identify(shell: Shell, address: string): Promise<ShellFirmware> {
  const ask = async (command: string): Promise<string> => {
    const lines = await shell.ask(command);
    return isUnknownCommand(lines) ? "" : lines.join("\n").replace(/[^\n -~]/g, "");
  };
  const version = await ask("version");
  const info = await ask("info");
  if (/tinySA/i.test(version + info)) {
    throw new DeviceError(
      "not-a-vna",
      `The device on ${address} is a tinySA: a spectrum analyser, not a VNA.`,
    );
  }
  const help = await shell.ask("help");
  const commands = new Set(isUnknownCommand(help) ? [] : help.join(" ").match(/\w+/g));

  // Only the first NanoVNA-F firmware has neither command.
  const unnamed = version + info === "" ? "NanoVNA-F" : "NanoVNA";
  const model = /^(?:Board|Model): *(.+)/m.exec(info)?.[1] ?? /^NanoVNA.*/m.exec(info)?.[0] ?? unnamed;
  const statedPoints = Number(/\bp: ?(\d+)/.exec(info)?.[1]);
  const identity: VnaIdentity = {
    model: model.slice(0, LONGEST_NAME).trim(),
    firmware: version.split("\n")[0]!.slice(0, LONGEST_NAME) || "unknown",
    protocol: "text",
    address,
    maxPoints: statedPoints > USUAL_POINTS ? Math.min(statedPoints, MOST_POINTS) : USUAL_POINTS,
    minHz: lowestHz(model, version, commands),
  };
  return { identity, commands, minPoints: /-F/.test(model) ? FEWEST_POINTS_ON_F : 2 };
}

/** The lowest frequency to ask for. Below it, `scan` does not refuse but returns nonsense. */
function lowestHz(model: string, version: string, commands: ReadonlySet<string>): number {
  if (model.includes("-F")) return 50_000;
  if (commands.has("scan_bin") || /^v?1\.\d/.test(version)) return 1600;
  return model.includes("-H") && !/^v?0[.-][0-3]\b/.test(version) ? 10_000 : 50_000;
}
