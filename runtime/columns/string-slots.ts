/** A hash table of a pool's entries: open addressing over pairs of hash and code + 1, at most half full. */
import { areSpansEqual } from "../scalars/strings/byte-spans.js";

/** The entries that a table's codes stand for. */
export interface Entries {
  readonly words: DataView;
  readonly offsets: Int32Array;
}

export const INITIAL_SLOTS_LENGTH = 64;

export function homeOf(slots: Int32Array, hash: number): number {
  return hash & (slots.length - 2);
}

/** The slot of the entry that has these bytes, or the empty one where it would be. */
export function slotOf(
  slots: Int32Array,
  entries: Entries,
  hash: number,
  source: DataView,
  start: number,
  end: number,
): number {
  for (let slot = homeOf(slots, hash); ; slot = homeOf(slots, slot + 2)) {
    const code = slots[slot + 1] - 1;
    if (code < 0 || (slots[slot] === hash && entryHolds(entries, code, source, start, end))) return slot;
  }
}

export function entryHolds(
  { words, offsets }: Entries,
  code: number,
  source: DataView,
  start: number,
  end: number,
): boolean {
  const entryStart = offsets[code];
  if (offsets[code + 1] - entryStart !== end - start) return false;
  const isItself = words === source && entryStart === start;
  return isItself || areSpansEqual(words, entryStart, source, start, end - start);
}

export function rehashed(old: Int32Array, growth = 2): Int32Array {
  const slots = new Int32Array(old.length * growth);
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    let slot = homeOf(slots, old[from]);
    while (slots[slot + 1] !== 0) slot = homeOf(slots, slot + 2);
    slots[slot] = old[from];
    slots[slot + 1] = old[from + 1];
  }
  return slots;
}
