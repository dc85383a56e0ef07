/** Keys that have no fixed width are sorted by their rank among the column's values. */
import type { NumberArray } from "../columns/storage.js";
import type { StringPool } from "../columns/string-pool.js";
import { createVector, valuesOf, type Vector, vectorOf } from "../columns/vector.js";
import { compareValues } from "../ordering.js";
import type { Steps } from "../steps.js";
import { RadixSorter, type WordSource } from "./radix-sort.js";

const COMPARED_ROWS_PER_STEP = 2048;

/** An int column that is ordered as the given one is, with the same ties and NULLs. */
export function* ranksOf(vector: Vector): Generator<undefined, Vector> {
  if (vector.kind !== "string") return createVector("int", yield* rankByComparing(vector), vector.nulls);
  const { values, nulls, pool } = vector.pool === null ? vectorOf("string", valuesOf(vector)) : vector;
  return createVector("int", yield* rankStrings(values as NumberArray, pool as StringPool), nulls);
}

function* rankByComparing(vector: Vector): Steps<Int32Array> {
  const values = valuesOf(vector);
  const order = yield* mergeSort(identity(values.length), (a, b) => compareValues(values[a], values[b]));
  const ranks = new Int32Array(values.length);
  for (let position = 1; position < order.length; position++) {
    const [previous, row] = [order[position - 1], order[position]];
    ranks[row] = ranks[previous] + Number(compareValues(values[previous], values[row]) !== 0);
    if (position % COMPARED_ROWS_PER_STEP === 0) yield;
  }
  return ranks;
}

/** Sorts in place. */
function* mergeSort(rows: Int32Array, compare: (a: number, b: number) => number): Steps<Int32Array> {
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

function* rankStrings(codes: NumberArray, pool: StringPool): Generator<undefined, Int32Array> {
  const ranks = new Int32Array(codes.length);
  if (pool.size === 0) return ranks;
  // Sort whichever is shorter: the pool, or the column.
  const sortsPool = pool.size <= codes.length;
  const entries = sortsPool ? identity(pool.size) : Int32Array.from(codes);
  const sorter = new RadixSorter(identity(entries.length), stringWords(pool, entries));
  yield* sorter.sort();

  const entryRanks = sortsPool ? new Int32Array(pool.size) : ranks;
  let rank = 0;
  for (let position = 0; position < entries.length; position++) {
    if (sorter.differsAt[position] >= 0) rank++;
    entryRanks[sorter.rows[position]] = rank;
  }
  if (sortsPool) {
    for (let row = 0; row < codes.length; row++) ranks[row] = entryRanks[codes[row]];
  }
  return ranks;
}

export function identity(length: number): Int32Array {
  const numbers = new Int32Array(length);
  for (let index = 0; index < length; index++) numbers[index] = index;
  return numbers;
}

/** Three bytes a word, then how many of the three the string has, so that a prefix comes first. */
function stringWords({ bytes, offsets }: StringPool, entries: Int32Array): WordSource {
  return (level, rows, words, start, end) => {
    // The rows agree on every earlier word, so if one ended there, all did.
    const firstCode = entries[rows[start]];
    if (offsets[firstCode + 1] - offsets[firstCode] < 3 * level) return false;

    for (let position = start; position < end; position++) {
      const code = entries[rows[position]];
      const from = offsets[code] + 3 * level;
      const length = Math.min(3, offsets[code + 1] - from);
      let word = length;
      for (let index = 0; index < length; index++) word |= bytes[from + index] << (24 - 8 * index);
      words[position] = word;
    }
    return true;
  };
}
