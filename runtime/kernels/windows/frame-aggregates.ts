/** `count`, `sum`, `avg`, `min` and `max` of numbers over any frame, in constant amortised time. */
import type { Lease } from "../../columns/lease.js";
import type { NumberArray } from "../../columns/storage.js";
import { meanAsDoubles } from "../../scalars/numbers/decimal-mean.js";
import { inSteps, type Work } from "../sorting/pieces.js";
import { type Block, BLOCK_ROWS, type Spans } from "./frames.js";
import { NEUTRAL, SlidingFold, type SlidingOperation } from "./sliding-fold.js";

/** An average is a plain quotient, that of short decimals at a scale, or exact after multiplying by a power of ten. */
type Mean =
  | { readonly kind: "quotient" }
  | { readonly kind: "asDoubles"; readonly scale: number }
  | { readonly kind: "exact"; readonly factor: number };

export interface FrameAggregate {
  readonly kind: "aggregate";
  /** "total" sums integers whose running totals a double holds exactly. */
  readonly operation: "count" | "total" | SlidingOperation;
  readonly mean?: Mean;
  /** The argument, in the order of the input. A count needs no values. */
  readonly values: NumberArray | null;
  readonly nulls: Uint8Array | null;
}

export interface ResultArrays {
  readonly values: NumberArray;
  readonly nulls: Uint8Array | null;
}

/** Serves the whole partitions from position `base` up to `end`. */
export class FrameAggregator {
  /** For each position, how many NULLs lie before it. */
  private readonly nullCounts: Int32Array | null;
  /** The sorted values; for "total", the sum of those before each position. */
  private readonly numbers: Float64Array;
  private readonly sliding: SlidingFold | undefined;
  private readonly folded: Float64Array;

  constructor(
    private readonly aggregate: FrameAggregate,
    private readonly base: number,
    private readonly end: number,
    lease: Lease,
  ) {
    const { operation, nulls } = aggregate;
    const length = end - base;
    this.nullCounts = nulls && lease.uninitialized("int32", length + 1).fill(0, 0, 1);
    this.numbers = lease.uninitialized("float64", operation === "count" ? 0 : length + 1).fill(0, 0, 1);
    this.folded = new Float64Array(Math.min(BLOCK_ROWS, length));
    if (operation !== "count" && operation !== "total") {
      this.sliding = new SlidingFold(operation, this.numbers, lease.uninitialized("float64", length), base);
    }
  }

  /** Brings the argument into the order of `rows`. */
  gather(rows: Int32Array): Work {
    const { operation, values, nulls } = this.aggregate;
    const { numbers, nullCounts } = this;
    const ownRows = rows.subarray(this.base, this.end);
    const neutral = operation === "count" || operation === "total" ? 0 : NEUTRAL[operation];
    const gathered = operation === "total" ? numbers.subarray(1) : numbers;
    return inSteps(0, ownRows.length, (from, to) => {
      if (values !== null) gatherValues(values, ownRows, gathered, from, to);
      if (nulls !== null && nullCounts !== null) {
        countNulls(nulls, ownRows, nullCounts, from, to);
        if (values !== null) replaceNulls(nullCounts, neutral, gathered, from, to);
      }
      if (operation === "total") addUp(numbers, from, to);
    });
  }

  *aggregateBlock(block: Block, frames: Spans, results: ResultArrays): Work {
    if (this.aggregate.operation === "total") this.subtractTotals(frames, block.to - block.from);
    while (this.sliding?.foldBlock(block, frames, this.folded) === false) yield;
    this.finishBlock(block, frames, results);
  }

  private finishBlock({ from, to }: Block, { starts, ends }: Spans, { values, nulls }: ResultArrays): void {
    const { base, nullCounts, folded } = this;
    const { operation, mean } = this.aggregate;
    for (let index = 0; index < to - from; index++) {
      const start = starts[index] - base;
      const end = ends[index] - base;
      const count = end - start - (nullCounts === null ? 0 : nullCounts[end] - nullCounts[start]);
      if (nulls !== null) nulls[from + index] = count === 0 ? 1 : 0;
      if (operation === "count" || count === 0) values[from + index] = count;
      else if (mean === undefined) values[from + index] = folded[index];
      else values[from + index] = meanOf(folded[index], count, mean);
    }
  }

  private subtractTotals({ starts, ends }: Spans, length: number): void {
    const { base, numbers, folded } = this;
    for (let index = 0; index < length; index++) {
      folded[index] = numbers[ends[index] - base] - numbers[starts[index] - base];
    }
  }
}

function meanOf(total: number, count: number, mean: Mean): number {
  if (mean.kind === "quotient") return total / count;
  return mean.kind === "exact"
    ? roundedMean(total, count, mean.factor)
    : meanAsDoubles(total, count, mean.scale);
}

/** Halves round away from zero. The whole part is divided first, so that no product loses a digit. */
function roundedMean(total: number, count: number, factor: number): number {
  const whole = Math.floor(Math.abs(total) / count);
  const remainder = Math.abs(total) - whole * count;
  const mean = whole * factor + Math.floor((2 * remainder * factor + count) / (2 * count));
  return total < 0 ? 0 - mean : mean;
}

// One small loop for each array that is read at random, so that many cache misses overlap.
function gatherValues(
  values: NumberArray,
  rows: Int32Array,
  target: Float64Array,
  from: number,
  to: number,
): void {
  for (let index = from; index < to; index++) target[index] = values[rows[index]];
}

function countNulls(nulls: Uint8Array, rows: Int32Array, counts: Int32Array, from: number, to: number): void {
  for (let index = from; index < to; index++) counts[index + 1] = counts[index] + nulls[rows[index]];
}

function replaceNulls(
  counts: Int32Array,
  neutral: number,
  target: Float64Array,
  from: number,
  to: number,
): void {
  for (let index = from; index < to; index++) {
    if (counts[index + 1] !== counts[index]) target[index] = neutral;
  }
}

function addUp(totals: Float64Array, from: number, to: number): void {
  for (let index = from; index < to; index++) totals[index + 1] += totals[index];
}
