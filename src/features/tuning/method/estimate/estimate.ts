// All that a log says of antenna and shaft. It is a pure function of the log, and of what was known before.
import { isDeepStrictEqual } from "node:util";
import { type Entry, type Swept, sweepsIn } from "../log.js";
import { type Evidence, type Response, type Stop, evidenceIn, responseIn, stopsIn } from "./evidence.js";
import { type Hypothesis, UNKNOWN } from "./hypothesis.js";
import { type DriveMishaps, type Stage, advance, pooled, soundOf } from "./rivals.js";
import { showBadContact, showSecondResonance } from "./sweep-faults.js";
import { type Wind, windIn } from "./wind.js";

/** What is known before the first sweep. */
export interface Prior {
  hypotheses: Hypothesis[];
  mishaps: DriveMishaps;
  /** Earlier moves have shown what the shaft does to the resonance. */
  isTaught: boolean;
  /** They or the station file say enough for the first move to aim at the match. */
  canAim: boolean;
  /** What the wind was in the last tune. */
  sway: number;
}

export interface Estimate extends Stage {
  prior: Prior;
  log: readonly Entry[];
  /** The hypotheses with no fault, by which moves are planned, and the likeliest of them. */
  sound: Hypothesis[];
  likeliest: Hypothesis;
  /** The latest sweep. */
  sweep: Swept;
  stops: Stop[];
  response: Response;
  wind: Wind;
  /** Dwells have shown whether there is wind, or cannot. */
  isWatched: boolean;
  hasBadContact: boolean;
  hasSecondResonance: boolean;
  /** Each piece of evidence, and where the contest stood after it. */
  history: { evidence: Evidence; stage: Stage }[];
}

/** `earlier` only saves work: its history is used for as far as the evidence is the same. */
export function estimate(prior: Prior, log: readonly Entry[], earlier?: Estimate): Estimate {
  const sweeps = sweepsIn(log);
  const seen = windIn(log, prior.sway);
  const isStill = seen.kind === "calm" && seen.passing.size === 0 && seen.middles.size > 0;
  const hasSecondResonance = log.some((entry) => "spot" in entry) || (isStill && showSecondResonance(sweeps));
  const hasBadContact = !hasSecondResonance && showBadContact(sweeps);
  // Either fault bends a dwell too, but neither makes it swing.
  const areDwellsSpoilt = hasSecondResonance || (hasBadContact && seen.kind !== "quick");
  const wind = areDwellsSpoilt ? windIn([], 0) : seen;
  const allEvidence = evidenceIn(hasSecondResonance ? log.filter((entry) => !("swept" in entry)) : log, wind);

  let stage: Stage = { hypotheses: prior.hypotheses, moves: 0, isSurprise: false, wasTested: false };
  let isSame = earlier?.prior === prior;
  const history = allEvidence.map((evidence, index) => {
    const known = earlier?.history[index];
    isSame &&= isDeepStrictEqual(known?.evidence, evidence);
    stage = isSame ? known!.stage : advance(stage, evidence, prior.mishaps);
    return { evidence, stage };
  });
  const [sound, stops] = [soundOf(stage.hypotheses), stopsIn(allEvidence)];
  return {
    ...stage,
    ...{ prior, log, history, stops, wind, hasBadContact, hasSecondResonance, sound },
    likeliest: sound[0]!,
    sweep: sweeps.at(-1)!,
    response: responseIn(
      stops,
      pooled(stage.hypotheses, ({ state }) => state.at(UNKNOWN.driftPerS)),
    ),
    isWatched: areDwellsSpoilt || wind.middles.size > 0,
  };
}
