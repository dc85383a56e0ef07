/**
 * Finds the rows of a join's chain whose measures reach one or two bounds, without visiting the others. Each chain is
 * sorted by the first measure. Past the place where that is reached, links lead over rows whose second falls short.
 */
import type { Lease } from "../../columns/lease.js";
import type { Vector } from "../../columns/vector.js";
import { type Divider, inSteps, type Work } from "../sorting/pieces.js";
import { sortRows } from "../sorting/sort-rows.js";

/** The rows of a build side, grouped by the first row of their chain. */
export interface ChainGroups {
  /** By row. */
  readonly heads: Int32Array;
  /** The chain of `head` has the positions from `offsets[head]` to `offsets[head + 1]`. */
  readonly offsets: Int32Array;
  /** The length of a row's chain, on average over the rows. */
  readonly meanLength: number;
}

/** Plain data, so that any thread can read it. All but `offsets` are by position. */
export interface RangeIndex {
  readonly offsets: Int32Array;
  readonly rows: Int32Array;
  readonly firsts: Float64Array;
  /** These have one more position, whose measure is infinite. */
  readonly seconds: Float64Array;
  /** The next position with a greater second measure. */
  readonly greater: Int32Array;
  /** One that is many such steps on, so that any is reached in logarithmic time (Myers' skew-binary jumps). */
  readonly farGreater: Int32Array;
}

/** `next` links each row to a later one, or is -1. */
export function* groupChains(next: Int32Array, lease: Lease): Work<ChainGroups> {
  const { length } = next;
  const heads = lease.uninitialized("int32", length).fill(-1);
  const offsets = lease.zeros("int32", length + 1);
  yield* inSteps(0, length, (from, to) => {
    for (let row = from; row < to; row++) {
      if (heads[row] < 0) heads[row] = row;
      if (next[row] >= 0) heads[next[row]] = heads[row];
      offsets[heads[row] + 1]++;
    }
  });
  let pairs = 0;
  yield* inSteps(0, length, (from, to) => {
    for (let head = from; head < to; head++) {
      pairs += offsets[head + 1] ** 2;
      offsets[head + 1] += offsets[head];
    }
  });
  return { heads, offsets, meanLength: pairs / length };
}

/** The measures are by row, and none is NaN. */
export function* buildRangeIndex(
  { heads, offsets }: ChainGroups,
  [first, second]: readonly Float64Array[],
  lease: Lease,
  divide: Divider,
): Work<RangeIndex> {
  const { length } = heads;
  const plain = { nulls: null, pool: null, min: 0, max: length };
  const vectors: Vector[] = [
    { ...plain, kind: "int", values: heads, max: offsets[1] === length ? 0 : length },
    { ...plain, kind: "float", values: first },
  ];
  const keys = vectors.map((vector) => ({ vector, ascending: true, nullsFirst: true }));
  const { rows } = yield* sortRows(keys, length, { lease, divide });

  const firsts = lease.uninitialized("float64", length);
  const seconds = lease.uninitialized("float64", length + 1).fill(Infinity, length);
  yield* inSteps(0, length, (from, to) => {
    for (let position = from; position < to; position++) {
      firsts[position] = first[rows[position]];
      seconds[position] = second[rows[position]];
    }
  });
  const [greater, farGreater] = [0, 1].map(() =>
    lease.uninitialized("int32", length + 1).fill(length, length),
  );
  const index = { offsets, rows, firsts, seconds, greater, farGreater };
  const depths = lease.uninitialized("int32", length + 1).fill(0, length);
  yield* inSteps(0, length, (from, to) => link(index, depths, length - to, length - from));
  return index;
}

/** `depths` counts the steps from each position to the last. */
function link(
  { rows, seconds, greater, farGreater }: RangeIndex,
  depths: Int32Array,
  start: number,
  end: number,
): void {
  for (let position = end - 1; position >= start; position--) {
    let next = position + 1;
    while (next < rows.length && seconds[next] <= seconds[position]) next = greater[next];
    const far = farGreater[next];
    greater[position] = next;
    depths[position] = depths[next] + 1;
    farGreater[position] =
      depths[next] - depths[far] === depths[far] - depths[farGreater[far]] ? farGreater[far] : next;
  }
}

/** One thread's place in a search. A bound that is NaN rules nothing out. */
export class RangeCursor {
  private position = 0;
  private end = 0;
  private secondBound = NaN;

  constructor(private readonly index: RangeIndex) {}

  /** Starts on the chain of `head`, and returns its first row that reaches both bounds, or -1. */
  search(head: number, firstBound: number, secondBound: number): number {
    const { offsets, firsts } = this.index;
    let position = offsets[head];
    this.end = offsets[head + 1];
    for (let length = this.end - position; length > 0; length >>= 1) {
      // Without a branch, which could not be predicted.
      position += ((length + 1) >> 1) & -Number(firsts[position + (length >> 1)] < firstBound);
    }
    this.position = position;
    this.secondBound = secondBound;
    return this.next();
  }

  next(): number {
    const { rows, seconds, greater, farGreater } = this.index;
    const { end, secondBound } = this;
    let { position } = this;
    while (position < end && seconds[position] < secondBound) {
      const far = farGreater[position];
      position = far < end && seconds[far] < secondBound ? far : greater[position];
    }
    this.position = position + 1;
    return position < end ? rows[position] : -1;
  }
}
