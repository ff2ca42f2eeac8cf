import { CholeskyDecomposition, Matrix } from "ml-matrix";

/** Accumulates a weighted linear least-squares problem one equation at a time. */
export class LeastSquares {
  readonly #size: number;
  readonly #normal: Float64Array;
  readonly #right: Float64Array;

  constructor(unknowns: number) {
    this.#size = unknowns;
    this.#normal = new Float64Array(unknowns * unknowns);
    this.#right = new Float64Array(unknowns);
  }

  /** Adds `row · x = value`. The weight is one over the equation's variance. */
  add(row: ArrayLike<number>, value: number, weight = 1): void {
    const size = this.#size;
    for (let i = 0; i < size; i++) {
      const weighted = weight * row[i]!;
      if (weighted === 0) continue;
      this.#right[i]! += weighted * value;
      for (let j = i; j < size; j++) this.#normal[i * size + j]! += weighted * row[j]!;
    }
  }

  /** Adds the belief that one unknown is `value`, give or take `sigma`. */
  addPrior(index: number, value: number, sigma: number): void {
    this.#normal[index * this.#size + index]! += 1 / sigma ** 2;
    this.#right[index]! += value / sigma ** 2;
  }

  /** Undefined where the equations do not determine the unknowns. `damping` is Marquardt's. */
  solve(damping = 0): number[] | undefined {
    const solution = this.#factor(damping)?.solve(Matrix.columnVector(Array.from(this.#right)));
    const values = solution?.to1DArray();
    return values?.every(Number.isFinite) ? values : undefined;
  }

  /** The unknowns' covariance, given that the weights are true inverse variances. */
  covariance(): number[][] | undefined {
    return this.#factor(0)?.solve(Matrix.eye(this.#size)).to2DArray();
  }

  #factor(damping: number): CholeskyDecomposition | undefined {
    const size = this.#size;
    if (!this.#normal.every(Number.isFinite)) return undefined;
    const normal = new Matrix(size, size);
    for (let i = 0; i < size; i++) {
      for (let j = i; j < size; j++) {
        const value = this.#normal[i * size + j]! * (i === j ? 1 + damping : 1);
        normal.set(i, j, value).set(j, i, value);
      }
    }
    const factors = new CholeskyDecomposition(normal);
    return factors.isPositiveDefinite() ? factors : undefined;
  }
}
