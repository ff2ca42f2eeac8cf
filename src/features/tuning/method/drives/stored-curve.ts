// The curve that a drive with an angle has shown in earlier runs, and what variometers are like before any.
import { evenlySpaced } from "../../../../core/numbers.js";
import type { Uncertain } from "../../../../devices/drives/timed-motor.js";
import type { Nameplate } from "../../../../station/file/rf-path.js";
import {
  type Run,
  type Travel,
  type VariometerCurve,
  nameplateCurve,
  swingOf,
  waveNumber,
} from "../curve.js";
import { PAUSE_SIGMA, SETTLED_DRIFT_PER_S } from "../estimate/evidence.js";
import {
  type Hypothesis,
  UNKNOWN,
  changeBetween,
  copyOf,
  measure,
  passTime,
  stateFrom,
  widenCurve,
} from "../estimate/hypothesis.js";
import { move } from "../estimate/motion.js";
import { normalised, pooled, reweighted } from "../estimate/rivals.js";

/** Half the range of ln L. Each stands for those within a factor of √3. */
export const SWINGS = [0.01, 0.03, 0.09, 0.27];
/** Sizes are shares of the swing, and widths are shares of the travel. */
const KINDS = [
  // A rotor, a roller coil, a ferrite core, and one with a sharp knee on rough gears.
  { chance: 0.5, ramp: 0.03, bumps: 0.05, bumpWidth: 0.22, roughness: 0 },
  { chance: 0.33, ramp: 0.7, bumps: 0.3, bumpWidth: 0.25, roughness: 0 },
  { chance: 0.15, ramp: 0.7, bumps: 0.25, bumpWidth: 0.12, roughness: 0 },
  { chance: 0.01, ramp: 0.7, bumps: 0.15, bumpWidth: 0.06, roughness: 0.002 },
  { chance: 0.01, ramp: 0.7, bumps: 0.25, bumpWidth: 0.12, roughness: 0.05 },
];
/** Enough for a bump of a sixteenth of the travel. */
const WAVES = 24;
/** The chance that the station file's figures are good, and the share of its swing to which they then hold. */
const NAMEPLATE = { chance: 0.5, error: 0.1 };
/** How ln(LC) differs from one run to the next by weather, and the share by which the curve does. */
const SEASONS = { level: 0.06, curve: 0.004 };
/** The chance that a tap was moved or the shaft has slipped since, and what that does to the curve and the angle. */
const STALE = { chance: 0.01, curve: 0.1, angleDeg: 3, otherCoilChance: 1e-3 };
export const SETTLED_DRIFT: Uncertain = { value: 0, sigma: SETTLED_DRIFT_PER_S };
/** No sweep knows a resonance to better than a few parts in a million. */
const LEAST_SIGMA = 1e-5;
/** Any resonance from 10 kHz to 10 MHz. */
export const ANY_LEVEL: Uncertain = { value: -25, sigma: 3 };

/** The weights of a smooth random curve whose bumps have this height, and this width as a share of the travel. */
export function waveWeights(count: number, height: number, width: number): Uncertain[] {
  return Array.from({ length: count }, (_, wave) => ({
    value: 0,
    sigma:
      height * Math.sqrt(Math.sqrt(2 * Math.PI) * width * Math.exp(-((waveNumber(wave) * width) ** 2) / 2)),
  }));
}

function untaught({ minDeg, maxDeg }: Travel, nameplate: Nameplate | undefined): Hypothesis[] {
  const travel = { minDeg, maxDeg };
  const ofKind = (kind: (typeof KINDS)[number], size: number, weight: number, swing = 0): Hypothesis => {
    const about = (value: number, share: number): Uncertain => ({ value, sigma: share * size });
    // The logarithm of 1 + s cos θ has a second harmonic of s²/4.
    const harmonic = Math.max(size, swing) / 4;
    const plain = [
      about(swing, 1),
      about(0, 1),
      about(-(swing ** 2) / 4, harmonic),
      about(0, harmonic),
      about(0, kind.ramp),
    ];
    const known = { level: ANY_LEVEL, driftPerS: SETTLED_DRIFT, angleDeg: { value: minDeg, sigma: 0 } };
    const state = stateFrom(known, [...plain, ...waveWeights(WAVES, kind.bumps * size, kind.bumpWidth)]);
    return { state, weight, travel, bounds: travel, driveDeg: minDeg, roughness: kind.roughness };
  };
  const any = SWINGS.flatMap((swing) =>
    KINDS.map((kind) => ofKind(kind, swing, kind.chance / SWINGS.length)),
  );
  if (!nameplate) return any;
  const swing = swingOf(nameplate);
  const named = ofKind(
    { ...KINDS[0]!, bumps: 0.3 },
    NAMEPLATE.error * swing,
    NAMEPLATE.chance / (1 - NAMEPLATE.chance),
    swing,
  );
  return normalised([named, ...any]);
}

// Each unattended check asks for the curve, which changes only with a tune. Working it out costs more than the check.
let latest: { inputs: string; hypotheses: Hypothesis[] } | undefined;

function taught(travel: Travel, runs: readonly Run[], nameplate: Nameplate | undefined): Hypothesis[] {
  const inputs = JSON.stringify([travel.minDeg, travel.maxDeg, runs, nameplate]);
  if (latest?.inputs === inputs) return latest.hypotheses;
  let hypotheses = untaught(travel, nameplate);
  for (const run of runs) {
    for (const [index, { angleDeg, angleSigmaDeg, logLc, logLcSigma, timeMs, pauses = 0 }] of run.entries()) {
      const before = run[index - 1];
      hypotheses = reweighted(hypotheses, (each) => {
        move(each, { motions: [{ toDeg: angleDeg, lagDeg: { value: 0, sigma: angleSigmaDeg } }] });
        if (!before) forgetWeather(each, ANY_LEVEL.sigma);
        else
          each.state.widen(UNKNOWN.level, PAUSE_SIGMA * Math.sqrt(Math.abs(pauses - (before.pauses ?? 0))));
        passTime(each, (timeMs - (before?.timeMs ?? timeMs)) / 1000);
        return measure(each, { value: logLc, sigma: Math.hypot(logLcSigma, LEAST_SIGMA) });
      });
    }
  }
  latest = { inputs, hypotheses };
  return hypotheses;
}

function forgetWeather(hypothesis: Hypothesis, levelSigma: number): void {
  const { state } = hypothesis;
  state.widen(UNKNOWN.level, levelSigma);
  state.reset(UNKNOWN.driftPerS, SETTLED_DRIFT);
  widenCurve(hypothesis, SEASONS.curve);
}

/** What may hold today, given the earlier runs. Their shaft is wherever the last of those left it. */
export function curveHypotheses(
  travel: Travel,
  runs: readonly Run[],
  nameplate: Nameplate | undefined,
): Hypothesis[] {
  if (runs.length === 0) return untaught(travel, nameplate);
  const kept = taught(travel, runs, nameplate).map((each) => copyOf(each));
  for (const each of kept) forgetWeather(each, SEASONS.level);
  const stale = kept
    .slice(0, 2)
    .map((each) => copyOf(each, { weight: each.weight * STALE.chance, isStale: true }));
  for (const each of stale) {
    widenCurve(each, STALE.curve);
    each.state.widen(UNKNOWN.angleDeg, STALE.angleDeg);
  }
  // A resonance that no weather explains is on another tap or band.
  const otherCoil = untaught(travel, nameplate).map((each) => ({
    ...each,
    weight: each.weight * STALE.otherCoilChance,
    isStale: true,
  }));
  return normalised([...kept, ...stale, ...otherCoil]);
}

export function curveOf(
  travel: Travel,
  runs: readonly Run[],
  nameplate: Nameplate | undefined,
): VariometerCurve {
  const likely = (): Hypothesis[] => taught(travel, runs, nameplate).filter(({ weight }) => weight > 0.01);
  return {
    source: runs.length > 0 ? "learned" : nameplate ? "nameplate" : "probed",
    inductanceH: (angleDeg) => inductanceAt(likely()[0]!, nameplate, angleDeg),
    reachFrom(fromDeg) {
      if (runs.length === 0) return undefined;
      const hypotheses = likely();
      const changes = evenlySpaced(travel.minDeg, travel.maxDeg, 19).map((toDeg) =>
        pooled(hypotheses, (each) => each.state.uncertain(changeBetween(each, fromDeg, toDeg))),
      );
      return {
        least: Math.exp(Math.min(0, ...changes.map(({ value, sigma }) => value - 2 * sigma))),
        most: Math.exp(Math.max(0, ...changes.map(({ value, sigma }) => value + 2 * sigma))),
      };
    },
  };
}

/** The station file's inductance at mid-travel, and the measured change from there. */
export function inductanceAt(
  hypothesis: Hypothesis,
  nameplate: Nameplate | undefined,
  angleDeg: number,
): number | undefined {
  const middleDeg = (hypothesis.travel.minDeg + hypothesis.travel.maxDeg) / 2;
  return (
    nameplate &&
    nameplateCurve(nameplate).inductanceH(middleDeg) *
      Math.exp(changeBetween(hypothesis, middleDeg, angleDeg).value)
  );
}
