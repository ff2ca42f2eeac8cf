// A resistor in series raises the antenna's resistance by known ohms. The sweeps show that rise as a multiple of
// what the network matches, and so give that in ohms, through any coax and any network.
import { showOhms, showPercent } from "../../../core/display.js";
import { DeviceError } from "../../../core/errors.js";
import { mean, median, sum } from "../../../core/numbers.js";
import type { Vna } from "../../../devices/vna/vna.js";
import { angularFrequency } from "../../../rf/constants.js";
import type { Resonance } from "../../../rf/resonance.js";
import { type MeasureOptions, NO_RESONANCE, measureAntenna } from "./measure-antenna.js";
import { slopeCapacitanceF } from "./reading.js";

/** The resonance over several sweeps. */
export interface Look extends Pick<Resonance, "frequencyHz" | "loadedQ" | "resistanceRatio"> {
  /** The standard uncertainty of `resistanceRatio`, from the sweeps' scatter. */
  ratioUncertainty: number;
}

export interface Scale {
  resonanceHz: number;
  resistorOhms: number;
  /** The antenna and its coil, without the resistor. */
  resistanceOhms: number;
  reactanceSlopeOhmsPerHz: number;
  /** Of the plain series circuit with that slope. The coil's own capacitance makes this more than the winding's. */
  inductanceH: number;
  capacitanceF: number;
  /** The resistance that the network matches to the feedline. */
  matchedOhms: number;
  /** The network's ratio, feedline side over antenna side. */
  impedanceRatio: number;
  /** Twice the standard uncertainty of these figures, as a share of each, without the resistor's own tolerance. */
  uncertainty: number;
}

const SWEEPS = { least: 4, most: 16 };
const WANTED_SCATTER = 0.003;
const LEAST_RISE = 0.15;
const MOST_RISE = 10;
const MOST_UNCERTAINTY = 0.05;
const MOST_SLOPE_CHANGE = 0.06;
const FEEDLINE_OHMS = 50;

/** Sweeps until wind and noise are averaged out, or it is plain that they will not be. */
export async function lookAtAntenna(vna: Vna, frequencyHz: number, options: MeasureOptions): Promise<Look> {
  const measure = async (near?: Resonance): Promise<Resonance> => {
    const { resonance } = await measureAntenna(vna, near?.frequencyHz ?? frequencyHz, { ...options, near });
    if (!resonance) throw new DeviceError("no-resonance", NO_RESONANCE);
    return resonance;
  };
  const found = await measure();
  const seen: Resonance[] = [];
  for (;;) {
    seen.push(await measure(found));
    if (seen.length < SWEEPS.least) continue;
    const ratios = seen.map(({ resistanceRatio }) => resistanceRatio);
    const resistanceRatio = mean(ratios);
    const variance = sum(ratios.map((ratio) => (ratio - resistanceRatio) ** 2)) / (ratios.length - 1);
    const ratioUncertainty = Math.sqrt(variance / ratios.length);
    if (ratioUncertainty > WANTED_SCATTER * resistanceRatio && seen.length < SWEEPS.most) continue;
    const typical = (key: "frequencyHz" | "loadedQ"): number => median(seen.map((one) => one[key]));
    return {
      frequencyHz: typical("frequencyHz"),
      loadedQ: typical("loadedQ"),
      resistanceRatio,
      ratioUncertainty,
    };
  }
}

/** Refuses a pair of looks that cannot give true figures, and says what to change. */
export function solveScale(without: Look, withResistor: Look, resistorOhms: number): Scale {
  const added = withResistor.resistanceRatio - without.resistanceRatio;
  const rise = added / without.resistanceRatio;
  if (rise < -LEAST_RISE)
    refuse("The resistance fell, so the resistor was in for the first sweeps. Take it out and start again.");
  if (rise < LEAST_RISE) {
    const change = `The resistance changed by only ${showPercent(rise)}`;
    refuse(`${change}. Check that the resistor is in series and not bridged, or use a larger one.`);
  }
  const matchedOhms = resistorOhms / added;
  const resistanceOhms = matchedOhms * without.resistanceRatio;
  if (rise > MOST_RISE)
    refuse(`The resistor swamps the antenna. Use one of about ${showOhms(resistanceOhms)}.`);

  const capacitanceF = slopeCapacitanceF(without, matchedOhms);
  const slopeChange = Math.abs(slopeCapacitanceF(withResistor, matchedOhms) / capacitanceF - 1);
  const scatter = (2 * Math.hypot(without.ratioUncertainty, withResistor.ratioUncertainty)) / added;
  if (scatter > MOST_UNCERTAINTY)
    refuse(`The sweeps scatter by ${showPercent(scatter)}. Wait for less wind, or use a larger resistor.`);
  // A resistor on the feedline's side of the coil changes what the antenna is fed from, and fails this.
  if (slopeChange > MOST_SLOPE_CHANGE) {
    refuse(
      `The reactance slope changed by ${showPercent(slopeChange)}, which a series resistor cannot do. ` +
        "Put it on the antenna's side of the network, change nothing else, and wait if there is wind.",
    );
  }
  const inductanceH = 1 / (angularFrequency(without.frequencyHz) ** 2 * capacitanceF);
  return {
    resonanceHz: without.frequencyHz,
    resistorOhms,
    resistanceOhms,
    reactanceSlopeOhmsPerHz: 4 * Math.PI * inductanceH,
    inductanceH,
    capacitanceF,
    matchedOhms,
    impedanceRatio: FEEDLINE_OHMS / matchedOhms,
    uncertainty: Math.hypot(scatter, slopeChange, WANTED_SCATTER),
  };
}

/**
 * True if the loss has risen by half of what the resistor adds, or by half of the least that can be measured if that
 * is not known. It goes by the unloaded Q, which no change of tap alters.
 */
export function hasResistor(
  look: Look,
  without: Look,
  scale?: Pick<Scale, "resistorOhms" | "matchedOhms">,
): boolean {
  const unloadedQ = ({ loadedQ, resistanceRatio }: Look): number => loadedQ * (1 + 1 / resistanceRatio);
  const resistorRise = scale
    ? scale.resistorOhms / (scale.matchedOhms * without.resistanceRatio)
    : LEAST_RISE;
  return unloadedQ(without) / unloadedQ(look) - 1 > resistorRise / 2;
}

function refuse(message: string): never {
  throw new DeviceError("scale-refused", `${message} Nothing was saved.`);
}
