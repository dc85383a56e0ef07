/** Counts, sums, averages, extremes and variances of numbers over any frame, in constant amortised time. */
import type { Lease } from "../../columns/lease.js";
import type { NumberArray } from "../../columns/storage.js";
import { meanAsDoubles } from "../../scalars/numbers/decimal-mean.js";
import { inSteps, type Work } from "../sorting/pieces.js";
import type { CountedRows } from "./counted-rows.js";
import {
  type Block,
  BLOCK_ROWS,
  type BlockFiller,
  type FrameEdges,
  type ResultArrays,
  type Spans,
} from "./frames.js";
import { NumberFold, type NumberOperation } from "./number-fold.js";
import { SlidingFold } from "./sliding-fold.js";
import { type Spread, SpreadFold, spreadOf } from "./spread-fold.js";

/** An average is a plain quotient, that of short decimals at a scale, or exact after multiplying by a power of ten. */
type Mean =
  | { readonly kind: "quotient" }
  | { readonly kind: "asDoubles"; readonly scale: number }
  | { readonly kind: "exact"; readonly factor: number };

export interface FrameAggregate {
  readonly kind: "aggregate";
  /** "total" sums integers whose running totals a double holds exactly. */
  readonly operation: "count" | "total" | "products" | NumberOperation;
  readonly mean?: Mean;
  /** What becomes of "products". */
  readonly spread?: Spread;
  /** The arguments, in the order of the input. A count needs none. */
  readonly columns: readonly NumberArray[];
}

export function* openAggregate(
  aggregate: FrameAggregate,
  edges: FrameEdges,
  counted: CountedRows,
  results: ResultArrays,
  lease: Lease,
): Work<BlockFiller> {
  const { operation, columns } = aggregate;
  const { rows } = counted;
  const gathered: Float64Array[] = [];
  for (const column of columns) {
    const numbers = lease.uninitialized("float64", rows.length);
    yield* inSteps(0, rows.length, (from, to) => gatherValues(column, rows, numbers, from, to));
    gathered.push(numbers);
  }
  const [values, others = null] = gathered;
  let sliding: SlidingFold | undefined;
  if (operation === "total") yield* inSteps(1, rows.length, (from, to) => addUp(values, from, to));
  else if (operation === "products") sliding = new SlidingFold(new SpreadFold(counted, values, others));
  else if (operation !== "count") {
    const suffixes = lease.uninitialized("float64", counted.length);
    sliding = new SlidingFold(new NumberFold(operation, counted, values, suffixes));
  }

  const folded = new Float64Array(Math.min(BLOCK_ROWS, counted.length));
  return (block) => {
    const frames = block.frames(edges);
    if (sliding?.foldBlock(block, frames, folded) === false) return false;
    const spans = counted.within(frames, block.to - block.from);
    if (operation === "total") subtractTotals(values, spans, folded, block.to - block.from);
    finishBlock(aggregate, block, spans, folded, results);
    return true;
  };
}

function finishBlock(
  { operation, mean, spread }: FrameAggregate,
  { from, to }: Block,
  { starts, ends }: Spans,
  folded: Float64Array,
  results: ResultArrays,
): void {
  const { nulls } = results;
  const values = results.values as NumberArray;
  const fewest = spread?.isSample === true ? 2 : 1;
  for (let index = 0; index < to - from; index++) {
    const count = ends[index] - starts[index];
    if (nulls !== null) nulls[from + index] = count < fewest ? 1 : 0;
    if (operation === "count" || count < fewest) values[from + index] = count;
    else if (mean !== undefined) values[from + index] = meanOf(folded[index], count, mean);
    else if (spread !== undefined) values[from + index] = spreadOf(folded[index], count, spread);
    else values[from + index] = folded[index];
  }
}

/** `totals[n]` includes row `n`. */
function subtractTotals(
  totals: Float64Array,
  { starts, ends }: Spans,
  folded: Float64Array,
  length: number,
): void {
  for (let index = 0; index < length; index++) {
    const start = starts[index];
    const end = ends[index];
    folded[index] = (end === 0 ? 0 : totals[end - 1]) - (start === 0 ? 0 : totals[start - 1]);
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

function addUp(totals: Float64Array, from: number, to: number): void {
  for (let index = from; index < to; index++) totals[index] += totals[index - 1];
}
