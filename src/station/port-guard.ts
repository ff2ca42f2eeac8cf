// Opening a serial port raises DTR and RTS, and some radios transmit on that. So a port on which no device of ours
// has ever answered is opened twice, and after that only when a person asks.
import * as z from "zod";
import { DeviceError, hasTrait } from "../core/errors.js";
import { TaskQueue } from "../core/queue.js";
import type { DocumentKind, Store } from "../storage/store.js";
import { lastingName, portNamed } from "../transport/port-names.js";
import { isTcpAddress } from "../transport/tcp.js";
import type { ConnectOptions, Host, Wire, WireEvents } from "../transport/wire.js";

const MOST_UNANSWERED_OPENINGS = 2;

/** `usbDevice` tells whether a name such as /dev/ttyUSB0 still means the same device. It is null for an unlisted port. */
const answer = z.object({ address: z.string(), usbDevice: z.string().nullable() });
type Answer = z.output<typeof answer>;

const ANSWERED_PORTS: DocumentKind<{ answers: Answer[] }> = {
  folder: "ports",
  formatVersion: 1,
  schema: z.object({ answers: z.array(answer) }),
};
const DOCUMENT_NAME = "answered";

export class PortGuard {
  /** The same host, for whatever may open a port by itself. */
  readonly host: Host;
  readonly #unguarded: Host;
  readonly #store: Store;
  readonly #unansweredOpenings = new Map<string, number>();
  /** For each request in hand, the ports that it has had opened beyond the limit. */
  readonly #requests = new Set<Set<string>>();
  readonly #queue = new TaskQueue();
  #answers: Answer[] | undefined;

  constructor(host: Host, store: Store) {
    this.#unguarded = host;
    this.#store = store;
    this.host = {
      clock: host.clock,
      ports: { connect: (...args) => this.#connect(...args), list: () => host.ports.list() },
    };
  }

  /** While a person's request runs, each port that was given up may be opened once more. */
  async onRequest<T>(request: () => Promise<T> | T): Promise<T> {
    const opened = new Set<string>();
    this.#requests.add(opened);
    try {
      return await request();
    } finally {
      this.#requests.delete(opened);
    }
  }

  /** Whether a device of ours has answered on this port, in this run or an earlier one. */
  hasAnswered(address: string): Promise<boolean> {
    return this.#queue.run(async () => {
      const usbDevice = await this.#usbDeviceOn(address);
      return (await this.#recall()).some((known) =>
        usbDevice && known.usbDevice ? known.usbDevice === usbDevice : known.address === address,
      );
    });
  }

  /** Resolves once all that was learned is on the disk. */
  close(): Promise<void> {
    return this.#queue.run(() => Promise.resolve());
  }

  async #connect(address: string, events: WireEvents, options: ConnectOptions): Promise<Wire> {
    const { ports } = this.#unguarded;
    if (isTcpAddress(address)) return ports.connect(address, events, options);
    const openings = this.#unansweredOpenings.get(address) ?? 0;
    if (
      openings >= MOST_UNANSWERED_OPENINGS &&
      !this.#isAskedFor(address) &&
      !(await this.hasAnswered(address))
    )
      throw givenUp(address);
    this.#unansweredOpenings.set(address, openings + 1);
    const wire = await ports.connect(address, events, options).catch((error: unknown) => {
      if (hasTrait(error, "neverOpened")) this.#unansweredOpenings.set(address, openings);
      throw error;
    });
    const recognised = (): void => {
      this.#unansweredOpenings.delete(address);
      // If it cannot be saved, it holds for this run.
      this.#queue.run(() => this.#remember(address)).catch(() => undefined);
    };
    return { write: (bytes) => wire.write(bytes), close: () => wire.close(), recognised };
  }

  #isAskedFor(address: string): boolean {
    const request = [...this.#requests].find((opened) => !opened.has(address));
    return request?.add(address) !== undefined;
  }

  async #remember(address: string): Promise<void> {
    const usbDevice = await this.#usbDeviceOn(address);
    const before = await this.#recall();
    const isKnown = (known: Answer): boolean =>
      known.address === address && (!usbDevice || known.usbDevice === usbDevice);
    if (before.some(isKnown)) return;
    const others = before.filter((known) => known.address !== address || known.usbDevice);
    this.#answers = [...others, { address, usbDevice }];
    await this.#store.write(ANSWERED_PORTS, DOCUMENT_NAME, { answers: this.#answers });
  }

  async #recall(): Promise<Answer[]> {
    return (this.#answers ??=
      (await this.#store.read(ANSWERED_PORTS, DOCUMENT_NAME).catch(() => undefined))?.answers ?? []);
  }

  async #usbDeviceOn(address: string): Promise<string | null> {
    const port = portNamed(address, await this.#unguarded.ports.list().catch(() => []));
    return port?.usbId ? `${port.usbId} ${lastingName(port)}` : null;
  }
}

function givenUp(address: string): DeviceError {
  return new DeviceError(
    "port-given-up",
    `${address} is now left closed: no device of this station has ever answered there, and opening a radio's port can key it. ` +
      'Check the port in the station file, then run "variobench doctor" to try it again.',
  );
}
