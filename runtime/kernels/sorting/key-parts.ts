/** What a column adds to a sort key. One that has no fixed width gives its bytes, or its rank among the values. */
import { Lease } from "../../columns/lease.js";
import { repoolInSteps } from "../../columns/repool.js";
import type { NumberArray } from "../../columns/storage.js";
import type { StringPool } from "../../columns/string-pool.js";
import { concatenate, createTable, splitBatch } from "../../columns/table.js";
import { asObjects, BATCH_ROWS, createVector, type Vector } from "../../columns/vector.js";
import { compareValues } from "../../ordering.js";
import { wordsOf } from "../../scalars/strings/byte-spans.js";
import { numberRows } from "./digits.js";
import { fieldsOf, hasFixedWidth, type KeyPart, packKey, partsOfText, type SortKey } from "./key-words.js";
import { type Divider, inSteps, onThisThread, type Work } from "./pieces.js";
import { radixSort } from "./radix-sort.js";
import { TIE } from "./run-sorter.js";
import { agreesUpTo, lengthOfEntry, type TextColumn } from "./text-words.js";

const COMPARED_ROWS_PER_STEP = 2048;
/** Where the entries of a pool repeat this often, it is quicker to sort them first. */
const MIN_ROWS_PER_RANKED_ENTRY = 2;

export function* keyPartsOf(key: SortKey, lease: Lease, divide: Divider = onThisThread): Work<KeyPart[]> {
  if (hasFixedWidth(key.vector)) return fieldsOf(key);
  if (key.vector.kind !== "string") {
    const ranks = yield* rankByComparing(asObjects(key.vector));
    return fieldsOf({ ...key, vector: createVector("int", ranks, key.vector.nulls) });
  }
  const vector = key.vector.pool === null ? yield* pooled(key.vector) : key.vector;
  if ((vector.pool as StringPool).size * MIN_ROWS_PER_RANKED_ENTRY > vector.values.length) {
    return yield* partsOfStrings({ ...key, vector }, lease, divide);
  }
  return fieldsOf({ ...key, vector: yield* ranksOfStrings(vector, lease, divide) });
}

function* partsOfStrings(key: SortKey, lease: Lease, divide: Divider): Work<KeyPart[]> {
  const { values, nulls } = key.vector;
  const { bytes, offsets } = key.vector.pool as StringPool;
  const isAlone = divide === onThisThread;
  const column = {
    bytes: wordsOf(isAlone ? bytes : lease.shared(bytes)),
    offsets: isAlone ? offsets : lease.shared(offsets),
    codes: values as NumberArray,
    nulls,
  };
  const prefixLength = yield* commonPrefixLength(column);
  return partsOfText({ ...column, isReversed: !key.ascending, prefixLength }, key);
}

function* commonPrefixLength(column: TextColumn): Work<number> {
  const { codes, nulls } = column;
  const first = nulls?.indexOf(0) ?? 0;
  if (first < 0 || codes.length === 0) return 0;
  let length = lengthOfEntry(column, codes[first]);
  yield* inSteps(
    first,
    codes.length,
    (from, to) => (length = shortenPrefix(column, codes[first], length, from, to)),
  );
  return length;
}

function shortenPrefix(column: TextColumn, model: number, limit: number, start: number, end: number): number {
  const { codes, nulls } = column;
  let length = limit;
  for (let row = start; row < end && length > 0; row++) {
    if (nulls === null || nulls[row] === 0) length = agreesUpTo(column, model, codes[row], 0, length);
  }
  return length;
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

/** An int column that is ordered as the given one is, with the same ties and NULLs. */
function* ranksOfStrings(strings: Vector, lease: Lease, divide: Divider): Work<Vector> {
  const { size } = strings.pool as StringPool;
  const codes = strings.values as NumberArray;
  const working = new Lease();
  const entries = working.uninitialized("int32", size);
  yield* inSteps(0, size, (from, to) => numberRows(entries, from, to));
  const key = { vector: { ...strings, values: entries, nulls: null }, ascending: true, nullsFirst: true };
  const words = packKey(yield* partsOfStrings(key, working, divide));
  const { rows, boundaries } = yield* radixSort(words, size, { lease: working, divide });

  const entryRanks = working.uninitialized("int32", size);
  let rank = -1;
  yield* inSteps(0, size, (from, to) => {
    for (let position = from; position < to; position++) {
      if (boundaries[position] !== TIE) rank++;
      entryRanks[rows[position]] = rank;
    }
  });
  const ranks = lease.uninitialized("int32", codes.length);
  yield* inSteps(0, codes.length, (from, to) => lookUp(entryRanks, codes, ranks, from, to));
  working.end();
  return { kind: "int", values: ranks, nulls: strings.nulls, pool: null, min: 0, max: rank };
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
