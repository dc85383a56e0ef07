import type { NestedPool } from "../../columns/nested-pool.js";
import type { NumberArray } from "../../columns/storage.js";
import type { StringPool } from "../../columns/string-pool.js";
import { type Vector, vectorOf } from "../../columns/vector.js";
import type { ArrayValue, ValueKind } from "../../values.js";
import { keepAlive } from "../hash-tables/slots.js";

/** An array's elements, as rows of a column. */
export interface ListSlice {
  readonly vector: Vector;
  readonly start: number;
  readonly length: number;
}

export function sliceOfEntry({ children, offsets }: NestedPool, code: number): ListSlice {
  return { vector: children[0], start: offsets[code], length: offsets[code + 1] - offsets[code] };
}

export function sliceOfArray(kind: ValueKind, array: ArrayValue): ListSlice {
  return { vector: vectorOf(kind, array), start: 0, length: array.length };
}

/** Longer working arrays are not kept from one list to the next. */
const MAX_KEPT_LENGTH = 2 ** 16;

/** Gives an array of at least the length asked for, which is good until the next call and holds anything. */
export function workingArray<A extends Int32Array | Float64Array>(
  ArrayClass: new (length: number) => A,
): (length: number) => A {
  let kept = new ArrayClass(0);
  return (length) => {
    if (length <= kept.length) return kept;
    return length > MAX_KEPT_LENGTH ? new ArrayClass(length) : (kept = new ArrayClass(2 * length));
  };
}

const spans = workingArray(Int32Array);

/**
 * The start and the end of each string in its pool, until the next call. A list's strings lie all over the pool, so
 * they are fetched here, in loops short enough that the processor waits for many at once.
 */
export function spansOf({ vector, start, length }: ListSlice): Int32Array {
  const { bytes, offsets } = vector.pool as StringPool;
  const codes = vector.values as NumberArray;
  const bounds = spans(2 * length);
  for (let index = 0; index < length; index++) {
    const code = codes[start + index];
    bounds[2 * index] = offsets[code];
    bounds[2 * index + 1] = offsets[code + 1];
  }
  let fetched = 0;
  const last = bytes.length - 1;
  for (let index = 0; last >= 0 && index < 2 * length; index++) {
    fetched ^= bytes[Math.min(bounds[index], last)];
  }
  keepAlive(fetched);
  return bounds;
}
