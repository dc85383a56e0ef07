/** Keys that have no fixed width are sorted by their rank among the column's values. */
import { Lease } from "../../columns/lease.js";
import { repoolInSteps } from "../../columns/repool.js";
import { isShared, type NumberArray } from "../../columns/storage.js";
import type { StringPool } from "../../columns/string-pool.js";
import { concatenate, createTable, splitBatch } from "../../columns/table.js";
import { asObjects, BATCH_ROWS, createVector, type Vector } from "../../columns/vector.js";
import { compareValues } from "../../ordering.js";
import { numberRows } from "./digits.js";
import { type Divider, inSteps, type Work } from "./pieces.js";
import { radixSort } from "./radix-sort.js";
import { TIE } from "./run-sorter.js";

const COMPARED_ROWS_PER_STEP = 2048;

/** An int column that is ordered as the given one is, with the same ties and NULLs. */
export function* ranksOf(vector: Vector, lease: Lease, divide: Divider | undefined): Work<Vector> {
  if (vector.kind !== "string") {
    return createVector("int", yield* rankByComparing(asObjects(vector)), vector.nulls);
  }
  const { values, nulls, pool } = vector.pool === null ? yield* pooled(vector) : vector;
  const ranks = lease.uninitialized("int32", values.length);
  const max = yield* rankStrings(values as NumberArray, pool as StringPool, ranks, divide);
  return { kind: "int", values: ranks, nulls, pool: null, min: 0, max };
}

function* pooled(strings: Vector): Work<Vector> {
  const { length } = strings.values;
  const pieces = splitBatch({ length, columns: [strings] }, BATCH_ROWS).map(({ columns }) => columns[0]);
  const vectors = yield* repoolInSteps(length === 0 ? [strings] : pieces);
  if (vectors.length === 1) return vectors[0];
  const batches = vectors.map((vector) => ({ length: vector.values.length, columns: [vector] }));
  return concatenate(createTable(["string"], batches)).columns[0];
}

function* rankByComparing(vector: Vector): Work<Int32Array> {
  const { values } = vector;
  const order = new Int32Array(values.length);
  yield* inSteps(0, order.length, (from, to) => numberRows(order, from, to));
  yield* mergeSort(order, (a, b) => compareValues(values[a], values[b]));
  const ranks = new Int32Array(values.length);
  for (let position = 1; position < order.length; position++) {
    const [previous, row] = [order[position - 1], order[position]];
    ranks[row] = ranks[previous] + Number(compareValues(values[previous], values[row]) !== 0);
    if (position % COMPARED_ROWS_PER_STEP === 0) yield;
  }
  return ranks;
}

/** Sorts in place. */
function* mergeSort(rows: Int32Array, compare: (a: number, b: number) => number): Work<Int32Array> {
  if (rows.length <= COMPARED_ROWS_PER_STEP) return rows.sort(compare);
  const middle = rows.length >>> 1;
  const first = yield* mergeSort(rows.slice(0, middle), compare);
  const second = yield* mergeSort(rows.subarray(middle), compare);
  for (let position = 0, inFirst = 0, inSecond = 0; inFirst < middle; position++) {
    if (position % COMPARED_ROWS_PER_STEP === 0) yield;
    const secondLeads = inSecond < second.length && compare(second[inSecond], first[inFirst]) < 0;
    rows[position] = secondLeads ? second[inSecond++] : first[inFirst++];
  }
  return rows;
}

/** Fills `ranks`, and returns the highest. */
function* rankStrings(
  codes: NumberArray,
  pool: StringPool,
  ranks: Int32Array,
  divide: Divider | undefined,
): Work<number> {
  if (pool.size === 0) return 0;
  const lease = new Lease();
  // Sort whichever is shorter: the pool, or the column.
  const sortsPool = pool.size <= codes.length;
  const entries = sortsPool ? lease.uninitialized("int32", pool.size) : codes;
  if (sortsPool) yield* inSteps(0, pool.size, (from, to) => numberRows(entries as Int32Array, from, to));
  const { bytes, offsets } = pool;
  const { rows, boundaries } = yield* radixSort({ bytes, offsets, codes: entries }, entries.length, {
    lease,
    // Any other pool would be copied for each worker.
    divide: isShared(bytes) ? divide : undefined,
  });

  const entryRanks = sortsPool ? lease.uninitialized("int32", pool.size) : ranks;
  let rank = -1;
  yield* inSteps(0, entries.length, (from, to) => {
    for (let position = from; position < to; position++) {
      if (boundaries[position] !== TIE) rank++;
      entryRanks[rows[position]] = rank;
    }
  });
  if (sortsPool) yield* inSteps(0, codes.length, (from, to) => lookUp(entryRanks, codes, ranks, from, to));
  lease.end();
  return rank;
}

function lookUp(
  entryRanks: Int32Array,
  codes: NumberArray,
  ranks: Int32Array,
  start: number,
  end: number,
): void {
  for (let row = start; row < end; row++) ranks[row] = entryRanks[codes[row]];
}
