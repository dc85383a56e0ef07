import {
  allocate,
  bytesPerElement,
  type NumberStorage,
  type StorageArrays,
  type TypedStorage,
  viewOver,
} from "../../../../runtime/columns/storage.js";

/** Memory of any content, in which a decoder may put one array, to spare it the page faults of a new one. */
export type OutputBuffer = ArrayBufferLike | null;

/** An array that the caller must fill. It is a new one unless the output buffer can hold it. */
export function arrayIn<S extends TypedStorage>(
  output: OutputBuffer,
  storage: S,
  length: number,
): StorageArrays[S] {
  const fits = output !== null && length * bytesPerElement(storage) <= output.byteLength;
  return fits ? viewOver(storage, output, length) : allocate(storage, length);
}

export function copyIn<S extends NumberStorage>(
  output: OutputBuffer,
  storage: S,
  values: ArrayLike<number>,
): StorageArrays[S] {
  const copy = arrayIn(output, storage, values.length);
  copy.set(values);
  return copy;
}
