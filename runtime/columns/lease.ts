import { sharedBuffer } from "./shared-memory.js";
import {
  bytesPerElement,
  isShared,
  type StorageArrays,
  storageOf,
  type TypedArray,
  type TypedStorage,
  viewOver,
} from "./storage.js";

/** A smaller array comes cheaply enough from the ordinary heap. */
export const MIN_POOLED_BYTES = 2 ** 14;
const MAX_POOLED_BYTES = 2 ** 27;

/** This thread's idle buffers, by their size, which is a power of two. The size longest unused comes first. */
const idleBuffers = new Map<number, ArrayBufferLike[]>();
let idleBytes = 0;

/**
 * Working arrays that go back to a pool when their user is done. Fresh memory costs a page fault for every 4 KB,
 * which is often more than the work that is done in it. The large ones are shared, so workers can read them.
 * A lease that ends in an error is just dropped, since a worker may still be reading from it.
 */
export class Lease {
  private readonly buffers: ArrayBufferLike[] = [];

  zeros<S extends TypedStorage>(storage: S, length: number): StorageArrays[S] {
    return this.borrow(storage, length, true);
  }

  /** An array that holds whatever its last user left in it. */
  uninitialized<S extends TypedStorage>(storage: S, length: number): StorageArrays[S] {
    return this.borrow(storage, length, false);
  }

  /** The array itself if it is in shared memory, and else a copy that workers can read. */
  shared<A extends TypedArray>(array: A): A {
    if (isShared(array)) return array;
    const copy = this.uninitialized(storageOf(array) as "uint8", array.length);
    copy.set(array as Uint8Array);
    return copy as A;
  }

  private borrow<S extends TypedStorage>(storage: S, length: number, clears: boolean): StorageArrays[S] {
    const bytes = length * bytesPerElement(storage);
    if (bytes < MIN_POOLED_BYTES) return viewOver(storage, new ArrayBuffer(bytes), length);

    const size = 2 ** Math.ceil(Math.log2(bytes));
    const idle = idleBuffers.get(size)?.pop();
    if (idle !== undefined) idleBytes -= size;
    if (idle !== undefined && clears) new Int32Array(idle, 0, Math.ceil(bytes / 4)).fill(0);
    const buffer = idle ?? sharedBuffer(size);
    this.buffers.push(buffer);
    return viewOver(storage, buffer, length);
  }

  /** No array of this lease may be used again. */
  end(): void {
    // The first to be borrowed is the surest to have its pages, so it is the next to be lent and the last to go.
    for (const buffer of this.buffers.splice(0).reverse()) {
      const size = buffer.byteLength;
      if (size > MAX_POOLED_BYTES) continue;
      const others = idleBuffers.get(size) ?? [];
      idleBuffers.delete(size);
      idleBuffers.set(size, [...others, buffer]);
      idleBytes += size;
    }
    for (const [size, buffers] of idleBuffers) {
      while (idleBytes > MAX_POOLED_BYTES && buffers.shift() !== undefined) idleBytes -= size;
    }
  }
}
