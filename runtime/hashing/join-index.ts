import { bitCount } from "../bits.js";
import type { Lease } from "../columns/lease.js";
import { MAX_BITMAP_BITS } from "./bitmap.js";
import { claimSlot, createSlots, fetchSlots, type Slots } from "./slots.js";

/** The keys of a join's build side: `keyWords` words for each row that can match. */
export interface BuildKeys {
  readonly words: Int32Array;
  readonly keyWords: number;
  /** 1 for a row that cannot match, because its key is NULL. */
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
const ROWS_PER_STEP = 1024;
const STEPS_PER_PAUSE = 32;

/** Yields between steps, so that a large build does not hold the thread. */
export function* buildJoinIndex(keys: BuildKeys, lease: Lease): Generator<undefined, JoinIndex> {
  const rowCount = keys.skipped.length;
  const directory = createDirectory(keys, lease);
  const chains: Chains = { lease, next: undefined, lengths: undefined, longest: Math.min(1, rowCount) };
  // From the last row to the first, so that a chain gives its rows in order.
  for (let end = rowCount; end > 0; end -= ROWS_PER_STEP) {
    const start = Math.max(0, end - ROWS_PER_STEP);
    if (directory.kind === "hashed") fetchSlots(directory.slots, keys.words, start, end);
    insertRows(directory, keys, chains, start, end);
    if (Math.floor(end / ROWS_PER_STEP) % STEPS_PER_PAUSE === 0) yield;
  }
  return { directory, next: chains.next, longestChain: chains.longest };
}

interface Chains {
  readonly lease: Lease;
  next: Int32Array | undefined;
  /** How many rows follow each row in its chain. */
  lengths: Int32Array | undefined;
  longest: number;
}

function createDirectory({ words, keyWords, skipped, domain }: BuildKeys, lease: Lease): Directory {
  const rowCount = skipped.length;
  if (domain !== undefined && domain <= Math.max(ALWAYS_DIRECT, DIRECT_SLOTS_PER_ROW * rowCount)) {
    return { kind: "direct", heads: lease.zeros("int32", domain) };
  }
  if (domain === undefined || domain > Math.min(MAX_BITMAP_BITS, BITMAP_BITS_PER_ROW * rowCount)) {
    return { kind: "hashed", slots: createSlots(keyWords, rowCount, lease) };
  }
  const bits = lease.zeros("int32", (domain >>> 5) + 1);
  for (let row = 0; row < rowCount; row++) {
    if (skipped[row] === 0) bits[words[row] >>> 5] |= 1 << words[row];
  }
  const ranks = lease.zeros("int32", bits.length);
  let keyCount = 0;
  for (let word = 0; word < bits.length; word++) {
    ranks[word] = keyCount;
    keyCount += bitCount(bits[word]);
  }
  return { kind: "ranked", heads: lease.zeros("int32", keyCount), bits, ranks };
}

function insertRows(directory: Directory, keys: BuildKeys, chains: Chains, start: number, end: number): void {
  const { words, keyWords, skipped } = keys;
  const slots = directory.kind === "hashed" ? directory.slots : undefined;
  const ranked = directory.kind === "ranked" ? directory : undefined;
  const heads = directory.kind === "hashed" ? directory.slots.entries : directory.heads;

  for (let row = end - 1; row >= start; row--) {
    if (skipped[row] !== 0) continue;
    let position = words[row];
    if (slots !== undefined) {
      position = claimSlot(slots, words, row * keyWords);
    } else if (ranked !== undefined) {
      position = ranked.ranks[position >>> 5] + bitCount(ranked.bits[position >>> 5] & ~(-1 << position));
    }
    const following = heads[position] - 1;
    heads[position] = row + 1;
    if (following < 0) continue;

    chains.next ??= chains.lease.uninitialized("int32", skipped.length).fill(-1);
    chains.lengths ??= chains.lease.zeros("int32", skipped.length);
    chains.next[row] = following;
    chains.lengths[row] = chains.lengths[following] + 1;
    chains.longest = Math.max(chains.longest, chains.lengths[row] + 1);
  }
}
