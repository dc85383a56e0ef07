import type { CountedRows } from "./counted-rows.js";
import { type FrameFold, LANES, MAX_EXACT_FRAME, SHORT_FRAME } from "./sliding-fold.js";

export type NumberOperation = "sum" | "min" | "max" | "and" | "or" | "xor";

/** What changes no result. Among doubles NaN is the greatest. */
const NEUTRAL: Readonly<Record<NumberOperation, number>> = {
  sum: 0,
  min: NaN,
  max: -Infinity,
  and: -1,
  or: 0,
  xor: 0,
};

/** A fold whose state is one number. */
export class NumberFold implements FrameFold {
  readonly exactRows: number;
  result = NaN;
  private readonly neutral: number;
  private running = NaN;

  /** `values` are those of the counted rows. `suffixes` is room for a value at each position. */
  constructor(
    private readonly operation: NumberOperation,
    private readonly counted: CountedRows,
    private readonly values: Float64Array,
    private readonly suffixes: Float64Array,
  ) {
    this.neutral = NEUTRAL[operation];
    this.exactRows = operation === "sum" ? MAX_EXACT_FRAME : SHORT_FRAME;
  }

  foldAlone(start: number, end: number): void {
    this.result = this.fold(this.neutral, this.counted.before(start), this.counted.before(end));
  }

  foldAdjacent(start: number, end: number, results: Float64Array, index: number): boolean {
    if (this.operation !== "sum") return false;
    const { counted, values } = this;
    // The rows that all four frames hold are added side by side.
    const sharedStart = counted.before(start + LANES - 1);
    const sharedEnd = counted.before(end);
    let first = this.fold(0, counted.before(start), sharedStart);
    let second = this.fold(0, counted.before(start + 1), sharedStart);
    let third = this.fold(0, counted.before(start + 2), sharedStart);
    let fourth = 0;
    for (let row = sharedStart; row < sharedEnd; row++) {
      const value = values[row];
      first += value;
      second += value;
      third += value;
      fourth += value;
    }
    results[index] = first;
    results[index + 1] = this.fold(second, sharedEnd, counted.before(end + 1));
    results[index + 2] = this.fold(third, sharedEnd, counted.before(end + 2));
    results[index + 3] = this.fold(fourth, sharedEnd, counted.before(end + 3));
    return true;
  }

  clearRunning(): void {
    this.running = this.neutral;
  }

  extendRunning(start: number, end: number): void {
    this.running = this.fold(this.running, this.counted.before(start), this.counted.before(end));
  }

  addSuffixes(pivot: number, from: number, to: number): void {
    const { operation, counted, values, suffixes } = this;
    let suffix = from === 0 ? this.neutral : suffixes[from - 1];
    for (let index = from; index < to; index++) {
      const row = counted.before(pivot - 1 - index);
      if (row < counted.before(pivot - index)) suffix = combine(operation, values[row], suffix);
      suffixes[index] = suffix;
    }
  }

  finish(suffixRows: number): void {
    const { operation, suffixes, running } = this;
    this.result = suffixRows === 0 ? running : combine(operation, suffixes[suffixRows - 1], running);
  }

  private fold(initial: number, start: number, end: number): number {
    const { operation, values } = this;
    let result = initial;
    if (operation === "sum") for (let row = start; row < end; row++) result += values[row];
    else for (let row = start; row < end; row++) result = combine(operation, result, values[row]);
    return result;
  }
}

/** Of two equal extremes, such as 0 and -0, the earlier stays. */
function combine(operation: NumberOperation, earlier: number, later: number): number {
  if (operation === "sum") return earlier + later;
  if (operation === "min") return later < earlier || Number.isNaN(earlier) ? later : earlier;
  if (operation === "max") return later > earlier || Number.isNaN(later) ? later : earlier;
  if (operation === "and") return earlier & later;
  return operation === "or" ? earlier | later : earlier ^ later;
}
