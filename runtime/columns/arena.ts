import { type Lease, MIN_POOLED_BYTES } from "./lease.js";
import { sharedBuffer } from "./shared-memory.js";
import {
  allocate,
  bytesPerElement,
  type Storage,
  type StorageArray,
  type StorageArrays,
  storageOf,
  viewOver,
} from "./storage.js";

/** Slabs of one size serve any later query, whatever it needs. */
const MAX_SLAB_BYTES = 2 ** 23;
/** A cache line, so that no two threads write to the same one. */
const UNIT_BYTES = 64;

/**
 * Leased memory from which every thread cuts arrays for its results. These need no fresh pages, and no copy to get
 * from a worker to the calling thread. They last as long as the lease.
 */
export interface Arena {
  readonly slabs: readonly ArrayBufferLike[];
  /** Its one element counts the units that have been handed out. */
  readonly used: Int32Array;
}

export function createArena(lease: Lease, expectedBytes: number): Arena {
  const slabBytes = Math.min(MAX_SLAB_BYTES, Math.max(MIN_POOLED_BYTES, 2 * Math.ceil(expectedBytes)));
  // The end of each slab is wasted.
  const length = Math.ceil((1.1 * expectedBytes) / slabBytes);
  return {
    slabs: Array.from({ length }, () => lease.uninitialized("uint8", slabBytes).buffer),
    used: new Int32Array(sharedBuffer(4)),
  };
}

/** A copy of the array, in the arena if it has room. */
export function copyIn<A extends StorageArray>(arena: Arena | undefined, array: A): A {
  if (Array.isArray(array)) return array.slice() as A;
  const copy = allocateIn(arena, storageOf(array) as "uint8", array.length);
  copy.set(array as Uint8Array);
  return copy as A;
}

/** An array whose elements must all be written. Without an arena, or room in it, it is an ordinary one. */
export function allocateIn<S extends Storage>(
  arena: Arena | undefined,
  storage: S,
  length: number,
): StorageArrays[S] {
  if (arena === undefined || arena.slabs.length === 0 || storage === "object") {
    return allocate(storage, length);
  }
  const units = Math.ceil((length * bytesPerElement(storage)) / UNIT_BYTES);
  const slabUnits = arena.slabs[0].byteLength / UNIT_BYTES;
  while (units <= slabUnits && Atomics.load(arena.used, 0) < slabUnits * arena.slabs.length) {
    const first = Atomics.add(arena.used, 0, units);
    const slab = arena.slabs.at(Math.floor(first / slabUnits));
    const offset = first % slabUnits;
    if (slab !== undefined && offset + units <= slabUnits) {
      return viewOver(storage, slab, length, offset * UNIT_BYTES) as StorageArrays[S];
    }
  }
  return allocate(storage, length);
}
