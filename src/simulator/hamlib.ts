import { type Clock, repeat } from "../core/clock.js";
import { Listeners } from "../core/listeners.js";
import type { SimulatedConnection, SimulatedDevice } from "./ports.js";
import type { Transmitter } from "./transmitter.js";

/** `answer` gets the words of each line. Like the real daemons, it says nothing to what it does not know. */
function daemon(answer: (words: string[]) => string | undefined): SimulatedDevice["connect"] {
  return (send): SimulatedConnection => {
    let unread = "";
    return {
      receive(bytes) {
        const lines = (unread + Buffer.from(bytes).toString("latin1")).split("\n");
        unread = lines.pop()!;
        for (const line of lines) {
          const reply = answer(line.trim().split(/\s+/));
          if (reply !== undefined) send(Buffer.from(`${reply}\n`));
        }
      },
      close: () => undefined,
    };
  };
}

export function simulatedRigctld(transmitter: Transmitter): SimulatedDevice {
  const answers = (): Record<string, number> => ({
    "\\chk_vfo": 0,
    f: transmitter.dialHz,
    t: Number(transmitter.keyed),
  });
  return { connect: daemon(([command = ""]) => answers()[command]?.toString()) };
}

const TICK_MS = 50;

/** A rotator behind rotctld: it acknowledges a move at once, and then turns. */
export class SimulatedRotor implements SimulatedDevice {
  readonly moved = new Listeners<number>();
  /** Every azimuth that it was sent to. */
  readonly commandedDeg: number[] = [];
  speedDegPerS = 6;
  /** Its controller rounds commands and readings to this. */
  resolutionDeg = 0.1;
  /** How long the brake takes to lift. */
  startDelayMs = 200;
  /** How far it runs past a command. Negative if it stops short. */
  overrunDeg = 0;
  /** A command for which this is true fails, as with a controller that is not answering. */
  refuses: (command: string) => boolean = () => false;
  readingErrorDeg = (): number => 0;
  readonly #clock: Clock;
  #halt: (() => void) | undefined;

  constructor(
    clock: Clock,
    public azimuthDeg: number,
  ) {
    this.#clock = clock;
  }

  readonly connect = daemon(([command = "", azimuth, elevation]) => {
    if (this.refuses(command)) return "RPRT -5";
    if (command === "p") return `${this.#rounded(this.azimuthDeg + this.readingErrorDeg()).toFixed(2)}\n0.00`;
    if (command === "S") this.stop();
    else if (command !== "P" || elevation === undefined) return undefined;
    else if (Number(azimuth) >= -180 && Number(azimuth) <= 450) this.#turnTo(Number(azimuth));
    else return "RPRT -1";
    return "RPRT 0";
  });

  stop(): void {
    this.#halt?.();
  }

  #rounded(azimuthDeg: number): number {
    return Math.round(azimuthDeg / this.resolutionDeg) * this.resolutionDeg;
  }

  #turnTo(azimuthDeg: number): void {
    this.commandedDeg.push(azimuthDeg);
    this.stop();
    const distanceDeg = this.#rounded(azimuthDeg) - this.azimuthDeg;
    if (Math.abs(distanceDeg) <= Math.max(1e-9, -this.overrunDeg)) return;
    const targetDeg =
      this.#rounded(azimuthDeg) + Math.sign(distanceDeg) * Math.min(this.overrunDeg, Math.abs(distanceDeg));
    const startsAtMs = this.#clock.monotonicMs() + this.startDelayMs;
    this.#halt = repeat(this.#clock, TICK_MS, () => {
      if (this.#clock.monotonicMs() < startsAtMs) return;
      const stepDeg = (this.speedDegPerS * TICK_MS) / 1000;
      const leftDeg = targetDeg - this.azimuthDeg;
      this.azimuthDeg =
        Math.abs(leftDeg) <= stepDeg ? targetDeg : this.azimuthDeg + Math.sign(leftDeg) * stepDeg;
      this.moved.emit(this.azimuthDeg);
      if (this.azimuthDeg === targetDeg) this.stop();
    });
  }
}
