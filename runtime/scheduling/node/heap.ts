/** Node's heap gauge, reached without an import, since it is needed at once and this file also loads in a browser. */

const MEGABYTE = 2 ** 20;

let capacity: number | undefined;

/** The room for lasting values, and all values, since the young ones may last. A browser tells nothing of its heap. */
export function measureHeap(): { used: number; capacity: number } | undefined {
  // Bun's heap has no fixed limit, and its imitation of this gauge walks all of it for each reading.
  if (globalThis.process?.versions?.bun !== undefined) return undefined;
  const heap = globalThis.process?.getBuiltinModule?.("node:v8").getHeapStatistics();
  if (heap === undefined) return undefined;
  capacity ??= oldGenerationBytes(heap.heap_size_limit);
  return { used: heap.used_heap_size, capacity };
}

let collect: (() => void) | undefined;

/** Runs a full collection, and tells whether the platform allowed that. */
export function collectGarbage(): boolean {
  collect ??= globalThis.gc ?? borrowCollector();
  collect?.();
  return collect !== undefined;
}

/** V8 gives its collector to the contexts that are made while a flag is set. The program's own get none. */
function borrowCollector(): (() => void) | undefined {
  try {
    const v8 = process.getBuiltinModule("node:v8");
    v8.setFlagsFromString("--expose-gc");
    const collector = process.getBuiltinModule("node:vm").runInNewContext("globalThis.gc");
    v8.setFlagsFromString("--no-expose-gc");
    return collector;
  } catch {
    return undefined;
  }
}

/** The limit that V8 reports also counts three young spaces, where nothing lasting can be kept, and hides their size. */
function oldGenerationBytes(limit: number): number {
  const youngBytes = 3 * (flagBytes("max-semi-space-size") ?? largestSemiSpaceBytes());
  return Math.min(limit, flagBytes("max-old-space-size") ?? Math.max(limit - youngBytes, limit / 4));
}

/** By default. For a version that has not been measured, the largest that any has had. */
function largestSemiSpaceBytes(): number {
  const major = parseInt(process.versions.node);
  if (major <= 22) return 16 * MEGABYTE;
  return (major === 26 ? 32 : 64) * MEGABYTE;
}

function flagBytes(name: string): number | undefined {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(" ").replaceAll("_", "-");
  const last = [...flags.matchAll(new RegExp(`--${name}=(\\d+)`, "g"))].at(-1);
  return Number(last?.[1]) * MEGABYTE || undefined;
}
