import type { Clock } from "../../core/clock.js";
import { BusInstrument } from "./bus-instrument.js";

export type ScpiHandlers = Record<string, (argument: string) => void>;

/** The common commands and the error queue. It knows short forms only. */
export abstract class ScpiInstrument extends BusInstrument {
  readonly #errors: string[] = [];
  readonly #common: ScpiHandlers;
  protected abstract readonly handlers: ScpiHandlers;

  constructor(clock: Clock, identity: string) {
    super(clock);
    this.#common = {
      "*IDN?": () => this.reply(`${identity}\n`),
      "*CLS": () => (this.#errors.length = 0),
      "SYST:ERR?": () => this.reply(`${this.#errors.shift() ?? '+0,"No error"'}\n`),
    };
  }

  protected obey(message: string): void {
    const [header = "", argument = ""] = message.toUpperCase().split(" ");
    const handler = this.#common[header] ?? this.handlers[header];
    if (handler) handler(argument);
    else this.complain('-113,"Undefined header"');
  }

  protected complain(error: string): void {
    this.#errors.push(error);
  }

  /** The argument if it is in range, else an error and the setting as it was. */
  protected within(argument: string | undefined, least: number, most: number, unchanged: number): number {
    const value = Number(argument);
    if (value >= least && value <= most) return value;
    this.complain('-222,"Data out of range"');
    return unchanged;
  }
}
