import type { NumberArray } from "../columns/storage.js";
import type { Vector } from "../columns/vector.js";
import { bitCount } from "../bits.js";

/** A larger bitmap would not stay in the processor's cache. */
export const MAX_BITMAP_BITS = 2 ** 27;

/** The set of an integer column's values: bit `value - min`. */
export interface KeyBitmap {
  readonly bits: Int32Array;
  readonly min: number;
  readonly max: number;
  readonly count: number;
}

export function bitmapOf({ values, nulls, min, max }: Vector): KeyBitmap {
  const numbers = values as NumberArray;
  const bits = new Int32Array(Math.floor((max - min) / 32) + 1);
  for (let row = 0; row < numbers.length; row++) {
    if (nulls !== null && nulls[row] !== 0) continue;
    const offset = (numbers[row] - min) | 0;
    bits[offset >>> 5] |= 1 << offset;
  }
  let count = 0;
  for (let word = 0; word < bits.length; word++) count += bitCount(bits[word]);
  return { bits, min, max, count };
}
