import type { Clock } from "../core/clock.js";
import { lowestBetween } from "../core/numbers.js";
import { ONE, ZERO, add, complex } from "../rf/complex.js";
import type { StationConfig } from "../station/file/schema.js";
import type { StationSetup } from "../station/station.js";
import { memoryStore } from "../storage/store.js";
import { withScheme } from "../transport/tcp.js";
import { AntennaCircuit, type CircuitParts } from "./antenna-circuit.js";
import { SimulatedBoard, type SimulatedBoardOptions } from "./board/simulated-board.js";
import { Builder } from "./builder.js";
import type { SimulatedHeadOptions } from "./board/sense-head.js";
import { circuitBehind } from "./built-in-station.js";
import { attachCoilBench } from "./coil-bench/attach.js";
import { twinOf } from "./drives/twins.js";
import { SimulatedRig, SimulatedRotor } from "./hamlib.js";
import type { Network } from "./nanovna/front-end.js";
import { type DialectName, type SimulatedVna, createSimulatedVna } from "./nanovna/simulated-vna.js";
import { type SimulatedDevice, SimulatedPorts } from "./ports.js";
import { Random } from "./random.js";
import { RfPower } from "./rf-power.js";
import { Shower } from "./shower.js";
import { SimulatedTaps } from "./taps.js";
import { Transmitter } from "./transmitter.js";
import { VirtualClock } from "./virtual-clock.js";
import type { WorldParts } from "./world-parts.js";
import { simulatedWsjtx } from "./wsjtx.js";

export interface WorldOptions {
  /** How many times faster than real time it runs. Default: as fast as the computer can. */
  speed?: number;
  /** In place of a VirtualClock. */
  clock?: Clock;
  seed?: number;
  dialect?: DialectName;
  /** In place of the circuit that suits the station file. */
  parts?: CircuitParts;
  startDeg?: number;
  /** It starts in tune, and transmitting. */
  onAir?: boolean;
  /** How the sense head, if there is one, differs from its design. */
  head?: Partial<SimulatedHeadOptions>;
  /** How the motor and its switches differ from the station file. */
  wiring?: Partial<SimulatedBoardOptions>;
}

const NOISE_SIGMA = 0.0005;
const WILD_SHARE = 0.003;
// A static crash spoils several points in a row.
const BURST = { chance: 0.001, points: 4, sigma: 0.05 };
const ARDUINO_USB_ID = "2341:0043";

function tunedDeg(parts: CircuitParts, { minDeg, maxDeg } = { minDeg: 0, maxDeg: 180 }): number {
  const circuit = new AntennaCircuit(parts, minDeg);
  return lowestBetween((angleDeg) => circuit.swr(parts.designHz, angleDeg), minDeg, maxDeg);
}

/** A whole simulated station, behind the ports that a station file names. Its members are the truth, for tests. */
export class World implements WorldParts {
  readonly clock: Clock;
  readonly random: Random;
  readonly ports = new SimulatedPorts();
  /** The simulated devices, by address. */
  readonly devices = new Map<string, SimulatedDevice>();
  readonly actions = new Map<string, (value?: number) => void>();
  readonly circuit: AntennaCircuit;
  readonly shower: Shower;
  readonly transmitter: Transmitter;
  readonly rig: SimulatedRig;
  readonly vna: SimulatedVna;
  readonly board: SimulatedBoard | undefined;
  /** The drive's motor, where that is not the board's own. */
  readonly motor: { stop(): void } | undefined;
  readonly builder: Builder;
  /** Only with a sense head: nothing else can tell RF from PTT. */
  readonly rf: RfPower | undefined;
  readonly taps: SimulatedTaps | undefined;
  onBench: Network | undefined;
  readonly #startDeg: number;
  #burstPointsLeft = 0;

  constructor(
    readonly config: StationConfig,
    options: WorldOptions = {},
  ) {
    const { drive, interlock } = config;
    const clock = (this.clock = options.clock ?? new VirtualClock({ speed: options.speed }));
    this.random = new Random(options.seed ?? 630);
    this.#startDeg = options.startDeg ?? (drive ? drive.minDeg + 0.4 * (drive.maxDeg - drive.minDeg) : 72);
    const parts = options.parts ?? circuitBehind(config);
    if (options.onAir) this.#startDeg = tunedDeg(parts, drive);
    this.circuit = new AntennaCircuit(parts, this.#startDeg);
    this.shower = new Shower(clock);
    this.circuit.drift = () => this.shower.drift;
    this.transmitter = new Transmitter(clock, Math.round(this.circuit.parts.designHz) - 1500);

    const network: Network = (frequencyHz) => this.#atVnaPort(frequencyHz);
    const noise = { random: this.random, noiseSigma: NOISE_SIGMA, wildShare: WILD_SHARE };
    this.vna = createSimulatedVna(clock, { dialect: options.dialect, network, ...noise });
    if (config.vna)
      this.attach(config.vna.port === "auto" ? "sim-vna" : config.vna.port, this.vna, this.vna.usbId);
    this.board = this.#makeBoard(options.wiring);
    this.taps = config.taps && new SimulatedTaps(this);
    this.motor = drive && twinOf(drive).attach(this, drive, this.#startDeg);
    this.rf = config.sense_head && new RfPower(this, this.transmitter, options.head);
    if (interlock.wsjtx)
      this.attach(withScheme("udp", interlock.wsjtx), simulatedWsjtx(clock, this.transmitter));
    this.rig = new SimulatedRig(clock, this.transmitter);
    if (interlock.rigctld) this.attach(withScheme("tcp", interlock.rigctld), this.rig);

    this.actions.set("rain", () => this.shower.rain()).set("dry", () => this.shower.dry());
    this.actions.set("key", () => this.transmitter.key(true)).set("unkey", () => this.transmitter.key(false));
    this.actions.set("resistor-in", (ohms = 20) => void (this.circuit.baseResistorOhms = ohms));
    this.actions.set("resistor-out", () => void (this.circuit.baseResistorOhms = 0));
    for (const [name, act] of this.vna.actions) this.actions.set(name, act);
    attachCoilBench(this);
    this.builder = new Builder(this);
    if (options.onAir) this.transmitter.key(true);
  }

  get rotor(): SimulatedRotor | undefined {
    return this.motor instanceof SimulatedRotor ? this.motor : undefined;
  }

  attach(address: string, device: SimulatedDevice, usbId?: string): void {
    this.devices.set(address, device);
    this.ports.attach(address, device, usbId);
  }

  /** What a Station needs to run here. A stepper starts homed, as after an earlier day's work. */
  async stationSetup(): Promise<Required<Pick<StationSetup, "host" | "runStateStore" | "simulation">>> {
    const { drive } = this.config;
    const runStateStore = memoryStore();
    if (drive) await twinOf(drive).rememberRest?.(runStateStore, drive, this.#startDeg);
    return { host: { ports: this.ports, clock: this.clock }, runStateStore, simulation: this.actions };
  }

  dispose(): void {
    this.transmitter.stopBeacon();
    this.rf?.dispose();
    this.motor?.stop();
    this.board?.dispose();
  }

  #atVnaPort(frequencyHz: number): ReturnType<Network> {
    const onAntenna = this.config.vna?.switching === "relay" ? this.board?.contactsOnVna : !this.onBench;
    if (!onAntenna) return this.onBench?.(frequencyHz) ?? { s11: ONE, s21: ZERO };
    if (this.random.chance(BURST.chance)) this.#burstPointsLeft = BURST.points;
    const sigma = this.#burstPointsLeft-- > 0 ? BURST.sigma : 0;
    const crash = complex(this.random.gaussian(sigma), this.random.gaussian(sigma));
    return { s11: add(this.circuit.s11(frequencyHz), crash), s21: ZERO };
  }

  #makeBoard(wiring: WorldOptions["wiring"]): SimulatedBoard | undefined {
    const { board: settings, drive } = this.config;
    if (!settings) return undefined;
    const board = new SimulatedBoard(this.clock, {
      stepsPerTurn: 200,
      startDeg: this.#startDeg,
      pttActiveHigh: settings.pttActiveHigh,
      ...(drive && twinOf(drive).wiring?.(drive)),
      ...wiring,
    });
    this.transmitter.changed.add((keyed) => board.setPtt(keyed));
    this.attach(settings.port, board, ARDUINO_USB_ID);
    return board;
  }
}
