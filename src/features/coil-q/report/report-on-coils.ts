import { InputError } from "../../../core/errors.js";
import { nearestWord } from "../../../core/spelling.js";
import { estimateAnyLength } from "../../../models/antenna/closed-form.js";
import { angularFrequency } from "../../../rf/constants.js";
import type { StationConfig } from "../../../station/file/schema.js";
import { isAnchored, latestCheck } from "../../../storage/logbook/checks.js";
import type { Logbook } from "../../../storage/logbook/logbook.js";
import { radiationOhmsAt, stationPowerAt } from "../../design/index.js";
import { weatherEffects } from "../../history/index.js";
import type { ReportOrder } from "../params.js";
import {
  NEAR_FREQUENCY,
  type QRecord,
  areQRecordsAscii,
  coilNames,
  outlineQRecords,
  qRecordPages,
  skimPage,
} from "../records.js";
import { CoilReporter } from "./coil-report.js";
import type { LossyAntenna } from "./cost.js";
import type { ReportedCoil } from "./files.js";

// Two weeks of one-minute readings: enough to find a drying in, and a few megabytes.
const STRETCH_RECORDS = 20_000;

/** It needs no device, so the command line reads the logbook itself while another program logs. */
export async function reportOnCoils(
  logbook: Logbook,
  config: StationConfig | undefined,
  order: ReportOrder,
  giveWay?: () => Promise<void>,
): Promise<ReportedCoil[]> {
  const known = coilNames(logbook);
  if (known.length === 0) {
    throw new InputError(
      "no-readings",
      'No coil has been logged. Run "variobench q log" or "variobench q import".',
    );
  }
  const reported: ReportedCoil[] = [];
  for (const coil of order.coils.length > 0 ? new Set(order.coils) : known.slice(0, 1)) {
    if (!known.includes(coil)) {
      const nearest = nearestWord(coil, known);
      const advice = nearest ? `Did you mean "${nearest}"?` : '"variobench q coils" lists them.';
      throw new InputError("unknown-coil", `There is no coil "${coil}" in the logbook. ${advice}`);
    }
    const span = { coil, fromMs: order.fromMs, toMs: order.toMs };
    const antennaAt = (frequencyHz: number, coilOhms: number): LossyAntenna | null =>
      antennaFor(logbook, config, order, frequencyHz, coilOhms);
    const outline = outlineQRecords(logbook, span);
    const reporter = new CoilReporter(coil, outline, { ...order, antennaAt });
    const stretch: QRecord[] = [];
    for (const page of qRecordPages(
      logbook,
      span,
      outline.records > STRETCH_RECORDS ? skimPage : undefined,
    )) {
      if (stretch.length >= STRETCH_RECORDS) reporter.add(stretch.splice(0));
      stretch.push(...page);
      await giveWay?.();
    }
    if (stretch.length > 0) reporter.add(stretch);
    const isAscii = (): boolean => areQRecordsAscii(logbook, span);
    const report = reporter.report();
    const { frequencyHz, firstMs, lastMs, inductanceH } = report;
    report.weather = await weatherEffects(
      logbook,
      {
        table: "q_readings",
        where: "coil = ?3 AND q IS NOT NULL AND NOT lower_bound AND frequency_hz BETWEEN ?4 AND ?5",
        values: [
          coil,
          frequencyHz * (1 - NEAR_FREQUENCY),
          frequencyHz * (1 + NEAR_FREQUENCY),
          inductanceH && angularFrequency(frequencyHz) * inductanceH,
        ],
        fromMs: firstMs,
        toMs: lastMs,
        q: "q",
        resistanceOhms: "coalesce(resistance_ohms, ?6 / q)",
        lc: "inductance_h",
      },
      giveWay,
    );
    reported.push({ report, pages: qRecordPages(logbook, span), isAscii });
  }
  return reported;
}

function antennaFor(
  logbook: Logbook,
  config: StationConfig | undefined,
  order: ReportOrder,
  frequencyHz: number,
  coilOhms: number,
): LossyAntenna | null {
  const antenna = config?.antenna;
  const powerW = order.powerW ?? (config && stationPowerAt(config, frequencyHz))?.powerW ?? null;
  if (order.resistanceOhms !== undefined) return { totalOhms: order.resistanceOhms, powerW, basis: "given" };
  const check = latestCheck(logbook);
  if (
    check?.resistanceOhms &&
    check.resistanceOhms > 0 &&
    isAnchored(check, config) &&
    Math.abs(check.frequencyHz / frequencyHz - 1) <= NEAR_FREQUENCY
  ) {
    return { totalOhms: check.resistanceOhms, powerW, basis: "measured" };
  }
  if (!antenna) return null;
  const { wireOhms } = estimateAnyLength(antenna, frequencyHz);
  return {
    totalOhms: radiationOhmsAt(config, frequencyHz)! + wireOhms + coilOhms,
    powerW,
    basis: "modelled",
  };
}
