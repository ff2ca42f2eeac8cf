import { repeat } from "../core/clock.js";
import type { AnyErrorCode } from "../core/error-codes.js";
import { InputError, required } from "../core/errors.js";
import { ControllerBoard } from "../devices/board/controller-board.js";
import { describeRfOnPins } from "../devices/board/rf-on-pins.js";
import type { Connection } from "../devices/connection.js";
import type { Drive } from "../devices/drives/drive.js";
import { type DriveConfig, driveKindOf } from "../devices/drives/kinds.js";
import { vnaKindOf } from "../devices/vna/kinds.js";
import type { VnaDevice } from "../devices/vna/vna.js";
import type { Store } from "../storage/store.js";
import type { Host } from "../transport/wire.js";
import { AntennaChanges } from "./antenna-changes.js";
import { DeviceSlot } from "./device-slot.js";
import type { StationConfig } from "./file/schema.js";
import type { Journal } from "./journal.js";
import { PortGuard } from "./port-guard.js";
import type { DeviceHealth, LiveState } from "./state.js";

const ROTOR_POLL_MS = 5000;
/** RF on a pin comes and goes with each transmission, so its notice outlasts a beacon's pauses. */
const RF_NOTICE_MS = 30 * 60_000;

/** The station's VNA, board and drive. Each slot is undefined where the station file has no such device. */
export class Devices {
  /** Each slot opens its device through `ports.host`. */
  readonly ports: PortGuard;
  readonly changes = new AntennaChanges();
  readonly vna: DeviceSlot<VnaDevice> | undefined;
  readonly board: DeviceSlot<ControllerBoard> | undefined;
  /** Where the devices' warnings go: to the latest job. */
  warn: ((message: string) => void) | undefined;
  holdBits: (() => Promise<number>) | undefined;
  setUpBoard: ((board: ControllerBoard, signal: AbortSignal) => Promise<void>) | undefined;
  readonly #linkedDrive: DeviceSlot<Drive & Connection> | undefined;
  readonly #slots: Pick<DeviceSlot<Connection>, "keepOpen" | "close">[] = [];
  readonly #driveConfig: DriveConfig | undefined;
  readonly #host: Host;
  readonly #state: LiveState;
  readonly #journal: Journal;
  #boardDrive: Drive | undefined;
  #stopPolling: (() => void) | undefined;
  #cancelRfNotice: (() => void) | undefined;

  constructor(
    config: StationConfig,
    unguardedHost: Host,
    positions: Store,
    state: LiveState,
    journal: Journal,
  ) {
    const { vna, board, drive, taps } = config;
    this.ports = new PortGuard(unguardedHost, positions);
    const { host } = this.ports;
    this.#driveConfig = drive;
    this.#host = host;
    this.#state = state;
    this.#journal = journal;
    state.set("devices", {});
    state.set("vnaConnected", false);
    const kind = drive && driveKindOf(drive);
    if (drive) {
      const { minDeg, maxDeg } = drive;
      state.set("shaft", { angleDeg: null, minDeg, maxDeg, ...(kind!.isTimed && { isTimed: true }) });
    }

    const openVna = (signal: AbortSignal): Promise<VnaDevice> => {
      return vnaKindOf(vna!).open(host, vna!.port, {
        signal,
        baudRate: vna!.baudRate,
        warn: (message) => this.warn?.(message),
      });
    };
    const openBoard = async (signal: AbortSignal): Promise<ControllerBoard> => {
      const opened = await ControllerBoard.open(host, board!.port, {
        signal,
        pttActiveHigh: board!.pttActiveHigh,
        pttIsWired: config.interlock.pttPin,
        // A station file with neither may be another's, and says nothing of the wiring that these depend on.
        storesPtt: config.sense_head !== undefined || taps?.switching === "relay",
        holdBits: await this.holdBits?.(),
      });
      try {
        this.changes.note("The controller was started anew since.");
        this.#watchPins(opened);
        this.#watchForRf(opened);
        await this.setUpBoard?.(opened, signal);
        const onBoard = await kind?.openOnBoard?.(opened, drive, positions, signal);
        this.#boardDrive = onBoard && this.#watchShaft(onBoard);
        return opened;
      } catch (error) {
        await opened.close();
        throw error;
      }
    };
    this.vna = vna && this.slot("vna", openVna, ({ identity }) => `${identity.model} ${identity.firmware}`);
    this.board = board && this.slot("board", openBoard, (opened) => `firmware ${opened.firmwareVersion}`);
    const link = kind?.ownLink;
    if (link) {
      const openDrive = async (signal: AbortSignal): Promise<Drive & Connection> => {
        const opened = await link.open(host, drive, positions, signal);
        let sweptDeg = opened.angleDeg;
        this.changes.note("The rotor may have turned since.");
        opened.moved.add((angleDeg) => {
          // Its reading may flicker while it rests. Our own moves are counted however small.
          const hasTurned = !(
            Math.abs(angleDeg! - sweptDeg!) <
            1.5 * Math.max(opened.resolutionDeg, opened.scatterDeg ?? 0)
          );
          if (hasTurned) this.changes.note();
          if (this.changes.count !== this.changes.countAtSweep) sweptDeg = angleDeg;
        });
        return this.#watchShaft(opened);
      };
      this.#linkedDrive = this.slot(link.name, openDrive, () => link.describe(drive));
    }
  }

  /** A motor on the board is turning. */
  get isMoving(): boolean {
    return this.board?.current?.status.moving ?? false;
  }

  /** Holds a device, shows its health under `name`, and closes it with the station. */
  slot<Device extends Connection>(
    name: string,
    open: (signal: AbortSignal) => Promise<Device>,
    describe: (device: Device) => string,
  ): DeviceSlot<Device> {
    const onHealth = (health: DeviceHealth, code?: AnyErrorCode): void =>
      this.#showHealth(name, health, code);
    const slot = new DeviceSlot({ clock: this.#host.clock, open, describe, onHealth });
    this.#slots.push(slot);
    return slot;
  }

  async drive(signal?: AbortSignal): Promise<Drive> {
    required(this.#driveConfig, "a [drive] section");
    if (this.#linkedDrive) {
      return this.#linkedDrive.use(signal, async (drive) => {
        await drive.refresh?.();
        return drive;
      });
    }
    await this.board!.get(signal);
    const drive = this.#boardDrive!;
    await drive.refresh?.();
    return drive;
  }

  async declareAngle(angleDeg: number, signal: AbortSignal): Promise<number> {
    const drive = await this.drive(signal);
    this.changes.note();
    if (drive.declareAngle) return drive.declareAngle(angleDeg);
    throw new InputError("bad-params", "A rotor reports its own angle. To shift it, set drive.offset.");
  }

  /** Resolves with the angle at which the shaft rests, if there is one and it is known. */
  async stopDrive(): Promise<number | undefined> {
    if (!this.#driveConfig) return undefined;
    const isOpen = this.board?.current?.isOpen;
    const drive = this.#linkedDrive?.current ?? ((isOpen && this.#boardDrive) || (await this.drive()));
    await drive.stop();
    return drive.angleDeg;
  }

  /** For after a person's work on the antenna, who has seen the notice. The next RF on a pin brings it back. */
  endRfNotice(): void {
    if (this.board?.current?.status.rfPinBits === 0) this.#journal.notice("rf-on-pin", undefined);
  }

  async handBackVna(): Promise<void> {
    // One that cannot be reached shows as failed the next time it is needed.
    await this.vna?.current?.handBack().catch(() => undefined);
  }

  /** Opens everything now, and again whenever it is lost. */
  keepOpen(): void {
    for (const slot of this.#slots) slot.keepOpen();
    // A rotor has a control box of its own. One that is lost shows as the device's health.
    const poll = (): void => void this.#linkedDrive?.current?.refresh?.().catch(() => undefined);
    if (this.#linkedDrive) this.#stopPolling ??= repeat(this.#host.clock, ROTOR_POLL_MS, poll);
  }

  async close(): Promise<void> {
    this.#stopPolling?.();
    this.#cancelRfNotice?.();
    await Promise.allSettled(this.#slots.map((slot) => slot.close()));
    await this.ports.close();
  }

  #watchPins(board: ControllerBoard): void {
    let before = board.status;
    const show = (): void => {
      const { isOpen, status } = board;
      if (status.moving && !before.moving) this.changes.note();
      if (status.tap !== before.tap) this.changes.note("The tap has changed since.");
      before = status;
      for (const topic of ["vnaConnected", "inhibit"] as const)
        if ((isOpen && status[topic]) !== (this.#state.get(topic) ?? false))
          this.#state.set(topic, isOpen && status[topic]);
    };
    board.changed.add(show);
    board.lost.add(show);
    show();
  }

  #watchForRf(board: ControllerBoard): void {
    const show = (): void => this.#journal.notice("rf-on-pin", describeRfOnPins(board.status));
    let hadRf = false;
    const follow = (): void => {
      const hasRf = board.status.rfPinBits !== 0;
      if (hasRf || hadRf) this.#cancelRfNotice?.();
      if (hasRf) show();
      else if (hadRf) this.#cancelRfNotice = this.#host.clock.setTimer(RF_NOTICE_MS, show);
      hadRf = hasRf;
    };
    this.#cancelRfNotice?.();
    show();
    follow();
    board.changed.add(follow);
  }

  #watchShaft<D extends Drive>(drive: D): D {
    const fixed = this.#state.get("shaft")!;
    const show = (angleDeg: number | undefined): void => {
      const estimateDoubtDeg = drive.isEstimate ? drive.timed?.knowledge.angleDeg?.sigma : undefined;
      this.#state.set("shaft", {
        ...fixed,
        angleDeg: angleDeg ?? null,
        ...(drive.timed && { estimateDoubtDeg }),
      });
    };
    drive.moved.add(show);
    drive.warned?.add((message) => this.warn?.(message));
    show(drive.angleDeg);
    return drive;
  }

  #showHealth(name: string, health: DeviceHealth, code?: AnyErrorCode): void {
    const all = this.#state.get("devices") ?? {};
    const before = all[name]?.state;
    this.#state.set("devices", { ...all, [name]: health });
    if (health.state === "failed" && before !== "failed")
      this.#journal.event("fault", "device-lost", health.detail);
    else if (code === "port-given-up" && health.detail !== all[name]?.detail)
      this.#journal.event("fault", code, health.detail);
    if (health.state === "ready" && before === "failed")
      this.#journal.event("info", "device-back", `The ${name} is back: ${health.detail}`);
  }
}
