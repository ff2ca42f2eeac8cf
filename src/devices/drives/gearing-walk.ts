// Proves a stepper's gearing from the antenna's resonance. A variometer's inductance levels off towards both ends
// of its half turn, and is steep for some 120° between. The shaft goes on in short legs, and only while the curve
// stays steep, so it stops before an end however far each step truly turns it. If the steep part lasts for
// 100° of the count, the shaft cannot be turning twice as far as counted.
import { mean, minimumBy, sum } from "../../core/numbers.js";

/** The shaft and the antenna. Angles are counted ones. */
export interface WalkedShaft {
  /** Here the count is known to be true. */
  startDeg: number;
  minDeg: number;
  maxDeg: number;
  resolutionDeg: number;
  turnTo(angleDeg: number): Promise<number>;
  /** ln(LC), from one sweep. */
  measure(): Promise<number>;
}

export type WalkResult =
  { found: "right" } | { found: "no-response"; turnedDeg: number } | { found: "too-far"; times: number };

interface Stop {
  angleDeg: number;
  logLc: number;
}

const PROVING_DEG = 100;
/** A cosine has fallen to this share of its steepest slope 37° before its end. */
const LEVEL_SHARE = 0.6;
/** So the steep part of a true half turn is about this long, and ends about this near to its end. */
const [STEEP_DEG, LEVEL_DEG] = [140, 35];
/** Each leg is this share of the way so far, so that the last one cannot cross what is left. */
const LEG_SHARE = 0.12;
/** 16° if the shaft turns 32 times too far. */
const SHORTEST_LEG_DEG = 0.5;
/** A variometer that can cover a band changes ln(LC) by more than this over its steep part. */
const LEAST_SWING = 0.025;
/** Until ln(LC) has changed by this much, the shaft cannot have gone far, and the legs double. */
const FIRST_CHANGE = 0.01;
/** The standard deviation of ln(LC) from sweep to sweep, with the weather's drift, is taken as no less. */
const LEAST_SIGMA = 1e-4;
const [CALM_SIGMA, SWEEPS_IN_WIND] = [3e-4, 6];

export async function walkGearing(shaft: WalkedShaft): Promise<WalkResult> {
  const { startDeg, minDeg, maxDeg } = shaft;
  const walk = await Walk.begin(shaft);
  const [farDeg, nearDeg] = maxDeg - startDeg >= startDeg - minDeg ? [maxDeg, minDeg] : [minDeg, maxDeg];
  const [farRoomDeg, nearRoomDeg] = [Math.abs(farDeg - startDeg), Math.abs(nearDeg - startDeg)];
  const out = await walk.towards(farDeg, 0, nearRoomDeg < 0.1 * farRoomDeg);
  if (!walk.hasResponse) return { found: "no-response", turnedDeg: Math.abs(out.angleDeg - startDeg) };
  const levelsWhereExpected = walk.steepDeg > LEVEL_DEG && Math.abs(farDeg - out.angleDeg) < LEVEL_DEG;
  if (!out.hasLevelled || levelsWhereExpected) return { found: "right" };
  // The coupling may only be clamped askew, with more of the steep part on the other side.
  await walk.towards(nearDeg, (walk.steepDeg * nearRoomDeg) / farRoomDeg, false);
  return walk.steepDeg >= PROVING_DEG
    ? { found: "right" }
    : { found: "too-far", times: STEEP_DEG / walk.steepDeg };
}

class Walk {
  /** The length of the steep part so far. */
  steepDeg = 0;
  hasResponse = false;
  /** Of ln(LC), per degree. */
  #steepestSlope = 0;
  readonly #shaft: WalkedShaft;
  readonly #sweepsAtStop: number;
  /** Two stops can differ by this much in ln(LC) with the shaft still. */
  readonly #noise: number;

  private constructor(shaft: WalkedShaft, sigma: number) {
    this.#shaft = shaft;
    this.#sweepsAtStop = sigma > CALM_SIGMA ? SWEEPS_IN_WIND : 1;
    this.#noise = 3 * Math.max(LEAST_SIGMA, sigma) * Math.sqrt(2 / this.#sweepsAtStop);
  }

  static async begin(shaft: WalkedShaft): Promise<Walk> {
    const readings = await measureTimes(shaft, SWEEPS_IN_WIND);
    const squares = readings.map((reading) => (reading - mean(readings)) ** 2);
    return new Walk(shaft, Math.sqrt(sum(squares) / (readings.length - 1)));
  }

  /**
   * Goes from the start until the curve levels off, the proof is complete or the travel ends.
   * The legs are sized as if `creditDeg` had been covered already.
   */
  async towards(
    endDeg: number,
    creditDeg: number,
    startsAtEnd: boolean,
  ): Promise<{ angleDeg: number; hasLevelled: boolean }> {
    const { startDeg, resolutionDeg } = this.#shaft;
    const [earlierDeg, earlierSlope] = [this.steepDeg, this.#steepestSlope];
    let stops = [await this.#visit(startDeg)];
    for (;;) {
      const { angleDeg } = stops.at(-1)!;
      const [turnedDeg, leftDeg] = [Math.abs(angleDeg - stops[0]!.angleDeg), Math.abs(endDeg - angleDeg)];
      const change = changeOver(stops);
      const isUnderWay = earlierDeg > 0 || change > FIRST_CHANGE + this.#noise;
      this.steepDeg = earlierDeg + this.#oneWayDeg(stops);
      this.hasResponse ||= change > 3 * this.#noise;
      if (isUnderWay && stops.length > 1) {
        const steepest = this.#steepestPart(stops);
        this.#steepestSlope = Math.max(earlierSlope, Math.abs(steepest.slope));
        if (this.#isLevel(stops, steepest.slope)) {
          // A curve that has changed little, or only grown flatter, since one end of the travel has its own end there.
          const isNearEnd = startsAtEnd && (change < LEAST_SWING || steepest.share < 1 / 4);
          if (!isNearEnd) return { angleDeg, hasLevelled: true };
          stops = stops.slice(-1);
          continue;
        }
      }
      if ((this.hasResponse ? this.steepDeg : turnedDeg) >= PROVING_DEG || leftDeg < resolutionDeg)
        return { angleDeg, hasLevelled: false };
      const wantedDeg = isUnderWay ? LEG_SHARE * (creditDeg + turnedDeg) : turnedDeg;
      const legDeg = Math.max(
        SHORTEST_LEG_DEG,
        resolutionDeg,
        Math.min(wantedDeg, LEG_SHARE * PROVING_DEG + Math.max(0, PROVING_DEG - turnedDeg)),
      );
      stops.push(await this.#visit(angleDeg + Math.sign(endDeg - angleDeg) * Math.min(legDeg, leftDeg)));
    }
  }

  async #visit(targetDeg: number): Promise<Stop> {
    const angleDeg = await this.#shaft.turnTo(targetDeg);
    return { angleDeg, logLc: mean(await measureTimes(this.#shaft, this.#sweepsAtStop)) };
  }

  /** From where ln(LC) first came to its least, within the noise, to where it first came to its most. */
  #oneWayDeg(stops: Stop[]): number {
    const [leastAtDeg, mostAtDeg] = [1, -1].map((side) => {
      const extreme = minimumBy(stops, ({ logLc }) => side * logLc)!.logLc;
      return stops.find(({ logLc }) => Math.abs(logLc - extreme) <= this.#noise)!.angleDeg;
    });
    return Math.abs(mostAtDeg! - leastAtDeg!);
  }

  /** Less what noise could have added. `share` is how far along the way it lies, not counting the backlash. */
  #steepestPart(stops: Stop[]): { slope: number; share: number } {
    const [first, last] = [stops[0]!, stops.at(-1)!];
    const firstChanged = stops.findIndex(({ logLc }) => Math.abs(logLc - first.logLc) > this.#noise);
    const takenUpDeg = stops[Math.max(0, firstChanged - 1)]!.angleDeg;
    const parts = stops.flatMap((from, index) =>
      stops.slice(index + 1).map((to) => {
        const change = to.logLc - from.logLc;
        const sure = Math.sign(change) * Math.max(0, Math.abs(change) - this.#noise);
        // A step in the weather would make one short leg look very steep.
        const lengthDeg = Math.max(
          Math.abs(to.angleDeg - from.angleDeg),
          Math.abs(last.angleDeg - first.angleDeg) / 5,
        );
        const share = ((from.angleDeg + to.angleDeg) / 2 - takenUpDeg) / (last.angleDeg - takenUpDeg);
        return { slope: sure / lengthDeg, share };
      }),
    );
    return minimumBy(parts, ({ slope }) => -Math.abs(slope))!;
  }

  /** True if the last leg was surely much flatter than the steepest part, or ran the other way. */
  #isLevel(stops: Stop[], steepSlope: number): boolean {
    const [from, to] = [stops.at(-2)!, stops.at(-1)!];
    const change = Math.sign(steepSlope) * (to.logLc - from.logLc);
    return (
      change + this.#noise / 2 < LEVEL_SHARE * this.#steepestSlope * Math.abs(to.angleDeg - from.angleDeg)
    );
  }
}

function changeOver(stops: Stop[]): number {
  const values = stops.map(({ logLc }) => logLc);
  return Math.max(...values) - Math.min(...values);
}

async function measureTimes(shaft: WalkedShaft, times: number): Promise<number[]> {
  const readings: number[] = [];
  while (readings.length < times) readings.push(await shaft.measure());
  return readings;
}
