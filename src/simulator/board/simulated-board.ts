import { readFileSync } from "node:fs";
import { EEPROMMemoryBackend } from "avr8js";
import type { Clock } from "../../core/clock.js";
import { FIRMWARE_PATH } from "../../devices/board/firmware.js";
import type { SimulatedConnection, SimulatedDevice } from "../ports.js";
import { type AttachTimer, Chip } from "./chip.js";
import { flashFromHex } from "./intel-hex.js";
import { Wiring, type WiringOptions } from "./wiring.js";

export interface SimulatedBoardOptions extends WiringOptions {
  /** False for a board behind a TCP serial server, which has no DTR. Default true. */
  resetsOnOpen?: boolean;
  /** From a reset to the start of the firmware. Default 500. */
  bootloaderMs?: number;
  /** The old Nano bootloader, which never gets out of a watchdog reset. */
  oldBootloader?: boolean;
  /** Replaces the quick model of the chip's timers. */
  attachTimer?: AttachTimer;
}

/** While the chip is busy it is brought up to the clock this often. At rest it needs no timer at all. */
const SLICE_MS = 10;
/** It is run this far ahead after an input changes, so that its first reaction shows at once. */
const REACTION_MS = 0.3;
const POWERED_FOR_MS = 2200;
const EEPROM_BYTES = 1024;

let shippedFlash: Uint8Array | undefined;

/** An Arduino running the shipped firmware image, instruction by instruction, with its motor, switches and sensors. */
export class SimulatedBoard extends Wiring implements SimulatedDevice {
  /** It outlasts resets and flashing. */
  readonly eeprom = new EEPROMMemoryBackend(EEPROM_BYTES);
  readonly #clock: Clock;
  readonly #options: SimulatedBoardOptions;
  #flash = (shippedFlash ??= flashFromHex(readFileSync(FIRMWARE_PATH, "latin1")));
  #chip: Chip | undefined;
  #bootsAtMs: number;
  #send: ((bytes: Uint8Array) => void) | undefined;
  #cancelTimer: (() => void) | undefined;
  #running = false;
  #disposed = false;

  constructor(clock: Clock, options: SimulatedBoardOptions) {
    super(options);
    this.#clock = clock;
    this.#options = options;
    this.#bootsAtMs = clock.monotonicMs() - POWERED_FOR_MS;
    this.#catchUp();
  }

  /** The clock's time as far as the chip has got. Inside a listener, that is the very moment of the change. */
  get chipTimeMs(): number {
    return this.#chip?.timeMs ?? this.#clock.monotonicMs();
  }

  connect(send: (bytes: Uint8Array) => void): SimulatedConnection {
    if (this.#options.resetsOnOpen ?? true) this.reset();
    else this.#catchUp();
    this.#send = send;
    return {
      receive: (bytes) => {
        this.#catchUp();
        this.#chip?.serial.receive(bytes);
        this.#schedule();
      },
      close: () => {
        if (this.#send === send) this.#send = undefined;
      },
    };
  }

  /** A program has its port open. */
  get isConnected(): boolean {
    return this.#send !== undefined;
  }

  /** Loads an Intel HEX file in place of the shipped image, and restarts. */
  flash(hexPath: string): void {
    this.#flash = flashFromHex(readFileSync(hexPath, "latin1"));
    this.reset();
  }

  /** As the reset button or a dip in the supply does. A byte in mid-write is left erased. */
  reset(): void {
    this.#catchUp();
    const tornAt = this.#chip?.eepromWritingAt;
    if (tornAt !== undefined) this.eeprom.eraseMemory(tornAt);
    this.#enterReset(true);
    this.#schedule();
  }

  /** Crashes the firmware into an endless loop, for the watchdog to find. */
  hang({ interruptsOn }: { interruptsOn: boolean }): void {
    this.#catchUp();
    this.#chip?.hang(interruptsOn);
    this.#schedule();
  }

  /** Stops the chip for good, leaving no timer. */
  dispose(): void {
    this.#disposed = true;
    this.#enterReset(false);
  }

  protected changeInputs(change: () => void): void {
    this.#catchUp();
    change();
    this.#catchUp(REACTION_MS);
  }

  #enterReset(willBoot: boolean): void {
    const boots = willBoot && !this.#disposed;
    this.#bootsAtMs = boots ? this.chipTimeMs + (this.#options.bootloaderMs ?? 500) : Infinity;
    if (this.#chip) this.#chip.inReset = true;
    this.#chip = undefined;
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
    this.wireTo(undefined);
  }

  #catchUp(aheadMs = 0): void {
    // A listener may set an input from inside the run.
    if (this.#running) return;
    const untilMs = this.#clock.monotonicMs() + aheadMs;
    if (!this.#chip && untilMs >= this.#bootsAtMs) {
      this.#chip = new Chip(this.#flash, this.eeprom, this.#bootsAtMs, this.#options.attachTimer);
      this.wireTo(this.#chip);
    }
    const chip = this.#chip;
    this.#running = true;
    try {
      chip?.runUntil(untilMs);
    } finally {
      this.#running = false;
    }
    const sent = chip?.serial.takeSent();
    if (sent) this.#send?.(sent);
    if (chip?.inReset && chip === this.#chip) this.#enterReset(!this.#options.oldBootloader);
    this.#schedule();
  }

  #schedule(): void {
    if (this.#cancelTimer || (this.#chip ? this.#chip.isAtRest : this.#bootsAtMs === Infinity)) return;
    const bootingMs = this.#chip ? 0 : this.#bootsAtMs - this.#clock.monotonicMs();
    this.#cancelTimer = this.#clock.setTimer(bootingMs + SLICE_MS, () => {
      this.#cancelTimer = undefined;
      this.#catchUp();
    });
  }
}
