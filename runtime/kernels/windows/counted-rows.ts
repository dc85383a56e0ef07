import type { Lease } from "../../columns/lease.js";
import type { NumberArray } from "../../columns/storage.js";
import { inSteps, type Work } from "../sorting/pieces.js";
import { BLOCK_ROWS, type Spans } from "./frames.js";

/** Of some whole partitions, the rows that a function looks at: most skip those that have a NULL. */
export class CountedRows {
  private readonly spans: Spans;

  private constructor(
    /** The position at which the partitions start. */
    private readonly base: number,
    /** Their row numbers, in sorted order. */
    readonly rows: Int32Array,
    /** For each position from `base` on, how many lie before it. Absent if every row counts. */
    private readonly counts: Int32Array | null,
    /** How many positions they take. */
    readonly length: number,
  ) {
    const capacity = Math.min(BLOCK_ROWS, length);
    this.spans = { starts: new Int32Array(capacity), ends: new Int32Array(capacity) };
  }

  /** `sorted` holds the row numbers from position `base` on. */
  static *among(
    sorted: Int32Array,
    base: number,
    skipped: Uint8Array | null,
    lease: Lease,
  ): Work<CountedRows> {
    const { length } = sorted;
    if (skipped === null) return new CountedRows(base, sorted, null, length);
    const counts = lease.uninitialized("int32", length + 1).fill(0, 0, 1);
    const rows = lease.uninitialized("int32", length);
    yield* inSteps(0, length, (from, to) => {
      countRows(sorted, skipped, counts, from, to);
      for (let index = from; index < to; index++) rows[counts[index]] = sorted[index];
    });
    return new CountedRows(base, rows.subarray(0, counts[length]), counts, length);
  }

  /** How many lie before a position: the index in `rows` of the next one. */
  before(position: number): number {
    return this.counts === null ? position - this.base : this.counts[position - this.base];
  }

  /** The first `length` spans, as indexes into `rows`. The result holds until the next call. */
  within({ starts, ends }: Spans, length: number): Spans {
    const { spans } = this;
    for (let index = 0; index < length; index++) {
      spans.starts[index] = this.before(starts[index]);
      spans.ends[index] = this.before(ends[index]);
    }
    return spans;
  }
}

function countRows(
  sorted: Int32Array,
  skipped: Uint8Array,
  counts: Int32Array,
  from: number,
  to: number,
): void {
  for (let index = from; index < to; index++) counts[index + 1] = counts[index] + 1 - skipped[sorted[index]];
}

export function skipUnless(holds: NumberArray, skipped: Uint8Array, from: number, to: number): void {
  for (let row = from; row < to; row++) skipped[row] |= Number(holds[row] === 0);
}

export function skipNulls(nulls: Uint8Array, skipped: Uint8Array, from: number, to: number): void {
  for (let row = from; row < to; row++) skipped[row] |= nulls[row];
}
