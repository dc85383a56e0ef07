/** Splits a batch by key, for spilling. */
import { takeRows } from "../../columns/take.js";
import type { Batch } from "../../columns/vector.js";
import { hashRows } from "./row-hashes.js";

const PARTITION_BITS = 6;
export const PARTITION_COUNT = 2 ** PARTITION_BITS;

export interface Partitioning {
  readonly keyOrdinals: readonly number[];
  /** The keys in which NULL equals nothing. A row with such a NULL may go anywhere, so those are spread evenly. */
  readonly strictOrdinals?: readonly number[];
}

/** One batch for each partition. Each `seed` splits in another way. `firstRow` counts the rows before the batch. */
export function partitionBatch(
  batch: Batch,
  { keyOrdinals, strictOrdinals = [] }: Partitioning,
  seed: number,
  firstRow: number,
): Batch[] {
  const hashes = new Int32Array(batch.length);
  const keys = keyOrdinals.map((ordinal) => batch.columns[ordinal]);
  hashRows(keys, seed, hashes);
  for (const ordinal of strictOrdinals) {
    batch.columns[ordinal].nulls?.forEach((isNull, row) => {
      if (isNull !== 0) hashes[row] = firstRow + row;
    });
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
