import {
  allocate,
  type NumberArray,
  type StorageArray,
  storageForRange,
  storageOf,
} from "../../../runtime/columns/storage.js";
import { createPool, PoolBuilder, type StringPool } from "../../../runtime/columns/string-pool.js";
import { type Vector, vectorOf } from "../../../runtime/columns/vector.js";
import type { Value, ValueKind } from "../../../runtime/values.js";

/** Row `i` of the result is row `indices[i]` of `entries`, or NULL where `nulls` says so. */
export function gather(entries: Vector, indices: Int32Array, nulls: Uint8Array | null): Vector {
  if (entries.values.length === 0) return constantVector(entries.kind, null, indices.length);
  const values = gatherArray(entries, indices);
  if (nulls === null && entries.nulls === null) return { ...entries, values };

  const allNulls = nulls ?? new Uint8Array(indices.length);
  if (entries.nulls !== null) {
    for (let row = 0; row < indices.length; row++) allNulls[row] |= entries.nulls[indices[row]];
  }
  blankNulls(values, allNulls);
  return { ...entries, values, nulls: allNulls.includes(1) ? allNulls : null };
}

function gatherArray({ values: source, pool, min, max }: Vector, indices: Int32Array): StorageArray {
  const { length } = indices;
  if (source instanceof Float64Array) return gatherDoubles(source, indices);
  if (source instanceof Int32Array && pool === null) {
    // Fresh memory costs more than filling it does, so the array is as narrow as the values allow.
    return gatherInts(source, indices, allocate(storageForRange(min, max), length));
  }
  const target = allocate(storageOf(source), length) as Value[];
  for (let row = 0; row < length; row++) target[row] = source[indices[row]];
  return target;
}

// The usual arrays have loops of their own, which V8 then compiles for them alone.
function gatherInts(source: Int32Array, indices: Int32Array, target: NumberArray): NumberArray {
  const { length } = indices;
  if (target instanceof Uint8Array) for (let row = 0; row < length; row++) target[row] = source[indices[row]];
  else if (target instanceof Int16Array)
    for (let row = 0; row < length; row++) target[row] = source[indices[row]];
  else for (let row = 0; row < length; row++) target[row] = source[indices[row]];
  return target;
}

function gatherDoubles(source: Float64Array, indices: Int32Array): Float64Array {
  const target = new Float64Array(indices.length);
  for (let row = 0; row < indices.length; row++) target[row] = source[indices[row]];
  return target;
}

/** Puts into the slot of each NULL what a vector must hold there. */
export function blankNulls(values: StorageArray, nulls: Uint8Array): void {
  const blank = Array.isArray(values) ? null : values instanceof BigInt64Array ? 0n : 0;
  for (let row = 0; row < nulls.length; row++) {
    if (nulls[row] !== 0) (values as Value[])[row] = blank;
  }
}

export function constantVector(kind: ValueKind, value: Value, length: number): Vector {
  const single = vectorOf(kind, [value]);
  const values = allocate(storageOf(single.values), length);
  (values as NumberArray).fill(single.values[0] as number);
  return { ...single, values, nulls: value === null && length > 0 ? new Uint8Array(length).fill(1) : null };
}

/** 0, 1, 2 and so on, from `first`, written over `target`. */
export function fillAscending(target: Int32Array, first = 0): Int32Array {
  for (let index = 0; index < target.length; index++) target[index] = first + index;
  return target;
}

/** A pool over a file's dictionary. A writer need not keep its entries distinct, so that is checked. */
export function dictionaryPool(bytes: Uint8Array, offsets: Int32Array): StringPool {
  const seen = new PoolBuilder(true);
  let code = 0;
  while (code < offsets.length - 1 && seen.addBytes(bytes, offsets[code], offsets[code + 1]) === code) code++;
  return createPool(bytes, offsets, code === offsets.length - 1);
}
