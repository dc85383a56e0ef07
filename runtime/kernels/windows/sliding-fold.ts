import { ROWS_PER_STEP } from "../sorting/pieces.js";
import { NEW_PARTITION } from "../sorting/run-sorter.js";
import type { Block, Spans } from "./frames.js";

export type SlidingOperation = "sum" | "min" | "max";

/** What changes no result, and so stands in for NULL. Among doubles NaN is the greatest. */
export const NEUTRAL: Readonly<Record<SlidingOperation, number>> = { sum: 0, min: NaN, max: -Infinity };

/** A frame this short is quickest folded from its first row. */
export const SHORT_FRAME = 16;

/** Up to this many rows, doubles are added from the frame's first row, and so round as in Spark. */
export const MAX_EXACT_FRAME = 128;

/** Each addition to a sum waits for the last, so this many frames are added up side by side. */
const LANES = 4;

/**
 * Folds frames that move forward, in constant amortised time. The frame is split at a pivot: the rows after it
 * are in one running value, and for each row before it there is a value that reaches up to it.
 * The interpreter adds in the same order, so sums of doubles agree to the last digit.
 */
export class SlidingFold {
  private readonly neutral: number;
  private readonly exactRows: number;
  private pivot = 0;
  private suffixCount = 0;
  private suffixesWanted = 0;
  /** The row of the block whose frame was too long for one step, or -1. */
  private pausedAt = -1;
  private running = NaN;
  private runningEnd = 0;
  private lastStart = -1;
  private lastEnd = -1;
  private lastResult = NaN;

  /** `values` are those of the sorted rows from position `base` on. `suffixes` is room for as many. */
  constructor(
    private readonly operation: SlidingOperation,
    private readonly values: Float64Array,
    private readonly suffixes: Float64Array,
    private readonly base: number,
  ) {
    this.neutral = NEUTRAL[operation];
    this.exactRows = operation === "sum" ? MAX_EXACT_FRAME : SHORT_FRAME;
  }

  /** Returns false if it has paused within a long frame, and must be called again. */
  foldBlock(
    { from, to, sorted: { boundaries } }: Block,
    { starts, ends }: Spans,
    results: Float64Array,
  ): boolean {
    const { base, pausedAt } = this;
    for (let index = Math.max(0, pausedAt); index < to - from; index++) {
      if (boundaries[from + index] === NEW_PARTITION && index !== pausedAt) {
        this.restartAt(from + index - base, 0);
      }
      const start = starts[index] - base;
      const end = ends[index] - base;
      if (this.operation === "sum" && index + LANES <= to - from && slidesByOneRow(starts, ends, index)) {
        sumAdjacentFrames(this.values, start, end, results, index);
        index += LANES - 1;
        continue;
      }
      if ((start !== this.lastStart || end !== this.lastEnd) && !this.moveTo(start, end)) {
        this.pausedAt = index;
        return false;
      }
      results[index] = this.lastResult;
      this.lastStart = start;
      this.lastEnd = end;
    }
    this.pausedAt = -1;
    return true;
  }

  private restartAt(pivot: number, suffixesWanted: number): void {
    this.pivot = this.runningEnd = pivot;
    this.suffixCount = 0;
    this.suffixesWanted = suffixesWanted;
    this.running = this.neutral;
    this.lastStart = -1;
  }

  /** Does one step's work at most, and returns whether `lastResult` is that of the frame. */
  private moveTo(start: number, end: number): boolean {
    const extendsRunning = start === this.pivot && end >= this.runningEnd;
    if (!extendsRunning && end - start <= this.exactRows) {
      this.lastResult = this.fold(this.neutral, start, end);
      return true;
    }
    if (start > this.pivot || start < this.pivot - this.suffixesWanted || end < this.runningEnd) {
      this.restartAt(end, end - start);
    }
    if (this.suffixCount < this.suffixesWanted) this.addSuffixes();
    const reach = Math.min(end, this.runningEnd + ROWS_PER_STEP);
    this.running = this.fold(this.running, this.runningEnd, reach);
    this.runningEnd = reach;
    if (reach < end || this.suffixCount < this.suffixesWanted) return false;
    this.lastResult =
      start === this.pivot
        ? this.running
        : combine(this.operation, this.suffixes[this.pivot - start - 1], this.running);
    return true;
  }

  /** `suffixes[n]` covers the n + 1 rows before the pivot. */
  private addSuffixes(): void {
    const { operation, values, suffixes, pivot, suffixCount } = this;
    const count = Math.min(this.suffixesWanted, suffixCount + ROWS_PER_STEP);
    let suffix = suffixCount === 0 ? this.neutral : suffixes[suffixCount - 1];
    for (let index = suffixCount; index < count; index++) {
      suffix = combine(operation, values[pivot - 1 - index], suffix);
      suffixes[index] = suffix;
    }
    this.suffixCount = count;
  }

  private fold(initial: number, start: number, end: number): number {
    const { operation, values } = this;
    let result = initial;
    if (operation === "sum") for (let row = start; row < end; row++) result += values[row];
    else for (let row = start; row < end; row++) result = combine(operation, result, values[row]);
    return result;
  }
}

/** Whether the `LANES` frames from `index` on are short, and each lies one row after the last. */
function slidesByOneRow(starts: Int32Array, ends: Int32Array, index: number): boolean {
  const length = ends[index] - starts[index];
  // At least `LANES` rows, so that the frames overlap and lie in one partition.
  if (length < LANES || length > MAX_EXACT_FRAME) return false;
  for (let lane = 1; lane < LANES; lane++) {
    if (starts[index + lane] !== starts[index] + lane || ends[index + lane] !== ends[index] + lane) {
      return false;
    }
  }
  return true;
}

function sumAdjacentFrames(
  values: Float64Array,
  start: number,
  end: number,
  results: Float64Array,
  index: number,
): void {
  let first = 0 + values[start] + values[start + 1] + values[start + 2];
  let second = 0 + values[start + 1] + values[start + 2];
  let third = 0 + values[start + 2];
  let fourth = 0;
  for (let row = start + 3; row < end; row++) {
    const value = values[row];
    first += value;
    second += value;
    third += value;
    fourth += value;
  }
  results[index] = first;
  results[index + 1] = second + values[end];
  results[index + 2] = third + values[end] + values[end + 1];
  results[index + 3] = fourth + values[end] + values[end + 1] + values[end + 2];
}

/** Of two equal extremes, such as 0 and -0, the earlier stays. */
function combine(operation: SlidingOperation, earlier: number, later: number): number {
  if (operation === "sum") return earlier + later;
  if (operation === "min") return later < earlier || Number.isNaN(earlier) ? later : earlier;
  return later > earlier || Number.isNaN(later) ? later : earlier;
}
