/**
 * Ends a call of a stage whose rows turn out to be slow. Reading the clock costs as much as a simple row, so a stage
 * counts `unchecked` down, and asks `hasTimeLeft` only when it has run out.
 */
const MAX_SLICE_MILLISECONDS = 10;
const MAX_UNCHECKED_ROWS = 32;

export const unchecked = new Int32Array(1);
let deadline = Infinity;
let stride = 1;

/** The first row always runs. */
export function startSlice(now: number): void {
  deadline = now + MAX_SLICE_MILLISECONDS;
  unchecked[0] = stride = 1;
}

export function hasTimeLeft(): boolean {
  stride = Math.min(2 * stride, MAX_UNCHECKED_ROWS);
  unchecked[0] = stride - 1;
  return performance.now() < deadline;
}

/** For work that can take long, even if the rows before it did not. */
export function checkClockAfterRow(): void {
  unchecked[0] = 0;
}
