// When to blame the shaft. It is judged against what it did before: in earlier runs, or earlier in this one.
import { showAngle } from "../../../core/display.js";
import { DeviceError } from "../../../core/errors.js";
import { minimumBy } from "../../../core/numbers.js";
import type { Actuator } from "./drives/actuator.js";
import type { Estimate } from "./estimate/estimate.js";
import type { Hypothesis, ShaftFault } from "./estimate/hypothesis.js";
import { FAULT_CHANCE, chanceThat } from "./estimate/rivals.js";
import { movesIn } from "./log.js";

const BEYOND_DOUBT = 0.995;

const RELEARN = 'If you changed the coil or the drive, run "variobench learn"';
const WHAT_THE_RESONANCE_DID: Record<ShaftFault, string> = {
  stalled:
    "did not move: the shaft has stalled or come loose. " +
    "Look for ice, a broken coupling, a mechanical stop, or a motor without power",
  slipped: `did not move as it used to: the shaft may be slipping. Check the coupling, and drive.backlash. ${RELEARN}`,
  "wrong-way": `moved the other way than it used to. ${RELEARN}`,
};

/** The fault, once it is certain. An odd curve can pass for one, so it takes a move whose effect was known beforehand. */
export function shaftFault(estimate: Estimate, actuator: Actuator): DeviceError | undefined {
  const isTested = estimate.wasTested || estimate.hypotheses[0]!.stopDirection !== undefined;
  const isCertain = isTested && faultChance(estimate) > BEYOND_DOUBT;
  return plainFault(estimate, actuator) ?? (isCertain ? likeliestFault(estimate) : undefined);
}

/** What needs no hypotheses: a resonance that has stood still for too long, or feedback that stood still. */
export function plainFault({ log, response }: Estimate, actuator: Actuator): DeviceError | undefined {
  const met = movesIn(log).at(-1)?.met?.error;
  const isFeedbackStill = met?.code === "feedback-still";
  if (isFeedbackStill && response.stillMoves === 0)
    return new DeviceError(
      "feedback-lost",
      `The resonance moved, so the shaft turns and its feedback has failed. ${met.message}`,
    );
  const hasStalled = isFeedbackStill || response.stillDeg > actuator.stallDeg(response);
  return hasStalled ? shaftError("stalled", response.stillDeg) : undefined;
}

export function faultChance(estimate: Estimate): number {
  return chanceThat(suspects(estimate), () => true);
}

/** Not only is nothing held against the shaft: its moves have made a new fault less likely than it was at the outset. */
export function isShownSound(estimate: Estimate): boolean {
  // A mechanical stop at the flat end of the curve takes nothing from the range.
  const chance = chanceThat(suspects(estimate), ({ stopDirection }) => !stopDirection);
  // Near the lower limit the backlash blurs every move. But a shaft that has been away and is back has turned.
  const [here, away, ...before] = estimate.stops.map(({ level }) => level.value).reverse();
  const isBack = before.some((level) => Math.abs(level - here!) < Math.abs(away! - here!) / 10);
  return chance < FAULT_CHANCE.new * (isBack ? 10 : 0.5);
}

export function likeliestFault(estimate: Estimate): DeviceError {
  const faults = Object.keys(WHAT_THE_RESONANCE_DID) as ShaftFault[];
  const likeliest = minimumBy(
    faults,
    (code) => -chanceThat(suspects(estimate), ({ fault }) => fault === code),
  )!;
  return shaftError(likeliest, Math.abs(estimate.stops.at(-1)!.moved!.travelDeg));
}

/** Where the measurements themselves may mislead, only a resonance that stands quite still is held against the shaft. */
function suspects({ hypotheses, hasBadContact, hasSecondResonance, wind }: Estimate): Hypothesis[] {
  const mayMislead = hasBadContact || hasSecondResonance || wind.kind === "slow" || wind.passing.size > 0;
  return hypotheses.filter(({ fault }) => (mayMislead ? fault === "stalled" : fault));
}

function shaftError(fault: ShaftFault, turnedDeg: number): DeviceError {
  return new DeviceError(
    fault,
    `The drive turned ${showAngle(turnedDeg)}, but the resonance ${WHAT_THE_RESONANCE_DID[fault]}.`,
  );
}
