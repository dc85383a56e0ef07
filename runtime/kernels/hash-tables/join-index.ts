import { bitCount } from "../../scalars/numbers/bits.js";
import type { Lease } from "../../columns/lease.js";
import { type Divider, inSteps, type Work } from "../sorting/pieces.js";
import { MAX_BITMAP_BITS } from "./bitmap.js";
import { type Chains, createChains, link } from "./chains.js";
import { buildHashedIndex } from "./hashed-index.js";
import type { Slots } from "./slots.js";

/** The keys of a join's build side: `keyWords` words for each row that can match. */
export interface BuildKeys {
  readonly words: Int32Array;
  readonly keyWords: number;
  /** Not 0 for a row that cannot match, because its key is NULL. */
  readonly skipped: Uint8Array;
  /** Set when the key is one word below this bound. */
  readonly domain: number | undefined;
}

/** From a key to its first row plus one, or to 0. */
export type Directory =
  /** `heads[key]`. */
  | { readonly kind: "direct"; readonly heads: Int32Array }
  /** For sparse keys: `heads[how many keys are below it]`. A miss reads only the bitmap, which stays in cache. */
  | {
      readonly kind: "ranked";
      readonly heads: Int32Array;
      readonly bits: Int32Array;
      readonly ranks: Int32Array;
    }
  | { readonly kind: "hashed"; readonly slots: Slots };

export interface JoinIndex {
  readonly directory: Directory;
  /** The next row with the same key, or -1. Absent when no key repeats. */
  readonly next: Int32Array | undefined;
  readonly longestChain: number;
}

const ALWAYS_DIRECT = 2 ** 16;
const DIRECT_SLOTS_PER_ROW = 5;
const BITMAP_BITS_PER_ROW = 8192;

/** A hash table is filled by `threads`. Arrays that the key indexes are quick enough on one. */
export function* buildJoinIndex(
  keys: BuildKeys,
  lease: Lease,
  divide: Divider,
  threads: number,
): Work<JoinIndex> {
  const { skipped, domain } = keys;
  const rowCount = skipped.length;
  if (domain !== undefined && domain <= Math.max(ALWAYS_DIRECT, DIRECT_SLOTS_PER_ROW * rowCount)) {
    return yield* fillHeads({ kind: "direct", heads: lease.zeros("int32", domain) }, keys, lease);
  }
  if (domain === undefined || domain > Math.min(MAX_BITMAP_BITS, BITMAP_BITS_PER_ROW * rowCount)) {
    return yield* buildHashedIndex(keys, lease, divide, threads);
  }
  const bits = lease.zeros("int32", (domain >>> 5) + 1);
  const ranks = lease.uninitialized("int32", bits.length);
  yield* inSteps(0, rowCount, (start, end) => setBits(bits, keys, start, end));
  const heads = lease.zeros("int32", countRanks(bits, ranks));
  yield* inSteps(0, rowCount, (start, end) => replaceByRanks(keys, bits, ranks, start, end));
  return yield* fillHeads({ kind: "ranked", heads, bits, ranks }, keys, lease);
}

function setBits(bits: Int32Array, { words, skipped }: BuildKeys, start: number, end: number): void {
  for (let row = start; row < end; row++) {
    if (skipped[row] === 0) bits[words[row] >>> 5] |= 1 << words[row];
  }
}

/** Returns how many bits are set in all. */
function countRanks(bits: Int32Array, ranks: Int32Array): number {
  let count = 0;
  for (let word = 0; word < bits.length; word++) {
    ranks[word] = count;
    count += bitCount(bits[word]);
  }
  return count;
}

function replaceByRanks(
  { words, skipped }: BuildKeys,
  bits: Int32Array,
  ranks: Int32Array,
  start: number,
  end: number,
): void {
  for (let row = start; row < end; row++) {
    const key = words[row];
    if (skipped[row] === 0) words[row] = ranks[key >>> 5] + bitCount(bits[key >>> 5] & ~(-1 << key));
  }
}

/** Each row's word is its position in the directory's `heads`. */
function* fillHeads(
  directory: Directory & { heads: Int32Array },
  keys: BuildKeys,
  lease: Lease,
): Work<JoinIndex> {
  const rowCount = keys.skipped.length;
  const filling: Filling = { lease, chains: undefined, longest: Math.min(1, rowCount) };
  yield* inSteps(0, rowCount, (start, end) =>
    insertRows(directory.heads, keys, filling, rowCount - end, rowCount - start),
  );
  return { directory, next: filling.chains?.next, longestChain: filling.longest };
}

interface Filling {
  readonly lease: Lease;
  /** Made when a key first repeats. */
  chains: Chains | undefined;
  longest: number;
}

function insertRows(
  heads: Int32Array,
  { words, skipped }: BuildKeys,
  filling: Filling,
  start: number,
  end: number,
): void {
  for (let row = end - 1; row >= start; row--) {
    if (skipped[row] !== 0) continue;
    const following = heads[words[row]] - 1;
    heads[words[row]] = row + 1;
    if (following < 0) continue;
    filling.chains ??= createChains(skipped.length, filling.lease);
    filling.longest = Math.max(filling.longest, link(filling.chains, row, following));
  }
}
