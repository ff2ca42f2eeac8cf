import { showFrequency, showOhms, showPercent } from "../../../core/display.js";
import { HOUR_MS } from "../../../core/durations.js";
import { DeviceError, InputError } from "../../../core/errors.js";
import { quantity, section } from "../../../core/schema.js";
import type { Call } from "../../../station/call.js";
import { CLEAR_BY_HAND } from "../../../station/holds.js";
import type { Job } from "../../../station/job.js";
import { operation } from "../../../station/operation.js";
import type { Parts } from "../../../station/parts.js";
import { antennaVna } from "../antenna-vna.js";
import { recogniseTap } from "../taps/recognise.js";
import { KEPT_SCALE, anchorOf, declaredRatioOf, scaleName } from "./anchor.js";
import { FIRST_LOOK, RESISTOR_IN, endScale, isResistorIn } from "./resistor.js";
import { type Look, hasResistor, lookAtAntenna, solveScale } from "../method/solve-scale.js";

type UsedParts = Parts<
  "config" | "clock" | "store" | "state" | "journal" | "holds" | "target" | "runJob" | "showSweep" | "service"
>;

// An L-network or a coil tap matches another resistance at another frequency.
const MOST_DETUNING = 0.03;
const RATIO_TOLERANCE = 0.1;
const STILL_IN = `The resistor is still in the antenna, so RF is still forbidden. Take it out. If it is out, and rain has raised the loss since, ${CLEAR_BY_HAND}.`;

function look(station: UsedParts, call: Call): Promise<Look> {
  const frequencyHz = station.target.requireFrequencyHz();
  const sweep = async (job: Job): Promise<Look> => {
    const seen = await lookAtAntenna(await antennaVna(station, job), frequencyHz, {
      signal: job.signal,
      onSweep: (sweep, resonance) => station.showSweep(sweep, "scale", resonance),
    });
    await recogniseTap(station, job, seen);
    return seen;
  };
  return station.runJob("scale", call, sweep, { ownHold: RESISTOR_IN });
}

async function firstLook(station: UsedParts): Promise<{ timeMs: number; isOld: boolean; without: Look }> {
  const { timeMs = 0, look: without } = (await station.store.read(FIRST_LOOK, scaleName(station))) ?? {};
  if (without) return { timeMs, isOld: Math.abs(station.clock.nowMs() - timeMs) > HOUR_MS, without };
  const held = isResistorIn(station) ? ` ${RESISTOR_IN.message}` : "";
  throw new InputError("scale-not-begun", `The antenna must first be measured without the resistor.${held}`);
}

/** Throws unless these sweeps are like the first, which had no resistor. */
async function proveResistorOut(station: UsedParts, now: Look): Promise<void> {
  const { timeMs, without } = await firstLook(station);
  const scale = await station.store.read(KEPT_SCALE, scaleName(station));
  if (hasResistor(now, without, scale && scale.measuredAtMs >= timeMs ? scale : undefined))
    throw new DeviceError("resistor-still-in", STILL_IN);
}

export const scaleOperations = {
  anchor: operation(section({}), (station, _, call) => anchorOf(station, call.warn)),

  "scale.begin": operation(section({}), async (station, _, call) => {
    const without = await look(station, call);
    // These sweeps replace the only ones that can show the resistor out.
    if (isResistorIn(station)) await proveResistorOut(station, without);
    const { frequencyHz: resonanceHz } = without;
    if (Math.abs(resonanceHz / station.target.requireFrequencyHz() - 1) > MOST_DETUNING) {
      const where = `The antenna resonates at ${showFrequency(resonanceHz)}`;
      call.warn(`${where}, and the figures hold for there. Tune first to have them for your frequency.`);
    }
    await station.store.write(FIRST_LOOK, scaleName(station), {
      timeMs: station.clock.nowMs(),
      look: without,
    });
    await station.holds.raise(RESISTOR_IN, { warn: call.warn });
    station.state.set("scale", { next: "measure" });
    return { resonanceHz };
  }),

  "scale.measure": operation(
    section({ resistorOhms: quantity("resistance", ["0.5 ohm", "1000 ohm"]) }),
    async (station, { resistorOhms }, call) => {
      const { clock, store, state, journal } = station;
      const { isOld, without } = await firstLook(station);
      await station.holds.raise(RESISTOR_IN, { warn: call.warn });
      if (isOld) {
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
    await firstLook(station);
    await proveResistorOut(station, await look(station, call));
    await endScale(station, call.warn);
    return {};
  }),

  /** Nobody has said that the resistor is out, so the hold ends only if fresh sweeps leave no doubt of it. */
  "scale.cancel": operation(section({}), async (station, _, call) => {
    await station.holds.loaded;
    const showsOut = async (): Promise<boolean> => {
      if ((await firstLook(station)).isOld) return false;
      await proveResistorOut(station, await look(station, call));
      return true;
    };
    if (isResistorIn(station) && !(await showsOut().catch(() => false))) {
      station.state.set("scale", { next: null });
      call.warn(RESISTOR_IN.message);
    } else await endScale(station, call.warn);
    return {};
  }),
};
