import * as z from "zod";
import { InputError } from "../core/errors.js";
import type { DocumentKind, Store } from "./store.js";

/** Used without being named, if it was made on the same model of VNA. */
export const DEFAULT_CALIBRATION = "default";

const reading = z.object({ re: z.number(), im: z.number() });

export const savedCalibrationSchema = z.object({
  savedAtMs: z.number().min(0).max(8.64e15),
  /** What the standards were read through: nothing, or the VNA's own correction. Sweeps must be read the same way. */
  basis: z.enum(["raw", "device"]),
  /** The VNA that it was made on. Null if it was imported. */
  model: z.string().nullable(),
  /** The standards as read, not error terms, so that better arithmetic can use old measurements. */
  points: z
    .array(
      z.object({
        frequencyHz: z.number().min(0),
        short: reading,
        open: reading,
        load: reading,
        through: reading.optional(),
        throughReflection: reading.optional(),
        isolation: reading.optional(),
      }),
    )
    .min(1),
});

export type SavedCalibration = z.output<typeof savedCalibrationSchema>;

export const CALIBRATIONS: DocumentKind<SavedCalibration> = {
  folder: "calibrations",
  formatVersion: 1,
  schema: savedCalibrationSchema,
};

export interface CalibrationSummary extends Omit<SavedCalibration, "points"> {
  name: string;
  startHz: number;
  stopHz: number;
  points: number;
  hasThrough: boolean;
}

export function summarise(
  name: string,
  { points, savedAtMs, basis, model }: SavedCalibration,
): CalibrationSummary {
  const frequenciesHz = Float64Array.from(points, (point) => point.frequencyHz).sort();
  const hasThrough = points.every((point) => point.through);
  return {
    name,
    savedAtMs,
    basis,
    model,
    startHz: frequenciesHz[0]!,
    stopHz: frequenciesHz.at(-1)!,
    points: points.length,
    hasThrough,
  };
}

export async function requireCalibration(store: Store, name: string): Promise<SavedCalibration> {
  const saved = await store.read(CALIBRATIONS, name);
  if (saved) return saved;
  const names = (await store.names(CALIBRATIONS)).map((known) => `"${known}"`);
  const advice = names.length > 0 ? `Stored: ${names.join(", ")}.` : 'Make one with "variobench calibrate".';
  throw new InputError("no-calibration", `There is no calibration "${name}". ${advice}`);
}

/** A stored name, a calibration itself, or false for none but the device's own. */
export type CalibrationChoice = string | SavedCalibration | false;
