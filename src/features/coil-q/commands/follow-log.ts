import { showDuration, showFrequency, showUtc } from "../../../core/display.js";
import { codeOf, messageOf } from "../../../core/errors.js";
import { parseQuantity } from "../../../core/quantity.js";
import type { StationClient } from "../../../station/client.js";
import type { CliContext, CommandResult } from "../../../ui/terminal/context.js";
import { NOT_RUNNING } from "../log-records.js";
import type { QLogState } from "../log-run.js";
import { showOutages, showTally, showUnsaved } from "../log-wording.js";
import type { QRecord } from "../records.js";
import { type MeterOptions, actIfSimulated, meterChoicesOf, stationForMeter } from "./meter-options.js";
import { holdPeak } from "./peak.js";
import { readingParts, weatherParts } from "./show.js";

export interface LogOptions extends MeterOptions {
  interval?: number;
  duration?: number;
  typed?: boolean;
  stop?: boolean;
}

const SIMULATED_HANDS: Record<string, string> = { sprayed: "spray-coil", wiped: "wipe-coil" };

export async function logCommand(
  context: CliContext,
  coil: string | undefined,
  options: LogOptions,
): Promise<CommandResult> {
  const station = await stationForMeter(context, options, true);
  if (options.stop) {
    const { stopped } = await station.call("q.logStop", { coil }, context);
    return {
      json: { stopped },
      text: stopped.length > 0 ? `Ended the log of ${stopped.join(", ")}.` : "No log was open.",
    };
  }
  const { interval, duration, typed, condition } = options;
  const order = {
    ...meterChoicesOf(options),
    typed,
    coil,
    condition,
    intervalS: interval,
    durationS: duration,
  };
  const started = await station.call("q.logStart", order, context);
  context.progress(introduction(started));

  const watcher = new LogWatcher(context, station);
  const typing = takeTyping(context, station, started);
  let isServerGone = false;
  const serverEnded =
    "closed" in station ? [Promise.resolve(station.closed).then(() => (isServerGone = true))] : [];
  await Promise.race([
    watcher.ended,
    context.interrupted(),
    typing.then(() => watcher.ended),
    ...serverEnded,
  ]);
  const log = station.state.get("qLog") ?? started;
  const isPaused = log.status === "running" && (isServerGone || !log.unattended);
  return summary(isPaused ? { ...log, status: "paused" } : log, watcher.lastReading);
}

function introduction(log: QLogState & { resumed: boolean }): string {
  const { coil, resumed, intervalS, endsMs, condition, meterChoices } = log;
  const pace = meterChoices.typed ? "" : ` every ${showDuration(intervalS)}`;
  const end = endsMs === null ? "" : ` until ${showUtc(endsMs)}`;
  return [
    `${resumed ? "Going on with the log of" : "Logging"} ${coil}${pace}${end}.`,
    resumed && `It has ${showTally(log)}.`,
    ...showOutages(log, showUtc),
    condition !== null && `Its condition is "${condition}".`,
    meterChoices.typed
      ? "Type each Q, a new condition, or stop."
      : "Type a new condition, such as sprayed, or stop.",
  ]
    .filter(Boolean)
    .join(" ");
}

/** Shows each reading on the live line, and each new trouble once. */
class LogWatcher {
  readonly ended: Promise<void>;
  lastReading: QRecord | undefined;

  constructor(context: CliContext, { state }: StationClient) {
    const said = new Set<string>();
    let shown: QRecord | undefined;
    let wasSaving = true;
    this.ended = new Promise((resolve) => {
      const show = (log: QLogState): void => {
        const { latest, warnings, status, unsaved } = log;
        for (const warning of warnings) if (!said.has(warning) && said.add(warning)) context.warn(warning);
        if (unsaved > 0 && wasSaving) context.warn(showUnsaved(log)!);
        wasSaving = unsaved === 0;
        // The introduction has told of an outage.
        if (
          latest &&
          !latest.gap?.startsWith(NOT_RUNNING) &&
          (latest.timeMs !== shown?.timeMs || latest.q !== shown.q)
        ) {
          if (latest.gap !== null && latest.gap !== shown?.gap) context.warn(latest.gap);
          if (latest.q !== null) this.lastReading = latest;
          context.terminal.liveLine(liveLine((shown = latest)));
        }
        if (status !== "running") resolve();
      };
      context.defer(state.changed.add(({ topic, data }) => topic === "qLog" && show(data)));
      const now = state.get("qLog");
      if (now) show(now);
    });
  }
}

function liveLine(record: QRecord): string {
  const { q, frequencyHz, timeMs, condition } = record;
  const [reading] = q === null ? ["no reading"] : readingParts({ ...record, q, frequencyHz: frequencyHz! });
  const parts = [
    `${new Date(timeMs).toISOString().slice(11, 19)}Z`,
    reading,
    condition,
    ...weatherParts(record).slice(0, 2),
  ];
  return parts.filter(Boolean).join("  ");
}

/** Resolves at the end of input, which ends a typed log and no other. */
async function takeTyping(
  context: CliContext,
  station: StationClient,
  { coil, meterChoices }: QLogState,
): Promise<void> {
  const nextLine = (): Promise<string | undefined> => context.terminal.ask().catch(() => undefined);
  const obey = async (line: string): Promise<unknown> => {
    const word = line.toLowerCase();
    if (word === "stop") return station.call("q.logStop", { coil }, context);
    if (word === "peak") return holdPeak(context, station, { coil }, nextLine);
    if (/^[-+\d., ]+$/.test(line))
      return station.call("q.measure", { coil, q: parseQuantity(line, "number") }, context);
    if (Object.hasOwn(SIMULATED_HANDS, word)) await actIfSimulated(station, SIMULATED_HANDS[word]!);
    return station.call("q.logMark", { condition: line }, context);
  };
  for (let line = await nextLine(); line !== undefined; line = await nextLine()) {
    if (line === "") continue;
    await obey(line).catch((error: unknown) => codeOf(error) === "stopped" || context.warn(messageOf(error)));
  }
  if (meterChoices.typed && !context.signal.aborted) await station.call("q.logStop", { coil }, context);
}

function summary(log: QLogState, last: QRecord | undefined): CommandResult {
  const { coil, status, readings, gaps, outages, unsaved, unattended, latest } = log;
  const next = {
    running: 'It goes on under serve, until "variobench q log --stop".',
    paused: unattended ? "It resumes when serve is back." : "It is paused: the same command resumes it.",
    finished: '"variobench q report" shows them.',
    stopped: '"variobench q report" shows them.',
  }[status];
  const {
    q = null,
    inductanceH = null,
    frequencyHz = null,
    resistanceOhms = null,
    lowerBound = false,
  } = last ?? {};
  const at = frequencyHz === null ? "" : `, the last at ${showFrequency(frequencyHz)}`;
  const error =
    unsaved > 0
      ? { code: "not-saved", message: showUnsaved(log) }
      : readings === 0 && gaps > 0
        ? { code: "no-readings", message: latest?.gap }
        : undefined;
  return {
    json: {
      coil,
      status,
      readings,
      gaps,
      outages,
      unsaved,
      q,
      lowerBound,
      inductanceH,
      frequencyHz,
      resistanceOhms,
      error,
    },
    text: [
      `Logged ${showTally(log)} of ${coil}${at}.`,
      ...showOutages(log, showUtc),
      error?.message ?? next,
    ].join(" "),
    exitCode: error ? 1 : 0,
  };
}
