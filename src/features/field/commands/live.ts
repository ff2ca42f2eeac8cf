import { showFrequency, showImpedance, showSwr } from "../../../core/display.js";
import { type Define, addExamples } from "../../../ui/terminal/command.js";
import type { CliContext, CommandResult } from "../../../ui/terminal/context.js";
import { feedOf } from "../../../ui/terminal/feed-options.js";
import { quantityOption, wholeNumberOption } from "../../../ui/terminal/options.js";
import { calibrationChoice, stationWithVna } from "../../../ui/terminal/vna-options.js";
import type { LiveOutcome, LiveReading } from "../live.js";
import {
  type CalibrationOptions,
  type CircuitOptions,
  addCalibrationOptions,
  addCircuitOptions,
} from "./shared.js";

interface Options extends CircuitOptions, CalibrationOptions {
  port?: string;
  duration?: number;
  sweeps?: number;
}

export const defineLive: Define = (field, action) => {
  const live = field
    .command("live [record]")
    .description("say how much inductance to add while you turn a variometer or move a tap");
  live.option(
    "--port <port>",
    "a serial port, tcp://host:port or auto (default: the station file's, else auto)",
  );
  addCircuitOptions(addCalibrationOptions(live))
    .option("--duration <duration>", "end after this long (default: 30 min)", quantityOption("duration"))
    .option("--sweeps <count>", "end after this many readings", wholeNumberOption(1, 1e6))
    .action(action(advise));
  addExamples(live, "field live --frequency 475.7kHz --port auto", 'field live "North field" --port auto');
};

async function advise(
  context: CliContext,
  record: string | undefined,
  options: Options,
): Promise<CommandResult> {
  const { frequency, inductance, duration, sweeps } = options;
  const calibration = await calibrationChoice(context, options);
  const feed = feedOf(options);
  const station = await stationWithVna(context, options, true);
  const said = new Set<string | null>([null]);
  let latest: LiveOutcome = { sweeps: 0, reading: null };
  const stopWatching = station.state.changed.add(({ topic, data }) => {
    if (topic !== "fieldLive" || !data.running) return;
    const wasHz = latest.reading?.frequencyHz;
    latest = { sweeps: data.sweeps, reading: data.reading };
    if (!data.reading)
      return context.progress("Keep the transmitter off while you touch the antenna. Ctrl-C ends.");
    if (data.reading.frequencyHz !== wasHz)
      context.progress(`The advice is for ${showFrequency(data.reading.frequencyHz)}.`);
    if (!said.has(data.reading.caveat)) context.progress(data.reading.caveat!);
    said.add(data.reading.caveat);
    context.terminal.liveLine(showReading(data.reading));
  });
  context.defer(stopWatching);
  const plan = {
    record,
    frequencyHz: frequency,
    feed,
    inductanceH: inductance,
    calibration,
    durationS: duration,
    sweeps,
  };
  const outcome = await station.call("field.live", plan, context).catch((error: unknown) => {
    // A running server is not waited for after Ctrl-C.
    if (context.signal.aborted) return latest;
    throw error;
  });
  return {
    json: outcome,
    text: outcome.reading ? showReading(outcome.reading) : "Ended before the first reading.",
  };
}

function showReading({ advice, swr, resonanceHz, resistanceOhms, reactanceOhms }: LiveReading): string {
  const parts = [advice.padEnd("remove 12.3 µH".length)];
  if (resonanceHz !== null) {
    if (swr !== null) parts.push(`SWR ${showSwr(swr)}`);
    parts.push(
      `resonance ${showFrequency(resonanceHz)}`,
      showImpedance({ re: resistanceOhms!, im: reactanceOhms! }),
    );
  }
  return parts.join("   ");
}
