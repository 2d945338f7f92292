import { NONE } from './heaps.js';
import type { IndependentSet } from './independent-set.js';
import { inverse, multiplyAdd } from './modular.js';

/**
 * Vectors independent modulo a prime. It keeps a basis of the whole space that contains the members, as the
 * matrix that gives any vector's coordinates in it. A removed member stays in that basis as a filler.
 */
export class VectorSet implements IndependentSet {
  readonly cost: number;
  private readonly rows: Float64Array[];
  private readonly memberAt: Int32Array;

  constructor(
    private readonly vectors: readonly (readonly number[])[],
    private readonly prime: number,
  ) {
    const dimension = vectors[0]?.length ?? 0;
    this.rows = Array.from({ length: dimension }, (_, i) => new Float64Array(dimension).fill(1, i, i + 1));
    this.memberAt = new Int32Array(dimension).fill(NONE);
    this.cost = 4 * dimension + Math.ceil(dimension ** 2 / 4);
  }

  spans(element: number): boolean {
    return this.fillerRowOf(element) === NONE;
  }

  circuit(element: number): number[] {
    return Array.from(this.memberAt).filter(
      (member, row) => member !== NONE && this.coordinate(element, row),
    );
  }

  add(element: number): void {
    const { rows, prime } = this;
    const pivotRow = this.fillerRowOf(element);
    const pivot = rows[pivotRow];
    const scale = inverse(this.coordinate(element, pivotRow), prime);
    for (let i = 0; i < pivot.length; i++) pivot[i] = multiplyAdd(pivot[i], scale, 0, prime);
    rows.forEach((values, row) => {
      const factor = row === pivotRow ? 0 : this.coordinate(element, row);
      if (factor === 0) return;
      for (let i = 0; i < pivot.length; i++) {
        values[i] = multiplyAdd(prime - factor, pivot[i], values[i], prime);
      }
    });
    this.memberAt[pivotRow] = element;
  }

  remove(member: number): void {
    this.memberAt[this.memberAt.indexOf(member)] = NONE;
  }

  private fillerRowOf(element: number): number {
    return this.memberAt.findIndex((member, row) => member === NONE && this.coordinate(element, row) !== 0);
  }

  private coordinate(element: number, row: number): number {
    const vector = this.vectors[element];
    const values = this.rows[row];
    let total = 0;
    for (let i = 0; i < vector.length; i++) {
      if (vector[i] !== 0) total = multiplyAdd(values[i], vector[i], total, this.prime);
    }
    return total;
  }
}
