import { type Batch, sliceBatch } from "../columns/vector.js";
import { withCodesAsKeys } from "./clustering.js";
import { hashRows } from "./row-hashes.js";

/** With this share of a sample's keys distinct, there are at least five times as many keys as it has rows. */
const MIN_DISTINCT_SHARE = 0.9;
/** Keys with fewer combinations than this many times the sample's length index an array that stays in the cache. */
const NARROW_DOMAIN_PER_ROW = 16;

/** Whether a table of these keys would be too large for the cache, to judge by the batch's first rows. */
export function looksScattered(keys: Batch, sampleRows: number): boolean {
  const { length, columns } = sliceBatch(keys, 0, Math.min(keys.length, sampleRows));
  const domain = columns.reduce((product, { pool, min, max }) => product * (pool?.size ?? max - min + 1), 1);
  if (domain < NARROW_DOMAIN_PER_ROW * sampleRows) return false;

  const hashes = new Int32Array(length);
  hashRows(columns.map(withCodesAsKeys), 0, hashes);
  return countDistinct(hashes) >= MIN_DISTINCT_SHARE * length;
}

const BITS_PER_HASH = 32;

/** Slightly too few, since two hashes can share a bit. */
function countDistinct(hashes: Int32Array): number {
  const bitCount = BITS_PER_HASH * hashes.length;
  const bits = new Int32Array(bitCount / 32);
  let distinct = 0;
  for (let row = 0; row < hashes.length; row++) {
    const bit = (hashes[row] >>> 1) % bitCount;
    distinct += ~(bits[bit >>> 5] >>> bit) & 1;
    bits[bit >>> 5] |= 1 << bit;
  }
  return distinct;
}
