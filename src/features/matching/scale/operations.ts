import * as z from "zod";
import { showFrequency, showOhms, showPercent } from "../../../core/display.js";
import { HOUR_MS } from "../../../core/durations.js";
import { DeviceError, InputError } from "../../../core/errors.js";
import { quantity, section } from "../../../core/schema.js";
import type { Call } from "../../../station/call.js";
import { operation } from "../../../station/operation.js";
import type { Parts } from "../../../station/parts.js";
import type { DocumentKind } from "../../../storage/store.js";
import { antennaVna } from "../antenna-vna.js";
import { recogniseTap } from "../taps/recognise.js";
import { KEPT_SCALE, anchorOf, declaredRatioOf, scaleName } from "./anchor.js";
import { type Look, hasResistor, lookAtAntenna, solveScale } from "../method/solve-scale.js";

type UsedParts = Parts<
  "config" | "clock" | "store" | "state" | "journal" | "target" | "runJob" | "showSweep" | "service"
>;

declare module "../../../station/state.js" {
  interface StationState {
    /** The step that a scale measurement waits for. Meanwhile the resistor may be in, and no check is logged. */
    scale: { next: "measure" | "end" | null };
  }
}

/** Stored, so that each step can be a command of its own. */
const FIRST_LOOK: DocumentKind<{ timeMs: number; look: Look | null }> = {
  folder: "scales-begun",
  formatVersion: 1,
  schema: z.object({
    timeMs: z.number(),
    look: z
      .object({
        frequencyHz: z.number().positive(),
        loadedQ: z.number().positive(),
        resistanceRatio: z.number().positive(),
        ratioUncertainty: z.number(),
      })
      .nullable(),
  }),
  whenEmpty: { timeMs: 0, look: null },
};

// An L-network or a coil tap matches another resistance at another frequency.
const MOST_DETUNING = 0.03;
const RATIO_TOLERANCE = 0.1;
const STILL_IN = "The resistor is still in the antenna. Take it out before you transmit.";

function look(station: UsedParts, call: Call): Promise<Look> {
  const frequencyHz = station.target.requireFrequencyHz();
  return station.runJob("scale", call, async (job) => {
    const seen = await lookAtAntenna(await antennaVna(station, job), frequencyHz, {
      signal: job.signal,
      onSweep: (sweep, resonance) => station.showSweep(sweep, "scale", resonance),
    });
    await recogniseTap(station, job, seen);
    return seen;
  });
}

async function firstLook(station: UsedParts): Promise<{ ageMs: number; without: Look }> {
  const begun = await station.store.read(FIRST_LOOK, scaleName(station));
  if (begun?.look) return { ageMs: Math.abs(station.clock.nowMs() - begun.timeMs), without: begun.look };
  throw new InputError("scale-not-begun", "The antenna must first be measured without the resistor.");
}

async function finish(station: UsedParts): Promise<object> {
  station.state.set("scale", { next: null });
  station.journal.notice("scale-resistor", undefined);
  await station.store.empty(FIRST_LOOK, scaleName(station));
  return {};
}

export const scaleOperations = {
  anchor: operation(section({}), (station, _, call) => anchorOf(station, call.warn)),

  "scale.begin": operation(section({}), async (station, _, call) => {
    const without = await look(station, call);
    const { frequencyHz: resonanceHz } = without;
    if (Math.abs(resonanceHz / station.target.requireFrequencyHz() - 1) > MOST_DETUNING) {
      const where = `The antenna resonates at ${showFrequency(resonanceHz)}`;
      call.warn(`${where}, and the figures hold for there. Tune first to have them for your frequency.`);
    }
    await station.store.write(FIRST_LOOK, scaleName(station), {
      timeMs: station.clock.nowMs(),
      look: without,
    });
    station.state.set("scale", { next: "measure" });
    return { resonanceHz };
  }),

  "scale.measure": operation(
    section({ resistorOhms: quantity("resistance", ["0.5 ohm", "1000 ohm"]) }),
    async (station, { resistorOhms }, call) => {
      const { clock, store, state, journal } = station;
      const { ageMs, without } = await firstLook(station);
      if (ageMs > HOUR_MS) {
        const why = "The sweeps without the resistor are over an hour old, and the weather may have changed";
        throw new InputError("scale-not-begun", `${why}. Take the resistor out and start again.`);
      }
      const scale = solveScale(without, await look(station, call), resistorOhms);
      const declaredRatio = declaredRatioOf(station);
      await store.write(KEPT_SCALE, scaleName(station), {
        measuredAtMs: clock.nowMs(),
        resistorOhms,
        matchedOhms: scale.matchedOhms,
        slopeCapacitanceF: scale.capacitanceF,
        declaredRatio,
      });
      await anchorOf(station);
      state.set("scale", { next: "end" });
      journal.notice("scale-resistor", STILL_IN);
      journal.notice("scale-outdated", undefined);
      journal.event("info", "scale", `A known resistor gave the antenna ${showOhms(scale.resistanceOhms)}.`);
      const ratioError = declaredRatio === null ? 0 : Math.abs(declaredRatio / scale.impedanceRatio - 1);
      if (ratioError > RATIO_TOLERANCE) {
        call.warn(
          `The station file's impedance ratio of ${declaredRatio!.toFixed(2)} is ${showPercent(ratioError)} from ` +
            `the ${scale.impedanceRatio.toFixed(2)} measured. Check the resistor's value, then correct [transformer].`,
        );
      }
      return { ...scale, basis: "measured" as const, profile: scaleName(station) };
    },
  ),

  "scale.end": operation(section({}), async (station, _, call) => {
    const { without } = await firstLook(station);
    const scale = await station.store.read(KEPT_SCALE, scaleName(station));
    if (scale && hasResistor(await look(station, call), without, scale))
      throw new DeviceError("resistor-still-in", STILL_IN);
    return finish(station);
  }),

  "scale.cancel": operation(section({}), finish),
};
