import { fixed, showImpedance, showSi, showSwr } from "../../core/display.js";
import type { HeadCalibration } from "../../devices/sensors/sense-head/kind.js";
import { describeLimit } from "../../models/limits.js";
import type { AirReading } from "./method/air-reading.js";

/** The figures that a reading has, for the terminal and the page. */
export function figuresOf(reading: AirReading): [name: string, value: string, remark?: string][] {
  const { powerW, swr, z, antennaCurrentA, baseVoltageV, eirpW, basis, isUnconfirmed } = reading;
  const restsOn = basis === "declared" ? "by the station file's transformer" : "by the measured scale";
  const limit = describeLimit(reading);
  const figures: [string, string | false, string?][] = [
    ["Power", powerW !== null && showSi(powerW, "W"), "net, at the head"],
    [
      "SWR",
      swr !== null && showSwr(swr),
      isUnconfirmed ? "nothing reflected; a dead detector reads the same" : undefined,
    ],
    ["Impedance", z !== null && showImpedance(z), "at the head"],
    ["Antenna current", antennaCurrentA !== null && `${fixed(antennaCurrentA, 2)} A`, restsOn],
    ["Base voltage", baseVoltageV !== null && showSi(baseVoltageV, "V", 2), "rms"],
    [
      "EIRP",
      eirpW !== null && showSi(eirpW, "W", 2),
      limit ? `an estimate; the limit is ${limit}` : "an estimate",
    ],
  ];
  return figures.flatMap(([name, value, remark]) => (value ? [[name, value, remark]] : []));
}

export function describeCalibration({ voltageScale, phaseDeg, reversed }: HeadCalibration): string {
  return `${fixed(100 * (voltageScale - 1), 1)}% and ${fixed(phaseDeg, 1)}°${reversed ? ", winding reversed" : ""}`;
}
