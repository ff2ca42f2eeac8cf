export const START_SYSEX = 0xf0;
export const END_SYSEX = 0xf7;
export const REPORT_VERSION = 0xf9;
const ANALOG_MESSAGE = 0xe0;
const SYSEX = { accelStepper: 0x62, text: 0x71, i2cReply: 0x77 };
const LONGEST_FRAME = 256;

/** Cuts bytes into whole Firmata messages. A command byte always starts afresh, so noise costs one message. */
export function frameSplitter(onFrame: (frame: Buffer) => void): (bytes: Uint8Array) => void {
  let frame: number[] = [];
  return (bytes) => {
    for (const byte of bytes) {
      const inSysex = frame[0] === START_SYSEX;
      const endsSysex = inSysex && byte === END_SYSEX;
      if (byte & 0x80 && !endsSysex) frame = [byte];
      else if (frame.length > 0 && frame.length < LONGEST_FRAME) frame.push(byte);
      else frame = [];
      if (endsSysex ? frame.length > 2 : !inSysex && frame.length === 3)
        onFrame(Buffer.from(frame.splice(0)));
    }
  };
}

/** firmata-io checks no lengths, and throws or invents values on a short message. It is shown only these. */
export function isSoundStandardFrame(frame: Buffer): boolean {
  if ((frame[0]! & 0xf0) === ANALOG_MESSAGE) return frame[2]! < 8;
  if (frame[0] !== START_SYSEX) return false;
  if (frame[1] === SYSEX.accelStepper) return frame.length === 10;
  const halves = frame.subarray(2, -1);
  const isBytes = halves.length % 2 === 0 && halves.every((half, index) => index % 2 === 0 || half <= 1);
  return isBytes && (frame[1] === SYSEX.text || (frame[1] === SYSEX.i2cReply && halves.length >= 4));
}
