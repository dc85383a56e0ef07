import { ROWS_PER_STEP } from "../sorting/pieces.js";
import { NEW_PARTITION } from "../sorting/run-sorter.js";
import type { Block, Spans } from "./frames.js";

/** A frame this short is quickest folded from its first row. */
export const SHORT_FRAME = 16;

/** Up to this many rows, doubles are added from the frame's first row, and so round as in Spark. */
export const MAX_EXACT_FRAME = 128;

/** Each step of a fold waits for the last, so this many frames are folded side by side. */
export const LANES = 4;

/** What is computed over each frame. Every bound is a position among the sorted rows. */
export interface FrameFold {
  /** Frames of up to this many rows are folded from their first row. */
  readonly exactRows: number;
  /** Where `foldAlone` and `finish` leave the value. */
  readonly result: number;
  foldAlone(start: number, end: number): void;
  /** Folds this frame and those one, two and three rows later, unless it has no quick way to. */
  foldAdjacent(start: number, end: number, results: Float64Array, index: number): boolean;
  clearRunning(): void;
  extendRunning(start: number, end: number): void;
  /** Suffix number `n` covers the n + 1 rows before the pivot. */
  addSuffixes(pivot: number, from: number, to: number): void;
  /** The running state, after the suffix of so many rows. */
  finish(suffixRows: number): void;
}

/**
 * Folds frames that move forward, in constant amortised time. The frame is split at a pivot: the rows after it
 * are in one running state, and for each row before it there is a state that reaches up to it.
 * The interpreter folds in the same order, so doubles agree to the last digit.
 */
export class SlidingFold {
  private pivot = 0;
  private suffixCount = 0;
  private suffixesWanted = 0;
  /** The row of the block whose frame was too long for one step, or -1. */
  private pausedAt = -1;
  private runningEnd = 0;
  private lastStart = -1;
  private lastEnd = -1;

  constructor(private readonly fold: FrameFold) {}

  /** Returns false if it has paused within a long frame, and must be called again. */
  foldBlock(
    { from, to, sorted: { boundaries } }: Block,
    { starts, ends }: Spans,
    results: Float64Array,
  ): boolean {
    const { fold, pausedAt } = this;
    for (let index = Math.max(0, pausedAt); index < to - from; index++) {
      if (boundaries[from + index] === NEW_PARTITION && index !== pausedAt) this.restartAt(from + index, 0);
      const start = starts[index];
      const end = ends[index];
      const slides = index + LANES <= to - from && slidesByOneRow(starts, ends, index);
      if (slides && fold.foldAdjacent(start, end, results, index)) {
        index += LANES - 1;
        continue;
      }
      if ((start !== this.lastStart || end !== this.lastEnd) && !this.moveTo(start, end)) {
        this.pausedAt = index;
        return false;
      }
      results[index] = fold.result;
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
    this.lastStart = -1;
    this.fold.clearRunning();
  }

  /** Does one step's work at most, and returns whether the fold's result is that of the frame. */
  private moveTo(start: number, end: number): boolean {
    const { fold } = this;
    const extendsRunning = start === this.pivot && end >= this.runningEnd;
    if (!extendsRunning && end - start <= fold.exactRows) {
      fold.foldAlone(start, end);
      return true;
    }
    if (start > this.pivot || start < this.pivot - this.suffixesWanted || end < this.runningEnd) {
      this.restartAt(end, end - start);
    }
    if (this.suffixCount < this.suffixesWanted) {
      const count = Math.min(this.suffixesWanted, this.suffixCount + ROWS_PER_STEP);
      fold.addSuffixes(this.pivot, this.suffixCount, count);
      this.suffixCount = count;
    }
    const reach = Math.min(end, this.runningEnd + ROWS_PER_STEP);
    fold.extendRunning(this.runningEnd, reach);
    this.runningEnd = reach;
    if (reach < end || this.suffixCount < this.suffixesWanted) return false;
    fold.finish(this.pivot - start);
    return true;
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
