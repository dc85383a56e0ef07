/** V8 ends the process when its heap is full, so whatever can fill the heap stops short of that. */
import { QueryError } from "../errors.js";
import { collectGarbage, measureHeap } from "./node/heap.js";
import { checkClockAfterRow } from "./slice-clock.js";

/** How much is used: of the whole heap, and of the room that was free at best. */
interface Shares {
  readonly ofHeap: number;
  readonly ofRoom: number;
}

/** Beyond this the collector thrashes, and then ends the process. It runs by itself before half the room is gone. */
const FULL: Shares = { ofHeap: 0.8, ofRoom: 0.6 };
/** Lower, so that a query which just passes does not ask for another collection at once. */
const FULL_AFTER_COLLECTION: Shares = { ofHeap: 0.7, ofRoom: 0.4 };
const BYTES_PER_MEASUREMENT = 2 ** 22;
/** A slot and a bigint. */
const BYTES_PER_ELEMENT = 32;

/** Tells whether the heap is nearly full of live values, and has filled up since the first question. */
export class HeapWatch {
  private lowest = 1;

  constructor(private readonly platform = { measureHeap, collectGarbage }) {}

  /** A collection holds the thread, so it is run only where the answer would otherwise be yes. */
  isFull(extraBytes = 0): boolean {
    if (!this.exceeds(FULL, extraBytes)) return false;
    return !this.platform.collectGarbage() || this.exceeds(FULL_AFTER_COLLECTION, extraBytes);
  }

  private exceeds({ ofHeap, ofRoom }: Shares, extraBytes: number): boolean {
    const heap = this.platform.measureHeap();
    if (heap === undefined) return false;
    this.lowest = Math.min(this.lowest, heap.used / heap.capacity);
    const share = (heap.used + extraBytes) / heap.capacity;
    return share > ofHeap && share - this.lowest > ofRoom * (1 - this.lowest);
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
