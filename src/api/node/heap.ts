import { getHeapSpaceStatistics, getHeapStatistics } from "node:v8";

/** The limit that V8 reports counts its three young spaces, where nothing lasting can be kept. */
const YOUNG_GENERATION_BYTES = 48 * 2 ** 20;
/** The collector thrashes, and then ends the process, as the heap fills beyond this share. */
const SAFE_SHARE = 0.8;
/** V8 collects before half of the free room is gone, so a heap that loses more than this is full of live data. */
const ROOM_SHARE = 0.6;

function usedShare(): number {
  const limit = getHeapStatistics().heap_size_limit;
  const used = getHeapSpaceStatistics()
    .filter((space) => !space.space_name.startsWith("new_"))
    .reduce((bytes, space) => bytes + space.space_used_size, 0);
  return used / Math.max(limit - YOUNG_GENERATION_BYTES, limit / 4);
}

/** A test of whether the heap is nearly full, which garbage from before its first call cannot mislead. */
export function watchHeap(): () => boolean {
  let lowest = 1;
  return () => {
    const share = usedShare();
    lowest = Math.min(lowest, share);
    return share > SAFE_SHARE && share - lowest > ROOM_SHARE * (1 - lowest);
  };
}
