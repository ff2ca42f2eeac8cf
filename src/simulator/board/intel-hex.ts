const FLASH_BYTES = 32_768;
const DATA_RECORD = 0;

/** The flash memory that an Intel HEX file describes. */
export function flashFromHex(text: string): Uint8Array {
  const flash = new Uint8Array(FLASH_BYTES).fill(0xff);
  for (const line of text.trim().split(/\s+/)) {
    const record = Buffer.from(line.slice(1), "hex");
    const isWhole = record.length === record[0]! + 5 && record.reduce((a, b) => a + b, 0) % 256 === 0;
    if (!isWhole) throw new Error(`The firmware image is damaged at "${line}". Install variobench again.`);
    if (record[3] === DATA_RECORD) flash.set(record.subarray(4, -1), record.readUInt16BE(1));
  }
  return flash;
}
