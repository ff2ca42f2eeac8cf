import { showFrequency, showSwr } from "../../core/display.js";
import { swrOf } from "../../rf/reflection.js";
import type { Job } from "../../station/job.js";
import type { Parts } from "../../station/parts.js";
import {
  TapChooser,
  TapMemory,
  TapRelays,
  antennaVna,
  isOwnAntenna,
  recogniseTap,
} from "../matching/index.js";
import { type OnSweep, measureAntenna, showTap } from "../matching/method/index.js";
import { isSuccess } from "./method/tune-result.js";
import type { Tuned } from "./method/tune.js";
import { failureOf } from "./method/verdicts.js";

type UsedParts = Parts<"config" | "clock" | "store" | "state" | "journal" | "target" | "service">;

/** Sees to the tap first, as the resistance shows even off tune, so that one move of the shaft serves for both. */
export async function onBestTap(
  station: UsedParts,
  job: Job,
  onSweep: OnSweep,
  turnShaft: () => Promise<Tuned>,
): Promise<Tuned> {
  const [memory, relays] = [station.service(TapMemory), station.service(TapRelays)];
  const frequencyHz = station.target.requireFrequencyHz();
  const sweepsBefore = relays.sweeps;
  await recogniseTap(station, job);
  const vna = await antennaVna(station, job);
  const { resonance, s11, sweep } = await measureAntenna(vna, frequencyHz, { signal: job.signal });
  await recogniseTap(station, job, resonance);
  onSweep(sweep, resonance ?? null);
  const foundTap = memory.inUse;
  const choice = isOwnAntenna(station, resonance) ? await station.service(TapChooser).now(job) : undefined;

  const tuned = await turnShaft();
  tuned.sweeps += 1 + relays.sweeps - sweepsBefore;
  const { reading, before, outcome } = tuned;
  if (before && resonance) tuned.before = { ...before, swr: swrOf(s11), resonanceHz: resonance.frequencyHz };
  if (!reading || !isSuccess(outcome)) return tuned;
  const look = {
    frequencyHz: reading.resonanceHz,
    loadedQ: reading.loadedQ,
    resistanceRatio: 1 / reading.ratioCorrection,
  };
  // In wind the last sweep lingers on the resonance, and its Q is not to be trusted.
  if (tuned.swayHz === 0 && choice && !reading.isSuspect) await memory.note(memory.inUse, look, job.warn);

  const { tapOhms, advisedTapOhms, switching } = memory.status;
  const match = `SWR ${showSwr(reading.swr)} at ${showFrequency(frequencyHz)}, on ${showTap(tapOhms)}`;
  if (choice?.stuck)
    return { ...tuned, ...failureOf(choice.stuck), message: `${choice.stuck.message} Tuned to ${match}.` };
  if (memory.inUse !== foundTap) return { ...tuned, outcome: "tuned", message: `Tuned: ${match}.` };
  if (switching === "relay" || advisedTapOhms === null || reading.isSuspect) return tuned;
  const advice = `For a better match, use ${showTap(advisedTapOhms)}: move it with the transmitter off, and tune again.`;
  return { ...tuned, message: `${tuned.message} ${advice}` };
}
