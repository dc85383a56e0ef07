import { allocateIn, type Arena } from "./arena.js";
import { type NumberArray, type StorageArray, storageOf } from "./storage.js";
import type { Batch, Vector } from "./vector.js";

/** The given rows, in the given order. Ranges stay as they were, so they may be wider than need be. */
export function takeRows(batch: Batch, rows: Int32Array, arena?: Arena): Batch {
  return { length: rows.length, columns: batch.columns.map((vector) => takeVector(vector, rows, arena)) };
}

function takeVector(vector: Vector, rows: Int32Array, arena: Arena | undefined): Vector {
  const take = <A extends StorageArray>(source: A): A =>
    takeInto(source, rows, allocateIn(arena, storageOf(source), rows.length) as A);
  return { ...vector, values: take(vector.values), nulls: vector.nulls && take(vector.nulls) };
}

/** Fills and returns `target`. */
export function takeInto<A extends StorageArray>(source: A, rows: Int32Array, target: A): A {
  if (source instanceof Int32Array) takeInts(source, rows, target as Int32Array);
  else if (source instanceof Float64Array) takeDoubles(source, rows, target as Float64Array);
  else if (source instanceof BigInt64Array) takeLongs(source, rows, target as BigInt64Array);
  else if (Array.isArray(source)) takeObjects(source, rows, target as unknown[]);
  else takeNumbers(source, rows, target as NumberArray);
  return target;
}

// Several functions, since V8 does best with a loop that meets one type of array.
function takeInts(source: Int32Array, rows: Int32Array, target: Int32Array): void {
  for (let index = 0; index < rows.length; index++) target[index] = source[rows[index]];
}

function takeDoubles(source: Float64Array, rows: Int32Array, target: Float64Array): void {
  for (let index = 0; index < rows.length; index++) target[index] = source[rows[index]];
}

function takeNumbers(source: NumberArray, rows: Int32Array, target: NumberArray): void {
  for (let index = 0; index < rows.length; index++) target[index] = source[rows[index]];
}

function takeLongs(source: BigInt64Array, rows: Int32Array, target: BigInt64Array): void {
  for (let index = 0; index < rows.length; index++) target[index] = source[rows[index]];
}

function takeObjects(source: readonly unknown[], rows: Int32Array, target: unknown[]): void {
  for (let index = 0; index < rows.length; index++) target[index] = source[rows[index]];
}
