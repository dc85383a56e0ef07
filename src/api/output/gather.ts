import { QueryError } from "../../../runtime/errors.js";
import { HeapWatch } from "../../../runtime/scheduling/heap.js";
import type { Steps } from "../../../runtime/scheduling/steps.js";
import { paced } from "../../../runtime/scheduling/task.js";
import { takingTurns } from "../../../runtime/scheduling/turns.js";

/** V8 ends the process when an array grows much past this. */
const MAX_ROWS = 100_000_000;
/** V8 makes a longer array a dictionary, unless it grows to that length. */
const MAX_RESERVED_ROWS = 2 ** 25;

/** All the rows in one array, or an error in place of the crash that a full heap would be. */
export function gatherRows(
  source: AsyncIterable<unknown[]>,
  signal: AbortSignal | undefined,
): Promise<unknown[]> {
  return takingTurns(() => gathered(source, signal));
}

async function gathered(
  source: AsyncIterable<unknown[]>,
  signal: AbortSignal | undefined,
): Promise<unknown[]> {
  const slices: unknown[][] = [];
  const heap = new HeapWatch();
  let count = 0;
  for await (const slice of source) {
    // Most results are one slice, and those do not pay for loading the gauge.
    if (count > MAX_ROWS || (count > 0 && heap.isFull())) {
      throw new QueryError(
        "LIMIT_EXCEEDED.MEMORY",
        `The result fills the JavaScript heap after ${count} rows. Read it with stream(), or add a LIMIT.`,
      );
    }
    slices.push(slice);
    count += slice.length;
  }
  return slices.length === 1 ? slices[0] : paced(joined(slices, count), signal);
}

/** The array is made at its full length, since each growth of a long one would hold the thread again. */
function* joined(slices: readonly unknown[][], count: number): Steps<unknown[]> {
  const rows = new Array<unknown>(Math.min(count, MAX_RESERVED_ROWS));
  let position = 0;
  for (const slice of slices) {
    for (const row of slice) rows[position++] = row;
    yield;
  }
  return rows;
}
