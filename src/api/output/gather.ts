import { QueryError } from "../../../runtime/errors.js";

/** V8 ends the process when an array grows much past this. */
const MAX_ROWS = 100_000_000;
/** The collector thrashes, and then ends the process, as the heap fills beyond this share. */
const MAX_HEAP_SHARE = 0.8;

/** All the rows in one array, or an error in place of the crash that a full heap would be. */
export async function gatherRows(slices: AsyncIterable<readonly unknown[]>): Promise<unknown[]> {
  const rows: unknown[] = [];
  let heapShare: (() => number) | undefined;
  for await (const slice of slices) {
    // Most results are one slice, and those do not pay for loading the gauge.
    if (rows.length > 0) heapShare ??= await loadHeapGauge();
    if (rows.length > MAX_ROWS || (heapShare?.() ?? 0) > MAX_HEAP_SHARE) {
      throw new QueryError(
        "LIMIT_EXCEEDED.MEMORY",
        `The result fills the JavaScript heap after ${rows.length} rows. Read it with stream(), or add a LIMIT.`,
      );
    }
    for (const row of slice) rows.push(row);
  }
  return rows;
}

/** A browser tells nothing of its heap. */
function loadHeapGauge(): Promise<() => number> {
  return import("../node/heap.js").then(
    (heap) => heap.usedHeapShare,
    () => () => 0,
  );
}
