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

const CACHE_MS = { "4.5": 500, "4.6": 1000 };
const CAPS_LINES = 350;
type HamlibVersion = keyof typeof CACHE_MS;

/** A radio behind `rigctld -P RIG`. */
export class SimulatedRig implements SimulatedDevice {
  version: HamlibVersion = "4.5";
  /** Keying through this rigctld is known to it at once. Any other has to be read from the radio. */
  isKeyedThroughIt = true;
  /** If not, rigctld answers from its memory of what it was last told. */
  reportsPtt = true;
  isSwitchedOn = true;
  readonly #clock: Clock;
  readonly #transmitter: Transmitter;
  readonly #cache = new Map<string, { value: number; untilMs: number }>();

  constructor(clock: Clock, transmitter: Transmitter) {
    this.#clock = clock;
    this.#transmitter = transmitter;
  }

  readonly connect = daemon(([command = ""]) => {
    const { keyed, dialHz, dialShiftHz } = this.#transmitter;
    if (command === "\\chk_vfo") return "0";
    if (command === "\\dump_caps")
      return `${"Can set Level:\tY\n".repeat(CAPS_LINES)}Can get PTT:\t${this.reportsPtt ? "Y" : "N"}\n\nRPRT 0`;
    if (command !== "f" && command !== "t") return undefined;
    if (!this.isSwitchedOn) return this.version === "4.5" ? "RPRT -5" : "RPRT -20";
    if (command === "f") return this.#cached(command, dialHz + dialShiftHz);
    if (this.isKeyedThroughIt) return String(Number(keyed));
    return this.#cached(command, Number(keyed && this.reportsPtt));
  });

  #cached(command: string, value: number): string {
    const nowMs = this.#clock.monotonicMs();
    if (!(nowMs < (this.#cache.get(command)?.untilMs ?? 0)))
      this.#cache.set(command, { value, untilMs: nowMs + CACHE_MS[this.version] });
    return String(this.#cache.get(command)!.value);
  }
}

const TICK_MS = 50;

/** A rotator behind rotctld: it acknowledges a move at once, and then turns. */
export class SimulatedRotor implements SimulatedDevice {
  readonly moved = new Listeners<number>();
  /** Every azimuth that it was sent to. */
  readonly commandedDeg: number[] = [];
  version: HamlibVersion = "4.5";
  minAzimuthDeg = -180;
  maxAzimuthDeg = 450;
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
    const { minAzimuthDeg, maxAzimuthDeg } = this;
    if (command === "\\dump_state")
      return `1\n1\nmin_az=${minAzimuthDeg.toFixed(6)}\nmax_az=${maxAzimuthDeg.toFixed(6)}\nmin_el=0.000000\nmax_el=90.000000\ndone`;
    if (command === "S") this.stop();
    else if (command !== "P" || elevation === undefined) return undefined;
    else if (Number(azimuth) >= minAzimuthDeg && Number(azimuth) <= maxAzimuthDeg)
      this.turnTo(Number(azimuth));
    else return this.version === "4.5" ? "RPRT -1" : "RPRT -21";
    return "RPRT 0";
  });

  stop(): void {
    this.#halt?.();
  }

  #rounded(azimuthDeg: number): number {
    return Math.round(azimuthDeg / this.resolutionDeg) * this.resolutionDeg;
  }

  /** As a command does, or a hand at its own control box. */
  turnTo(azimuthDeg: number): void {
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
