import { DeviceError, InputError, hasCode } from "../../../core/errors.js";
import { clamp } from "../../../core/numbers.js";
import { findSeriesResonator } from "../../../rf/series-resonator-search.js";
import { loadedHalfWidthHz } from "../../../rf/series-resonator.js";
import type { Sweep } from "../../../rf/sweep.js";
import type { Vna } from "../../vna/vna.js";
import type { QMeter } from "../q-meter.js";
import { type QAnalysis, type QAnalysisOptions, analyzeQ, noResonance } from "./analyze-q.js";
import { fixtureFor, samplesOf } from "./fixture.js";

export interface VnaQSettings extends QAnalysisOptions {
  /** Where to look first for the resonance. */
  frequencyHz: number;
}

const POINTS = 101;
/** Each search reaches this factor either side. The first stays inside a calibration made for tuning. */
const SEARCH_FACTORS = [1.07, 1.4, 2.7];
const WANTED_UNCERTAINTY = 0.007;
const MOST_ZOOMS = 12;

/** Finds the resonance, zooms in on it, and adds sweeps until the noise no longer matters. */
export function vnaQMeter(vna: Vna, settings: VnaQSettings): QMeter {
  const { method, frequencyHz } = settings;
  const sweep = (startHz: number, stopHz: number, signal?: AbortSignal): Promise<Sweep> =>
    vna.sweep({
      startHz: Math.round(startHz),
      stopHz: Math.round(stopHz),
      points: POINTS,
      transmission: method !== "reflection",
      signal,
    });

  const search = async (signal?: AbortSignal): Promise<[startHz: number, stopHz: number]> => {
    let wide: Sweep | undefined;
    for (const factor of SEARCH_FACTORS) {
      try {
        wide = await sweep(frequencyHz / factor, frequencyHz * factor, signal);
      } catch (error) {
        // A wider span than the instrument or its calibration has is only the end of the search.
        if (wide && error instanceof InputError) break;
        throw error;
      }
      const fixture = fixtureFor(method, wide.referenceOhms);
      const resonator = findSeriesResonator(fixture, samplesOf(wide, method))?.resonator;
      if (!resonator) continue;
      // Beyond the response's 3 dB points, a point says little of the resistance.
      const halfSpanHz = clamp(
        0.7 * loadedHalfWidthHz(fixture, resonator),
        POINTS,
        0.2 * resonator.frequencyHz,
      );
      return [resonator.frequencyHz - halfSpanHz, resonator.frequencyHz + halfSpanHz];
    }
    throw noResonance(wide!, method);
  };

  const zoom = async ([startHz, stopHz]: [number, number], signal?: AbortSignal): Promise<QAnalysis> => {
    const points: Sweep["points"] = [];
    for (let zooms = 1; ; zooms++) {
      const { referenceOhms, points: more } = await sweep(startHz, stopHz, signal);
      points.push(...more);
      points.sort((a, b) => a.frequencyHz - b.frequencyHz);
      const analysis = analyzeQ({ referenceOhms, points }, settings);
      if (zooms === MOST_ZOOMS || analysis.qUncertainty95 < WANTED_UNCERTAINTY * analysis.q) return analysis;
    }
  };

  return {
    name: `VNA, ${method}`,
    async read(signal) {
      try {
        return await zoom(await search(signal), signal);
      } catch (error) {
        // Here it is the bench that is at fault, not a file.
        const isBench = error instanceof InputError && hasCode(error, "no-resonance", "q-unresolved");
        throw isBench ? new DeviceError(error.code, error.message) : error;
      }
    },
  };
}
