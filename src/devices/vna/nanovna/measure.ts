import { showFrequency } from "../../../core/display.js";
import { DeviceError, codeOf, messageOf } from "../../../core/errors.js";
import type { Sweep, SweepPoint } from "../../../rf/sweep.js";
import { averagePoints } from "../average.js";
import { checkRequest } from "../check-request.js";
import type { SweepRequest } from "../vna.js";
import { frequencyGrid, segmentsOf } from "./grid.js";
import type { Instrument, Readings, ScanOptions } from "./instrument.js";

const MOST_TRIES = 4;
// Each timeout is a long wait, so after the second the port is opened anew.
const MOST_TIMEOUTS = 2;
const REFERENCE_OHMS = 50;
const END_SCAN_SPAN_HZ = 10_000;

/** One whole sweep: in segments, each measured again where it was damaged, and averaged. */
export async function measure(
  instrument: Instrument,
  request: SweepRequest,
  warn: (message: string) => void,
): Promise<Sweep> {
  const { startHz, stopHz, averages = 1, onProgress } = request;
  checkRequest(request, instrument.identity);
  const segments = segmentsOf(
    frequencyGrid(startHz, stopHz, request.points),
    await instrument.prepare(request),
  );
  const points: SweepPoint[] = [];
  let scansDone = 0;
  const countScan = (): void => onProgress?.(++scansDone / (segments.length * averages));
  for (const segment of segments)
    points.push(...(await scanAveraged(instrument, segment, request, countScan)));

  // Old firmware may stop short of the end, but always starts where it is told to.
  const endHz = Math.round(stopHz);
  if (points.at(-1)!.frequencyHz !== endHz) {
    const [end] = await scanAveraged(instrument, [endHz, endHz + END_SCAN_SPAN_HZ], request);
    points[points.length - 1] = end!;
  }
  const distinct = request.repeats === "keep" ? points : withoutRepeats(points);
  if (distinct.length < points.length && !request.repeats) {
    warn(
      `This firmware cannot step so finely, so the sweep has ${distinct.length} points, not ${points.length}.`,
    );
  }
  return { referenceOhms: REFERENCE_OHMS, points: distinct };
}

function withoutRepeats(points: SweepPoint[]): SweepPoint[] {
  const byFrequency = new Map(points.map((point) => [point.frequencyHz, point]));
  return [...byFrequency.values()].sort((a, b) => a.frequencyHz - b.frequencyHz);
}

async function scanAveraged(
  instrument: Instrument,
  segment: number[],
  request: SweepRequest,
  onScan?: () => void,
): Promise<SweepPoint[]> {
  const passes: SweepPoint[][] = [];
  while (passes.length < (request.averages ?? 1)) {
    passes.push(await scanWhole(instrument, segment, request));
    request.signal?.throwIfAborted();
    onScan?.();
  }
  return segment.map((_, index) => averagePoints(passes.map((pass) => pass[index]!)));
}

async function scanWhole(
  instrument: Instrument,
  segment: number[],
  options: ScanOptions,
): Promise<SweepPoint[]> {
  let readings: Readings = [];
  let cause = "";
  for (let tries = 0, timeouts = 0; tries < MOST_TRIES; tries++) {
    options.signal?.throwIfAborted();
    try {
      const earlier = readings;
      readings = (await instrument.scan(segment, options)).map((point, index) => point ?? earlier[index]);
      const missing = readings.indexOf(undefined);
      if (missing < 0) return readings as SweepPoint[];
      const { model, address } = instrument.identity;
      cause = `The ${model} on ${address} sent no sound reading for ${showFrequency(segment[missing]!)}`;
    } catch (error) {
      if (codeOf(error) === "timeout") timeouts++;
      else if (codeOf(error) !== "bad-reply") throw error;
      cause = messageOf(error);
      if (timeouts === MOST_TIMEOUTS) throw error;
    }
  }
  const advice = "Try another USB cable, and check that no other program is using the port.";
  throw new DeviceError("bad-reply", `${cause}, in ${MOST_TRIES} tries. ${advice}`);
}
