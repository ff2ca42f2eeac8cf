// The warning of new loss, fed the circuit's own hourly figures with a sweep's scatter, so that years cost seconds.
import { HOUR_MS } from "../../src/core/durations.js";
import { TREND_SPAN_MS, lossWarning } from "../../src/features/unattended/method/trend.js";
import { Weather } from "../../src/simulator/weather.js";
import { randomStation } from "./stations.js";

const NEW_YEAR_MS = Date.UTC(2026, 0, 1);
const SPAN_HOURS = TREND_SPAN_MS / HOUR_MS;
const READING = { resistanceOhms: null, basis: {} } as never;

/** Counts the warnings of one year's weather. Apart from that, it breaks a radial every 101 hours, which adds `rise`. */
export function lossTrials(seed: number, swing: number, { rise = 0.3, days = 365 } = {}) {
  const { circuit, frequencyHz, random } = randomStation(seed);
  const weather = new Weather(seed, NEW_YEAR_MS, swing);
  const hours = Array.from({ length: 24 * days }, (_, hour) => {
    const timeMs = NEW_YEAR_MS + hour * HOUR_MS;
    const drift = weather.driftAt(timeMs, circuit.parts);
    return {
      timeMs,
      ohms: circuit.feedpointOhms(frequencyHz, 90, drift).re * (1 + random.gaussian(0.005)),
      capacitance: 1 + drift.capacitance + random.gaussian(weather.at(timeMs).sway),
    };
  });
  const warningAt = (hour: number, standing: boolean, addedOhms = 0) => {
    const now = hours[hour];
    const past = hours.slice(Math.max(0, hour - SPAN_HOURS), hour).map(({ timeMs, ohms, capacitance }) => ({
      timeMs,
      resistance: ohms / (now.ohms + addedOhms),
      capacitance: capacitance / now.capacitance,
    }));
    return lossWarning(READING, past, undefined, standing);
  };
  const count = { warnings: 0, blamingRadial: 0, breaks: 0, caught: 0 };
  for (let hour = 0, standing = false; hour < hours.length; hour++) {
    const warning = warningAt(hour, standing);
    if (warning && !standing) count.warnings++;
    if (warning?.includes("radial") && !standing) count.blamingRadial++;
    standing = warning !== undefined;
    if (hour % 101 !== 100) continue;
    count.breaks++;
    if (warningAt(hour, false, rise * hours[hour].ohms)?.includes("radial")) count.caught++;
  }
  return count;
}
