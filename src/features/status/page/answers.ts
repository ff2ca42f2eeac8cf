// The four answers at the top of the first screen. Green is earned: missing or stale data never gives it.
import { showSi, showSwr } from "../../../core/display.js";
import { type NamedLimit, describeLimit, roundedDown } from "../../../models/limits.js";
import { jobTitle } from "../../../ui/page/link/obstacles.js";
import type { Seen } from "../../../ui/page/link/use-station.js";
import type { Tone } from "../../../ui/page/note.js";
import { counted, showAge } from "../../../ui/page/words.js";
import { troublesIn } from "../../alerts/page/index.js";
// For its `calibration` topic.
import type {} from "../../sweep/page/index.js";
import { GOOD_SWR, type Match, latestMatch, liveReading } from "./match.js";

export interface Answer {
  tone: Tone;
  headline: string;
  reason: string;
}

const BAD_SWR = 3;
// The antenna is off tune when its SWR is this many times the SWR at resonance.
const OFF_TUNE_SWR_RATIO = 1.2;
const NO_LINK = "No link to the station.";

const answer = (tone: Tone, headline: string, reason: string): Answer => ({ tone, headline, reason });

export function mayTransmit(seen: Seen): Answer {
  const { setup, interlock, job, notices = {} } = seen.state;
  if (!seen.isLive || !setup) return answer("stale", "Not known", NO_LINK);
  const isKeyed = Boolean(interlock?.transmitting);
  const no = (reason: string): Answer => answer("fault", isKeyed ? "Unkey now" : "No", reason);

  const fault = faultInPath(seen);
  if (fault) return no(fault);
  if (seen.state.vnaConnected) {
    const reason = "The VNA is on the antenna.";
    return isKeyed ? no(reason) : answer("warning", "Not now", reason);
  }
  // A job waits while the transmitter is on, and the Q bench has no use for the antenna.
  if (job && job.name !== "q" && !isKeyed) return answer("warning", "Not now", `${jobTitle(job.name)}.`);

  const match = latestMatch(seen);
  const swr = match && `SWR ${showSwr(match.swr)}`;
  const isCurrent = match && !match.stale;
  if (isCurrent && !match.isOnAir && match.bestSwr === undefined) return no("The sweep shows no resonance.");
  if (isCurrent && match.swr > badSwr(seen)) return no(`${swr} is too high. ${remedyFor(match)}`);

  const doubt = doubtOfPath(seen) ?? (match ? match.stale : "The antenna has not been measured.");
  if (doubt) return answer("stale", isKeyed ? "On the air" : "Not known", doubt);
  const caution =
    (match!.swr > GOOD_SWR && `${swr} is high. ${remedyFor(match!)}`) ||
    (notices["over-limit-on-air"] && "The power is over the legal limit.") ||
    (notices["over-limit"] && "The station file's power may be over the legal limit.") ||
    ((notices["head-silent"] ?? notices["head-fault"]) && "The sense head is not guarding the transmitter.");
  if (!setup.hasRelay && !isKeyed)
    return answer("warning", "Unplug first", `Take the VNA off the feedline. ${caution || ""}`.trim());
  if (caution) return answer("warning", isKeyed ? "On the air" : "With care", caution);
  return isKeyed
    ? answer("good", "On the air", "The match is good.")
    : answer("good", "Yes", "The antenna is matched, and on the transmitter.");
}

function faultInPath({ state: { holds = [], trip, devices } }: Seen): string | undefined {
  if (holds.length > 0) return holds.map(({ reason }) => reason).join(" ");
  // The board's own trip is the last thing to be cleared.
  if (trip) return "The transmitter has tripped.";
  if (devices?.board?.state === "failed") return "The controller is lost, and nothing guards the station.";
  return undefined;
}

function doubtOfPath({ state: { setup, devices = {}, notices, calibration } }: Seen): string | undefined {
  if (setup!.hasRelay && devices.board?.state !== "ready") return "No word yet from the relay's controller.";
  if (devices.rotor?.state === "failed") return "The rotor is lost, and may have turned.";
  if (calibration) return "A calibration is under way, so the cables may be changed.";
  if (notices?.["tap-stuck"]) return "A tap's relay did not switch.";
  return undefined;
}

function badSwr({ state }: Seen): number {
  return Math.min(BAD_SWR, state.senseHead?.tripSwr ?? Infinity);
}

function isOffTune({ swr, bestSwr }: Match): boolean {
  return bestSwr !== undefined && swr > OFF_TUNE_SWR_RATIO * bestSwr;
}

function remedyFor(match: Match): string {
  return match.isOnAir || isOffTune(match) ? "Tune first." : "Change the matching network.";
}

export function howMatched(seen: Seen): Answer {
  const match = latestMatch(seen);
  if (!match) return answer("idle", "–", "Not measured yet.");
  const { swr, bestSwr, stale, isOnAir, timeMs } = match;
  if (stale) return answer("stale", showSwr(swr), `Out of date. ${stale}`);
  const say = (tone: Tone, verdict: string): Answer =>
    answer(tone, showSwr(swr), `${verdict}, ${showAge(seen.nowMs - timeMs)}.`);
  const tone = swr > badSwr(seen) ? "fault" : swr > GOOD_SWR || isOffTune(match) ? "warning" : "good";
  if (isOnAir) return say(tone, "By the sense head");
  if (bestSwr === undefined) return say("fault", "No resonance");
  return say(tone, isOffTune(match) ? "Off tune" : tone === "good" ? "In tune" : "Resonant, poor match");
}

/** EIRP rests on a modelled radiation resistance, so it is an estimate at best. */
export function whatRadiates(seen: Seen): Answer {
  const { lossBudget: budget, notices } = seen.state;
  const air = liveReading(seen);
  if (air?.eirpW) {
    const basis = `Estimate at ${showSi(air.powerW!, "W", 2)} on the air, from ${air.basis} ohms.${limitSentence(air)}`;
    const isOver = notices?.["over-limit-on-air"];
    return answer(
      isOver ? "fault" : "info",
      showWatts(air.eirpW),
      isOver ? `Over the limit. ${basis}` : basis,
    );
  }
  if (!budget) return answer("idle", "–", "Needs a tune, and [antenna] in the station file.");
  const { eirpW, powerW, overLimit, resistanceBasis, maxCurrentA } = budget;
  const isGuess = resistanceBasis === "modelled";
  const match = latestMatch(seen);
  const atPower = `at ${showSi(powerW, "W")}`;
  if (!match || match.stale || isOffTune(match) || match.swr > badSwr(seen))
    return answer(
      "stale",
      showWatts(eirpW),
      `${isGuess ? "A guess" : "Estimate"} ${atPower}, when last in tune.`,
    );
  const basis = isGuess
    ? `A guess ${atPower}.${maxCurrentA ? ` The limit is ${roundedDown(maxCurrentA)} A at the base, for ${describeLimit(budget)}.` : ""}`
    : `Estimate ${atPower}, from ${resistanceBasis} ohms.${limitSentence(budget)}`;
  if (!overLimit) return answer("info", showWatts(eirpW), basis);
  return isGuess
    ? answer("warning", showWatts(eirpW), `May be over the limit. ${basis}`)
    : answer("fault", showWatts(eirpW), `Over the limit. ${basis}`);
}

function limitSentence(limit: NamedLimit): string {
  return limit.limitEirpW ? ` The limit is ${describeLimit(limit)}.` : "";
}

function showWatts(eirpW: number): string {
  return showSi(eirpW, "W", 2);
}

/** What would raise an alert, what stops the station from measuring, and a poor match that nothing will mend. */
export function whatNeedsMe(seen: Seen): Answer {
  const { state, isLive } = seen;
  if (!isLive) return answer("stale", "Not known", NO_LINK);
  const { interlock } = state;
  const troubles = troublesIn(state);
  const [worst] = troubles;
  if (worst) return answer(worst.level, counted(troubles.length, "thing"), "Listed below.");
  if (interlock?.reason && !interlock.transmitting)
    return answer("warning", "The interlock", interlock.reason);
  const match = latestMatch(seen);
  const isLookedAfter = state.job || (state.auto?.enabled && !state.auto.unavailable);
  if (match && !match.stale && match.swr > GOOD_SWR && !isLookedAfter)
    return answer("warning", "The match", "Nothing will retune it by itself.");
  return answer("good", "Nothing", "No faults and no warnings.");
}
