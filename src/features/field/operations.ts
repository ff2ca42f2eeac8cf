import { frequency, quantity, section, wholeNumber } from "../../core/schema.js";
import { operation } from "../../station/operation.js";
import type { Parts } from "../../station/parts.js";
import { query } from "../../station/queries/query.js";
import { calibration, feed } from "../../station/sweep-params.js";
import { AutoRetune } from "../unattended/index.js";
import { type Comparison, assessSweep, compareSweeps, requireNumber } from "./comparison.js";
import {
  MOST_POINTS,
  findRecord,
  overlaid,
  requireFrequencyHz,
  requireRecord,
  stationSetup,
} from "./find-record.js";
import { LiveAdvice, type LiveAim } from "./live.js";
import { measureForRecord } from "./measure.js";
import { inductance, line, locator, notes, title } from "./params.js";
import {
  type FieldRecord,
  fieldRecords,
  fieldSweepLabels,
  fieldSweeps,
  removeFieldSweep,
  saveFieldRecord,
} from "./records.js";

declare module "../../station/state.js" {
  interface StationState {
    /** The record that changed last, so that a client showing it can ask for it again. */
    fieldChange: { record: string; timeMs: number };
  }
}

const sweepNumber = wholeNumber(1, 1e6);
const viewed = section({ record: title, baseline: sweepNumber.optional() });
const circuit = { frequencyHz: frequency.optional(), feed: feed.optional() };

function announce(
  station: Parts<
    | "config"
    | "clock"
    | "store"
    | "simulation"
    | "state"
    | "journal"
    | "target"
    | "runJob"
    | "ask"
    | "service"
  >,
  record: string,
): void {
  station.state.set("fieldChange", { record, timeMs: station.clock.nowMs() });
}

export const fieldOperations = {
  /** Creates the record, or changes what is given and keeps the rest. */
  "field.open": operation(
    section({
      record: title,
      site: line(200).optional(),
      locator: locator.optional(),
      weather: line(200).optional(),
      notes: notes.optional(),
      ...circuit,
      inductanceH: inductance.nullish(),
    }),
    (station, given) => {
      const { logbook } = station.journal;
      const old = findRecord(logbook, given.record);
      const record: FieldRecord = {
        name: old?.name ?? given.record,
        openedMs: old?.openedMs ?? station.clock.nowMs(),
        site: given.site ?? old?.site ?? "",
        locator: given.locator ?? old?.locator ?? "",
        weather: given.weather ?? old?.weather ?? "",
        notes: given.notes ?? old?.notes ?? "",
        frequencyHz: requireFrequencyHz(given.frequencyHz ?? old?.frequencyHz ?? station.target.frequencyHz),
        feed: given.feed ?? old?.feed ?? {},
        inductanceH: given.inductanceH === null ? undefined : (given.inductanceH ?? old?.inductanceH),
      };
      saveFieldRecord(logbook, record);
      announce(station, record.name);
      return { created: !old, record: requireRecord(logbook, record.name) };
    },
  ),

  "field.list": query(section({}), ({ logbook }) => ({ records: fieldRecords(logbook) })),

  "field.compare": query(viewed, ({ logbook }, { record, baseline }) =>
    compareSweeps(logbook, record, baseline),
  ),

  /** Answers with the whole comparison, and the new sweep's number. */
  "field.sweep": operation(
    section({
      record: title,
      label: title,
      notes: notes.default(""),
      startHz: frequency.optional(),
      stopHz: frequency.optional(),
      points: wholeNumber(11, MOST_POINTS).default(201),
      averages: wholeNumber(1, 100).optional(),
      calibration: calibration.optional(),
    }),
    async (station, order, call) => {
      const number = await measureForRecord(station, order, call);
      const { logbook } = station.journal;
      const record = requireRecord(logbook, order.record);
      const { label, report } = assessSweep(fieldSweeps(logbook, record.name, number)[0]!, record);
      report.warnings.forEach((warning) => call.warn(warning));
      station.showSweep(report, label, undefined, { report, calibration: order.calibration });
      announce(station, record.name);
      return station.ask<{ number: number } & Comparison>(
        "field.compare",
        { record: record.name },
        call.signal,
        { number },
      );
    },
  ),

  "field.remove": operation(
    section({ record: title, number: sweepNumber }),
    (station, { record: wanted, number }) => {
      const { logbook } = station.journal;
      const record = requireRecord(logbook, wanted);
      const { label } = requireNumber(fieldSweepLabels(logbook, record.name), number, record);
      removeFieldSweep(logbook, record.name, number);
      announce(station, record.name);
      return { number, label };
    },
  ),

  "field.export": query(viewed, async ({ logbook }, { record, baseline }) => {
    const { exportRecord } = await import("./export.js");
    return exportRecord(compareSweeps(logbook, record, baseline));
  }),

  /** Publishes to the `fieldLive` and `sweep` topics, and answers when it ends. A record lends its frequency and circuit. */
  "field.live": operation(
    section({
      record: title.optional(),
      ...circuit,
      inductanceH: inductance.optional(),
      calibration: calibration.optional(),
      durationS: quantity("duration", ["1 s", "12 h"]).default(1800),
      sweeps: wholeNumber(1, 1e6).optional(),
    }),
    async (station, given, call) => {
      const aim = async (): Promise<LiveAim> => {
        const record =
          given.record === undefined ? undefined : requireRecord(station.journal.logbook, given.record);
        const frequencyHz = requireFrequencyHz(
          given.frequencyHz ?? record?.frequencyHz ?? station.target.frequencyHz,
        );
        const setup = overlaid(overlaid(await stationSetup(station, frequencyHz), record ?? {}), given);
        return { record: record?.name ?? null, frequencyHz, setup };
      };
      // A bad request is refused before it changes anything.
      await aim();
      // A phone that goes to sleep ends the advice, and the motor must not then start under someone's hand.
      if (station.state.get("auto")?.enabled) {
        await station
          .service(AutoRetune)
          .set(false, "Live advice was started, so someone may be at the coil.");
      }
      return station.service(LiveAdvice).run({ ...given, aim }, call);
    },
  ),

  "field.endLive": operation(section({}), (station) => {
    station.service(LiveAdvice).stop();
    return {};
  }),
};
