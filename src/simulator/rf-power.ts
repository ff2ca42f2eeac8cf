import { repeat } from "../core/clock.js";
import { type Complex, complex } from "../rf/complex.js";
import { impedanceOf } from "../rf/reflection.js";
import type { Drift } from "./antenna-circuit.js";
import { type Carrier, SimulatedHead, type SimulatedHeadOptions } from "./board/sense-head.js";

import type { Transmitter } from "./transmitter.js";
import type { WorldParts } from "./world-parts.js";

const USUAL_POWER_W = 50;
const UPDATE_MS = 100;
/** An arc from the wire to earth is about this much in series, at the few kilohms of a short antenna. */
const ARC_OHMS = 800;
/** 30 K adds 6% to the coil's loss, and 1 Ω to 1900 Ω of reactance. */
const HEATING = { kelvinPerW: 0.3, timeConstantMs: 600_000, lossPerK: 0.002, reactancePerK: 1.75e-5 };
/** Power dries the coil and the insulators in minutes, and the damp comes back more slowly. The wire and the soil stay wet. */
const DRYING = { joules: 30_000, returnMs: 1_800_000, capacitanceShare: 0.1 };
/** A neighbour on 160 m, whose signal comes down the feeder into the idle amplifier's low-pass filter. */
const FOREIGN = { frequencyHz: 1.84e6, volts: 2, filterOhms: 5 };
const DEMO = { transmissionMs: 60_000, beforeArcMs: 1500, afterArcMs: 1500 };

/** The transmitter's RF on a station with a sense head. It obeys the inhibit, warms and dries the coil, and can arc. */
export class RfPower {
  readonly head: SimulatedHead;
  forwardW: number;

  /** It goes out when the RF does. */
  #isArcing = false;
  #isOnDummyLoad = false;
  #foreign: Carrier | undefined;
  #effect = { atMs: 0, warmthK: 0, driedShare: 0, powerW: 0 };
  #stopUpdating: (() => void) | undefined;
  #cancelScript: (() => void)[] = [];
  readonly #world: WorldParts;
  readonly #transmitter: Transmitter;

  constructor(world: WorldParts, transmitter: Transmitter, parts: Partial<SimulatedHeadOptions> = {}) {
    const { config, board, circuit, random, actions } = (this.#world = world);
    this.#transmitter = transmitter;
    this.forwardW = config.antenna?.powerW ?? USUAL_POWER_W;
    // A 1.1 V reference is for low power, and the usual 50 W would clip it.
    if (!config.antenna && config.sense_head!.reference === "1.1V") this.forwardW = 10;
    this.head = new SimulatedHead({ circuit: config.sense_head!.kind, random, ...parts });
    board!.attachHead(this.head);
    const weather = circuit.drift;
    circuit.drift = () => this.underPower(weather());
    transmitter.changed.add(() => this.#update());
    board!.pinsChanged.add(() => this.isOn !== (this.#stopUpdating !== undefined) && this.#update());

    const unkey = (): void => transmitter.key(false);
    actions.set("transmit", (seconds) =>
      this.#keyAnd([seconds ? 1000 * seconds : DEMO.transmissionMs, unkey]),
    );
    actions.set("arc", () => {
      const strikeMs = transmitter.keyed ? 0 : DEMO.beforeArcMs;
      this.#keyAnd([strikeMs, () => this.strikeArc()], [strikeMs + DEMO.afterArcMs, unkey]);
    });
    actions.set("power", (watts = USUAL_POWER_W) => void (this.forwardW = watts));
    actions.set("dummy-load", (isOn = 1) => void (this.#isOnDummyLoad = isOn === 1));
    actions.set("foreign-rf", (volts = FOREIGN.volts) => {
      const { frequencyHz, filterOhms } = FOREIGN;
      // It flows the other way, so the head sees the filter's reactance with the other sign.
      const forwardW = ((volts * Math.hypot(50, filterOhms)) / filterOhms) ** 2 / 200;
      this.#foreign = volts > 0 ? { frequencyHz, forwardW, loadOhms: complex(0, filterOhms) } : undefined;
      this.#update();
    });
  }

  get isOn(): boolean {
    return this.#transmitter.keyed && Boolean(this.#world.actions.get("sees-rf")!());
  }

  /** The weather's drift, with what the power has done so far. */
  underPower({ capacitance, groundLoss, coilLoss }: Drift): Drift {
    const { warmthK, driedShare } = this.#effectNow();
    return {
      capacitance: capacitance * (1 - DRYING.capacitanceShare * driedShare) + HEATING.reactancePerK * warmthK,
      groundLoss,
      coilLoss: coilLoss * (1 - driedShare) + HEATING.lossPerK * warmthK,
    };
  }

  strikeArc(): void {
    this.#isArcing = true;
    this.#update();
  }

  dispose(): void {
    this.#stopUpdating?.();
    for (const cancel of this.#cancelScript) cancel();
  }

  #keyAnd(...script: [afterMs: number, act: () => void][]): void {
    for (const cancel of this.#cancelScript) cancel();
    this.#cancelScript = script.map(([afterMs, act]) => this.#world.clock.setTimer(afterMs, act));
    if (!this.#transmitter.keyed) this.#transmitter.key(true);
  }

  #effectNow(): { atMs: number; warmthK: number; driedShare: number } {
    const { atMs: thenMs, warmthK, driedShare, powerW } = this.#effect;
    const atMs = this.#world.clock.monotonicMs();
    const towards = (from: number, to: number, timeConstantMs: number): number =>
      to + (from - to) * Math.exp((thenMs - atMs) / timeConstantMs);
    return {
      atMs,
      warmthK: towards(warmthK, HEATING.kelvinPerW * powerW, HEATING.timeConstantMs),
      driedShare:
        powerW > 0
          ? towards(driedShare, 1, (1000 * DRYING.joules) / powerW)
          : towards(driedShare, 0, DRYING.returnMs),
    };
  }

  #update(): void {
    const { isOn, forwardW } = this;
    this.#effect = { ...this.#effectNow(), powerW: isOn ? forwardW : 0 };
    if (isOn) {
      const frequencyHz = this.#transmitter.dialHz + this.#transmitter.offsetHz;
      this.#stopUpdating ??= repeat(this.#world.clock, UPDATE_MS, () => this.#update());
      this.head.setCarrier({ frequencyHz, forwardW, loadOhms: this.#loadOhms(frequencyHz) });
      // That runs the chip, which may have raised the inhibit before this carrier was applied.
      if (!this.isOn) this.#update();
    } else {
      this.#stopUpdating?.();
      this.#stopUpdating = undefined;
      this.#isArcing = false;
      this.head.setCarrier(this.#foreign);
    }
  }

  #loadOhms(frequencyHz: number): Complex {
    if (this.#isOnDummyLoad) return complex(50);
    const { circuit } = this.#world;
    const { baseResistorOhms } = circuit;
    if (this.#isArcing) circuit.baseResistorOhms += ARC_OHMS;
    const s11 = circuit.s11(frequencyHz);
    circuit.baseResistorOhms = baseResistorOhms;
    return impedanceOf(s11, 50);
  }
}
