import * as z from "zod";
import { CLEAR_BY_HAND, type HoldKind } from "../../../station/holds.js";
import type { Parts } from "../../../station/parts.js";
import type { DocumentKind } from "../../../storage/store.js";
import type { Look } from "../method/solve-scale.js";
import { KEPT_SCALE, scaleName } from "./anchor.js";

declare module "../../../station/state.js" {
  interface StationState {
    /** The step that a scale measurement waits for. */
    scale: { next: "measure" | "end" | null };
  }
}

/** Stored, so that each step can be a command of its own. */
export const FIRST_LOOK: DocumentKind<{ timeMs: number; look: Look | null }> = {
  folder: "scales-begun",
  formatVersion: 1,
  schema: z.object({
    timeMs: z.number(),
    look: z
      .object({
        frequencyHz: z.number().positive(),
        loadedQ: z.number().positive(),
        resistanceRatio: z.number().positive(),
        ratioUncertainty: z.number(),
      })
      .nullable(),
  }),
  whenEmpty: { timeMs: 0, look: null },
};

/** It stands from the first step, as a hand is then at the antenna's base. A small resistor burns at any power. */
export const RESISTOR_IN: HoldKind = {
  code: "scale-resistor",
  boardBits: 0x04,
  reason: "The resistor may still be in the antenna.",
  message:
    'Do not transmit: the resistor of "variobench scale" may be in the antenna. With a controller board, the transmitter is inhibited. Take the resistor out, ' +
    `and run "variobench scale --step end" to show that by a sweep. Or ${CLEAR_BY_HAND}.`,
  bars: "automatic-work",
};

/** Then a sweep says nothing of the antenna's own resistance. */
export function isResistorIn({ state }: Parts<"state">): boolean {
  return state.get("holds")!.some(({ code }) => code === RESISTOR_IN.code);
}

type UsedParts = Parts<"store" | "state" | "holds" | "target">;

export async function endScale(station: UsedParts, warn: (message: string) => void): Promise<void> {
  await station.holds.end(RESISTOR_IN, warn);
  station.state.set("scale", { next: null });
  await station.store.empty(FIRST_LOOK, scaleName(station));
}

/** After a restart, shows the step that was reached. */
export async function resumeScale(station: UsedParts): Promise<void> {
  if (!isResistorIn(station)) return;
  const read = <T>(kind: DocumentKind<T>): Promise<T | undefined> =>
    station.store.read(kind, scaleName(station)).catch(() => undefined);
  const [begun, scale] = [await read(FIRST_LOOK), await read(KEPT_SCALE)];
  if (begun?.look)
    station.state.set("scale", { next: scale && scale.measuredAtMs >= begun.timeMs ? "end" : "measure" });
}
