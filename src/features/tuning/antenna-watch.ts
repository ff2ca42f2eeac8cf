import type { Parts } from "../../station/parts.js";
import { type CheckRecord, saveCheck } from "../../storage/logbook/checks.js";
import { isResistorIn } from "../matching/index.js";
import type { Reading } from "../matching/method/index.js";
import type { Reach, VariometerCurve } from "./method/curve.js";

type UsedParts = Parts<"clock" | "state" | "journal" | "target">;

declare module "../../station/state.js" {
  interface StationState {
    /** The latest look at the antenna. `reading` is null if it showed no resonance. */
    antenna: {
      timeMs: number;
      profile: string;
      tapOhms: number | null;
      angleDeg: number | null;
      swr: number;
      reading: Reading | null;
    };
  }
}

export interface Observation {
  profile: string;
  curve: VariometerCurve | undefined;
  swr: number;
  reading: Reading | null;
  angleDeg: number | null;
}

const SCALE_OUTDATED =
  'The matching network or the antenna has changed since "variobench scale", so ohms are not known. Run it again.';

/** Shows and logs each measurement of the antenna. */
export class AntennaWatch {
  readonly #station: UsedParts;
  /** Warnings by code, for a feature that compares each check with earlier ones. Undefined takes one down. */
  trendsOf:
    | ((check: CheckRecord, reading: Reading, reach: Reach | undefined) => Record<string, string | undefined>)
    | undefined;

  constructor(station: UsedParts) {
    this.#station = station;
  }

  /** Returns the warnings that stand. */
  observe(
    { profile, curve, swr, reading, angleDeg }: Observation,
    warn: (message: string) => void,
  ): string[] {
    const { state, journal, clock, target } = this.#station;
    const timeMs = clock.nowMs();
    state.set("antenna", {
      timeMs,
      profile,
      tapOhms: state.get("taps")?.tapOhms ?? null,
      angleDeg,
      swr,
      reading,
    });
    // The resistor of a scale measurement is no part of the antenna, and nor is a bad contact.
    if (!reading || reading.isSuspect || isResistorIn(this.#station)) return [];

    const { frequencyHz, bestSwr, resonanceHz, loadedQ, unloadedQ, resistanceOhms, capacitanceF } = reading;
    const reach = angleDeg === null ? undefined : curve?.reachFrom(angleDeg);
    const check = {
      ...{ timeMs, profile, frequencyHz, swr, bestSwr, resonanceHz, loadedQ, unloadedQ, angleDeg },
      ...{ resistanceOhms, capacitanceF, basis: reading.basis.resistanceOhms },
      midResonanceHz: reach
        ? (resonanceHz * (1 + this.#tapShift(reading))) / Math.sqrt((reach.least + reach.most) / 2)
        : null,
    };
    const trends = this.trendsOf?.(check, reading, reach);
    journal.record((logbook) => saveCheck(logbook, check), warn);

    const warnings = {
      "scale-outdated": reading.scaleOutdated ? SCALE_OUTDATED : undefined,
      ...trends,
    };
    for (const [code, message] of Object.entries(warnings))
      journal.notice(code, message, target.isUnchanged());
    return Object.values(warnings).filter((message) => message !== undefined);
  }

  /** The share by which the transformer's tap lowers the resonance, which would pass for more capacitance. */
  #tapShift({ tapOhms, unloadedQ, resistanceOhms }: Reading): number {
    const addedOhms = this.#station.state
      .get("taps")
      ?.taps.find(({ ohms }) => ohms === tapOhms)?.reactanceOhms;
    return addedOhms && resistanceOhms ? addedOhms / (2 * unloadedQ * resistanceOhms) : 0;
  }
}
