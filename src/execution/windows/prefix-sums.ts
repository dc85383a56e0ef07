/** `count`, and `sum` and `avg` of integers, over any frame in constant time: the difference of two running totals. */
import { isNumberStorage, type NumberArray, storageOf } from "../../../runtime/columns/storage.js";
import type { Vector } from "../../../runtime/columns/vector.js";
import { AggregateCall } from "../../expressions/aggregate-call.js";
import type { WindowPartition } from "../../expressions/declaration.js";
import { rangeOfType } from "../../expressions/representation.js";
import type { WindowExpression } from "../../expressions/window-expression.js";

/** For a partition that starts at `start`, each row's result; an integer of any type as a number. */
export type NumericWindow = (start: number, partition: WindowPartition) => (row: number) => number | null;

/** `undefined` unless doubles hold every total exactly. `argument` gives the call's one argument, in sorted order. */
export function byPrefixSums({ call }: WindowExpression, argument: () => Vector): NumericWindow | undefined {
  if (!(call instanceof AggregateCall) || call.children.length !== 1) return undefined;
  const { inline } = call.aggregator;
  if (inline !== "count" && inline !== "sum" && !(inline === "average" && call.dataType.kind === "double"))
    return undefined;
  const vector = argument();
  if (
    inline !== "count" &&
    !hasExactTotals(vector, inline === "sum" ? Number(rangeOfType(call.dataType).max) : Infinity)
  ) {
    return undefined;
  }

  const { values, nulls } = vector;
  const nullCounts = nulls && runningTotals(nulls, null);
  const sums = inline === "count" ? undefined : runningTotals(values as NumberArray, nulls);
  return (start, partition) => (row) => {
    const from = start + partition.frameStart(row);
    const to = start + partition.frameEnd(row);
    const count = to - from - (nullCounts === null ? 0 : nullCounts[to] - nullCounts[from]);
    if (sums === undefined) return count;
    if (count === 0) return null;
    return inline === "sum" ? sums[to] - sums[from] : (sums[to] - sums[from]) / count;
  };
}

function hasExactTotals({ kind, values, min, max }: Vector, largestResult: number): boolean {
  if ((kind !== "int" && kind !== "long") || !isNumberStorage(storageOf(values))) return false;
  return Math.max(-min, max) * values.length < Math.min(Number.MAX_SAFE_INTEGER, largestResult);
}

function runningTotals(values: NumberArray, nulls: Uint8Array | null): Float64Array {
  const totals = new Float64Array(values.length + 1);
  for (let row = 0; row < values.length; row++) {
    totals[row + 1] = totals[row] + (nulls !== null && nulls[row] !== 0 ? 0 : values[row]);
  }
  return totals;
}
