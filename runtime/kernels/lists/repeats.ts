/** Finds the values that repeat within each of many lists, which lie end to end in one column. */
import { Lease } from "../../columns/lease.js";
import { type Order, rowOrderOf } from "../../columns/row-order.js";
import type { NumberArray } from "../../columns/storage.js";
import { takeRows } from "../../columns/take.js";
import { createVector, type Vector } from "../../columns/vector.js";
import { hashRows, withCodesAsKeys } from "../hash-tables/row-hashes.js";

/** List `n` is the rows of the columns from `offsets[n]` to `offsets[n + 1]`. */
export interface Lists {
  readonly offsets: Int32Array;
  readonly columns: readonly Vector[];
}

/** Integers within such a range are their own hashes, and never collide. */
const MAX_DIRECT_RANGE = 2 ** 16;
const PROBED_VALUES = 4096;

/**
 * Keeps the first of each list's equal values, which are in the first column and not NULL. A second column holds
 * counts, which are added up.
 */
export function withoutRepeats({ offsets, columns }: Lists): Lists {
  const [vector] = columns;
  const { length } = vector.values;
  const lease = new Lease();
  const finder = new RepeatFinder(vector, offsets, columns.at(1), lease);
  const keptOffsets = new Int32Array(offsets.length);
  for (let list = 1; list < offsets.length; list++) {
    keptOffsets[list] = finder.scan(offsets[list - 1], offsets[list]);
  }
  const { keptCount, keptRows, totals } = finder;
  let kept = columns;
  if (keptCount < length) {
    const values = takeRows({ length, columns: [vector] }, keptRows.subarray(0, keptCount)).columns;
    kept = totals === null ? values : [...values, createVector("long", totals.slice(0, keptCount))];
  }
  lease.end();
  return { offsets: keptOffsets, columns: kept };
}

/** Whether the longest list is long, and starts with many repeats. */
export function repeatsOften({ offsets, columns: [{ values }] }: Lists): boolean {
  const { start, length } = longestList(offsets);
  if (length < PROBED_VALUES) return false;
  return new Set<unknown>(values.slice(start, start + PROBED_VALUES)).size <= PROBED_VALUES / 2;
}

export function longestList(offsets: Int32Array): { start: number; length: number } {
  let start = 0;
  let length = 0;
  for (let list = 1; list < offsets.length; list++) {
    if (offsets[list] - offsets[list - 1] <= length) continue;
    start = offsets[list - 1];
    length = offsets[list] - start;
  }
  return { start, length };
}

/** For a table that is at most half full. */
function maskFor(length: number): number {
  return -1 >>> Math.clz32(2 * length + 1);
}

class RepeatFinder {
  keptCount = 0;
  readonly keptRows: Int32Array;
  readonly totals: Float64Array | null;
  /** One more than a place in `keptRows`. What earlier lists left counts as empty, so it is never cleared. */
  private readonly slots: Int32Array;
  private readonly hashes: NumberArray;
  private readonly counts: NumberArray | null;
  /** 0 unless the values are their own hashes. */
  private readonly directMask: number;
  private readonly order: Order;

  constructor(vector: Vector, offsets: Int32Array, counts: Vector | undefined, lease: Lease) {
    const { values, pool } = vector;
    const key = pool?.distinct === true ? { ...withCodesAsKeys(vector), min: 0, max: pool.size } : vector;
    const range = key.max - key.min + 1;
    const isDirect = range > 0 && range <= Math.min(MAX_DIRECT_RANGE, 16 * values.length);
    this.directMask = isDirect ? -1 >>> Math.clz32(range) : 0;
    this.hashes = isDirect ? (values as NumberArray) : lease.uninitialized("int32", values.length);
    if (!isDirect) hashRows([key], 0, this.hashes as Int32Array);
    this.order = rowOrderOf(key);
    this.slots = lease.zeros("int32", (this.directMask || maskFor(longestList(offsets).length)) + 1);
    this.keptRows = lease.uninitialized("int32", values.length);
    this.counts = (counts?.values as NumberArray | undefined) ?? null;
    this.totals = counts === undefined ? null : lease.uninitialized("float64", values.length);
  }

  /** Takes in one list, and returns how many values are now kept in all. */
  scan(start: number, end: number): number {
    const { slots, hashes, keptRows, counts, totals, order, directMask } = this;
    const mask = directMask || maskFor(end - start);
    const firstKept = this.keptCount;
    let keptCount = firstKept;
    for (let row = start; row < end; row++) {
      const hash = hashes[row];
      let slot = hash & mask;
      let place = slots[slot] - 1;
      while (directMask === 0 && place >= firstKept) {
        const earlier = keptRows[place];
        if (hashes[earlier] === hash && order(earlier, row) === 0) break;
        slot = (slot + 1) & mask;
        place = slots[slot] - 1;
      }
      if (place < firstKept) {
        place = keptCount++;
        slots[slot] = keptCount;
        keptRows[place] = row;
        if (totals !== null) totals[place] = 0;
      }
      if (totals !== null) totals[place] += (counts as NumberArray)[row];
    }
    return (this.keptCount = keptCount);
  }
}
