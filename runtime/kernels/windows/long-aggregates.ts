/** Aggregates of 64-bit integers that can be undone, so that a frame is the difference of two running values. */
import type { Lease } from "../../columns/lease.js";
import { type NumberArray, type TypedArray, wordsOfLongs } from "../../columns/storage.js";
import { longToNumber } from "../../scalars/numbers/bits.js";
import { divideHalfUp } from "../../scalars/numbers/decimal.js";
import { inSteps, type Work } from "../sorting/pieces.js";
import type { CountedRows } from "./counted-rows.js";
import type { Block, BlockFiller, FrameEdges, ResultArrays, Spans } from "./frames.js";

export interface LongAggregate {
  readonly kind: "longAggregate";
  /** No frame's sum may overflow. A "quotient" is a mean in a double, and a "mean" is one of decimals. */
  readonly operation: "xor" | "sum" | "quotient" | "mean";
  /** What a "mean" is multiplied by before it is rounded. */
  readonly factor: bigint;
  /** In the order of the input. */
  readonly column: TypedArray;
}

export function* openLongAggregate(
  aggregate: LongAggregate,
  edges: FrameEdges,
  counted: CountedRows,
  results: ResultArrays,
  lease: Lease,
): Work<BlockFiller> {
  const { operation, column } = aggregate;
  const { rows } = counted;
  const running = lease.uninitialized("bigint64", rows.length + 1).fill(0n, 0, 1);
  yield* inSteps(0, rows.length, (from, to) => {
    if (column instanceof BigInt64Array) gatherLongs(column, rows, running, from, to);
    else gatherNumbers(column, rows, running, from, to);
    accumulate(operation === "xor", running, from, to);
  });
  return (block) => {
    const spans = counted.within(block.frames(edges), block.to - block.from);
    finishBlock(aggregate, block, spans, running, results);
    return true;
  };
}

function gatherLongs(
  column: BigInt64Array,
  rows: Int32Array,
  running: BigInt64Array,
  from: number,
  to: number,
): void {
  for (let index = from; index < to; index++) running[index + 1] = column[rows[index]];
}

function gatherNumbers(
  column: NumberArray,
  rows: Int32Array,
  running: BigInt64Array,
  from: number,
  to: number,
): void {
  const words = wordsOfLongs(running.subarray(1));
  for (let index = from; index < to; index++) {
    const value = column[rows[index]];
    words[2 * index] = value;
    words[2 * index + 1] = Math.floor(value / 2 ** 32);
  }
}

function accumulate(isXor: boolean, running: BigInt64Array, from: number, to: number): void {
  for (let index = from; index < to; index++) {
    if (isXor) running[index + 1] = BigInt.asIntN(64, running[index + 1] ^ running[index]);
    else running[index + 1] = BigInt.asIntN(64, running[index + 1] + running[index]);
  }
}

function finishBlock(
  { operation, factor }: LongAggregate,
  { from, to }: Block,
  { starts, ends }: Spans,
  running: BigInt64Array,
  { values, nulls }: ResultArrays,
): void {
  for (let index = 0; index < to - from; index++) {
    const start = starts[index];
    const end = ends[index];
    const count = Math.max(1, end - start);
    const position = from + index;
    if (nulls !== null) nulls[position] = start === end ? 1 : 0;
    if (operation === "xor") values[position] = BigInt.asIntN(64, running[end] ^ running[start]);
    else if (operation === "sum") values[position] = BigInt.asIntN(64, running[end] - running[start]);
    else if (operation === "quotient") {
      values[position] = longToNumber(BigInt.asIntN(64, running[end] - running[start])) / count;
    } else values[position] = divideHalfUp((running[end] - running[start]) * factor, BigInt(count));
  }
}

/** The magnitudes of some integers: their sum, which bounds that of any frame, and the largest. Both are rounded. */
export class Magnitudes {
  total = 0;
  largest = 0;

  add(column: TypedArray, skipped: Uint8Array | null, from: number, to: number): void {
    let { total, largest } = this;
    for (let row = from; row < to; row++) {
      if (skipped !== null && skipped[row] !== 0) continue;
      const magnitude = Math.abs(column instanceof BigInt64Array ? longToNumber(column[row]) : column[row]);
      total += magnitude;
      largest = Math.max(largest, magnitude);
    }
    this.total = total;
    this.largest = largest;
  }
}
