import { DeviceError, InputError, required } from "../../core/errors.js";
import { given } from "../../core/schema.js";
import { GpibBridge } from "../../devices/meters/gpib/bridge.js";
import type { Instrument } from "../../devices/meters/gpib/instrument.js";
import type { Voltmeter } from "../../devices/meters/hp4342a/voltmeter.js";
import { type QMeterConfig, meterKindOf } from "../../devices/meters/kinds.js";
import { type QMeter, inductanceResonating, qReadingOf } from "../../devices/meters/q-meter.js";
import { asVnaMeter } from "../../devices/meters/vna/index.js";
import { readAnalogVolts } from "../../devices/sensors/analog.js";
import type { Vna } from "../../devices/vna/vna.js";
import { calibratedVna } from "../../station/calibrated-vna.js";
import type { DeviceSlot } from "../../station/device-slot.js";
import type { Parts } from "../../station/parts.js";
import type { MeterChoices } from "./params.js";

type UsedParts = Parts<"config" | "store" | "devices" | "target" | "runJob">;

export const Q_JOB = "q";

export interface ChosenMeter {
  meter: QMeter;
  isHandTuned?: boolean;
  usesVna?: boolean;
}

type Warn = (message: string) => void;

/** Builds meters from the station file. No device is opened until one is read. */
export class Meters {
  readonly #station: UsedParts;
  #bridge: DeviceSlot<GpibBridge> | undefined;

  constructor(station: UsedParts) {
    this.#station = station;
  }

  /** A reading that a person took from any meter. */
  typed(q: number, choices: MeterChoices): ChosenMeter {
    const frequencyHz = this.frequencyFor(choices);
    const inductanceH = choices.inductanceH ?? inductanceResonating(choices.capacitanceF, frequencyHz);
    return { meter: { name: "typed", read: () => Promise.resolve(qReadingOf(q, frequencyHz, inductanceH)) } };
  }

  frequencyFor(choices: MeterChoices): number {
    const { config, target } = this.#station;
    const frequencyHz = choices.frequencyHz ?? config.q_meter?.frequency ?? target.frequencyHz;
    if (frequencyHz !== undefined) return frequencyHz;
    throw new InputError(
      "no-frequency",
      "At what frequency? Give --frequency, or frequency in the station file.",
    );
  }

  choose(choices: MeterChoices, warn: Warn): ChosenMeter {
    const config = this.#configFor(choices);
    const kind = meterKindOf(config);
    refuseOthers(choices, kind.noun, kind.overrides);
    const meter = kind.open(config, this.frequencyFor(choices), choices, {
      gpib: (address) => this.#instrument(address),
      vna: (calibration) => this.#vna(calibration, warn),
      boardVoltmeter: (channel, fullScaleV) => this.#boardVoltmeter(channel, fullScaleV),
    });
    return { meter, isHandTuned: kind.isHandTuned, usesVna: kind.reachedThrough(config) === "vna" };
  }

  #configFor({ method }: MeterChoices): QMeterConfig {
    const config = this.#station.config.q_meter;
    if (method) return { ...asVnaMeter(config), kind: "vna", method };
    if (config) return config;
    const others = "Or measure with the VNA (--method), or type readings in (q measure --q, q log --typed).";
    throw new InputError(
      "not-configured",
      `No Q-meter is set up: add [q_meter] to the station file. ${others}`,
    );
  }

  /** The bus has its own queue and no part in the antenna, so a slow meter holds up no job. */
  #instrument(address: number): Instrument {
    const { config, devices } = this.#station;
    const { port, baudRate } = required(config.gpib, "a [gpib] section with the bridge's port");
    const open = (signal: AbortSignal): Promise<GpibBridge> =>
      GpibBridge.open(devices.ports.host, port, { baudRate, signal });
    const slot = (this.#bridge ??= devices.slot("gpib", open, (bridge) => bridge.identity.version));
    return {
      converse: (name, talk, signal) =>
        slot.use(signal, (bridge) => bridge.instrument(address).converse(name, talk, signal)),
    };
  }

  /** A job for each sweep, so that a tune can go between two. */
  #vna(calibration: string | undefined, warn: Warn): Vna {
    const station = this.#station;
    required(station.config.vna, "--port, or a [vna] section");
    return {
      sweep: (request) =>
        station.runJob(Q_JOB, { signal: request.signal, warn }, async (job) =>
          (await calibratedVna(station, job, calibration)).sweep({ ...request, signal: job.signal }),
        ),
    };
  }

  #boardVoltmeter(channel: number, fullScaleV: number): Voltmeter {
    required(this.#station.config.board, "a [board] section with its port");
    const reference = fullScaleV <= 1.2 ? "1.1V" : "5V";
    return (signal) =>
      this.#station.runJob(Q_JOB, { signal }, async (job) => {
        const { volts, atFullScale } = await readAnalogVolts(
          await job.board(),
          channel,
          reference,
          job.signal,
        );
        if (!atFullScale) return volts;
        const message = `The board's input A${channel} is overloaded. Choose a higher range on the Q-meter.`;
        throw new DeviceError("meter-overload", message);
      });
  }
}

const CHOICE_NOUNS: Partial<Record<keyof MeterChoices, string>> = {
  range: "A range",
  capacitanceF: "A capacitance",
  capacitorQ: "A capacitor's Q",
  inductanceH: "An inductance",
};

function refuseOthers(choices: MeterChoices, meter: string, used: readonly string[]): void {
  for (const key of Object.keys(given(choices)) as (keyof MeterChoices)[]) {
    const noun = CHOICE_NOUNS[key];
    if (noun && !used.includes(key))
      throw new InputError("bad-params", `${noun} is not used with ${meter}: leave it out.`);
  }
}
