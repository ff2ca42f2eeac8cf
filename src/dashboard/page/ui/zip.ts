import type { NamedFile } from "../../../formats/folder.js";

const VERSION = 20;
const UTF8_NAMES = 0x800;
const STORED = 0;

const CRC_TABLE = Uint32Array.from({ length: 256 }, (_, crc) => {
  for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  return crc;
});

function crc32(bytes: Uint8Array): number {
  return ~bytes.reduce((crc, byte) => (crc >>> 8) ^ CRC_TABLE[(crc ^ byte) & 0xff]!, ~0);
}

const u16 = (...values: number[]): number[] =>
  values.flatMap((value) => [value & 0xff, (value >>> 8) & 0xff]);
const u32 = (...values: number[]): number[] => values.flatMap((value) => u16(value, value >>> 16));

/** A ZIP archive with no compression. */
export function zip(files: readonly NamedFile[], date: Date): Blob {
  const time = (date.getHours() << 11) | (date.getMinutes() << 5) | (date.getSeconds() >> 1);
  const day = (Math.max(0, date.getFullYear() - 1980) << 9) | ((date.getMonth() + 1) << 5) | date.getDate();
  const encoder = new TextEncoder();
  const parts: Uint8Array<ArrayBuffer>[] = [];
  const directory: number[] = [];
  let offset = 0;
  for (const file of files) {
    const [name, content] = [encoder.encode(file.name), encoder.encode(file.content)];
    const entry = [
      ...u16(VERSION, UTF8_NAMES, STORED, time, day),
      ...u32(crc32(content), content.length, content.length),
      ...u16(name.length, 0),
    ];
    const header = Uint8Array.from([...u32(0x04034b50), ...entry, ...name]);
    directory.push(
      ...u32(0x02014b50),
      ...u16(VERSION),
      ...entry,
      ...u16(0, 0, 0),
      ...u32(0, offset),
      ...name,
    );
    parts.push(header, content);
    offset += header.length + content.length;
  }
  const end = [
    ...u32(0x06054b50),
    ...u16(0, 0, files.length, files.length),
    ...u32(directory.length, offset),
    ...u16(0),
  ];
  return new Blob([...parts, Uint8Array.from([...directory, ...end])], { type: "application/zip" });
}
