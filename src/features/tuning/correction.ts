import type { Drive } from "../../devices/drives/drive.js";
import type { Parts } from "../../station/parts.js";
import { variometerOf } from "./learned-curves.js";
import { type Correction, correction } from "./method/correction.js";

/** The one move that takes out an excess of inductance, by what sweeps have taught. Undefined if that is unsure. */
export async function correctionFor(
  station: Parts<"config" | "store" | "target">,
  drive: Drive,
  excessShare: number,
): Promise<Correction | undefined> {
  const variometer = await variometerOf(station, station.target.requireProfile(), () => undefined);
  const { stored, backlashDeg } = variometer;
  if (typeof stored === "object" && stored.isDoubted) return undefined;
  return correction({ drive, backlashDeg }, variometer, -excessShare);
}
