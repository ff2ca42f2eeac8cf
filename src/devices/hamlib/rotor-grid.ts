import { clamp } from "../../core/numbers.js";

export interface RotorGeometry {
  /** The azimuth at which the shaft is at 0°. */
  offsetDeg: number;
  /** Azimuth falls as the shaft angle rises. */
  reversed: boolean;
  minDeg: number;
  maxDeg: number;
  resolutionDeg?: number;
}

// Controllers take tenths or whole degrees, and Hamlib does not say which.
const FINEST_DEG = 0.01;
const USUAL_GRIDS_DEG = [0.1, 1];

const isOn = (gridDeg: number, azimuthDeg: number): boolean =>
  Math.abs(azimuthDeg / gridDeg - Math.round(azimuthDeg / gridDeg)) < 1e-3;

/** Shaft angle against azimuth, and where a rotor can stop: as the station file says, or else as its landings show. */
export class RotorGrid {
  readonly #geometry: RotorGeometry;
  #possibleDeg = USUAL_GRIDS_DEG;
  #shownDeg = FINEST_DEG;
  #scatterDeg = 0;

  constructor(geometry: RotorGeometry) {
    this.#geometry = geometry;
  }

  /** Commands are multiples of this. */
  get stepDeg(): number {
    return this.#geometry.resolutionDeg ?? this.#shownDeg;
  }

  /** No finer than the error with which it lands. */
  get resolutionDeg(): number {
    return Math.max(this.stepDeg, this.#scatterDeg);
  }

  azimuthOf(angleDeg: number): number {
    return this.#geometry.offsetDeg + (this.#geometry.reversed ? -angleDeg : angleDeg);
  }

  nearestStopDeg(angleDeg: number): number {
    const { minDeg, maxDeg } = this.#geometry;
    const stepsTo = (deg: number): number => this.azimuthOf(deg) / this.stepDeg;
    const ends = [stepsTo(minDeg), stepsTo(maxDeg)];
    const steps = clamp(
      Math.round(stepsTo(angleDeg)),
      Math.ceil(Math.min(...ends) - 1e-6),
      Math.floor(Math.max(...ends) + 1e-6),
    );
    return clamp(this.#angleOf(steps * this.stepDeg), minDeg, maxDeg);
  }

  /** Returns the shaft angle. */
  noteReading(azimuthDeg: number): number {
    this.#possibleDeg = this.#possibleDeg.filter((gridDeg) => isOn(gridDeg, azimuthDeg));
    if (!this.#possibleDeg.includes(this.#shownDeg)) this.#shownDeg = FINEST_DEG;
    // Some controllers report -10° as 350°.
    const middleDeg = this.azimuthOf((this.#geometry.minDeg + this.#geometry.maxDeg) / 2);
    return this.#angleOf(azimuthDeg - 360 * Math.round((azimuthDeg - middleDeg) / 360));
  }

  noteLanding(targetDeg: number, reachedDeg: number): void {
    const missDeg = Math.abs(reachedDeg - targetDeg);
    const gridDeg = this.#possibleDeg.find(
      (grid) => !isOn(grid, this.azimuthOf(targetDeg)) && missDeg < grid,
    );
    if (gridDeg !== undefined && this.#geometry.resolutionDeg === undefined) {
      this.#shownDeg = Math.max(this.#shownDeg, gridDeg);
    } else {
      // Halving lets one bad landing be forgotten.
      this.#scatterDeg = Math.max(this.#scatterDeg / 2, 2 * missDeg);
    }
  }

  #angleOf(azimuthDeg: number): number {
    const turnedDeg = azimuthDeg - this.#geometry.offsetDeg;
    return Number((this.#geometry.reversed ? -turnedDeg : turnedDeg).toFixed(6)) + 0;
  }
}
