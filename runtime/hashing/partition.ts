/** Splits rows by key. Equal keys land together, whatever storage or pool each batch holds them in. */
import { doubleHighWord, doubleLowWord } from "../bits.js";
import { takeRows } from "../columns/take.js";
import type { Batch, Vector } from "../columns/vector.js";
import { equalityKey } from "../ordering.js";
import { hashSpan, wordsOf } from "../strings/byte-spans.js";
import { encodeUtf8 } from "../utf8.js";
import type { Value } from "../values.js";

const PARTITION_BITS = 6;
export const PARTITION_COUNT = 2 ** PARTITION_BITS;

/** One batch for each partition. Each `seed` splits in another way. */
export function partitionBatch(batch: Batch, keys: readonly Vector[], seed: number): Batch[] {
  const hashes = new Int32Array(batch.length).fill(scramble(seed + 1));
  for (const key of keys) {
    const hashAt = hasherOf(key);
    const { nulls } = key;
    for (let row = 0; row < hashes.length; row++) {
      hashes[row] = scramble(hashes[row] ^ (nulls !== null && nulls[row] !== 0 ? 0 : hashAt(row)));
    }
  }

  const ends = new Int32Array(PARTITION_COUNT + 1);
  for (let row = 0; row < hashes.length; row++) ends[(hashes[row] & (PARTITION_COUNT - 1)) + 1]++;
  for (let partition = 1; partition < PARTITION_COUNT; partition++) ends[partition] += ends[partition - 1];
  const rows = new Int32Array(batch.length);
  for (let row = 0; row < hashes.length; row++) rows[ends[hashes[row] & (PARTITION_COUNT - 1)]++] = row;
  return Array.from({ length: PARTITION_COUNT }, (_, partition) =>
    takeRows(batch, rows.subarray(partition === 0 ? 0 : ends[partition - 1], ends[partition])),
  );
}

/** Unrelated to the hash of the tables that a partition is then put in, which would otherwise crowd. */
function scramble(word: number): number {
  const mixed = Math.imul(word ^ (word >>> 16), 0x7feb_352d);
  const again = Math.imul(mixed ^ (mixed >>> 15), 0x846c_a68b);
  return again ^ (again >>> 16);
}

function hasherOf({ kind, values, pool }: Vector): (row: number) => number {
  if (pool !== null) {
    const words = wordsOf(pool.bytes);
    return (row) =>
      hashSpan(words, pool.offsets[values[row] as number], pool.offsets[(values[row] as number) + 1]);
  }
  if (kind === "string" || kind === "object") {
    return (row) => {
      const bytes = encodeUtf8(String(equalityKey(values[row] as Value)));
      return hashSpan(wordsOf(bytes), 0, bytes.length);
    };
  }
  return (row) => {
    const number = Number(values[row]);
    return scramble(doubleHighWord(number)) ^ doubleLowWord(number);
  };
}
