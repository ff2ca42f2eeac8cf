import {
  AVRADC,
  AVRClock,
  AVREEPROM,
  AVRIOPort,
  AVRTWI,
  AVRWatchdog,
  type AVRTimerConfig,
  CPU,
  type EEPROMBackend,
  adcConfig,
  avrInstruction,
  eepromConfig,
  portBConfig,
  portDConfig,
  timer0Config,
  timer1Config,
  timer2Config,
  twiConfig,
  watchdogConfig,
} from "avr8js";
import { attachCompareTimer } from "./compare-timer.js";
import { SerialLine } from "./serial-line.js";

// Under a module loader such as vitest's, each use of an import is a call of its own.
const runInstruction = avrInstruction;

const CLOCK_HZ = 16e6;
export const CYCLES_PER_MS = CLOCK_HZ / 1000;
const SRAM_BYTES = 2048;
const STATUS_REGISTER = 0x5f;
const INTERRUPTS_ON = 0x80;
const EEPROM_BUSY = 0x02;
const OPCODE = { sleep: 0x9588, sei: 0x9478, jumpToSelf: 0xcfff };
// The firmware counts no time while it is at rest, so more of it than this changes nothing.
const LONGEST_REST_MS = 2000;
/** The firmware sets this register while its timer runs only to watch a sense head that has no RF. */
const ONLY_WATCHING = 0x4a;

// avr8js has no SLEEP, and keeps to itself the list of events that is needed to add one.
interface ClockEvent {
  cycles: number;
  callback: unknown;
  next: ClockEvent | null;
}

export type AttachTimer = (cpu: CPU, config: AVRTimerConfig) => unknown;

/** An ATmega328P from the start of its program to its next reset. */
export class Chip {
  readonly cpu: CPU;
  readonly portB: AVRIOPort;
  readonly portD: AVRIOPort;
  readonly adc: AVRADC;
  readonly twi: AVRTWI;
  readonly serial: SerialLine;
  /** Set by the watchdog, or from outside. It runs no further. */
  inReset = false;
  /** Says that the sense head's pins will stay near zero until the chip is next brought up to the clock. */
  headIsDark = (): boolean => false;
  readonly #watchdogEvent: unknown;
  #startMs: number;
  #asleep = false;

  constructor(
    flash: Uint8Array,
    eeprom: EEPROMBackend,
    startMs: number,
    attachTimer: AttachTimer = attachCompareTimer,
  ) {
    const cpu = (this.cpu = new CPU(new Uint16Array(flash.slice().buffer), SRAM_BYTES));
    this.#startMs = startMs;
    this.portB = new AVRIOPort(cpu, portBConfig);
    this.portD = new AVRIOPort(cpu, portDConfig);
    this.adc = new AVRADC(cpu, adcConfig);
    this.twi = new AVRTWI(cpu, twiConfig, CLOCK_HZ);
    this.serial = new SerialLine(cpu, CLOCK_HZ);
    new AVREEPROM(cpu, eeprom);
    for (const timer of [timer0Config, timer1Config, timer2Config]) attachTimer(cpu, timer);
    const watchdog = new AVRWatchdog(cpu, watchdogConfig, new AVRClock(cpu, CLOCK_HZ));
    this.#watchdogEvent = (watchdog as unknown as { checkWatchdog: unknown }).checkWatchdog;
    cpu.reset = () => void (this.inReset = true);
  }

  get timeMs(): number {
    return this.#startMs + this.cpu.cycles / CYCLES_PER_MS;
  }

  /** Asleep, with nothing to wake it but the watchdog, or the watch on a sense head that has no RF. */
  get isAtRest(): boolean {
    if (!this.#asleep || this.cpu.nextInterrupt >= 0) return false;
    if (this.#isOnlyWatching) return true;
    let event = this.#nextEvent();
    while (event && event.callback === this.#watchdogEvent) event = event.next;
    return !event;
  }

  runUntil(timeMs: number): void {
    const { cpu } = this;
    if (this.isAtRest) this.#startMs += Math.max(0, timeMs - this.timeMs - LONGEST_REST_MS);
    const endCycle = Math.floor((timeMs - this.#startMs) * CYCLES_PER_MS);
    while (cpu.cycles < endCycle && !this.inReset) {
      if (this.#asleep) {
        if (this.#isOnlyWatching) return void (this.#startMs += timeMs - this.timeMs);
        this.#sleepUntil(endCycle);
        continue;
      }
      const opcode = cpu.progMem[cpu.pc];
      runInstruction(cpu);
      if (opcode === OPCODE.sleep) this.#asleep = true;
      // The chip always runs the instruction after SEI before it takes an interrupt.
      else if (opcode !== OPCODE.sei) cpu.tick();
    }
  }

  /** The address of the EEPROM byte that is being written, if one is. */
  get eepromWritingAt(): number | undefined {
    const { data } = this.cpu;
    const { EECR, EEARH, EEARL } = eepromConfig;
    return data[EECR]! & EEPROM_BUSY ? 256 * data[EEARH]! + data[EEARL]! : undefined;
  }

  /** Sends the program into an endless loop, as a crash might. */
  hang(interruptsOn: boolean): void {
    const { cpu } = this;
    cpu.pc = cpu.progMem.length - 1;
    cpu.progMem[cpu.pc] = OPCODE.jumpToSelf;
    cpu.data[STATUS_REGISTER] = interruptsOn ? INTERRUPTS_ON : 0;
    this.#asleep = false;
  }

  /** A millisecond of that watch is like any other, so the chip's time may leap. */
  get #isOnlyWatching(): boolean {
    const { cpu } = this;
    if (!cpu.data[ONLY_WATCHING] || cpu.nextInterrupt >= 0 || !this.headIsDark()) return false;
    // The watchdog and the timer of the bursts. A third would be a byte, an input, noise or a conversion.
    return !this.#nextEvent()?.next?.next;
  }

  #sleepUntil(endCycle: number): void {
    const { cpu } = this;
    if (cpu.nextInterrupt < 0) {
      cpu.cycles = Math.max(cpu.cycles, Math.min(endCycle, this.#nextEvent()?.cycles ?? endCycle));
    }
    const sleepingAt = cpu.pc;
    cpu.tick();
    this.#asleep = cpu.pc === sleepingAt;
  }

  #nextEvent(): ClockEvent | null {
    return (this.cpu as unknown as { nextClockEvent: ClockEvent | null }).nextClockEvent;
  }
}
