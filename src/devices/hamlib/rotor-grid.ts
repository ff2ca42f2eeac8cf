// Controllers take tenths or whole degrees, and Hamlib does not say which.
const FINEST_DEG = 0.01;
const USUAL_GRIDS_DEG = [0.1, 1];

const isOn = (gridDeg: number, azimuthDeg: number): boolean =>
  Math.abs(azimuthDeg / gridDeg - Math.round(azimuthDeg / gridDeg)) < 1e-3;

/** Where a rotor can stop: as the station file says, or else as its landings show. */
export class RotorGrid {
  readonly #statedDeg: number | undefined;
  #possibleDeg = USUAL_GRIDS_DEG;
  #shownDeg = FINEST_DEG;
  #scatterDeg = 0;

  constructor(statedDeg: number | undefined) {
    this.#statedDeg = statedDeg;
  }

  /** Commands are multiples of this. */
  get stepDeg(): number {
    return this.#statedDeg ?? this.#shownDeg;
  }

  /** No finer than the error with which it lands. */
  get resolutionDeg(): number {
    return Math.max(this.stepDeg, this.#scatterDeg);
  }

  noteReading(azimuthDeg: number): void {
    this.#possibleDeg = this.#possibleDeg.filter((gridDeg) => isOn(gridDeg, azimuthDeg));
    if (!this.#possibleDeg.includes(this.#shownDeg)) this.#shownDeg = FINEST_DEG;
  }

  noteLanding(commandedDeg: number, reachedDeg: number): void {
    const missDeg = Math.abs(reachedDeg - commandedDeg);
    const gridDeg = this.#possibleDeg.find((grid) => !isOn(grid, commandedDeg) && missDeg < grid);
    if (gridDeg !== undefined && this.#statedDeg === undefined)
      this.#shownDeg = Math.max(this.#shownDeg, gridDeg);
    // Halving lets one bad landing be forgotten.
    else this.#scatterDeg = Math.max(this.#scatterDeg / 2, 2 * missDeg);
  }
}
