// Proves a stepper's gearing from the antenna's resonance. A variometer's inductance levels off towards both ends
// of its half turn, and is steep for some 120° between. The shaft goes on in short legs, and only while the curve
// stays steep, so it stops before an end however far each step truly turns it. If the steep part lasts for
// 100° of the count, the shaft cannot be turning twice as far as counted.
import { clamp, mean, minimumBy, sum } from "../../core/numbers.js";

/** The shaft and the antenna. Angles are counted ones. */
export interface WalkedShaft {
  /** Here the count is known to be true. */
  startDeg: number;
  minDeg: number;
  maxDeg: number;
  resolutionDeg: number;
  turnTo(angleDeg: number): Promise<number>;
  /** ln(LC), from one sweep after a pause. */
  measure(pauseMs?: number): Promise<number>;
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
const LEG_SHARE = 0.1;
/** 8° if the shaft turns 32 times too far. */
const SHORTEST_LEG_DEG = 0.25;
/** A variometer that can cover a band changes ln(LC) by more than this over its steep part. */
const LEAST_SWING = 0.025;
/** Until ln(LC) has changed by this much, the shaft cannot have gone far, and the legs double. */
const FIRST_CHANGE = 0.01;
/** The standard deviation of ln(LC) from sweep to sweep, with the weather's drift, is taken as no less. */
const LEAST_SIGMA = 1e-4;
/** A leg should change ln(LC) by more than the weather does while a transmission is waited out. */
const WEATHER_STEP = 0.005;
const [CALM_SIGMA, SWEEPS_IN_WIND] = [3e-4, 6];
/** A wire swings in a second or two, and the sweeps of one stop must span that. */
const SWAY_PAUSE_MS = 300;

export async function walkGearing(shaft: WalkedShaft): Promise<WalkResult> {
  const { startDeg, minDeg, maxDeg } = shaft;
  const walk = new Walk(shaft);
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
  /** Of ln(LC), at each stop that had several sweeps. */
  readonly #variances: number[] = [];

  constructor(shaft: WalkedShaft) {
    this.#shaft = shaft;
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
    let mayMeetNearEnd = startsAtEnd;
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
        const [lastChange, lastDeg] = lastLegOf(stops, steepest.slope);
        // From one end of the travel, a curve that has changed little, or only grown flatter, has its own end ahead.
        const isBeforeNearEnd = mayMeetNearEnd && (change < LEAST_SWING || steepest.share < 1 / 4);
        if (isBeforeNearEnd && lastChange < -this.#noise / 2) {
          [stops, mayMeetNearEnd] = [stops.slice(-2), false];
          continue;
        }
        if (!isBeforeNearEnd && lastChange + this.#noise / 2 < LEVEL_SHARE * this.#steepestSlope * lastDeg)
          return { angleDeg, hasLevelled: true };
      }
      if ((this.hasResponse ? this.steepDeg : turnedDeg) >= PROVING_DEG || leftDeg < resolutionDeg)
        return { angleDeg, hasLevelled: false };
      const clearDeg = (this.#noise + WEATHER_STEP) / this.#steepestSlope;
      const soFarDeg = creditDeg + turnedDeg;
      const wantedDeg = isUnderWay ? clamp(clearDeg, LEG_SHARE * soFarDeg, soFarDeg / 2) : turnedDeg;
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
    const readings = [await this.#shaft.measure()];
    if (this.#isCalm) return { angleDeg, logLc: readings[0]! };
    while (readings.length < SWEEPS_IN_WIND) readings.push(await this.#shaft.measure(SWAY_PAUSE_MS));
    const logLc = mean(readings);
    this.#variances.push(sum(readings.map((reading) => (reading - logLc) ** 2)) / (readings.length - 1));
    return { angleDeg, logLc };
  }

  get #isCalm(): boolean {
    return this.#variances.length > 0 && Math.sqrt(mean(this.#variances)) < CALM_SIGMA;
  }

  /** Two stops can differ by this much in ln(LC) with the shaft still: three standard deviations. */
  get #noise(): number {
    const sigma = Math.max(LEAST_SIGMA, Math.sqrt(mean(this.#variances)));
    return 3 * sigma * Math.sqrt(this.#isCalm ? 2 : 2 / SWEEPS_IN_WIND);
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
}

function changeOver(stops: Stop[]): number {
  const values = stops.map(({ logLc }) => logLc);
  return Math.max(...values) - Math.min(...values);
}

/** Its change in ln(LC), which is negative if it ran against `slope`, and its length. */
function lastLegOf(stops: Stop[], slope: number): [change: number, lengthDeg: number] {
  const [from, to] = [stops.at(-2)!, stops.at(-1)!];
  return [Math.sign(slope) * (to.logLc - from.logLc), Math.abs(to.angleDeg - from.angleDeg)];
}
