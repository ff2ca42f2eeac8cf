import { HOUR_MS } from "../../../core/durations.js";
import type { Job } from "../../../station/job.js";
import type { Parts } from "../../../station/parts.js";
import { type Look, factorBetween, showTap, tapSeen } from "../method/compare-taps.js";
import { isResistorIn } from "../scale/resistor.js";
import { TapMemory } from "./memory.js";

type UsedParts = Parts<"config" | "clock" | "state" | "journal" | "target" | "service">;

// A resonance further from the operating frequency is another band's, or no antenna's.
const SAME_BAND = 1.15;
const SAME_WEATHER_MS = HOUR_MS / 4;
const TELL = 'If that is wrong, give the right one with "variobench tap OHMS".';

/** Whether a tap may be recognised or chosen by this measurement. */
export function isOwnAntenna(
  station: Parts<"target" | "state">,
  look: Look | null | undefined,
): look is Look {
  if (!look || isResistorIn(station)) return false;
  return factorBetween(look.frequencyHz, station.target.frequencyHz ?? NaN) < SAME_BAND;
}

/** Brings the tap in use up to date, by the board or by this look at the antenna. Nothing is switched. */
export async function recogniseTap(station: UsedParts, job: Job, seen?: Look | null): Promise<void> {
  const { taps } = station.config;
  if (!taps) return;
  const memory = station.service(TapMemory);
  await memory.load(job.warn);
  const look = isOwnAntenna(station, seen) ? seen : undefined;
  if (taps.switching === "relay") await followRelays(memory, job, look);
  else if (look) await followHand(station, job, look);
}

async function followRelays(memory: TapMemory, job: Job, look: Look | undefined): Promise<void> {
  const { latest, inUse, declaredOhms } = memory;
  // A board that is out of reach has kept the tap that it was last given.
  const selected = await job.board().then(
    ({ status }) => status.tap ?? 0,
    () => inUse,
  );
  const shown = (look && latest && tapSeen(memory.tapsOhms, latest, look)) ?? selected;
  // A look that belies the relays is not kept, so that the doubt stands until a switching has settled it.
  await memory.note(
    shown < declaredOhms.length ? shown : inUse,
    shown === selected ? look : undefined,
    job.warn,
  );
}

async function followHand(station: UsedParts, job: Job, look: Look): Promise<void> {
  const { clock, state, journal } = station;
  const memory = station.service(TapMemory);
  const { latest, inUse, wasDeclared, declaredOhms } = memory;
  const shown = latest && tapSeen(memory.tapsOhms, latest, look);
  const tap = wasDeclared ? inUse : (shown ?? inUse);
  const name = showTap(declaredOhms[tap]!);
  if (shown === undefined && !wasDeclared)
    job.warn(
      `${latest ? "The sweep fits none of the taps. " : ""}The transformer is taken to be on ${name}. ${TELL}`,
    );
  if (tap !== inUse) journal.event("info", "tap", `The sweep shows that ${name} is now in use.`);

  const onlyTapMoved =
    latest?.angleDeg === (state.get("shaft")?.angleDeg ?? null) &&
    Math.abs(clock.nowMs() - latest.timeMs) < SAME_WEATHER_MS;
  if (latest && shown !== tap) memory.forgetMeasurements();
  else if (onlyTapMoved && tap !== latest.tap) memory.learn(latest.tap, latest.look, tap, look);
  await memory.note(tap, look, job.warn);
  const { advisedTapOhms } = memory.status;
  journal.notice(
    "tap-advice",
    advisedTapOhms ? `For a better match, use ${showTap(advisedTapOhms)}.` : undefined,
    () => state.get("taps")?.advisedTapOhms === advisedTapOhms,
  );
}
