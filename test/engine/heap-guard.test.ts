import { expect, test } from "vitest";
import { HeapWatch } from "../../runtime/scheduling/heap.js";

const heap = { live: 0, garbage: 0, collections: 0 };

const platform = {
  measureHeap: () => ({ used: heap.live + heap.garbage, capacity: 100 }),
  collectGarbage() {
    heap.garbage = 0;
    heap.collections++;
    return true;
  },
};

test("the heap guard collects before it refuses, and only then", () => {
  const watch = new HeapWatch(platform);
  const isFullWith = (live, garbage) => (Object.assign(heap, { live, garbage }), watch.isFull());
  expect([isFullWith(10, 0), isFullWith(10, 60), heap.collections]).toEqual([false, false, 0]);
  expect([isFullWith(10, 80), heap.collections]).toEqual([false, 1]);
  expect(isFullWith(85, 5)).toBe(true);
});
