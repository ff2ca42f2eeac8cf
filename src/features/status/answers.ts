// The four answers, as a function of the state. Yes is earned: missing or stale data never gives it.
import { showSi, showSwr } from "../../core/display.js";
import { type NamedLimit, describeLimit, roundedDown } from "../../models/limits.js";
import { bandOf } from "../../rf/bands.js";
import type { StationState } from "../../station/state.js";
import { outsideBands } from "../../station/target.js";
import { jobTitle } from "../../ui/page/job-titles.js";
import type { AirReading } from "../on-air/index.js";
import { GOOD_SWR, type Match, SURELY_GOOD_SWR, isHeadBelieved, isOffTune } from "./match.js";
import { type Need, needsOf } from "./needs.js";

export interface Answer {
  tone: "good" | "info" | "warning" | "fault" | "idle" | "stale";
  headline: string;
  reason: string;
}

type Verdict = "yes" | "with-care" | "not-now" | "no" | "unplug-first" | "not-known";

export interface Status {
  mayTransmit: Answer & { answer: Verdict };
  frequencyHz: number | null;
  /** Null if it was never measured, or something has been moved or changed since. */
  swr: number | null;
  /** Of the latest measurement, whether or not it still holds. */
  measuredAtMs: number | null;
  match: Answer;
  eirp: Answer;
  needs: Need[];
}

declare module "../../station/state.js" {
  interface StationState {
    status: Status;
  }
}

interface Seen {
  state: Partial<StationState>;
  nowMs: number;
}

const BAD_SWR = 3;
/** The sense head gives ten readings a second. */
export const AIR_SILENCE_MS = 5000;

const VERDICTS: Record<Verdict, [tone: Answer["tone"], headline: string, whileKeyed: string]> = {
  yes: ["good", "Yes", "On the air"],
  "with-care": ["warning", "With care", "On the air"],
  "unplug-first": ["warning", "Unplug first", "On the air"],
  "not-now": ["warning", "Not now", "Not now"],
  no: ["fault", "No", "Unkey now"],
  "not-known": ["stale", "Not known", "On the air"],
};

const answer = (tone: Answer["tone"], headline: string, reason: string): Answer => ({
  tone,
  headline,
  reason,
});

export function statusOf(seen: Seen): Status {
  const { interlock, notices, target } = seen.state;
  const isKeyed = Boolean(interlock?.transmitting) && !notices?.["foreign-rf"];
  const [verdict, reason] = mayTransmit(seen, isKeyed);
  const [tone, headline, whileKeyed] = VERDICTS[verdict];
  const match = matchOf(seen);
  return {
    mayTransmit: { answer: verdict, ...answer(tone, isKeyed ? whileKeyed : headline, reason) },
    frequencyHz: target?.frequencyHz ?? null,
    swr: match && !match.outdated ? match.swr : null,
    measuredAtMs: match?.timeMs ?? null,
    match: howMatched(seen),
    eirp: whatRadiates(seen),
    needs: needsOf(seen.state),
  };
}

function mayTransmit(seen: Seen, isKeyed: boolean): [Verdict, reason: string] {
  const { setup, job, inhibit, vnaConnected, notices = {} } = seen.state;
  const fault = faultInPath(seen);
  if (fault) return ["no", fault];
  if (vnaConnected) return [isKeyed ? "no" : "not-now", "The VNA is on the antenna."];
  // A job waits while the transmitter is on, and the Q bench has no use for the antenna.
  if (job && job.name !== "q" && !isKeyed) return ["not-now", `${jobTitle(job)}.`];

  const match = matchOf(seen);
  const swr = match && `SWR ${showSwr(match.swr)}`;
  if (match && !match.stale && match.hasNoResonance) return ["no", "The sweep shows no resonance."];
  if (match && !match.stale && match.swr > badSwr(seen))
    return ["no", `${swr} is too high. ${remedyFor(match, seen)}`];
  const doubt = doubtOfPath(seen) ?? match?.stale;
  if (doubt || !match) return ["not-known", doubt ?? "The antenna has not been measured."];
  if (inhibit) return ["not-now", "The controller has the inhibit up."];

  const caution =
    (match.swr > SURELY_GOOD_SWR[match.by] && `${swr} is high. ${remedyFor(match, seen)}`) ||
    (notices["over-limit-on-air"] && "The power is over the legal limit.") ||
    (notices["over-limit"] && "The station file's power may be over the legal limit.") ||
    ((notices["head-silent"] ?? notices["head-fault"]) && "The sense head is not guarding the transmitter.");
  if (!setup!.hasRelay) return ["unplug-first", `Take the VNA off the feedline. ${caution || ""}`.trim()];
  if (caution) return ["with-care", caution];
  return ["yes", isKeyed ? "The match is good." : "The antenna is matched, and on the transmitter."];
}

function faultInPath({ state: { holds = [], trip, devices, target } }: Seen): string | undefined {
  if (holds.length > 0) return holds.map(({ reason }) => reason).join(" ");
  // The board's own trip is the last thing to be cleared.
  if (trip) return "The transmitter has tripped.";
  if (target?.frequencyHz && !bandOf(target.frequencyHz)) return outsideBands(target.frequencyHz);
  if (devices?.board?.state === "failed") return "The controller is lost, and nothing guards the station.";
  return undefined;
}

function doubtOfPath({ state: { setup, devices = {}, calibration } }: Seen): string | undefined {
  if (setup!.hasRelay && devices.board?.state !== "ready") return "No word yet from the relay's controller.";
  if (devices.rotor?.state === "failed") return "The rotor is lost, and may have turned.";
  if (calibration) return "A calibration is under way, so the cables may be changed.";
  return undefined;
}

/** The sense head's reading while there is RF, if it is to be believed, and else the account's latest. */
function matchOf(seen: Seen): Match | undefined {
  const { match, senseHead, target } = seen.state;
  const air = liveReading(seen);
  if (!air?.swr || !isHeadBelieved(air.swr, senseHead?.isProven, match?.swept))
    return match?.latest ?? undefined;
  return { timeMs: air.timeMs, frequencyHz: target!.frequencyHz!, swr: air.swr, by: "head" };
}

function liveReading({ state: { air }, nowMs }: Seen): AirReading | null {
  return air && Math.abs(nowMs - air.timeMs) < AIR_SILENCE_MS ? air : null;
}

function badSwr({ state }: Seen): number {
  return Math.min(BAD_SWR, state.senseHead?.tripSwr ?? Infinity);
}

function remedyFor(match: Match, { state }: Seen): string {
  if (match.bestSwr !== undefined && !isOffTune(match)) return "Change the matching network.";
  return state.setup!.hasDrive ? "Tune first." : "Turn the variometer first.";
}

function howMatched(seen: Seen): Answer {
  const match = matchOf(seen);
  if (!match) return answer("idle", "–", "Not measured yet.");
  const { swr, stale, by, frequencyHz } = match;
  // A figure for another frequency must not stand under this one's heading.
  const headline = frequencyHz === seen.state.target?.frequencyHz ? showSwr(swr) : "–";
  if (stale) return answer("stale", headline, `Out of date. ${stale}`);
  const tone = swr > badSwr(seen) ? "fault" : swr > GOOD_SWR || isOffTune(match) ? "warning" : "good";
  if (by === "head") return answer(tone, headline, "By the sense head.");
  if (match.hasNoResonance) return answer("fault", headline, "No resonance.");
  const isOff = isOffTune(match) || match.bestSwr === undefined;
  return answer(tone, headline, isOff ? "Off tune." : tone === "good" ? "In tune." : "Resonant, poor match.");
}

/** EIRP rests on a modelled radiation resistance, so it is an estimate at best. */
function whatRadiates(seen: Seen): Answer {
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
  const match = matchOf(seen);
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
