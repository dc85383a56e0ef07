/** V8 ends the process when its heap is full, so whatever can fill the heap stops short of that. */
import { QueryError } from "../errors.js";
import { measureHeap } from "./node/heap.js";
import { checkClockAfterRow } from "./slice-clock.js";

/** The collector thrashes, and then ends the process, as the heap fills beyond this share. */
const SAFE_SHARE = 0.8;
/** V8 collects before half of the free room is gone, so a heap that loses more than this is full of live data. */
const ROOM_SHARE = 0.6;
const BYTES_PER_MEASUREMENT = 2 ** 22;
/** A slot and a bigint. */
const BYTES_PER_ELEMENT = 32;

/** Tells whether the heap is nearly full. Garbage from before the first question cannot mislead it. */
export class HeapWatch {
  private lowest = 1;

  isFull(extraBytes = 0): boolean {
    const heap = measureHeap();
    if (heap === undefined) return false;
    this.lowest = Math.min(this.lowest, heap.used / heap.capacity);
    const share = (heap.used + extraBytes) / heap.capacity;
    return share > SAFE_SHARE && share - this.lowest > ROOM_SHARE * (1 - this.lowest);
  }
}

export function heapFull(culprit: string): QueryError {
  return new QueryError("LIMIT_EXCEEDED.MEMORY", `${culprit} would fill the JavaScript heap.`);
}

let claims = new HeapWatch();
let unmeasuredBytes = 0;

/** Call before making a value whose size comes from the data. Many rows of such values can be alive at once. */
export function claimHeap(bytes: number, culprit: string): void {
  unmeasuredBytes += bytes;
  if (unmeasuredBytes < BYTES_PER_MEASUREMENT) return;
  unmeasuredBytes = 0;
  checkClockAfterRow();
  if (!claims.isFull(bytes)) return;
  // What the failed query leaves behind is garbage.
  claims = new HeapWatch();
  throw heapFull(culprit);
}

export function claimElements(count: number, culprit: string): void {
  claimHeap(BYTES_PER_ELEMENT * count, culprit);
}
