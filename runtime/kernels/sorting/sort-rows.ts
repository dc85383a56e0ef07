import { Lease } from "../../columns/lease.js";
import type { NumberArray } from "../../columns/storage.js";
import { bitsOf, holdsNumbers, type KeyPart, packKey, type SortKey } from "./key-words.js";
import { radixSort, type SortedRows, type SortResources } from "./radix-sort.js";
import { keyPartsOf } from "./key-parts.js";
import { NEW_PARTITION, NEW_PEERS, TIE } from "./run-sorter.js";
import { ROWS_PER_STEP, type Work } from "./pieces.js";

export interface SortOptions extends SortResources {
  /** Only this many positions, from the first, need to end up in order. */
  readonly wanted?: number;
  /** How many of the keys, from the first, make partitions. */
  readonly partitionKeys?: number;
}

export function* sortRows(
  keys: readonly SortKey[],
  rowCount: number,
  options: SortOptions = {},
): Work<SortedRows> {
  const { partitionKeys = 0, divide } = options;
  const keysLease = new Lease();
  const parts: KeyPart[] = [];
  let partitionBits = 0;
  let betweenEqual = TIE;
  for (const [index, key] of keys.entries()) {
    // Rows often arrive in the order of an id or a time. A stable sort keeps that order, and no later key counts.
    if (yield* isStrictlyInOrder(key)) {
      betweenEqual = index < partitionKeys ? NEW_PARTITION : NEW_PEERS;
      break;
    }
    parts.push(...(yield* keyPartsOf(key, keysLease, divide)));
    if (index < partitionKeys) partitionBits = bitsOf(parts);
  }
  const sorted = yield* radixSort(packKey(parts), rowCount, { ...options, partitionBits, betweenEqual });
  keysLease.end();
  return sorted;
}

function* isStrictlyInOrder({ vector, ascending }: SortKey): Work<boolean> {
  if (vector.nulls !== null || !holdsNumbers(vector)) return false;
  const values = vector.values as NumberArray;
  for (let from = 1; from < values.length; from += ROWS_PER_STEP) {
    if (!advances(values, ascending, from, Math.min(values.length, from + ROWS_PER_STEP))) return false;
    yield;
  }
  return true;
}

function advances(values: NumberArray, ascending: boolean, start: number, end: number): boolean {
  for (let row = start; row < end; row++) {
    if (!(ascending ? values[row - 1] < values[row] : values[row - 1] > values[row])) return false;
  }
  return true;
}
