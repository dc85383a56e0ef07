/** The orders of the JVM's hash tables, for the elements of a list. See `hashCodeOf`. */
import { isStringPool } from "../../columns/nested-pool.js";
import { readerOf } from "../../columns/pool-reader.js";
import { rowOrderOf } from "../../columns/row-order.js";
import { type NumberArray, wordsOfLongs } from "../../columns/storage.js";
import { valueAt } from "../../columns/vector.js";
import {
  chainedTableSize,
  hashCodeOf,
  openTableSlots,
  scalaHashCodeOf,
} from "../../scalars/collections/jvm-order.js";
import { Murmur3 } from "../../scalars/digests/murmur3.js";
import { type ListSlice, spansOf, workingArray } from "./list-slice.js";
import { sortIndexes } from "./list-sort.js";

const MIN_BUCKETED_VALUES = 8;

const hashCodes = workingArray(Int32Array);
const bucketEnds = workingArray(Int32Array);
const orderedIndexes = workingArray(Int32Array);
const hasher = new Murmur3();

/** Scala hashes a long that fits an int as that int, and Java does not. */
function hashCodesOf(list: ListSlice, language: "Scala" | "Java"): Int32Array {
  const { vector, start, length } = list;
  const { kind, values, pool } = vector;
  const numbers = values as NumberArray;
  const codes = hashCodes(length);
  const hashLong = language === "Scala" ? hashScalaLong : hashJavaLong;
  if (isStringPool(pool)) {
    const { words } = readerOf(pool);
    const spans = spansOf(list);
    for (let index = 0; index < length; index++) {
      hasher.reset();
      hasher.addBytes(words, spans[2 * index], spans[2 * index + 1]);
      codes[index] = hasher.hash;
    }
  } else if (values instanceof BigInt64Array) {
    const words = wordsOfLongs(values.subarray(start, start + length));
    for (let index = 0; index < length; index++) {
      codes[index] = hashLong(words[2 * index + 1], words[2 * index]);
    }
  } else if (kind === "boolean" || Array.isArray(values)) {
    const hash = language === "Scala" ? scalaHashCodeOf : hashCodeOf;
    for (let index = 0; index < length; index++) codes[index] = hash(valueAt(vector, start + index));
  } else {
    for (let index = 0; index < length; index++) {
      const value = numbers[start + index];
      codes[index] = kind === "long" ? hashLong(Math.floor(value / 2 ** 32) | 0, value | 0) : value | 0;
    }
  }
  return codes;
}

function hashJavaLong(high: number, low: number): number {
  return high ^ low;
}

function hashScalaLong(high: number, low: number): number {
  return high === low >> 31 ? low : high ^ low;
}

/** The indexes of distinct values, as `inChainedTableOrder` would order them. Good until the next call. */
export function indexesInChainedTable(set: ListSlice): Int32Array {
  const { length } = set;
  const indexes = orderedIndexes(length);
  for (let index = 0; index < length; index++) indexes[index] = index;
  if (length < 2) return indexes;

  const hashes = hashCodesOf(set, "Scala");
  for (let index = 0; index < length; index++) hashes[index] ^= hashes[index] >>> 16;
  const mask = chainedTableSize(length) - 1;
  const order = (left: number, right: number): number =>
    (hashes[left] & mask) - (hashes[right] & mask) || hashes[left] - hashes[right];
  if (length < MIN_BUCKETED_VALUES) {
    sortIndexes(indexes, 0, length, order);
    return indexes;
  }
  const ends = sortIntoBuckets(hashes, length, mask, indexes);
  for (let bucket = 0, start = 0; start < length; start = ends[bucket++]) {
    if (ends[bucket] - start > 1) sortIndexes(indexes, start, ends[bucket], order);
  }
  return indexes;
}

/** Fills `indexes`, and returns where each bucket ends among them. */
function sortIntoBuckets(hashes: Int32Array, length: number, mask: number, indexes: Int32Array): Int32Array {
  const ends = bucketEnds(mask + 1).fill(0, 0, mask + 1);
  for (let index = 0; index < length; index++) ends[hashes[index] & mask]++;
  for (let bucket = 0, start = 0; bucket <= mask; bucket++) {
    const size = ends[bucket];
    ends[bucket] = start;
    start += size;
  }
  for (let index = 0; index < length; index++) indexes[ends[hashes[index] & mask]++] = index;
  return ends;
}

/** Which of the equally frequent values wins: "any" is the first in Spark's `OpenHashSet`. */
export type TieBreak = "least" | "greatest" | "any";

/** The index of the distinct value that has the highest count, or -1. */
export function indexOfMostFrequent(values: ListSlice, counts: ListSlice, tieBreak: TieBreak): number {
  const { length, start } = values;
  const times = counts.vector.values as NumberArray;
  let best = -1;
  let most = 0;
  let hasTie = false;
  for (let index = 0; index < length; index++) {
    const count = times[counts.start + index];
    if (count < most) continue;
    hasTie = count === most;
    if (!hasTie) best = index;
    most = count;
  }
  if (!hasTie) return best;

  const slots = tieBreak === "any" ? openTableSlots(hashCodesOf(values, "Java"), length) : undefined;
  const order = rowOrderOf(values.vector);
  const sign = tieBreak === "greatest" ? -1 : 1;
  for (let index = best + 1; index < length; index++) {
    if (times[counts.start + index] !== most) continue;
    const lag = slots === undefined ? sign * order(start + index, start + best) : slots[index] - slots[best];
    if (lag < 0) best = index;
  }
  return best;
}
