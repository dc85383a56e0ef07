/**
 * Gets shared memory freed. V8 does not count it when it decides to collect garbage, and a query makes almost no
 * other garbage. Nor is a buffer freed until every thread that has seen it has collected its own handle.
 */

/** A browser has shared memory only on a page that is isolated from other origins. */
export const HAS_SHARED_MEMORY = typeof SharedArrayBuffer === "function";

/** Large enough that the system's allocator maps it afresh, so that it takes no memory while it is untouched. */
const BALLAST_BYTES = 2 ** 25;
const MIN_WATCHED_BYTES = 2 ** 12;
const MIN_REPORTED_BYTES = 2 ** 24;

/** Ordinary buffers, which V8 does count, in place of the shared memory that has come since it last collected. */
let ballast: ArrayBuffer[] = [];
let uncountedBytes = 0;
let unreportedBytes = 0;
let reportGarbage: ((bytes: number) => void) | undefined;

const collections = new FinalizationRegistry<undefined>(() => (ballast = []));

const droppedBuffers = new FinalizationRegistry<number>((bytes) => {
  unreportedBytes += bytes;
  if (unreportedBytes < MIN_REPORTED_BYTES) return;
  reportGarbage?.(unreportedBytes);
  unreportedBytes = 0;
});

/** An ordinary buffer where there is no shared memory. */
export function sharedBuffer(bytes: number): ArrayBufferLike {
  if (!HAS_SHARED_MEMORY) return new ArrayBuffer(bytes);
  const buffer = new SharedArrayBuffer(bytes);
  adopt(buffer);
  return buffer;
}

/** Accounts for a shared buffer that this thread has made, or that a worker has made for it. */
export function adopt(buffer: ArrayBufferLike): void {
  if (buffer.byteLength >= MIN_WATCHED_BYTES) droppedBuffers.register(buffer, buffer.byteLength);
  countTowardCollection(buffer.byteLength);
}

export function countTowardCollection(bytes: number): void {
  uncountedBytes += bytes;
  if (uncountedBytes < BALLAST_BYTES) return;
  // Nothing refers to this object, so the next full collection reports it.
  if (ballast.length === 0) collections.register({}, undefined);
  ballast.push(new ArrayBuffer(uncountedBytes));
  uncountedBytes = 0;
}

/** Tells when this thread has let go of much shared memory, of which other threads may still have handles. */
export function onSharedGarbage(listener: (bytes: number) => void): void {
  reportGarbage = listener;
}
