import { reportOnCoil } from "../../coil-q/report/coil-report.js";
import type { LossyAntenna } from "../../coil-q/report/cost.js";
import type { ReportedCoil } from "../../coil-q/report/files.js";
import { InputError } from "../../core/errors.js";
import { nearestWord } from "../../core/spelling.js";
import { latestCheck } from "../../logbook/checks.js";
import { NEAR_FREQUENCY, listCoils, readQRecords } from "../../logbook/coil-q.js";
import type { Logbook } from "../../logbook/logbook.js";
import { estimateAnyLength } from "../../models/antenna/closed-form.js";
import type { StationConfig } from "../file/schema.js";
import type { ReportOrder } from "./params.js";

/** It needs no device, so the command line reads the logbook itself while another program logs. */
export function reportOnCoils(
  logbook: Logbook,
  config: StationConfig | undefined,
  order: ReportOrder,
): ReportedCoil[] {
  const known = listCoils(logbook).map(({ coil }) => coil);
  if (known.length === 0) {
    throw new InputError(
      "no-readings",
      'No coil has been logged. Run "variobench q log" or "variobench q import".',
    );
  }
  return (order.coils.length > 0 ? [...new Set(order.coils)] : known.slice(0, 1)).map((coil) => {
    if (!known.includes(coil)) {
      const nearest = nearestWord(coil, known);
      const advice = nearest ? `Did you mean "${nearest}"?` : '"variobench q coils" lists them.';
      throw new InputError("unknown-coil", `There is no coil "${coil}" in the logbook. ${advice}`);
    }
    const records = readQRecords(logbook, coil, order.fromMs, order.toMs);
    const antennaAt = (frequencyHz: number, coilOhms: number): LossyAntenna | null =>
      antennaFor(logbook, config, order, frequencyHz, coilOhms);
    return { records, report: reportOnCoil(coil, records, { ...order, antennaAt }) };
  });
}

function antennaFor(
  logbook: Logbook,
  config: StationConfig | undefined,
  order: ReportOrder,
  frequencyHz: number,
  coilOhms: number,
): LossyAntenna | null {
  const antenna = config?.antenna;
  const powerW = order.powerW ?? antenna?.powerW ?? null;
  if (order.resistanceOhms !== undefined) return { totalOhms: order.resistanceOhms, powerW, basis: "given" };
  const check = latestCheck(logbook);
  if (check && check.resistanceOhms > 0 && Math.abs(check.frequencyHz / frequencyHz - 1) <= NEAR_FREQUENCY) {
    return { totalOhms: check.resistanceOhms, powerW, basis: "measured" };
  }
  if (!antenna) return null;
  const { radiationOhms, wireOhms } = estimateAnyLength(antenna, frequencyHz);
  return {
    totalOhms: (antenna.radiationOhms ?? radiationOhms) + wireOhms + coilOhms,
    powerW,
    basis: "modelled",
  };
}
