import { type BandwidthControl, askBandwidthControl } from "./bandwidth.js";
import { type Shell, isUnknownCommand } from "./shell.js";

interface Change {
  undo: string;
  /** The command that is known to be in force. */
  applied?: string;
}

const CALIBRATION_FLAGS = /^(?:(?:load|open|short|thru|isoln|E\w|cal'ed)\s*)*$/i;

/** The owner's settings, as they were when a job began, and what has been changed since. */
export class BorrowedSettings {
  readonly #shell: Shell;
  readonly #changes = new Map<string, Change>();
  readonly #ownersRange: number[] | undefined;
  readonly bandwidth: BandwidthControl | undefined;

  private constructor(
    shell: Shell,
    ownersRange: number[] | undefined,
    bandwidth: BandwidthControl | undefined,
  ) {
    this.#shell = shell;
    this.#ownersRange = ownersRange;
    this.bandwidth = bandwidth;
  }

  static async borrow(shell: Shell): Promise<BorrowedSettings> {
    const range = (await askRange(shell)) ?? (await askRangeOfGrid(shell));
    return new BorrowedSettings(shell, range, await askBandwidthControl(shell));
  }

  /** Sends `command` unless it is in force already. Returns the reply. */
  async change(setting: string, command: string, undo: string): Promise<string[]> {
    if (this.#changes.get(setting)?.applied === command) return [];
    const change: Change = { undo };
    this.#changes.set(setting, change);
    const reply = await this.#shell.ask(command);
    change.applied = command;
    return reply;
  }

  async changeBack(setting: string): Promise<void> {
    const change = this.#changes.get(setting);
    if (!change) return;
    change.applied = undefined;
    await this.#shell.ask(change.undo);
    this.#changes.delete(setting);
  }

  /** Each change is sent again when it is next wanted. */
  distrust(): void {
    for (const change of this.#changes.values()) change.applied = undefined;
  }

  isChanged(setting: string): boolean {
    return this.#changes.has(setting);
  }

  async restore(): Promise<void> {
    for (const setting of [...this.#changes.keys()]) await this.changeBack(setting);
    const range = await askRange(this.#shell);
    for (const command of this.#rangeCommands(range)) await this.#shell.ask(command);
    // Last, because it fits the device's calibration to the range again only if correction is back on.
    await this.#shell.ask("resume");
  }

  restoringCommands(): string[] {
    return [
      ...[...this.#changes.values()].map(({ undo }) => undo),
      ...this.#rangeCommands(undefined),
      "resume",
    ];
  }

  #rangeCommands(rangeNow: number[] | undefined): string[] {
    if (!this.#ownersRange || this.#ownersRange.join() === rangeNow?.join()) return [];
    const [startHz, stopHz = 0, points] = this.#ownersRange;
    // Old firmware states a centre and a span as the centre and minus the span.
    if (stopHz <= 0) return [`sweep center ${startHz}`, `sweep span ${-stopHz}`];
    return [points === rangeNow?.[2] ? `sweep ${startHz} ${stopHz}` : `sweep ${startHz} ${stopHz} ${points}`];
  }
}

/** Asks for the sweep's start frequency, stop frequency and number of points. */
async function askRange(shell: Shell): Promise<number[] | undefined> {
  const line = (await shell.ask("sweep")).find((text) => /^\d+ -?\d+ \d+$/.test(text));
  return line?.split(" ").map(Number);
}

async function askRangeOfGrid(shell: Shell): Promise<number[] | undefined> {
  const gridHz = (await shell.ask("frequencies")).map(Number);
  return gridHz.length > 1 && gridHz.every(Number.isInteger)
    ? [gridHz[0]!, gridHz.at(-1)!, gridHz.length]
    : undefined;
}

/** Undefined if there is no such command, or the answer makes no sense twice. */
export async function askIfCorrecting(shell: Shell): Promise<boolean | undefined> {
  for (let tries = 0; tries < 2; tries++) {
    const reply = (await shell.ask("cal")).join(" ");
    if (reply.includes("cal'ed")) return true;
    if (CALIBRATION_FLAGS.test(reply)) return false;
    if (isUnknownCommand(reply)) break;
  }
  return undefined;
}
