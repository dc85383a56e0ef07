import { getHeapStatistics } from "node:v8";

/** The limit that V8 reports counts its three young spaces, where nothing lasting can be kept. */
const YOUNG_GENERATION_BYTES = 48 * 2 ** 20;

/** How full the JavaScript heap is, from 0 to 1. */
export function usedHeapShare(): number {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  return used / Math.max(limit - YOUNG_GENERATION_BYTES, limit / 2);
}
