/** Finds values by rank: a quicksort that goes only into the parts that are asked for, and remembers its cuts. */

interface Part {
  readonly start: number;
  readonly end: number;
  readonly isConstant: boolean;
  halves: { readonly lower: Part; readonly upper: Part; readonly lowerWeight: number } | undefined;
}

export class OrderStatistics {
  readonly total: number;
  private readonly root: Part;

  /** Reorders the first `length` of both arrays. Without `weights`, each value occurs once. NaN is the greatest. */
  constructor(
    private readonly values: Float64Array,
    private readonly weights: Float64Array | null,
    length: number,
  ) {
    this.total = this.weightOf(0, length);
    this.root = partOver(0, length, false);
  }

  /** The value that has `index` others before it. */
  at(index: number): number {
    let part = this.root;
    let remaining = index;
    while (!part.isConstant) {
      const { lower, upper, lowerWeight } = (part.halves ??= this.cut(part));
      const isUpper = remaining >= lowerWeight && upper.start < upper.end;
      if (isUpper) remaining -= lowerWeight;
      part = isUpper ? upper : lower;
    }
    return this.values[part.start];
  }

  private cut({ start, end }: Part): NonNullable<Part["halves"]> {
    const pivot = this.pivotOf(start, end);
    const isNaN = Number.isNaN(pivot);
    let middle = isNaN
      ? this.moveForward(start, end, Infinity, true)
      : this.moveForward(start, end, pivot, false);
    // Nothing is less than the pivot, so the values that equal it are cut off, or all are NaN.
    const isLeast = middle === start;
    if (isLeast) middle = isNaN ? end : this.moveForward(start, end, pivot, true);
    return {
      lower: partOver(start, middle, isLeast),
      upper: partOver(middle, end, isNaN),
      lowerWeight: this.weightOf(start, middle),
    };
  }

  /** The median of three values drawn at random, so that no order of the input is slow. No result depends on it. */
  private pivotOf(start: number, end: number): number {
    const draw = (): number => this.values[start + Math.floor(Math.random() * (end - start))];
    const first = draw();
    const second = draw();
    return Math.max(Math.min(first, second), Math.min(Math.max(first, second), draw()));
  }

  /** Moves the values below `bound` to the front, and returns where they end. No branch depends on a value. */
  private moveForward(start: number, end: number, bound: number, orEqual: boolean): number {
    const { values, weights } = this;
    let middle = start;
    for (let index = start; index < end; index++) {
      const value = values[index];
      values[index] = values[middle];
      values[middle] = value;
      if (weights !== null) {
        const weight = weights[index];
        weights[index] = weights[middle];
        weights[middle] = weight;
      }
      middle += orEqual ? +(value <= bound) : +(value < bound);
    }
    return middle;
  }

  private weightOf(start: number, end: number): number {
    const { weights } = this;
    if (weights === null) return end - start;
    let total = 0;
    for (let index = start; index < end; index++) total += weights[index];
    return total;
  }
}

function partOver(start: number, end: number, isConstant: boolean): Part {
  return { start, end, isConstant: isConstant || end - start === 1, halves: undefined };
}
