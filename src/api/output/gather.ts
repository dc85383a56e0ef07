import { QueryError } from "../../../runtime/errors.js";
import { HeapWatch } from "../../../runtime/heap.js";

/** V8 ends the process when an array grows much past this. */
const MAX_ROWS = 100_000_000;

/** All the rows in one array, or an error in place of the crash that a full heap would be. */
export async function gatherRows(slices: AsyncIterable<readonly unknown[]>): Promise<unknown[]> {
  const rows: unknown[] = [];
  const heap = new HeapWatch();
  for await (const slice of slices) {
    // Most results are one slice, and those do not pay for loading the gauge.
    if (rows.length > MAX_ROWS || (rows.length > 0 && heap.isFull())) {
      throw new QueryError(
        "LIMIT_EXCEEDED.MEMORY",
        `The result fills the JavaScript heap after ${rows.length} rows. Read it with stream(), or add a LIMIT.`,
      );
    }
    for (const row of slice) rows.push(row);
  }
  return rows;
}
