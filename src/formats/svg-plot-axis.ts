import { showSi } from "./display.js";

export interface Axis {
  /** With its unit: "Frequency (kHz)". */
  label: string;
  /** Time is in milliseconds since 1970 and is labelled in UTC. */
  scale?: "linear" | "log" | "time";
  /** An end left out follows the data. What lies beyond an end is cut off. */
  min?: number;
  max?: number;
}

export interface Tick {
  value: number;
  text: string;
}

export interface FittedAxis {
  /** 0 at the low end and 1 at the high end; not finite for a value that the axis cannot show. */
  share(value: number): number;
  ticks: Tick[];
}

const TICKS_WANTED = 6;
const [MINUTE_MS, HOUR_MS, DAY_MS] = [60_000, 3_600_000, 86_400_000];
const MONTH_MS = 30.44 * DAY_MS;
const TIME_STEPS_MS = [
  ...[1000, MINUTE_MS].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR_MS),
  ...[1, 2, 4, 7, 14].map((count) => count * DAY_MS),
];

/** `margin` is the share of the range left clear at an end that follows the data. */
export function fitAxis(axis: Axis, values: Iterable<number>, margin: number): FittedAxis {
  const isLog = axis.scale === "log";
  const warp = isLog ? Math.log10 : (value: number): number => value;
  let [least, most] = [Infinity, -Infinity];
  for (const value of values) {
    const warped = warp(value);
    if (!Number.isFinite(warped)) continue;
    if (warped < least) least = warped;
    if (warped > most) most = warped;
  }
  if (least > most) [least, most] = [0, 1];
  const [fixedLow, fixedHigh] = [axis.min, axis.max].map((end) => (end === undefined ? end : warp(end)));
  least = fixedLow ?? Math.min(least, fixedHigh ?? least);
  most = fixedHigh ?? Math.max(most, least);
  const isFlat = most - least <= Math.abs(most) * 1e-11;
  const flatRoom = axis.scale === "time" ? MINUTE_MS : Math.abs(most) / 20 || 1;
  const room = isFlat ? flatRoom : (most - least) * margin;
  const low = fixedLow ?? least - room;
  const high = fixedHigh !== undefined && fixedHigh > low ? fixedHigh : most + room;
  const ticksOf = { linear: linearTicks, log: logTicks, time: timeTicks }[axis.scale ?? "linear"];
  return { share: (value) => (warp(value) - low) / (high - low), ticks: ticksOf(low, high) };
}

function multiples(low: number, high: number, step: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: Number.isFinite(count) ? count : 0 }, (_, index) => (first + index) * step);
}

function roundStep(range: number): number {
  const decade = 10 ** Math.floor(Math.log10(range / TICKS_WANTED));
  return decade * ([1, 2, 5].find((digit) => range / (digit * decade) <= TICKS_WANTED * 1.5) ?? 10);
}

function numberTick(value: number): Tick {
  const size = Math.abs(value);
  const isPlain = size === 0 || (size >= 1e-4 && size < 1e5);
  const text = isPlain ? String(Number(value.toPrecision(12))) : showSi(value, "", 12);
  return { value, text: text.replace("-", "−") };
}

function linearTicks(low: number, high: number): Tick[] {
  return multiples(low, high, roundStep(high - low)).map(numberTick);
}

function logTicks(lowPower: number, highPower: number): Tick[] {
  const decades = highPower - lowPower;
  if (decades < 0.8) return linearTicks(10 ** lowPower, 10 ** highPower);
  const digits = decades <= 1.4 ? [1, 1.5, 2, 3, 5, 7] : decades <= 3.2 ? [1, 2, 5] : [1];
  return multiples(Math.floor(lowPower), highPower, Math.ceil(decades / 8))
    .flatMap((power) => digits.map((digit) => digit * 10 ** power))
    .filter((value) => Math.log10(value) >= lowPower - 1e-9 && Math.log10(value) <= highPower + 1e-9)
    .map(numberTick);
}

function timeTicks(lowMs: number, highMs: number): Tick[] {
  const leastStepMs = (highMs - lowMs) / (TICKS_WANTED + 1);
  const stepMs = TIME_STEPS_MS.find((step) => step >= leastStepMs);
  const tick = (value: number, from: number, to: number): Tick => ({
    value,
    text: new Date(value).toJSON()?.slice(from, to) ?? "",
  });
  if (stepMs !== undefined) {
    return multiples(lowMs, highMs, stepMs).map((value) =>
      value % DAY_MS === 0 ? tick(value, 0, 10) : tick(value, 11, stepMs < MINUTE_MS ? 19 : 16),
    );
  }
  const leastMonths = leastStepMs / MONTH_MS;
  const months = [1, 2, 3, 6].find((count) => count >= leastMonths) ?? 12 * Math.ceil(leastMonths / 12);
  return multiples(lowMs / MONTH_MS - 1, highMs / MONTH_MS + 1, months)
    .map((month) => Date.UTC(1970, month))
    .filter((value) => value >= lowMs && value <= highMs)
    .map((value) => tick(value, 0, months < 12 ? 7 : 4));
}
