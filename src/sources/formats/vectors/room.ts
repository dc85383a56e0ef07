import {
  allocate,
  bytesPerElement,
  type NumberStorage,
  type StorageArrays,
  type TypedStorage,
  viewOver,
} from "../../../../runtime/columns/storage.js";

/** Memory of any content, in which a decoder may put one array, to spare it the page faults of a new one. */
export type Room = ArrayBufferLike | null;

/** An array that the caller must fill. It is a new one unless the room can hold it. */
export function arrayIn<S extends TypedStorage>(room: Room, storage: S, length: number): StorageArrays[S] {
  const fits = room !== null && length * bytesPerElement(storage) <= room.byteLength;
  return fits ? viewOver(storage, room, length) : allocate(storage, length);
}

export function copyIn<S extends NumberStorage>(
  room: Room,
  storage: S,
  values: ArrayLike<number>,
): StorageArrays[S] {
  const copy = arrayIn(room, storage, values.length);
  copy.set(values);
  return copy;
}
