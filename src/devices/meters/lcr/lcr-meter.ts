import { showFrequency } from "../../../core/display.js";
import type { ErrorCode } from "../../../core/error-codes.js";
import { DeviceError } from "../../../core/errors.js";
import type { Instrument } from "../gpib/instrument.js";
import { type QMeter, type QReading, qReadingOf } from "../q-meter.js";
import { askExactly, setUpScpi } from "../replies.js";

/** Six figures, as in +4.61300E+02. An E4980A can be set to send ten. */
const SHORT = String.raw`[+-]\d\.\d{5}E[+-]\d\d`;
const SHORT_OR_LONG = String.raw`[+-]\d\.(?:\d{5}|\d{9})E[+-]\d\d`;

/** `measuringMs` is for one measurement with long integration. */
const MODELS = {
  "4284a": { name: "HP 4284A", identity: /4284A/, number: SHORT, measuringMs: 820 },
  "4285a": { name: "HP 4285A", identity: /4285A/, number: SHORT, measuringMs: 200 },
  e4980a: { name: "Keysight E4980A", identity: /E4980A/, number: SHORT_OR_LONG, measuringMs: 820 },
};

export interface LcrSettings {
  model: keyof typeof MODELS;
  frequencyHz: number;
  levelV: number;
  averages: number;
}

const OVERLOADED = "is overloaded, or its bridge is unbalanced. Is the coil connected?";
const STATUS_FAULTS = new Map([
  [-1, "has no data: it did not measure"],
  [1, OVERLOADED],
  [2, "reports that its converter is not working"],
  [3, "has its signal source overloaded. Lower q_meter.level."],
  [4, "cannot hold its test level. Switch its level control (ALC) off, or lower q_meter.level."],
]);
// The meters write 9.9E37 for "no value".
const NO_VALUE_FROM = 1e30;

/** An HP 4284A, an HP 4285A or a Keysight E4980A. Each reading sets it up anew, so it may be switched off between. */
export function lcrMeter(instrument: Instrument, settings: LcrSettings): QMeter {
  const { name, identity, number, measuringMs } = MODELS[settings.model];
  const meter = `the ${name}`;
  const frequencyForm = new RegExp(`^${number}$`);
  // Two values and the status, then the bin if the comparator is on.
  const readingForm = new RegExp(String.raw`^${number},${number},[+-]\d(,[+-]\d\d?)?$`);
  const setUp = [
    // On a set-up page the meter measures nothing, and on the list page it measures at other frequencies.
    "DISP:PAGE MEAS",
    "FORM ASC",
    "FUNC:IMP LSQ",
    "FUNC:IMP:RANG:AUTO ON",
    `FREQ ${settings.frequencyHz}`,
    `VOLT:LEV ${settings.levelV}`,
    `APER LONG,${settings.averages}`,
    "TRIG:SOUR BUS",
    "INIT:CONT ON",
  ];
  return {
    name,
    read: (signal) =>
      instrument.converse(
        meter,
        async (conversation) => {
          await setUpScpi(conversation, meter, identity, setUp, "TRIG:SOUR INT");
          // These meters round a frequency to their own steps without a word.
          const frequency = await askExactly(
            () => conversation.query("FREQ?"),
            (text) =>
              Number(text) === settings.frequencyHz ||
              (frequencyForm.test(text) && Number(text) >= 20 && Number(text) < NO_VALUE_FROM),
            meter,
          );
          const frequencyHz = Number(frequency);
          const reply = await askExactly(
            () => conversation.query("*TRG", measuringMs * settings.averages),
            (text) => readingForm.test(text),
            meter,
          );
          const asked = showFrequency(settings.frequencyHz);
          const isRounded = Math.abs(frequencyHz / settings.frequencyHz - 1) > 0.001;
          const notes = isRounded
            ? [`The ${name} has no ${asked}, and measured at ${showFrequency(frequencyHz)}.`]
            : [];
          return { ...parseReading(name, reply, frequencyHz), notes };
        },
        signal,
      ),
  };
}

function parseReading(name: string, reply: string, frequencyHz: number): QReading {
  const [inductanceH = NaN, q = NaN, status = NaN] = reply.split(",").map(Number);
  const fault = (code: ErrorCode, cause: string): Error => new DeviceError(code, `The ${name} ${cause}`);

  if (status !== 0) {
    const cause = STATUS_FAULTS.get(status) ?? `marks its reading as bad, with status ${status}`;
    throw fault(status === 1 || status === 3 ? "meter-overload" : "meter-fault", cause);
  }
  if (Math.max(Math.abs(inductanceH), Math.abs(q)) >= NO_VALUE_FROM)
    throw fault("meter-overload", OVERLOADED);
  if (inductanceH <= 0) {
    throw fault("no-coil", "sees a capacitance: the coil is disconnected, or above its self-resonance.");
  }
  if (q <= 0) {
    throw fault(
      "meter-fault",
      "reads a negative loss: the Q is beyond it. Run its open and short correction.",
    );
  }
  return qReadingOf(q, frequencyHz, inductanceH);
}
