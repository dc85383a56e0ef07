/** Splits a batch by key, for spilling. */
import { takeRows } from "../../columns/take.js";
import type { Batch, Vector } from "../../columns/vector.js";
import { hashRows } from "./row-hashes.js";

const PARTITION_BITS = 6;
export const PARTITION_COUNT = 2 ** PARTITION_BITS;

/** One batch for each partition. Each `seed` splits in another way. */
export function partitionBatch(batch: Batch, keys: readonly Vector[], seed: number): Batch[] {
  const hashes = new Int32Array(batch.length);
  hashRows(keys, seed, hashes);

  const ends = new Int32Array(PARTITION_COUNT + 1);
  for (let row = 0; row < hashes.length; row++) ends[(hashes[row] & (PARTITION_COUNT - 1)) + 1]++;
  for (let partition = 1; partition < PARTITION_COUNT; partition++) ends[partition] += ends[partition - 1];
  const rows = new Int32Array(batch.length);
  for (let row = 0; row < hashes.length; row++) rows[ends[hashes[row] & (PARTITION_COUNT - 1)]++] = row;
  return Array.from({ length: PARTITION_COUNT }, (_, partition) =>
    takeRows(batch, rows.subarray(partition === 0 ? 0 : ends[partition - 1], ends[partition])),
  );
}
