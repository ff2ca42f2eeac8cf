import { required } from "../../core/errors.js";
import { choice, section } from "../../core/schema.js";
import { operation } from "../../station/operation.js";
import { query } from "../../station/queries/query.js";
import { readWeather } from "../../station/weather.js";
import { calibrateWetness } from "../../station/wetness.js";
import { QBench } from "./bench.js";
import { QLog } from "./log.js";
import { Q_JOB } from "./meters.js";
import { label, logParams, measureParams, reportParams } from "./params.js";
import { listCoils } from "./records.js";

const loadReports = (): Promise<typeof import("./report/report-on-coils.js")> =>
  import("./report/report-on-coils.js");

export const coilQOperations = {
  /** With `peak`, it publishes to the `qPeak` topic and answers after `q.peakDone`. */
  "q.measure": operation(measureParams, async (station, order, call) => {
    const log = station.service(QLog);
    const taken = await station.service(QBench).measure(log.complete(order), call);
    if (!taken.saved && log.isLogging(taken.coil))
      call.warn("The log keeps this reading until it can be saved, so do not enter it again.");
    return taken;
  }),

  "q.peakDone": operation(section({}), (station) => {
    station.service(QBench).finishPeaking();
    return {};
  }),

  /** Answers at once. The log goes on in the station, and publishes to the `qLog` topic. */
  "q.logStart": operation(logParams, (station, order, call) => station.service(QLog).start(order, call)),

  "q.logMark": operation(section({ condition: label }), (station, { condition }, call) =>
    station.service(QLog).mark(condition, call),
  ),

  "q.logStop": operation(section({ coil: label.optional() }), async (station, { coil }) => ({
    stopped: await station.service(QLog).stop(coil),
  })),

  "q.coils": query(section({}), ({ logbook }) => ({ coils: listCoils(logbook) })),

  "q.report": query(reportParams, async ({ logbook, config, giveWay }, order) => {
    const coils = await (await loadReports()).reportOnCoils(logbook, config, order, giveWay);
    return { coils: coils.map(({ report }) => report) };
  }),

  "q.export": query(reportParams, async ({ logbook, config, giveWay }, order) => {
    const { reportFiles } = await import("./report/files.js");
    const coils = await (await loadReports()).reportOnCoils(logbook, config, order, giveWay);
    return { folder: "coil-q", files: reportFiles(coils) };
  }),

  "q.weather": operation(section({}), (station, _, call) => {
    required(station.config.sensors, "a [sensors] section");
    return station.runJob(Q_JOB, call, async (job) => (await readWeather(station, job)) ?? {});
  }),

  "q.calibrateWetness": operation(section({ end: choice("dry", "wet") }), (station, { end }, call) =>
    station.runJob(Q_JOB, call, (job) => calibrateWetness(station, job, end)),
  ),
};
