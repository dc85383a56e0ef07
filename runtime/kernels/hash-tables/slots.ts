import type { Lease } from "../../columns/lease.js";

/**
 * The open-addressing table behind grouping and joining. Keys are a few int32 words. A slot is a payload
 * plus one (0 for empty) followed by its key, so that a lookup misses the cache once. Generated code probes it.
 */
export interface Slots {
  readonly entries: Int32Array;
  readonly keyWords: number;
  /** A power of two. */
  readonly capacity: number;
  /** A hash's top bits are its best: `hash >>> shift` is the first slot to try. */
  readonly shift: number;
}

export function mixHash(hash: number, word: number): number {
  // One multiplication alone lets keys in an arithmetic series crowd together.
  const spread = Math.imul(hash ^ word, 0x9e37_79b1);
  return Math.imul(spread ^ (spread >>> 15), 0x85eb_ca6b);
}

/** Slots that stay at most half full with this many keys. */
export function createSlots(keyWords: number, keyCount: number, lease: Lease): Slots {
  const bits = Math.max(4, Math.ceil(Math.log2(2 * keyCount)));
  const capacity = 2 ** bits;
  return { entries: lease.zeros("int32", capacity * (keyWords + 1)), keyWords, capacity, shift: 32 - bits };
}

/** The first slot to try for the key at `words[start]`. */
export function homeSlot({ keyWords, shift }: Slots, words: Int32Array, start: number): number {
  let hash = 0;
  for (let word = 0; word < keyWords; word++) hash = mixHash(hash, words[start + word]);
  return hash >>> shift;
}

const kept = new Int32Array(1);

/** Keeps V8 from dropping loads that are made only to bring memory into the cache. */
export function keepAlive(word: number): void {
  kept[0] = word;
}

export const NO_SLOT = -1;

/**
 * The position in `entries` of the key at `words[start]`, which is written there if it is new.
 * It is `NO_SLOT` if the search would go on to the slot `limit`.
 */
export function claimSlot(slots: Slots, words: Int32Array, start: number, limit = NO_SLOT): number {
  const { entries, keyWords, capacity } = slots;
  let slot = homeSlot(slots, words, start);
  do {
    const position = slot * (keyWords + 1);
    let word = 0;
    if (entries[position] === 0) {
      for (; word < keyWords; word++) entries[position + 1 + word] = words[start + word];
    }
    while (word < keyWords && entries[position + 1 + word] === words[start + word]) word++;
    if (word === keyWords) return position;
    slot = (slot + 1) & (capacity - 1);
  } while (slot !== limit);
  return NO_SLOT;
}

export function enlarged(slots: Slots, keyCount: number, lease: Lease): Slots {
  const larger = createSlots(slots.keyWords, keyCount, lease);
  const { entries } = slots;
  const target = larger.entries;
  const stride = slots.keyWords + 1;
  for (let position = 0; position < entries.length; position += stride) {
    if (entries[position] === 0) continue;
    // No two keys are equal, so the first empty slot is the key's.
    let place = homeSlot(larger, entries, position + 1) * stride;
    while (target[place] !== 0) place = place + stride === target.length ? 0 : place + stride;
    for (let word = 0; word < stride; word++) target[place + word] = entries[position + word];
  }
  return larger;
}
