/** Node's heap gauge, reached without an import, since it is needed at once and this file also loads in a browser. */

/** The limit that V8 reports counts its three young spaces, where nothing lasting can be kept. */
const YOUNG_GENERATION_BYTES = 48 * 2 ** 20;

/** The lasting part of this thread's heap. A browser tells nothing of it. */
export function measureHeap(): { used: number; capacity: number } | undefined {
  const v8 = globalThis.process?.getBuiltinModule?.("node:v8");
  if (v8 === undefined) return undefined;
  const limit = v8.getHeapStatistics().heap_size_limit;
  const used = v8
    .getHeapSpaceStatistics()
    .filter((space) => space.space_name !== "new_space")
    .reduce((bytes, space) => bytes + space.space_used_size, 0);
  return { used, capacity: Math.max(limit - YOUNG_GENERATION_BYTES, limit / 4) };
}
