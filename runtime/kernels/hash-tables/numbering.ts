/**
 * Numbers the groups of rows that fit the cache. Rows are matched by their hashes alone, and the matches are then
 * checked a column at a time. So a key that comes once is never compared, and its strings are never fetched.
 */
import type { Lease } from "../../columns/lease.js";
import { isStringPool } from "../../columns/nested-pool.js";
import { readerOf } from "../../columns/pool-reader.js";
import { type NumberArray, wordsOfLongs } from "../../columns/storage.js";
import type { StringPool } from "../../columns/string-pool.js";
import { entryHolds } from "../../columns/string-slots.js";
import { valueReader, type Vector } from "../../columns/vector.js";
import { equalityKey } from "../../ordering.js";
import { keepAlive } from "./slots.js";

const SLOTS_PER_ROW = 3;
/** Few enough strings that what was fetched for the first is still there when its turn comes. */
const FETCHED_STRINGS = 128;

export interface Numbering {
  /** By row. Groups are numbered in the order in which they first appear. */
  readonly groups: Int32Array;
  /** By group. */
  readonly firstRows: Int32Array;
}

/** Rows that have the hash of an earlier one, which is their leader. */
interface Matches {
  readonly rows: Int32Array;
  /** By row. */
  readonly leaders: Int32Array;
  /** By match: set once some key has proved unequal. */
  readonly differs: Uint8Array;
}

/** Every NULL of a key must have the same value in its slot. The arrays are the lease's. */
export function numberRows(keys: readonly Vector[], hashes: Int32Array, lease: Lease): Numbering {
  const leaders = lease.uninitialized("int32", hashes.length);
  const list = lease.uninitialized("int32", hashes.length);
  fillWithIndexes(list);
  for (let unsettled = list; unsettled.length > 0;) {
    const slots = lease.zeros("int32", 2 ** Math.ceil(Math.log2(SLOTS_PER_ROW * unsettled.length)));
    const rows = unsettled.subarray(0, matchHashes(hashes, unsettled, slots, leaders));
    const matches = { rows, leaders, differs: lease.zeros("uint8", rows.length) };
    for (const key of keys) compareKey(key, matches);
    unsettled = rows.subarray(0, keepDiffering(matches));
  }
  return { groups: leaders, firstRows: list.subarray(0, leadersToGroups(leaders, list)) };
}

function fillWithIndexes(list: Int32Array): void {
  for (let index = 0; index < list.length; index++) list[index] = index;
}

/** Sets the leader of each row, and moves those that are not their own to the front. Returns how many these are. */
function matchHashes(hashes: Int32Array, rows: Int32Array, slots: Int32Array, leaders: Int32Array): number {
  const mask = (slots.length - 1) | 0;
  let count = 0;
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index];
    const hash = hashes[row];
    let slot = hash & mask;
    let entry = slots[slot];
    while (entry !== 0 && hashes[entry - 1] !== hash) {
      slot = (slot + 1) & mask;
      entry = slots[slot];
    }
    if (entry === 0) {
      slots[slot] = row + 1;
      leaders[row] = row;
    } else {
      leaders[row] = entry - 1;
      rows[count++] = row;
    }
  }
  return count;
}

function keepDiffering({ rows, differs }: Matches): number {
  let count = 0;
  for (let match = differs.indexOf(1); match >= 0; match = differs.indexOf(1, match + 1)) {
    rows[count++] = rows[match];
  }
  return count;
}

/** Replaces each leader by its group, without a branch. Returns how many groups there are. */
function leadersToGroups(leaders: Int32Array, firstRows: Int32Array): number {
  let count = 0;
  for (let row = 0; row < leaders.length; row++) {
    const leader = leaders[row];
    firstRows[count] = row;
    leaders[row] = count;
    leaders[row] = leaders[leader];
    count += ((leader - row) >> 31) + 1;
  }
  return count;
}

function compareKey(key: Vector, matches: Matches): void {
  const { values, nulls, pool } = key;
  if (nulls !== null) compareNumbers(nulls, matches);
  if (Array.isArray(values) || (pool !== null && !isStringPool(pool))) compareObjects(key, matches);
  else if (values instanceof BigInt64Array) compareLongs(wordsOfLongs(values), matches);
  else if (pool?.distinct === false) compareStrings(values, pool, matches);
  else compareNumbers(values, matches);
}

function compareNumbers(values: NumberArray, { rows, leaders, differs }: Matches): void {
  for (let match = 0; match < rows.length; match++) {
    const own = values[rows[match]];
    const other = values[leaders[rows[match]]];
    if (own !== other && !(Number.isNaN(own) && Number.isNaN(other))) differs[match] = 1;
  }
}

function compareLongs(words: Int32Array, { rows, leaders, differs }: Matches): void {
  for (let match = 0; match < rows.length; match++) {
    const own = rows[match] << 1;
    const other = leaders[rows[match]] << 1;
    if (words[own] !== words[other] || words[own + 1] !== words[other + 1]) differs[match] = 1;
  }
}

function compareStrings(codes: NumberArray, pool: StringPool, { rows, leaders, differs }: Matches): void {
  const reader = readerOf(pool);
  const { words, offsets } = reader;
  for (let first = 0; first < rows.length; first += FETCHED_STRINGS) {
    const end = Math.min(rows.length, first + FETCHED_STRINGS);
    let fetched = 0;
    for (let match = first; match < end; match++) {
      fetched ^= reader.touch(codes[rows[match]]) ^ reader.touch(codes[leaders[rows[match]]]);
    }
    keepAlive(fetched);
    for (let match = first; match < end; match++) {
      const own = codes[rows[match]];
      const other = codes[leaders[rows[match]]];
      if (own !== other && !entryHolds(reader, other, words, offsets[own], offsets[own + 1])) {
        differs[match] = 1;
      }
    }
  }
}

function compareObjects(key: Vector, { rows, leaders, differs }: Matches): void {
  const read = valueReader(key);
  for (const [match, row] of rows.entries()) {
    if (equalityKey(read(row)) !== equalityKey(read(leaders[row]))) differs[match] = 1;
  }
}
