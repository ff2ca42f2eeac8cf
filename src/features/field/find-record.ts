import { InputError } from "../../core/errors.js";
import { nearestWord } from "../../core/spelling.js";
import { nameplateOf } from "../../station/file/rf-path.js";
import type { Parts } from "../../station/parts.js";
import type { Logbook } from "../../storage/logbook/logbook.js";
import { anchorOf, feedInUse } from "../matching/index.js";
import { type FieldRecord, type FieldSetup, fieldRecords } from "./records.js";

const MOST_SWEEPS = 100;
export const MOST_POINTS = 5001;

export type ListedRecord = ReturnType<typeof fieldRecords>[number];

export function findRecord(logbook: Logbook, name: string): ListedRecord | undefined {
  const wanted = name.trim().normalize().toLowerCase();
  return fieldRecords(logbook).find((record) => record.name.toLowerCase() === wanted);
}

export function requireRecord(logbook: Logbook, name: string): ListedRecord {
  const record = findRecord(logbook, name);
  if (record) return record;
  const names = fieldRecords(logbook).map((known) => known.name);
  const nearest = nearestWord(name, names);
  const advice = nearest === undefined ? "Open it first." : `Did you mean "${nearest}"?`;
  throw new InputError("no-field-record", `There is no field record "${name}". ${advice}`);
}

export function requireRecordWithRoom(logbook: Logbook, name: string): FieldRecord {
  const record = requireRecord(logbook, name);
  if (record.sweepCount < MOST_SWEEPS) return record;
  throw new InputError(
    "field-record-full",
    `"${record.name}" has the limit of ${MOST_SWEEPS} sweeps. Open another record.`,
  );
}

/** What the station file and `scale` say. The nameplate is rough, so it serves only where the transformer is unknown. */
export async function stationSetup(
  station: Parts<"config" | "store" | "state" | "target" | "service">,
  frequencyHz: number,
): Promise<FieldSetup> {
  await anchorOf(station);
  const [feed, { target }] = [feedInUse(station), station];
  const coil = feed.impedanceRatio === undefined ? nameplateOf(target.profileFor(frequencyHz)) : undefined;
  return { feed, inductanceH: coil && (coil.maxInductanceH + coil.minInductanceH) / 2 };
}

/** What `over` says takes the place of what `under` says. A ratio is surer than an inductance that lies under it. */
export function overlaid(under: FieldSetup, over: Partial<FieldSetup>): FieldSetup {
  const given = Object.entries(over.feed ?? {}).filter(([, value]) => value !== undefined);
  const fallbackH = over.feed?.impedanceRatio === undefined ? under.inductanceH : undefined;
  return {
    feed: { ...under.feed, ...Object.fromEntries(given) },
    inductanceH: over.inductanceH ?? fallbackH,
  };
}

export function requireFrequencyHz(frequencyHz: number | undefined): number {
  if (frequencyHz !== undefined) return frequencyHz;
  throw new InputError(
    "no-frequency",
    "The operating frequency is not known. Give it, as in --frequency 475.7kHz.",
  );
}
