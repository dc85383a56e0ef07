import { NEW_PARTITION } from "../sorting/run-sorter.js";
import type { Block, Spans } from "./frames.js";

export type SlidingOperation = "sum" | "min" | "max";

/** What changes no result, and so stands in for NULL. Among doubles NaN is the greatest. */
export const NEUTRAL: Readonly<Record<SlidingOperation, number>> = { sum: 0, min: NaN, max: -Infinity };

/** A frame this short is folded from its first row, which also rounds a sum of doubles as Spark does. */
export const SHORT_FRAME = 16;

/**
 * Folds frames that move forward, in constant amortised time. The frame is split at a pivot: the rows after it
 * are in one running value, and for each row before it there is a value that reaches up to it.
 * The interpreter adds in the same order, so sums of doubles agree to the last digit.
 */
export class SlidingFold {
  private readonly neutral: number;
  private pivot = 0;
  private suffixCount = 0;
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
  }

  foldBlock(
    { from, to, sorted: { boundaries } }: Block,
    { starts, ends }: Spans,
    results: Float64Array,
  ): void {
    const { base } = this;
    for (let index = 0; index < to - from; index++) {
      if (boundaries[from + index] === NEW_PARTITION) this.restartAt(from + index - base);
      const start = starts[index] - base;
      const end = ends[index] - base;
      if (start !== this.lastStart || end !== this.lastEnd) this.moveTo(start, end);
      results[index] = this.lastResult;
    }
  }

  private restartAt(pivot: number): void {
    this.pivot = this.runningEnd = pivot;
    this.suffixCount = 0;
    this.running = this.neutral;
    this.lastStart = -1;
  }

  private moveTo(start: number, end: number): void {
    this.lastStart = start;
    this.lastEnd = end;
    if (start > this.pivot || start < this.pivot - this.suffixCount || end < this.runningEnd) {
      if (end - start <= SHORT_FRAME) {
        this.lastResult = this.fold(this.neutral, start, end);
        return;
      }
      this.movePivot(start, end);
    }
    this.running = this.fold(this.running, this.runningEnd, end);
    this.runningEnd = end;
    this.lastResult =
      start === this.pivot
        ? this.running
        : combine(this.operation, this.suffixes[this.pivot - start - 1], this.running);
  }

  private movePivot(start: number, end: number): void {
    const { operation, values, suffixes } = this;
    this.pivot = this.runningEnd = end;
    this.running = this.neutral;
    this.suffixCount = end - start;
    let suffix = this.neutral;
    for (let row = end - 1; row >= start; row--) {
      suffix = combine(operation, values[row], suffix);
      suffixes[end - 1 - row] = suffix;
    }
  }

  private fold(initial: number, start: number, end: number): number {
    const { operation, values } = this;
    let result = initial;
    for (let row = start; row < end; row++) result = combine(operation, result, values[row]);
    return result;
  }
}

/** Of two equal extremes, such as 0 and -0, the earlier stays. */
function combine(operation: SlidingOperation, earlier: number, later: number): number {
  if (operation === "sum") return earlier + later;
  if (operation === "min") return later < earlier || Number.isNaN(earlier) ? later : earlier;
  return later > earlier || Number.isNaN(later) ? later : earlier;
}
