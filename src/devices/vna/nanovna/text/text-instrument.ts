import type { Clock } from "../../../../core/clock.js";
import { clamp } from "../../../../core/numbers.js";
import type { VnaIdentity } from "../../vna.js";
import type { Instrument, Readings, ScanOptions } from "../instrument.js";
import { BorrowedSettings, askIfCorrecting } from "./borrowed-settings.js";
import type { ShellFirmware } from "./identify.js";
import { Scanner } from "./scanner.js";
import { type Shell, isUnknownCommand } from "./shell.js";

// A scan cannot be interrupted, so a slow sweep is cut into pieces about this long.
const SEGMENT_MS = 2000;
const FEWEST_SEGMENT_POINTS = 11;
const USUAL_BANDWIDTH_HZ = 1000;
const NARROWEST_BANDWIDTH_HZ = 10;
const TIME_MARGIN = 1.25;
const SLOWEST_RETUNE_MS = 20;
// Earlier firmware may leave out its calibration and still apply its electrical delay.
const MASK_SKIPS_DELAY = /^v?1\.[2-9]/;

/** The text shell, in any generation. */
export class TextInstrument implements Instrument {
  readonly identity: VnaIdentity;
  readonly #shell: Shell;
  readonly #firmware: ShellFirmware;
  readonly #scanner: Scanner;
  readonly #warn: (message: string) => void;
  #borrowed: BorrowedSettings | undefined;
  #slowestPointMs = 0;
  #reliesOnMask = false;

  constructor(shell: Shell, clock: Clock, firmware: ShellFirmware, warn: (message: string) => void) {
    this.identity = firmware.identity;
    this.#shell = shell;
    this.#firmware = firmware;
    this.#scanner = new Scanner(shell, clock, firmware);
    this.#warn = warn;
  }

  async correctsItself(): Promise<boolean | undefined> {
    return this.#borrowed?.isChanged("cal") === true || askIfCorrecting(this.#shell);
  }

  async prepare(options: ScanOptions): Promise<number> {
    const settings = (this.#borrowed ??= await BorrowedSettings.borrow(this.#shell));
    const bandwidthHz = await this.#setBandwidth(settings, options.bandwidthHz);
    const raw = options.raw === true;
    this.#reliesOnMask = this.#scanner.hasFullMask;
    if (!this.#reliesOnMask) await this.#setCalibration(settings, raw);
    if (!this.#reliesOnMask || !MASK_SKIPS_DELAY.test(this.identity.firmware))
      await this.#setDelay(settings, raw);

    const channels = this.#scanner.hasFullMask && !options.transmission ? 1 : 2;
    const untoldHz = settings.bandwidth ? NARROWEST_BANDWIDTH_HZ : USUAL_BANDWIDTH_HZ;
    this.#slowestPointMs = (TIME_MARGIN * 2000) / (bandwidthHz ?? untoldHz) + SLOWEST_RETUNE_MS;
    const likelyPointMs = (channels * 1000) / (bandwidthHz ?? USUAL_BANDWIDTH_HZ);
    const fewest = Math.max(FEWEST_SEGMENT_POINTS, this.#firmware.minPoints);
    return clamp(Math.floor(SEGMENT_MS / likelyPointMs) + 1, fewest, this.identity.maxPoints);
  }

  async scan(frequenciesHz: number[], options: ScanOptions): Promise<Readings> {
    const readings = await this.#scanner.scan(frequenciesHz, options, this.#slowestPointMs);
    const mayBeCorrected = this.#reliesOnMask && !this.#scanner.hasFullMask;
    if (!options.raw || !mayBeCorrected) return readings;
    await this.prepare(options);
    return this.scan(frequenciesHz, options);
  }

  distrustState(): void {
    this.#borrowed?.distrust();
  }

  async restore(): Promise<void> {
    await this.#borrowed?.restore();
    this.#borrowed = undefined;
  }

  restoringBytes(): Uint8Array {
    return Buffer.from((this.#borrowed?.restoringCommands() ?? []).map((command) => `${command}\r`).join(""));
  }

  /** Returns the bandwidth in force, where that is known. */
  async #setBandwidth(settings: BorrowedSettings, wantedHz: number | undefined): Promise<number | undefined> {
    const control = settings.bandwidth;
    if (wantedHz === undefined || !control) {
      if (wantedHz) this.#warn("This firmware has no bandwidth setting. Use averages to lower the noise.");
      await settings.changeBack("bandwidth");
      return control?.ownersHz;
    }
    const { command, bandwidthHz } = control.choose(wantedHz);
    await settings.change("bandwidth", command, control.restoreCommand);
    if (Math.abs(bandwidthHz / wantedHz - 1) > 0.1) {
      this.#warn(
        `The nearest bandwidth to ${wantedHz} Hz that this firmware has is ${Math.round(bandwidthHz)} Hz.`,
      );
    }
    return bandwidthHz;
  }

  async #setCalibration(settings: BorrowedSettings, raw: boolean): Promise<void> {
    if (!raw) return settings.changeBack("cal");
    const isCorrecting = await this.correctsItself();
    if (isCorrecting) await settings.change("cal", "cal off", "cal on");
    else if (isCorrecting === undefined && !isUnknownCommand(await this.#shell.ask("cal off"))) {
      this.#warn("This firmware does not say whether its own calibration was on. It has been left off.");
    }
  }

  async #setDelay(settings: BorrowedSettings, raw: boolean): Promise<void> {
    if (!raw) return settings.changeBack("edelay");
    if (!this.#firmware.commands.has("edelay")) return;
    const [stated = ""] = await this.#shell.ask("edelay");
    const delayPs = stated.replace(",", ".");
    if (Number(delayPs)) await settings.change("edelay", "edelay 0", `edelay ${delayPs}`);
  }
}
