export type WsjtxMessage =
  | { type: "heartbeat" | "close" | "other"; id: string }
  | { type: "status"; id: string; transmitting: boolean; dialHz: number; offsetHz?: number; periodS?: number }
  /** A status that ended before it said whether the transmitter is on. */
  | { type: "cut-short"; id: string };

const MAGIC = 0xadbccbda;
const SCHEMA = 2;
const [HEARTBEAT, STATUS, CLOSE, REPLAY] = [0, 1, 6, 7];
const NOT_GIVEN = 0xffffffff;
const WSPR_PERIOD_S = 120;

/** Reads big-endian fields in order. Past the end each is undefined, as older versions send fewer. */
class Fields {
  #offset = 0;
  constructor(readonly bytes: Buffer) {}

  take(length: number): Buffer | undefined {
    this.#offset += length;
    return this.#offset <= this.bytes.length
      ? this.bytes.subarray(this.#offset - length, this.#offset)
      : undefined;
  }

  u32(): number | undefined {
    const value = this.take(4)?.readUInt32BE();
    return value === NOT_GIVEN ? undefined : value;
  }

  text(): string | undefined {
    return this.take(this.u32() ?? 0)?.toString("utf8");
  }

  skipTexts(count: number): void {
    for (let index = 0; index < count; index++) this.text();
  }
}

/** Undefined for a datagram that is not from WSJT-X. */
export function parseWsjtxMessage(datagram: Uint8Array): WsjtxMessage | undefined {
  const fields = new Fields(Buffer.from(datagram));
  const [magic, , type, id] = [fields.u32(), fields.u32(), fields.u32(), fields.text()];
  if (magic !== MAGIC || id === undefined) return undefined;
  if (type !== STATUS)
    return { type: type === HEARTBEAT ? "heartbeat" : type === CLOSE ? "close" : "other", id };

  const dialHz = Number(fields.take(8)?.readBigUInt64BE());
  const mode = fields.text();
  fields.skipTexts(3); // DX call, report, Tx mode
  const keyed = fields.take(2)?.[1]; // after "Tx enabled"
  if (keyed === undefined) return { type: "cut-short", id };
  fields.take(5); // decoding, Rx DF
  const offsetHz = fields.u32();
  fields.skipTexts(3); // own call, own grid, DX grid
  fields.take(1); // Tx watchdog
  fields.text(); // sub-mode
  fields.take(6); // fast mode, special operation, frequency tolerance
  const periodS = fields.u32() || (mode === "WSPR" ? WSPR_PERIOD_S : undefined);
  return { type: "status", id, transmitting: keyed !== 0, dialHz, offsetHz, periodS };
}

/** Asks WSJT-X to send its decodes again, and then its status. */
export function replayRequest(id: string): Buffer {
  const name = Buffer.from(id, "utf8");
  const header = Buffer.alloc(16);
  [MAGIC, SCHEMA, REPLAY, name.length].forEach((value, index) => header.writeUInt32BE(value, 4 * index));
  return Buffer.concat([header, name]);
}
