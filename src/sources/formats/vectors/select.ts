import {
  allocate,
  type NumberArray,
  type NumberStorage,
  type StorageArray,
  storageForRange,
  storageOf,
} from "../../../../runtime/columns/storage.js";
import type { StringPool } from "../../../../runtime/columns/string-pool.js";
import { slotOf } from "../../../../runtime/columns/string-slots.js";
import { type Vector, vectorOf } from "../../../../runtime/columns/vector.js";
import { hashSpan, wordsOf } from "../../../../runtime/scalars/strings/byte-spans.js";
import type { Value, ValueKind } from "../../../../runtime/values.js";
import { Scratch } from "../../stores/scratch.js";
import { arrayIn, type OutputBuffer } from "./output-buffer.js";
import { validPool } from "./valid-text.js";

/** Row `i` of the result is row `indices[i]` of `entries`, or NULL where `nulls` says so. */
export function gather(
  entries: Vector,
  indices: Int32Array,
  nulls: Uint8Array | null,
  output: OutputBuffer = null,
): Vector {
  if (entries.values.length === 0) return constantVector(entries.kind, null, indices.length);
  const values = gatherArray(entries, indices, output);
  if (nulls === null && entries.nulls === null) return { ...entries, values };

  const allNulls = nulls ?? new Uint8Array(indices.length);
  if (entries.nulls !== null) {
    for (let row = 0; row < indices.length; row++) allNulls[row] |= entries.nulls[indices[row]];
  }
  if (Array.isArray(values) || entries.pool !== null) blankNulls(values, allNulls);
  return { ...entries, values, nulls: allNulls.includes(1) ? allNulls : null };
}

/** The array for any choice of the vector's numbers: the narrowest, if it is one of the usual two. */
export function gatheredStorage({ values, pool, min, max }: Vector): NumberStorage | undefined {
  if (values instanceof Float64Array) return "float64";
  return values instanceof Int32Array && pool === null ? storageForRange(min, max) : undefined;
}

function gatherArray(entries: Vector, indices: Int32Array, output: OutputBuffer): StorageArray {
  const { values: source } = entries;
  const { length } = indices;
  const storage = gatheredStorage(entries);
  if (storage === "float64") {
    return gatherDoubles(source as Float64Array, indices, arrayIn(output, storage, length));
  }
  if (storage !== undefined) {
    return gatherInts(source as Int32Array, indices, arrayIn(output, storage, length));
  }
  const target = allocate(storageOf(source), length) as Value[];
  for (let row = 0; row < length; row++) target[row] = source[indices[row]];
  return target;
}

// The usual arrays have loops of their own, which V8 then compiles for them alone.
function gatherInts(source: Int32Array, indices: Int32Array, target: NumberArray): NumberArray {
  const { length } = indices;
  if (target instanceof Uint8Array) for (let row = 0; row < length; row++) target[row] = source[indices[row]];
  else if (target instanceof Int16Array) {
    for (let row = 0; row < length; row++) target[row] = source[indices[row]];
  } else for (let row = 0; row < length; row++) target[row] = source[indices[row]];
  return target;
}

function gatherDoubles(source: Float64Array, indices: Int32Array, target: Float64Array): Float64Array {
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

const MAX_KEPT_ASCENDING = 1 << 20;
let keptAscending = new Int32Array(0);

/** 0, 1, 2 and so on, in an array that must not be changed. */
export function ascending(length: number): Int32Array {
  if (length > MAX_KEPT_ASCENDING) return fillAscending(new Int32Array(length));
  if (length > keptAscending.length) keptAscending = fillAscending(new Int32Array(2 * length));
  return keptAscending.subarray(0, length);
}

/** Consecutive numbers from `first`, written over `target`. */
export function fillAscending<A extends NumberArray>(target: A, first = 0): A {
  for (let index = 0; index < target.length; index++) target[index] = first + index;
  return target;
}

const slotMemory = new Scratch();

/** A pool over a file's dictionary. A writer need not keep its entries distinct, so that is checked. */
export function dictionaryPool(bytes: Uint8Array, offsets: Int32Array): StringPool {
  const pool = validPool(bytes, offsets);
  return { ...pool, distinct: areDistinct(pool) };
}

function areDistinct({ bytes, offsets, size }: StringPool): boolean {
  const words = wordsOf(bytes);
  const entries = { words, offsets };
  const slots = slotMemory.takeInts(2 ** Math.ceil(Math.log2(4 * size + 4))).fill(0);
  for (let code = 0; code < size; code++) {
    const hash = hashSpan(words, offsets[code], offsets[code + 1]);
    const slot = slotOf(slots, entries, hash, words, offsets[code], offsets[code + 1]);
    if (slots[slot + 1] !== 0) return false;
    slots[slot] = hash;
    slots[slot + 1] = code + 1;
  }
  return true;
}
