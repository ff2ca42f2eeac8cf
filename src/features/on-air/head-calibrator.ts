import * as z from "zod";
import { showImpedance, showSwr } from "../../core/display.js";
import { messageOf } from "../../core/errors.js";
import { median, radians } from "../../core/numbers.js";
import type { HeadCalibration, HeadMeasurement } from "../../devices/sensors/sense-head/kind.js";
import { senseHeadKindOf } from "../../devices/sensors/sense-head/kinds.js";
import { bandOf } from "../../rf/bands.js";
import { phaseRad } from "../../rf/complex.js";
import type { Parts } from "../../station/parts.js";
import type { DocumentKind } from "../../storage/store.js";
import type { Reading } from "../matching/method/index.js";
import { type Pair, type ReadPair, calibrationOf, withPair } from "./method/calibration.js";

type UsedParts = Parts<"config" | "clock" | "store" | "state" | "journal">;

/** One for each band, under its name. */
const KEPT_PAIRS: DocumentKind<{ referenceVolts: number; pairs: Pair[] }> = {
  folder: "sense-head",
  formatVersion: 1,
  schema: z.object({
    referenceVolts: z.number(),
    pairs: z.array(
      z.object({
        frequencyHz: z.number().positive(),
        volts: z.array(z.number().min(0)).length(3),
        vnaOhms: z.object({ re: z.number(), im: z.number() }),
        isTelling: z.boolean(),
      }),
    ),
  }),
};

/** The weather may have moved the antenna since an older sweep. */
const FRESH_SWEEP_MS = 3 * 60_000;
const STEADY_READINGS = 5;
const MOST_SWAY_SHARE = 0.03;
const TELLING_PHASE_RAD = radians(8);
/** As loaded Q times the share off resonance: about SWR 1.15. */
const TELLING_DETUNING = 0.035;
/** A coupler's reflected detector has work to do at this SWR, whatever the power. */
const PLAIN_MISMATCH_SWR = 1.4;
/** Changes smaller than these are not worth wearing the board's EEPROM for. */
const WORTH_SENDING = { voltageScale: 0.005, phaseDeg: 0.3 };

/** Checks and corrects the head, by each sweep that a transmission follows closely. */
export class HeadCalibrator {
  calibration: HeadCalibration | undefined;
  /** Why the head's word is not to be taken. */
  doubt: string | undefined;
  readonly #station: UsedParts;
  #band: string | undefined;
  #pairs: Pair[] = [];
  #refusals = 0;
  #sweep: { reading: Reading; atMs: number; angleDeg: unknown; volts: number[][] } | undefined;

  constructor(station: UsedParts) {
    this.#station = station;
  }

  /** It agreed with the latest sweep, and has shown that its phase runs the right way. */
  get isProven(): boolean {
    return (
      this.calibration !== undefined && this.#refusals === 0 && this.#pairs.some(({ isTelling }) => isTelling)
    );
  }

  /** Takes up what is stored for this frequency's band. */
  async useBandOf(frequencyHz: number): Promise<void> {
    const { store, journal, config } = this.#station;
    const band = bandOf(frequencyHz)?.name ?? `${Number((frequencyHz / 1000).toPrecision(2))}kHz`;
    if (band === this.#band) return;
    const kept = await store.read(KEPT_PAIRS, band).catch((error: unknown) => {
      journal.event(
        "warning",
        "head-calibration",
        `${messageOf(error)}. The sense head will be calibrated afresh.`,
      );
    });
    this.#band = band;
    this.#pairs = kept && kept.referenceVolts === config.sense_head!.referenceVolts ? kept.pairs : [];
    this.calibration = calibrationOf(this.#pairs, this.#read);
    this.#judge(undefined);
  }

  noteSweep(reading: Reading | null): void {
    const { clock, state } = this.#station;
    this.#sweep = reading
      ? { reading, atMs: clock.monotonicMs(), angleDeg: state.get("shaft")?.angleDeg, volts: [] }
      : undefined;
  }

  /** Later readings are of an antenna that power may have warmed. */
  forgetSweep(): void {
    this.#sweep = undefined;
  }

  /** Takes each steady reading. True if `calibration` has changed. */
  noteCarrier(measured: HeadMeasurement & { volts: number[] }, frequencyHz: number): boolean {
    const { clock, state } = this.#station;
    const sweep = this.#sweep;
    if (!measured.z && !measured.isUnconfirmed && this.doubt) this.#judge(undefined);
    if (!sweep || sweep.volts.push(measured.volts) < STEADY_READINGS) return false;
    this.forgetSweep();
    const { reading } = sweep;
    const isSameAntenna =
      clock.monotonicMs() - sweep.atMs < FRESH_SWEEP_MS &&
      sweep.angleDeg === state.get("shaft")?.angleDeg &&
      reading.frequencyHz === frequencyHz;
    if (!isSameAntenna) return false;
    if (!measured.z) {
      const dead = `The coupler shows nothing reflected where the VNA shows SWR ${showSwr(reading.swr)}. Check its detector on A2: it cannot trip without it.`;
      if (measured.isUnconfirmed && reading.swr > PLAIN_MISMATCH_SWR) this.#judge(dead);
      return false;
    }
    // A wire that sways is seldom where the sweep's fit has put it.
    if (sweep.volts.some((volts) => swaysFrom(volts, measured.volts))) return false;
    const detuning = reading.loadedQ * Math.abs(reading.resonanceHz / frequencyHz - 1);
    const pair = {
      frequencyHz,
      volts: measured.volts.map((_, pin) => median(sweep.volts.map((volts) => volts[pin]!))),
      vnaOhms: reading.z,
      isTelling: detuning > TELLING_DETUNING || Math.abs(phaseRad(reading.z)) > TELLING_PHASE_RAD,
    };
    const pairs = withPair(this.#pairs, pair, this.#read);
    this.#judge(
      pairs
        ? undefined
        : `The sense head read ${showImpedance(measured.z)} where the VNA had read ${showImpedance(reading.z)}. ` +
            "Check the head's band jumper and detectors, the VNA's calibration, and that the transmitter is on the operating frequency.",
    );
    return pairs !== undefined && this.#adopt(pairs);
  }

  readonly #read: ReadPair = ({ volts, frequencyHz }, calibration) => {
    const config = this.#station.config.sense_head!;
    return senseHeadKindOf(config).measure(volts, config, { frequencyHz, calibration })?.z;
  };

  #adopt(pairs: Pair[]): boolean {
    const { store, journal, config } = this.#station;
    const [before, now] = [this.calibration, calibrationOf(pairs, this.#read)!];
    this.#pairs = pairs;
    store.write(KEPT_PAIRS, this.#band!, { referenceVolts: config.sense_head!.referenceVolts, pairs }).then(
      () => journal.notice("head-unsaved", undefined),
      (error: unknown) =>
        journal.notice("head-unsaved", `The sense head's calibration was not saved. ${messageOf(error)}`),
    );
    if (now.reversed && !before?.reversed)
      journal.event(
        "warning",
        "head-reversed",
        "The sense head's winding is reversed. Its readings now allow for that.",
      );
    const isChanged =
      now.reversed !== before?.reversed ||
      (["voltageScale", "phaseDeg"] as const).some(
        (key) => Math.abs(now[key] - before[key]) > WORTH_SENDING[key],
      );
    if (isChanged) this.calibration = now;
    return isChanged;
  }

  /** A head that has agreed before is allowed one disagreement, which a shower can cause. */
  #judge(disagreement: string | undefined): void {
    this.#refusals = disagreement ? this.#refusals + 1 : 0;
    this.doubt = this.#refusals > Number(this.#pairs.length > 0) ? disagreement : undefined;
    const { journal, state } = this.#station;
    const lastTune = state.get("lastTune");
    // One may be the weather's doing all the same. After a tune, the next transmission puts it to the test again.
    const isStillSo = (): boolean => this.#refusals > 1 || state.get("lastTune") === lastTune;
    journal.notice("head-disagrees", this.doubt, isStillSo);
  }
}

function swaysFrom(volts: number[], other: number[]): boolean {
  return volts.some((pinVolts, pin) => Math.abs(pinVolts / other[pin]! - 1) > MOST_SWAY_SHARE);
}
