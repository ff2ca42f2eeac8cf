import type { HeadMeasurement } from "../../devices/sensors/sense-head/kind.js";
import { type Limit, namesOf } from "../../models/limits.js";
import { estimatePower } from "../../models/power.js";
import { scale } from "../../rf/complex.js";
import { findResonance } from "../../rf/resonance.js";
import type { Parts } from "../../station/parts.js";
import { radiationOhmsAt, stationPowerAt } from "../design/index.js";
import { anchorOf } from "../matching/index.js";
import type { Reading } from "../matching/method/index.js";
import type { AirReading } from "./method/air-reading.js";
import { type FeedPath, antennaBeyond, declaredPath, sweptPath } from "./method/feed-path.js";

type UsedParts = Parts<"config" | "store" | "state" | "target" | "service">;

interface Known {
  frequencyHz: number;
  path: FeedPath;
  /** The resistance that the network matches, unless it is only a guess. */
  matched: { ohms: number; basis: NonNullable<AirReading["basis"]> } | undefined;
  radiationOhms: number | undefined;
}

/** A line's phase at one frequency serves for others this near. */
const NEAR_FREQUENCY = 0.02;

/** Carries the head's readings out to the antenna, by the latest sweep or else by the station file. */
export class AntennaFigures {
  readonly #station: UsedParts;
  #known: Known | undefined;

  constructor(station: UsedParts) {
    this.#station = station;
  }

  /** Makes do with the station file, unless a sweep has shown better. */
  async declare(frequencyHz: number): Promise<void> {
    const { matchedOhms, basis } = await anchorOf(this.#station);
    const path = declaredPath(this.#station.config.feed, frequencyHz);
    if (!path || this.#knownAt(frequencyHz)) return;
    this.#know(frequencyHz, path, basis ? { ohms: matchedOhms!, basis: "declared" } : undefined);
  }

  /** Call it while the reading's sweep is still the station's latest. */
  learnFrom({
    frequencyHz,
    resistanceOhms,
    ratioCorrection,
    basis: { resistanceOhms: basis },
  }: Reading): void {
    const sweep = this.#station.state.get("sweep")?.report;
    const resonance = sweep && findResonance(sweep);
    const path = resonance && sweptPath(resonance);
    if (!path) return;
    const isGuess = basis === null || basis === "modelled";
    this.#know(frequencyHz, path, isGuess ? undefined : { ohms: resistanceOhms! * ratioCorrection, basis });
  }

  of({ z, forwardW, powerW }: HeadMeasurement, frequencyHz: number): Partial<AirReading> {
    const known = this.#knownAt(frequencyHz);
    const antenna = z && known && antennaBeyond(known.path, z, forwardW);
    if (!antenna) return {};
    const { matched, path, radiationOhms } = known;
    const tuning = { bestSwr: path.reactanceRatio && antenna.bestSwr, excessShare: antenna.excessShare };
    if (!matched) return tuning;
    const antennaZ = scale(antenna.ratio, matched.ohms);
    const antennaCurrentA = Math.sqrt(antenna.powerW / antennaZ.re);
    const driven = radiationOhms && {
      powerW: antenna.powerW,
      totalOhms: antennaZ.re,
      radiationOhms: Math.min(radiationOhms, antennaZ.re),
    };
    const eirpW = driven ? estimatePower(driven).eirpW : null;
    const { config, target } = this.#station;
    const limit = stationPowerAt(config, frequencyHz, target.profile)?.limit;
    return {
      ...tuning,
      antennaZ,
      antennaCurrentA,
      baseVoltageV: path.reactanceRatio && antennaCurrentA * path.reactanceRatio * matched.ohms,
      eirpW,
      maxPowerW: limit && eirpW ? mostAtHeadW(limit, eirpW / powerW) : null,
      ...namesOf(limit),
      basis: matched.basis,
    };
  }

  #know(frequencyHz: number, path: FeedPath, matched: Known["matched"]): void {
    const radiationOhms = radiationOhmsAt(this.#station.config, frequencyHz);
    this.#known = { frequencyHz, path, matched, radiationOhms };
  }

  #knownAt(frequencyHz: number): Known | undefined {
    return this.#known && Math.abs(frequencyHz / this.#known.frequencyHz - 1) < NEAR_FREQUENCY
      ? this.#known
      : undefined;
  }
}

function mostAtHeadW({ eirpW, transmitterW = Infinity }: Limit, eirpPerWatt: number): number {
  return Math.min(eirpW / eirpPerWatt, transmitterW);
}
