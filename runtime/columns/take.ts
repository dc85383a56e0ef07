import { allocate, type NumberArray, type StorageArray, storageOf } from "./storage.js";
import type { Batch, Vector } from "./vector.js";

/** The given rows, in the given order. Ranges stay as they were, so they may be wider than need be. */
export function takeRows(batch: Batch, rows: Int32Array): Batch {
  return { length: rows.length, columns: batch.columns.map((vector) => takeVector(vector, rows)) };
}

function takeVector(vector: Vector, rows: Int32Array): Vector {
  return {
    ...vector,
    values: gather(vector.values, rows),
    nulls: vector.nulls && gather(vector.nulls, rows),
  };
}

function gather<A extends StorageArray>(source: A, rows: Int32Array): A {
  if (Array.isArray(source)) return Array.from(rows, (row) => source[row]) as A;
  const target = allocate(storageOf(source), rows.length);
  if (source instanceof BigInt64Array) gatherLongs(source, rows, target as BigInt64Array);
  else gatherNumbers(source, rows, target as NumberArray);
  return target as A;
}

// Two functions, so that the loop over numbers meets no more array types than V8 keeps fast.
function gatherNumbers(source: NumberArray, rows: Int32Array, target: NumberArray): void {
  for (let index = 0; index < rows.length; index++) target[index] = source[rows[index]];
}

function gatherLongs(source: BigInt64Array, rows: Int32Array, target: BigInt64Array): void {
  for (let index = 0; index < rows.length; index++) target[index] = source[rows[index]];
}
