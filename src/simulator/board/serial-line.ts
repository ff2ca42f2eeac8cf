import { AVRUSART, type CPU, usart0Config } from "avr8js";

const RECEIVE_COMPLETE = 0x80;
const RECEIVE_INTERRUPT = {
  address: usart0Config.rxCompleteInterrupt,
  flagRegister: usart0Config.UCSRA,
  flagMask: RECEIVE_COMPLETE,
  enableRegister: usart0Config.UCSRB,
  enableMask: RECEIVE_COMPLETE,
  constant: true,
};

/** The chip's UART, at the pace of its baud rate. */
export class SerialLine {
  readonly #usart: AVRUSART;
  #incoming: number[] = [];
  #next = 0;
  readonly #outgoing: number[] = [];

  constructor(cpu: CPU, clockHz: number) {
    this.#usart = new AVRUSART(cpu, usart0Config, clockHz);
    this.#usart.onByteTransmit = (byte) => void this.#outgoing.push(byte);
    this.#usart.onRxComplete = () => this.#feed();

    // avr8js forgets an unread byte when this register is written, which the chip does not.
    const writeControl = cpu.writeHooks[usart0Config.UCSRB]!;
    cpu.writeHooks[usart0Config.UCSRB] = (...write) => {
      const unread = cpu.data[usart0Config.UCSRA]! & RECEIVE_COMPLETE;
      writeControl(...write);
      if (unread) cpu.setInterruptFlag(RECEIVE_INTERRUPT);
      return true;
    };
  }

  receive(bytes: Uint8Array): void {
    if (!this.#usart.rxEnable) return;
    this.#incoming = [...this.#incoming.slice(this.#next), ...bytes];
    this.#next = 0;
    this.#feed();
  }

  takeSent(): Uint8Array | undefined {
    return this.#outgoing.length > 0 ? Uint8Array.from(this.#outgoing.splice(0)) : undefined;
  }

  #feed(): void {
    const byte = this.#incoming[this.#next];
    if (byte !== undefined && this.#usart.writeByte(byte)) this.#next++;
  }
}
