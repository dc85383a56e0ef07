import type { Lease } from "../../columns/lease.js";
import type { NumberArray } from "../../columns/storage.js";
import type { Vector } from "../../columns/vector.js";
import { bitCount } from "../../scalars/numbers/bits.js";

/** A larger bitmap would not stay in the processor's cache. */
export const MAX_BITMAP_BITS = 2 ** 27;

/** The set of an integer column's values: bit `value - base`. The base is a multiple of 32. */
export interface KeyBitmap {
  readonly bits: Int32Array;
  readonly base: number;
  readonly count: number;
}

function emptyBitmap(min: number, max: number, lease: Lease): { bits: Int32Array; base: number } {
  const base = 32 * Math.floor(min / 32);
  return { bits: lease.zeros("int32", Math.floor((max - base) / 32) + 1), base };
}

export function bitmapOf({ values, nulls, min, max }: Vector, lease: Lease): KeyBitmap {
  const numbers = values as NumberArray;
  const { bits, base } = emptyBitmap(min, max, lease);
  for (let row = 0; row < numbers.length; row++) {
    if (nulls !== null && nulls[row] !== 0) continue;
    const offset = (numbers[row] - base) | 0;
    bits[offset >>> 5] |= 1 << offset;
  }
  let count = 0;
  for (let word = 0; word < bits.length; word++) count += bitCount(bits[word]);
  return { bits, base, count };
}

/** The part of the set from `min` to `max`, with a bit for every value between them: a lookup needs no check. */
export function bitmapOver(
  { bits, base }: Omit<KeyBitmap, "count">,
  min: number,
  max: number,
  lease: Lease,
): Omit<KeyBitmap, "count"> {
  const covering = emptyBitmap(min, max, lease);
  const shift = (base - covering.base) / 32;
  const overlap = bits.subarray(Math.max(0, -shift), Math.max(0, covering.bits.length - shift));
  if (overlap.length > 0) covering.bits.set(overlap, Math.max(0, shift));
  return covering;
}
