import { INT_MAX, INT_MIN, type Value } from "../values.js";
import { HAS_SHARED_MEMORY, sharedBuffer } from "./shared-memory.js";

/**
 * The arrays that columns live in. There are four numeric ones and no more, because V8 keeps a loop
 * fast over at most four array types.
 */
export interface StorageArrays {
  uint8: Uint8Array;
  int16: Int16Array;
  int32: Int32Array;
  float64: Float64Array;
  bigint64: BigInt64Array;
  object: Value[];
}

export type Storage = keyof StorageArrays;
export type TypedStorage = Exclude<Storage, "object">;
export type StorageArray = StorageArrays[Storage];
export type NumberStorage = "uint8" | "int16" | "int32" | "float64";
export type NumberArray = StorageArrays[NumberStorage];
export type TypedArray = NumberArray | BigInt64Array;

/** From narrow to wide: each holds every integer that those before it hold. */
export const STORAGES: readonly Storage[] = ["uint8", "int16", "int32", "float64", "bigint64", "object"];

interface TypedArrayClass {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): TypedArray;
}

const ARRAY_CLASSES: Readonly<Record<TypedStorage, TypedArrayClass>> = {
  uint8: Uint8Array,
  int16: Int16Array,
  int32: Int32Array,
  float64: Float64Array,
  bigint64: BigInt64Array,
};

/** An array of zeros (NULLs, for "object"). Workers read a `shared` one without a copy. */
export function allocate<S extends Storage>(storage: S, length: number, shared = false): StorageArrays[S] {
  if (storage === "object") {
    return new Array<Value>(length).fill(null) as StorageArrays[S];
  }
  const bytes = length * bytesPerElement(storage);
  const buffer = shared ? sharedBuffer(bytes) : new ArrayBuffer(bytes);
  return viewOver(storage, buffer, length) as StorageArrays[S];
}

export function bytesPerElement(storage: TypedStorage): number {
  return ARRAY_CLASSES[storage].BYTES_PER_ELEMENT;
}

export function viewOver<S extends TypedStorage>(
  storage: S,
  buffer: ArrayBufferLike,
  length: number,
  byteOffset = 0,
): StorageArrays[S] {
  return new ARRAY_CLASSES[storage](buffer, byteOffset, length) as StorageArrays[S];
}

/** The same memory: the low word of each value, and then its high word. */
export function wordsOfLongs({ buffer, byteOffset, length }: BigInt64Array): Int32Array {
  return new Int32Array(buffer, byteOffset, 2 * length);
}

export function storageOf(array: StorageArray): Storage {
  if (array instanceof Int32Array) return "int32";
  if (array instanceof Float64Array) return "float64";
  if (array instanceof Uint8Array) return "uint8";
  if (array instanceof Int16Array) return "int16";
  return array instanceof BigInt64Array ? "bigint64" : "object";
}

export function isNumberStorage(storage: Storage): storage is NumberStorage {
  return storage !== "bigint64" && storage !== "object";
}

/** The narrowest storage for safe integers from `min` to `max`. */
export function storageForRange(min: number, max: number): NumberStorage {
  if (min >= 0 && max <= 0xff) return "uint8";
  if (min >= -0x8000 && max <= 0x7fff) return "int16";
  return min >= INT_MIN && max <= INT_MAX ? "int32" : "float64";
}

/** A longer array that starts with the same elements. */
export function resized<A extends StorageArray>(array: A, length: number, shared = false): A {
  if (Array.isArray(array)) {
    return array.concat(allocate("object", length - array.length)) as A;
  }
  const longer = allocate(storageOf(array), length, shared) as Uint8Array;
  longer.set(array as Uint8Array);
  return longer as A;
}

/** Elements `start` to `end`, as a view where the array is typed. */
export function sliced<A extends StorageArray>(array: A, start: number, end: number): A {
  if (start === 0 && end === array.length) return array;
  return (Array.isArray(array) ? array.slice(start, end) : array.subarray(start, end)) as A;
}

export function isShared(array: StorageArray): boolean {
  return HAS_SHARED_MEMORY && !Array.isArray(array) && array.buffer instanceof SharedArrayBuffer;
}

/** The array itself if it is in shared memory or cannot be, and otherwise a copy that is. */
export function toShared<A extends StorageArray>(array: A): A {
  return !HAS_SHARED_MEMORY || isShared(array) ? array : sharedCopyOf(array);
}

export function sharedCopyOf<A extends StorageArray>(array: A): A {
  if (Array.isArray(array)) return array;
  const copy = allocate(storageOf(array), array.length, true) as Uint8Array;
  copy.set(array as Uint8Array);
  return copy as A;
}
